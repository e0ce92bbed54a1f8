#include "plane/boxes.h"

static fw_box build(fw_box *boxes, const void *items, fw_box_of box_of, size_t from, size_t to)
{
    const size_t half = (to - from) / 2;
    if (half == 0)
        return *boxes = box_of(items, from);
    const fw_box left = build(boxes + 1, items, box_of, from, from + half);
    return *boxes = fw_box_union(left, build(boxes + 2 * half, items, box_of, from + half, to));
}

fw_status fw_box_tree_new(fw_pool *pool, const void *items, size_t count, fw_box_of box_of,
                          fw_box_tree *tree)
{
    *tree = (fw_box_tree){count, NULL};
    FW_NEW_RAW(pool, tree->boxes, fw_box_count(tree));
    tree->boxes[0] = fw_no_box();
    if (count)
        build(tree->boxes, items, box_of, 0, count);
    return FURROW_OK;
}

void fw_box_search_start(fw_box_search *search, const fw_box_tree *tree, fw_box box, size_t first)
{
    search->tree = tree;
    search->box = box;
    search->first = first;
    search->depth = 1;
    search->waiting[0] = (struct fw_branch){0, 0, tree->count};
}

bool fw_box_search_next(fw_box_search *search, size_t *item)
{
    while (search->depth) {
        struct fw_branch at = search->waiting[--search->depth];
        while (at.to > search->first && fw_boxes_meet(search->tree->boxes[at.box], search->box)) {
            const size_t half = (at.to - at.from) / 2;
            if (half == 0) {
                *item = at.from;
                return true;
            }
            search->waiting[search->depth++] =
                (struct fw_branch){at.box + 2 * half, at.from + half, at.to};
            at = (struct fw_branch){at.box + 1, at.from, at.from + half};
        }
    }
    return false;
}
