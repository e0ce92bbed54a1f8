/* Runs of consecutive unknowns that lie in the same elements, such as the functions of one edge.
 * Symbolic work on these costs the same at any element degree. */
#ifndef FW_GROUPS_H
#define FW_GROUPS_H

#include "base/pool.h"

#include <stdint.h>

/* Element e touches unknown[start[e]] to unknown[start[e + 1] - 1]; FW_NONE entries are skipped. */
typedef struct fw_connectivity {
    size_t count;
    const size_t *start, *unknown;
} fw_connectivity;

typedef struct fw_groups {
    size_t count;
    size_t *first;   /* group g holds the unknowns first[g] to first[g + 1] - 1 */
    size_t *valence; /* how often each group occurs in an element */
    /* Element e holds group member[i] from its local function local[i] on, for each i from start[e]
     * to start[e + 1] - 1. */
    size_t *start;
    uint32_t *member, *local;
} fw_groups;

/* A group starts at unknown `split` in any case. */
fw_status fw_groups_find(fw_pool *pool, size_t size, const fw_connectivity *elements, size_t split,
                         fw_groups *groups);

static inline size_t fw_group_size(const fw_groups *groups, size_t group)
{
    return groups->first[group + 1] - groups->first[group];
}

/* Where `value` is or belongs in an ascending list. */
static inline size_t fw_list_find(const uint32_t *list, size_t count, uint32_t value)
{
    size_t low = 0;
    while (count) {
        const size_t half = count / 2;
        low += list[low + half] < value ? count - half : 0;
        count = half;
    }
    return low;
}

/* Put `value` into an ascending list unless it is there, and return the new count. */
size_t fw_list_insert(uint32_t *list, size_t count, uint32_t value);

#endif
