/* The daemon's time, and its one timer. libev's own timers round to whole milliseconds. */
#ifndef DAEMON_METRONOME_H
#define DAEMON_METRONOME_H

#include <ev.h>
#include <stdint.h>

#include "bus/clock.h"
#include "canemu/error.h"

/* The caller sets the first four members, and zeroes the rest. */
struct metronome {
    struct ev_loop *loop;
    void (*wake)(void *context); /* must call metronome_wake_by() */
    void *context;
    size_t device_count; /* may change */

    ev_io watcher;
    int64_t origin_ns;
    int64_t armed_ns;
    int64_t rested_ns; /* no wake-up comes before this */
    bool has_fired;
};

/* Time 0 is now. */
bool metronome_start(struct metronome *metronome, struct error *error);

/* Does nothing if it was not started. */
void metronome_stop(struct metronome *metronome);

/* Time 0 is now, once more. Call metronome_wake_by() afterwards. */
void metronome_rewind(struct metronome *metronome);

int64_t metronome_now_ns(const struct metronome *metronome);

/* Wakes by then, and perhaps earlier: putting a deadline off costs no system call. Beyond 4,000
 * deadlines a second, neighbours share a wake-up, which is then up to 250 us late. Above 31
 * devices, that limit is 8 us for each. */
void metronome_wake_by(struct metronome *metronome, int64_t deadline_ns);

#endif
