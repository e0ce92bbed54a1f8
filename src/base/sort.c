/* Heapsort, which needs neither memory nor recursion. */
#include "base/sort.h"

#include <stdbool.h>

static bool precedes(fw_keyed a, fw_keyed b)
{
    return a.key < b.key || (a.key == b.key && a.index < b.index);
}

/* Put `item` into the heap of `count` items at the vacant place `at`, or below it. */
static void sift_down(fw_keyed *items, size_t count, size_t at, fw_keyed item)
{
    while (at < count / 2) {
        size_t child = 2 * at + 1;
        if (child + 1 < count && precedes(items[child], items[child + 1]))
            child++;
        if (!precedes(item, items[child]))
            break;
        items[at] = items[child];
        at = child;
    }
    items[at] = item;
}

void fw_sort(fw_keyed *items, size_t count)
{
    for (size_t at = count / 2; at-- > 0;)
        sift_down(items, count, at, items[at]);
    for (size_t size = count; size-- > 1;) {
        const fw_keyed last = items[size];
        items[size] = items[0];
        sift_down(items, size, 0, last);
    }
}
