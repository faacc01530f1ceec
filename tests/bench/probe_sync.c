/* probe_sync NODES PAUSE_MS ROUNDS bus|pair: the median time from a SYNC to the last node's PDO,
 * and the same for a bare process that writes as many frames, to the bus or to a pair of sockets.
 * The two are asked in turn. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench/probe.h"

static _Noreturn void answer_syncs(int fd, int nodes)
{
    for (;;) {
        probe_read(fd);
        for (int i = 0; i < nodes; i++)
            probe_write(fd, &(struct can_frame){ .can_id = ID_BARE_ANSWER, .can_dlc = 4 });
    }
}

static int64_t collect_ns(int fd, canid_t sync_id, int nodes)
{
    int64_t start_ns = probe_now_ns();
    probe_write(fd, &(struct can_frame){ .can_id = sync_id });
    for (int i = 0; i < nodes; i++)
        probe_read(fd);
    return probe_now_ns() - start_ns;
}

int main(int argc, char **argv)
{
    if (argc != 5)
        errx(EXIT_FAILURE, "usage: probe_sync NODES PAUSE_MS ROUNDS bus|pair");
    int nodes = probe_number(argv[1]);
    int64_t pause_ns = probe_number(argv[2]) * NS_PER_MS;
    size_t rounds = (size_t)probe_number(argv[3]);
    int64_t *device_ns = probe_allocate(rounds, sizeof *device_ns);
    int64_t *bare_ns = probe_allocate(rounds, sizeof *bare_ns);
    int bus = probe_open(ID_TPDO1, NODE_BITS);
    struct bare_link bare = strcmp(argv[4], "bus") == 0 ? probe_open_on_bus() : probe_open_bare();
    if (probe_fork() == 0)
        answer_syncs(bare.device, nodes);

    probe_start_nodes(bus);
    for (size_t round = 0; round < rounds; round++) {
        probe_sleep(pause_ns / 2);
        bare_ns[round] = collect_ns(bare.master, ID_BARE_REQUEST, nodes);
        probe_sleep(pause_ns / 2);
        device_ns[round] = collect_ns(bus, ID_SYNC, nodes);
    }
    printf("{\"device_us\": %f, \"bare_us\": %f}\n", probe_percentile_us(device_ns, rounds, 50),
           probe_percentile_us(bare_ns, rounds, 50));
    free(device_ns);
    free(bare_ns);
    return 0;
}
