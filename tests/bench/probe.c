#include "bench/probe.h"

#include <err.h>
#include <linux/can/raw.h>
#include <net/if.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum {
    NMT_START = 1,
    PATIENCE_S = 20,
    RECEIVE_BUFFER_BYTES = 1 << 20,
};

void probe_require(bool condition, const char *what)
{
    if (!condition)
        err(EXIT_FAILURE, "%s", what);
}

int probe_number(const char *text)
{
    char *end;
    long number = strtol(text, &end, 10);
    if (*end || number < 1 || number > INT32_MAX)
        errx(EXIT_FAILURE, "%s is not a positive number", text);
    return (int)number;
}

void *probe_allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    probe_require(memory, "calloc");
    return memory;
}

static void set_option(int fd, int level, int name, const void *value, socklen_t size)
{
    probe_require(setsockopt(fd, level, name, value, size) == 0, "setsockopt");
}

int probe_open(canid_t id, canid_t ignored)
{
    int fd = socket(AF_CAN, SOCK_RAW, CAN_RAW);
    probe_require(fd >= 0, "cannot open a CAN socket");

    struct can_filter filter = { id, CAN_SFF_MASK & ~ignored };
    struct timeval patience = { .tv_sec = PATIENCE_S };
    set_option(fd, SOL_CAN_RAW, CAN_RAW_FILTER, &filter, sizeof filter);
    set_option(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    set_option(fd, SOL_SOCKET, SO_RCVBUF, &(int){ RECEIVE_BUFFER_BYTES }, sizeof(int));

    struct sockaddr_can address = { AF_CAN, (int)if_nametoindex("vcan0") };
    probe_require(bind(fd, (struct sockaddr *)&address, sizeof address) == 0, "vcan0");
    return fd;
}

static int open_for_errors(canid_t id)
{
    int fd = probe_open(0, 0);
    set_option(fd, SOL_CAN_RAW, CAN_RAW_FILTER, NULL, 0);
    set_option(fd, SOL_CAN_RAW, CAN_RAW_ERR_FILTER, &id, sizeof id);
    return fd;
}

struct bare_link probe_open_on_bus(void)
{
    return (struct bare_link){ open_for_errors(ID_BARE_ANSWER), open_for_errors(ID_BARE_REQUEST) };
}

struct bare_link probe_open_bare(void)
{
    if (!getenv("CANEMU_BUS_SOCKET"))
        return probe_open_on_bus();
    int pair[2];
    probe_require(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, pair) == 0, "socketpair");
    return (struct bare_link){ pair[0], pair[1] };
}

void probe_write(int fd, const struct can_frame *frame)
{
    probe_require(write(fd, frame, sizeof *frame) == sizeof *frame, "cannot write a frame");
}

struct can_frame probe_read(int fd)
{
    struct can_frame frame;
    probe_require(read(fd, &frame, sizeof frame) == sizeof frame, "no frame came");
    return frame;
}

void probe_start_nodes(int fd)
{
    const struct can_frame start = { .can_id = ID_NMT, .can_dlc = 2, .data = { NMT_START } };
    probe_write(fd, &start);
    probe_write(fd, &start);
}

pid_t probe_fork(void)
{
    pid_t child = fork();
    probe_require(child >= 0, "fork");
    if (child == 0)
        probe_require(prctl(PR_SET_PDEATHSIG, SIGKILL) == 0, "prctl");
    return child;
}

int64_t probe_clock_ns(clockid_t clock)
{
    struct timespec now;
    probe_require(clock_gettime(clock, &now) == 0, "clock_gettime");
    return now.tv_sec * NS_PER_S + now.tv_nsec;
}

int64_t probe_now_ns(void)
{
    return probe_clock_ns(CLOCK_MONOTONIC);
}

struct timespec probe_timespec(int64_t ns)
{
    return (struct timespec){ (time_t)(ns / NS_PER_S), (long)(ns % NS_PER_S) };
}

void probe_sleep(int64_t ns)
{
    struct timespec duration = probe_timespec(ns);
    probe_require(nanosleep(&duration, NULL) == 0, "nanosleep");
}

static int compare_times(const void *a, const void *b)
{
    int64_t first = *(const int64_t *)a, second = *(const int64_t *)b;
    return (first > second) - (first < second);
}

double probe_percentile_us(int64_t *times_ns, size_t count, unsigned percent)
{
    qsort(times_ns, count, sizeof *times_ns, compare_times);
    size_t rank = (count - 1) * percent / 100;
    return (double)times_ns[rank] / NS_PER_US;
}
