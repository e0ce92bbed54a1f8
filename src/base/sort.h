/* A stable sort: qsort may allocate, and orders ties differently between C libraries. */
#ifndef FW_SORT_H
#define FW_SORT_H

#include <stddef.h>

typedef struct fw_keyed {
    double key;
    size_t index;
} fw_keyed;

/* Ascending by key, ties by index. In place, in O(n log n). */
void fw_sort(fw_keyed *items, size_t count);

#endif
