/* probe_load: what the daemon, its parent, uses and sends between two markers in its script. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "bench/probe.h"

#define PEAK_MEMORY_KEY "VmHWM:"

enum {
    ID_MARKER = 0x7FF
};

static long count_frames_until_marker(int bus)
{
    long count = 0;
    while (probe_read(bus).can_id != ID_MARKER)
        count++;
    return count;
}

static long peak_memory_kib(pid_t process)
{
    char line[256];
    snprintf(line, sizeof line, "/proc/%d/status", (int)process);
    FILE *status = fopen(line, "re");
    probe_require(status, line);
    long kib = 0;
    while (kib == 0 && fgets(line, sizeof line, status))
        if (strncmp(line, PEAK_MEMORY_KEY, strlen(PEAK_MEMORY_KEY)) == 0)
            kib = strtol(line + strlen(PEAK_MEMORY_KEY), NULL, 10);
    fclose(status);
    probe_require(kib > 0, "the kernel does not tell the peak memory");
    return kib;
}

int main(void)
{
    int bus = probe_open(0, CAN_SFF_MASK);
    clockid_t daemon_clock;
    probe_require(clock_getcpuclockid(getppid(), &daemon_clock) == 0, "the daemon's CPU clock");

    count_frames_until_marker(bus);
    int64_t start_ns = probe_now_ns(), start_cpu_ns = probe_clock_ns(daemon_clock);
    long frames = count_frames_until_marker(bus);
    double cpu_s = ns_to_s(probe_clock_ns(daemon_clock) - start_cpu_ns);
    double elapsed_s = ns_to_s(probe_now_ns() - start_ns);

    printf("{\"frames\": %ld, \"cpu_percent\": %f, \"memory_kib\": %ld}\n", frames,
           100 * cpu_s / elapsed_s, peak_memory_kib(getppid()));
    return 0;
}
