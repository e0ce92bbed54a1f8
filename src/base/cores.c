/* How many threads a context gets. */
#define _GNU_SOURCE

#include "base/team.h"

#ifdef FW_THREADS

#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#define MOST_THREADS 256

/* The first number of OMP_NUM_THREADS, by which batch systems and users ration cores; or 0. */
static size_t rationed_threads(void)
{
    const char *text = getenv("OMP_NUM_THREADS");
    size_t count = 0;
    while (text && *text == ' ')
        text++;
    for (; text && *text >= '0' && *text <= '9' && count <= MOST_THREADS; text++)
        count = 10 * count + (size_t)(*text - '0');
    return count;
}

static size_t usable_cores(void)
{
#if defined(__linux__) && defined(CPU_COUNT)
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
#ifdef _SC_NPROCESSORS_ONLN
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    if (online > 0)
        return (size_t)online;
#endif
    return 1;
}

size_t fw_threads_available(size_t asked)
{
    size_t threads = asked ? asked : rationed_threads();
    if (!threads)
        threads = usable_cores();
    return threads < MOST_THREADS ? threads : MOST_THREADS;
}

#else

size_t fw_threads_available(size_t asked)
{
    (void)asked;
    return 1;
}

#endif
