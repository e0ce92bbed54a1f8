#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE

#include "cli/base/allowance.h"

#include "cli/base/heap.h"
#include "cli/base/path.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* Code, stacks and the gaps in the heap count toward the system's limits, but not toward ours. */
#define UNCOUNTED_BYTES (8 * MEGABYTE)
#define UNCOUNTED_SHARE 0.0625

static int read_text(const char *path, char *text, size_t size)
{
    const int descriptor = open(path, O_RDONLY);
    const ssize_t length = descriptor < 0 ? -1 : read(descriptor, text, size - 1);
    if (descriptor >= 0)
        close(descriptor);
    text[length > 0 ? length : 0] = '\0';
    return length > 0;
}

/* Infinite for no number, for 0 and for "max". */
static double as_limit(const char *text)
{
    const double value = text ? strtod(text, NULL) : 0;
    return value > 0 ? value : HUGE_VAL;
}

/* A group is bound by its ancestors' limits too. A container may see only the last of them. */
static double group_limit(const char *root, const char *mount, const char *group, size_t length,
                          const char *file)
{
    double least = HUGE_VAL;
    for (length++; length-- > 0;) {
        char path[PATH_SIZE], text[32];
        if (group[length] != '/' && group[length] != '\n' && group[length] != '\0')
            continue;
        snprintf(path, sizeof path, "%s%s%.*s/%s", root, mount, (int)length, group, file);
        if (length != 1 && read_text(path, text, sizeof text))
            least = fmin(least, as_limit(text));
    }
    return least;
}

static int lists_memory(const char *controllers)
{
    for (const char *at = controllers;; at += strcspn(at, ",:\n") + 1) {
        if (strncmp(at, "memory,", 7) == 0 || strncmp(at, "memory:", 7) == 0)
            return 1;
        if (at[strcspn(at, ",:\n")] != ',')
            return 0;
    }
}

/* The lines of /proc/self/cgroup are NUMBER:CONTROLLERS:GROUP, without controllers in version 2. */
static double control_group_limit(const char *root)
{
    char path[PATH_SIZE], text[2 * PATH_SIZE];
    double least = HUGE_VAL;
    snprintf(path, sizeof path, "%s/proc/self/cgroup", root);
    read_text(path, text, sizeof text);
    for (const char *line = text, *controllers; (controllers = strchr(line, ':')) != NULL;) {
        const char *group = strchr(++controllers, ':');
        if (!group)
            break;
        const size_t length = strcspn(++group, "\n");
        if (*controllers == ':')
            least = fmin(least, group_limit(root, "/sys/fs/cgroup", group, length, "memory.max"));
        else if (lists_memory(controllers))
            least = fmin(least, group_limit(root, "/sys/fs/cgroup/memory", group, length,
                                            "memory.limit_in_bytes"));
        line = group + length;
    }
    return least;
}

/* Slurm may enforce its limit by watching the job, which no call of the system reveals. */
static double slurm_limit(void)
{
    const double on_node = as_limit(getenv("SLURM_MEM_PER_NODE"));
    const double by_cores =
        as_limit(getenv("SLURM_MEM_PER_CPU")) * as_limit(getenv("SLURM_CPUS_ON_NODE"));
    return MEGABYTE * fmin(on_node, by_cores);
}

static double process_limit(int resource)
{
    struct rlimit limit;
    const int is_set = getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
    return is_set && limit.rlim_cur > 0 ? (double)limit.rlim_cur : HUGE_VAL;
}

double memory_allowance(const char *root)
{
    double bytes = fmin(control_group_limit(root), slurm_limit());
    bytes = fmin(bytes, process_limit(RLIMIT_DATA));
#ifdef RLIMIT_AS
    bytes = fmin(bytes, process_limit(RLIMIT_AS));
#endif
#ifdef RLIMIT_RSS
    bytes = fmin(bytes, process_limit(RLIMIT_RSS));
#endif
#ifdef _SC_PHYS_PAGES
    const long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0)
        bytes = fmin(bytes, (double)pages * (double)sysconf(_SC_PAGESIZE));
#endif
    return fmax(bytes / 2, (1 - UNCOUNTED_SHARE) * bytes - UNCOUNTED_BYTES);
}
