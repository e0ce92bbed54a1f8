#include "linalg/sparse/groups.h"

typedef struct census {
    uint32_t occurs;  /* in elements */
    uint32_t follows; /* directly after the unknown before it */
    uint32_t leads;   /* the group that it starts, plus one; or 0 */
} census;

size_t fw_list_insert(uint32_t *list, size_t count, uint32_t value)
{
    const size_t at = fw_list_find(list, count, value);
    if (at < count && list[at] == value)
        return count;
    for (size_t i = count; i > at; i--)
        list[i] = list[i - 1];
    list[at] = value;
    return count + 1;
}

static void take_census(const fw_connectivity *elements, census *of)
{
    for (size_t e = 0; e < elements->count; e++) {
        size_t before = FW_NONE;
        for (size_t i = elements->start[e]; i < elements->start[e + 1]; i++) {
            const size_t u = elements->unknown[i];
            if (u != FW_NONE) {
                of[u].occurs++;
                of[u].follows += u > 0 && before == u - 1;
            }
            before = u;
        }
    }
}

static void list_members(const fw_connectivity *elements, const census *of, fw_groups *groups)
{
    size_t count = 0;
    for (size_t e = 0; e < elements->count; e++) {
        groups->start[e] = count;
        for (size_t i = elements->start[e]; i < elements->start[e + 1];) {
            const size_t u = elements->unknown[i];
            if (u == FW_NONE) {
                i++;
                continue;
            }
            groups->member[count] = of[u].leads - 1;
            groups->local[count++] = (uint32_t)(i - elements->start[e]);
            i += fw_group_size(groups, of[u].leads - 1);
        }
    }
    groups->start[elements->count] = count;
}

fw_status fw_groups_find(fw_pool *pool, size_t size, const fw_connectivity *elements, size_t split,
                         fw_groups *groups)
{
    if (size >= UINT32_MAX || elements->count >= UINT32_MAX)
        return fw_fail(pool->context, FURROW_BAD_INPUT, "%zu unknowns are too many", size);
    census *of = NULL;
    FW_NEW(pool, of, size);
    take_census(elements, of);
    uint32_t count = 0;
    size_t members = 0;
    for (size_t u = 0; u < size; u++) {
        if (u == 0 || u == split || of[u].follows != of[u].occurs ||
            of[u].occurs != of[u - 1].occurs) {
            of[u].leads = ++count;
            members += of[u].occurs;
        }
    }
    groups->count = count;
    FW_NEW_RAW(pool, groups->first, 2 * groups->count + elements->count + 2);
    groups->valence = groups->first + count + 1;
    groups->start = groups->valence + count;
    FW_NEW_RAW(pool, groups->member, fw_product(members, 2));
    groups->local = groups->member + members;
    for (size_t u = 0; u < size; u++) {
        if (of[u].leads) {
            groups->first[of[u].leads - 1] = u;
            groups->valence[of[u].leads - 1] = of[u].occurs;
        }
    }
    groups->first[count] = size;
    list_members(elements, of, groups);
    fw_free(of);
    return FURROW_OK;
}
