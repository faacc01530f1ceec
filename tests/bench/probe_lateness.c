/* probe_lateness SECONDS: how late a PDO with a period of 1 ms arrives, and how late the frames of
 * a bare timerfd loop do, which runs at the same time and half a period apart. */
#include <err.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "bench/probe.h"

#define PERIOD_NS NS_PER_MS

enum {
    FRAMES_PER_S = NS_PER_S / PERIOD_NS,
    WARM_UP_FRAMES = 200,
    PATIENCE_MS = 5000,
};

enum sender {
    DEVICE,
    BARE,
    SENDERS
};

/* The n-th offset is the n-th arrival less n periods: a constant, were no frame ever late. */
struct stream {
    int64_t *offsets_ns;
    size_t count;
};

static _Noreturn void tick(int fd, int64_t first_ns)
{
    struct itimerspec setting = { probe_timespec(PERIOD_NS), probe_timespec(first_ns) };
    int timer = timerfd_create(CLOCK_MONOTONIC, 0);
    probe_require(timer >= 0 && timerfd_settime(timer, TFD_TIMER_ABSTIME, &setting, NULL) == 0,
                  "timerfd");
    for (;;) {
        uint64_t periods;
        probe_require(read(timer, &periods, sizeof periods) == sizeof periods, "timerfd");
        while (periods-- > 0)
            probe_write(fd, &(struct can_frame){ .can_id = ID_BARE_ANSWER, .can_dlc = 4 });
    }
}

/* When the device's next frame would arrive at the earliest. */
static int64_t find_phase_ns(int bus)
{
    int64_t next_ns = NEVER - PERIOD_NS;
    for (int i = 0; i < WARM_UP_FRAMES; i++) {
        probe_read(bus);
        next_ns = earlier(next_ns, probe_now_ns()) + PERIOD_NS;
    }
    return next_ns;
}

static void record(struct pollfd waits[SENDERS], struct stream streams[SENDERS], size_t frames)
{
    while (streams[DEVICE].count < frames || streams[BARE].count < frames) {
        probe_require(poll(waits, SENDERS, PATIENCE_MS) > 0, "no frame came");
        int64_t now_ns = probe_now_ns();
        for (enum sender sender = DEVICE; sender < SENDERS; sender++) {
            struct stream *stream = &streams[sender];
            if (!waits[sender].revents)
                continue;
            probe_read(waits[sender].fd);
            if (stream->count < frames)
                stream->offsets_ns[stream->count] = now_ns - (int64_t)stream->count * PERIOD_NS;
            stream->count++;
        }
    }
}

/* Lateness counts from the most punctual frame. Drift is from the first second to the last. */
static void report(const char *name, int64_t *offsets_ns, size_t frames)
{
    double first_us = probe_percentile_us(offsets_ns, FRAMES_PER_S, 50);
    double last_us = probe_percentile_us(offsets_ns + frames - FRAMES_PER_S, FRAMES_PER_S, 50);
    double punctual_us = probe_percentile_us(offsets_ns, frames, 0);
    printf("\"%s_us\": %f, \"%s_drift_us\": %f", name,
           probe_percentile_us(offsets_ns, frames, 99) - punctual_us, name, last_us - first_us);
}

int main(int argc, char **argv)
{
    if (argc != 2)
        errx(EXIT_FAILURE, "usage: probe_lateness SECONDS");
    size_t frames = (size_t)probe_number(argv[1]) * FRAMES_PER_S;
    int64_t *offsets_ns = probe_allocate(SENDERS * frames, sizeof *offsets_ns);
    struct stream streams[SENDERS] = { { offsets_ns }, { offsets_ns + frames } };
    int bus = probe_open(ID_TPDO1, NODE_BITS);
    struct bare_link bare = probe_open_bare();

    probe_start_nodes(bus);
    int64_t phase_ns = find_phase_ns(bus);
    if (probe_fork() == 0)
        tick(bare.device, phase_ns + PERIOD_NS / 2);
    record((struct pollfd[]){ { bus, POLLIN }, { bare.master, POLLIN } }, streams, frames);

    printf("{");
    report("device", streams[DEVICE].offsets_ns, frames);
    printf(", ");
    report("bare", streams[BARE].offsets_ns, frames);
    printf("}\n");
    free(offsets_ns);
    return 0;
}
