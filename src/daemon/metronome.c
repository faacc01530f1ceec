#include "daemon/metronome.h"

#include <errno.h>
#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

/* A wake-up costs several times as much as a frame, so their mean rate is limited, though not a
 * short burst. The least gap is what one frame takes on a wire at 500 kbit/s. It grows with a
 * crowd, whose frames would wait far longer for such a wire. */
#define LEAST_GAP_NS      (250 * NS_PER_US)
#define GAP_PER_DEVICE_NS (8 * NS_PER_US)
#define BURST_GAPS        16

static void count_wake_up(struct metronome *metronome)
{
    int64_t gap_ns = later(LEAST_GAP_NS, (int64_t)metronome->device_count * GAP_PER_DEVICE_NS);
    metronome->rested_ns =
        later(metronome->rested_ns, metronome->armed_ns - BURST_GAPS * gap_ns) + gap_ns;
}

/* The descriptor is never read: setting the timer again makes it unreadable too. */
static void on_expiry(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)loop, (void)events;
    struct metronome *metronome = watcher->data;
    if (metronome->armed_ns != NEVER)
        count_wake_up(metronome);
    metronome->has_fired = true;
    metronome->wake(metronome->context);
}

bool metronome_start(struct metronome *metronome, struct error *error)
{
    int fd = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
    if (fd < 0)
        return error_set(error, "cannot create a timer: %s", strerror(errno));
    ev_io_init(&metronome->watcher, on_expiry, fd, EV_READ);
    ev_set_priority(&metronome->watcher, EV_MAXPRI);
    metronome->watcher.data = metronome;
    ev_io_start(metronome->loop, &metronome->watcher);
    metronome->armed_ns = NEVER;
    metronome->origin_ns = monotonic_ns();
    return true;
}

void metronome_stop(struct metronome *metronome)
{
    if (!ev_is_active(&metronome->watcher))
        return;
    ev_io_stop(metronome->loop, &metronome->watcher);
    close(metronome->watcher.fd);
}

void metronome_rewind(struct metronome *metronome)
{
    metronome->origin_ns = monotonic_ns();
    metronome->rested_ns = 0;
    metronome->has_fired = true; /* what it was set to no longer counts */
}

int64_t metronome_now_ns(const struct metronome *metronome)
{
    return monotonic_ns() - metronome->origin_ns;
}

void metronome_wake_by(struct metronome *metronome, int64_t deadline_ns)
{
    deadline_ns = later(deadline_ns, metronome->rested_ns);
    if (deadline_ns >= metronome->armed_ns && !metronome->has_fired)
        return;
    int64_t at_ns = deadline_ns == NEVER ? 0 : metronome->origin_ns + deadline_ns;
    struct itimerspec setting = { .it_value = ns_to_timespec(at_ns) };
    timerfd_settime(metronome->watcher.fd, TFD_TIMER_ABSTIME, &setting, NULL);
    metronome->armed_ns = deadline_ns;
    metronome->has_fired = false;
}
