/* A short solve can spend more time on page faults than on arithmetic. So on Linux with glibc, and
 * where the limit leaves room for it, freed memory is kept and the heap asks for huge pages. */
#define _DEFAULT_SOURCE

#include "cli/base/heap.h"

#include "cli/base/report.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#ifdef HEAP_IS_SHARED
#include <stdatomic.h>
#define SHARED _Atomic
#define ADD(total, bytes) (atomic_fetch_add(&(total), bytes) + (bytes))
#else
#define SHARED
#define ADD(total, bytes) ((total) += (bytes))
#endif

static size_t most = SIZE_MAX;
static SHARED size_t held, peak;

#if defined(__linux__) && defined(__GLIBC__)
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    HUGE_PAGE = 2 << 20,
    FIRST_BLOCK = 256 << 10, /* more than the heap that a program starts with */
    GROWTH = 128 << 20,      /* of the heap at a time; it costs nothing until it is touched */
    OWN_MAPPING = 32 << 20,  /* blocks from this size on may lie outside the heap */
    KEPT = 256 << 20,
    AMPLE_LIMIT = 1 << 30,
    /* Under a lower limit, what is freed goes back to the system from this share of it on. */
    LIMIT_TO_MAPPING = 256
};

static SHARED uintptr_t heap_end; /* when it was last advised; 0 if it never is */
static void *volatile fillers[2];

static void advise(uintptr_t from, uintptr_t to)
{
    from -= from % (uintptr_t)sysconf(_SC_PAGESIZE);
    madvise((void *)from, to - from, MADV_HUGEPAGE);
}

static int is_unlimited(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
}

static void advise_new(void *block, size_t bytes)
{
    if (!heap_end || !block)
        return;
    if (bytes >= OWN_MAPPING)
        advise((uintptr_t)block, (uintptr_t)block + bytes);
    const uintptr_t old_end = heap_end, end = bytes >= FIRST_BLOCK ? (uintptr_t)sbrk(0) : old_end;
    if (end > old_end)
        advise(old_end, end);
    if (end != old_end)
        heap_end = end;
}

static void tune(size_t limit, int has_many_contexts)
{
    const int has_addresses = is_unlimited(RLIMIT_AS) && is_unlimited(RLIMIT_DATA);
    const int is_ample = limit >= AMPLE_LIMIT;
    if (!has_many_contexts || !has_addresses) /* each further arena takes 64 MB of addresses */
        mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD,
            is_ample ? OWN_MAPPING : (int)(limit / LIMIT_TO_MAPPING) + FIRST_BLOCK);
    mallopt(M_TRIM_THRESHOLD, is_ample ? KEPT : (int)(8 * (limit / LIMIT_TO_MAPPING)));
    if (!has_addresses || !is_ample)
        return;
    mallopt(M_TOP_PAD, GROWTH);
    heap_end = (uintptr_t)sbrk(0);
    /* Huge pages start at multiples of their size, so what lies before the first is left unused. */
    fillers[0] = malloc(FIRST_BLOCK);
    advise_new(fillers[0], FIRST_BLOCK);
    fillers[1] = malloc(HUGE_PAGE - ((uintptr_t)fillers[0] + FIRST_BLOCK) % HUGE_PAGE);
}
#else
static void tune(size_t limit, int has_many_contexts)
{
    (void)limit;
    (void)has_many_contexts;
}

static void advise_new(void *block, size_t bytes)
{
    (void)block;
    (void)bytes;
}
#endif

void heap_prepare(size_t limit, int has_many_contexts)
{
    most = limit;
    tune(limit, has_many_contexts);
}

void heap_set_limit(size_t limit)
{
    most = limit;
}

size_t heap_limit(void)
{
    return most;
}

int heap_reserve(size_t bytes)
{
    if (bytes > most)
        return 0;
    const size_t total = ADD(held, bytes);
    if (total > most || total < bytes) {
        held -= bytes;
        return 0;
    }
    if (total > peak) /* two threads may race here, which costs the report a little accuracy */
        peak = total;
    return 1;
}

void heap_unreserve(size_t bytes)
{
    held -= bytes;
}

int reserve_memory(double bytes, const char *purpose)
{
    if (bytes < (double)SIZE_MAX && heap_reserve((size_t)bytes))
        return EXIT_OK;
    return fail(EXIT_RESOURCE, "%s needs at least %.0f MB, and the memory limit is %.4g MB",
                purpose, ceil((bytes + (double)held) / MEGABYTE), (double)most / MEGABYTE);
}

size_t heap_peak(void)
{
    return peak;
}

void *heap_allocate(size_t bytes)
{
    if (!heap_reserve(bytes))
        return NULL;
    void *block = malloc(bytes ? bytes : 1);
    if (!block)
        heap_unreserve(bytes);
    advise_new(block, bytes);
    return block;
}

void heap_release(void *block, size_t bytes)
{
    if (block)
        heap_unreserve(bytes);
    free(block);
}
