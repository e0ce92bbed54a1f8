#define _DEFAULT_SOURCE

#include "cli/base/heap.h"

#include <stdint.h>
#include <stdlib.h>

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
    KEPT = 256 << 20
};

static uintptr_t heap_end; /* when it was last advised */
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
    const uintptr_t end = (uintptr_t)sbrk(0);
    if (end > heap_end)
        advise(heap_end, end);
    else if (block && bytes >= OWN_MAPPING)
        advise((uintptr_t)block, (uintptr_t)block + bytes);
    heap_end = end;
}

void heap_prepare(void)
{
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING);
    mallopt(M_TRIM_THRESHOLD, KEPT);
    heap_end = (uintptr_t)sbrk(0);
    if (!is_unlimited(RLIMIT_AS) || !is_unlimited(RLIMIT_DATA))
        return;
    mallopt(M_TOP_PAD, GROWTH);
    /* Huge pages start at multiples of their size, so what lies before the first is left unused. */
    fillers[0] = heap_allocate(NULL, FIRST_BLOCK);
    fillers[1] = malloc(HUGE_PAGE - ((uintptr_t)fillers[0] + FIRST_BLOCK) % HUGE_PAGE);
}
#else
void heap_prepare(void)
{
}

static void advise_new(void *block, size_t bytes)
{
    (void)block;
    (void)bytes;
}
#endif

void *heap_allocate(void *user, size_t bytes)
{
    (void)user;
    void *block = malloc(bytes);
    advise_new(block, bytes);
    return block;
}

void heap_release(void *user, void *block, size_t bytes)
{
    (void)user;
    (void)bytes;
    free(block);
}
