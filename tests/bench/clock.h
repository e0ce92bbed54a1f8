/* Time for the benchmark's programs, which define _XOPEN_SOURCE first: that of the wall clock, or
 * of the processor if CLOCK=cpu. */
#ifndef CLOCK_H
#define CLOCK_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static inline bool counts_cpu_time(void)
{
    const char *name = getenv("CLOCK");
    return name && strcmp(name, "cpu") == 0;
}

static inline double now(void)
{
    struct timespec time;
    clock_gettime(counts_cpu_time() ? CLOCK_PROCESS_CPUTIME_ID : CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

#endif
