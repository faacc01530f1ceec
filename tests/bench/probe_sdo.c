/* probe_sdo NODE: the median round trip of an SDO upload, and of a bare echo.
 * The two are asked in turn, so that a noisy machine slows them alike. Its speed can change
 * during a run, so the medians are taken by blocks, and the block of median ratio is reported. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "bench/probe.h"

enum {
    ID_REQUEST = 0x600,
    ID_ANSWER = 0x580,
    UPLOAD = 0x40,
    BLOCKS = 21,
    ROUNDS = 500, /* in a block */
};

static _Noreturn void echo(int fd)
{
    for (;;) {
        struct can_frame frame = probe_read(fd);
        frame.can_id = ID_BARE_ANSWER;
        probe_write(fd, &frame);
    }
}

static int64_t read_device_type_ns(int fd, canid_t id)
{
    const struct can_frame request = { .can_id = id, .can_dlc = 8, .data = { UPLOAD, 0x00, 0x10 } };
    int64_t start_ns = probe_now_ns();
    probe_write(fd, &request);
    struct can_frame answer = probe_read(fd);
    int64_t took_ns = probe_now_ns() - start_ns;
    if (!(answer.data[0] & UPLOAD))
        errx(EXIT_FAILURE, "the upload was aborted");
    return took_ns;
}

struct block {
    double device_us, bare_us;
};

static struct block measure_block(int bus, canid_t request_id, int bare)
{
    int64_t device_ns[ROUNDS], bare_ns[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        bare_ns[round] = read_device_type_ns(bare, ID_BARE_REQUEST);
        device_ns[round] = read_device_type_ns(bus, request_id);
    }
    return (struct block){ probe_percentile_us(device_ns, ROUNDS, 50),
                           probe_percentile_us(bare_ns, ROUNDS, 50) };
}

static int compare_ratios(const void *a, const void *b)
{
    const struct block *first = a, *second = b;
    double difference = first->device_us / first->bare_us - second->device_us / second->bare_us;
    return (difference > 0) - (difference < 0);
}

int main(int argc, char **argv)
{
    struct block blocks[BLOCKS];
    if (argc != 2)
        errx(EXIT_FAILURE, "usage: probe_sdo NODE");
    canid_t request_id = ID_REQUEST + (canid_t)probe_number(argv[1]);
    int bus = probe_open(ID_ANSWER, NODE_BITS);
    struct bare_link bare = probe_open_bare();
    if (probe_fork() == 0)
        echo(bare.device);

    probe_start_nodes(bus);
    for (int i = 0; i < BLOCKS; i++)
        blocks[i] = measure_block(bus, request_id, bare.master);
    qsort(blocks, BLOCKS, sizeof *blocks, compare_ratios);
    printf("{\"device_us\": %f, \"bare_us\": %f}\n", blocks[BLOCKS / 2].device_us,
           blocks[BLOCKS / 2].bare_us);
    return 0;
}
