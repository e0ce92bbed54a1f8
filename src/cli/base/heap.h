/* The program's memory. A short solve can spend more time on page faults than on arithmetic, so on
 * Linux with glibc freed memory is kept and the heap asks for huge pages. Elsewhere this is plain
 * malloc. */
#ifndef CLI_BASE_HEAP_H
#define CLI_BASE_HEAP_H

#include <stddef.h>

/* Call once, first thing. */
void heap_prepare(void);

/* For furrow_options. */
void *heap_allocate(void *user, size_t bytes);
void heap_release(void *user, void *block, size_t bytes);

#endif
