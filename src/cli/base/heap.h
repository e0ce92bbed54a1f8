/* The program's memory: one count, for all contexts and for the program's own large arrays, which
 * the memory limit bounds. */
#ifndef CLI_BASE_HEAP_H
#define CLI_BASE_HEAP_H

#include <stddef.h>

#define MEGABYTE 1048576.0

/* Whether several contexts may work at once. */
#if defined(FW_THREADS) && !defined(__STDC_NO_ATOMICS__)
#define HEAP_IS_SHARED 1
#endif

/* Call once, before the first context is made. */
void heap_prepare(size_t limit, int has_many_contexts);

/* Change the limit, while only one thread runs. */
void heap_set_limit(size_t limit);
size_t heap_limit(void);

/* Count bytes that are about to be held. Returns 0, and counts nothing, if they break the limit. */
int heap_reserve(size_t bytes);
void heap_unreserve(size_t bytes);

/* The same with an exit code, and a message that names the purpose. Bytes that are still counted at
 * the end of a run need not be given back. */
int reserve_memory(double bytes, const char *purpose);

/* The most that was counted at once. */
size_t heap_peak(void);

/* Counted blocks. NULL if the limit or the system refuses. */
void *heap_allocate(size_t bytes);
void heap_release(void *block, size_t bytes);

#endif
