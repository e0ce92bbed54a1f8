/* A tree of bounding boxes, to find what lies near a place without looking at everything. */
#ifndef FW_BOXES_H
#define FW_BOXES_H

#include "base/elementary.h"
#include "base/point.h"
#include "base/pool.h"

typedef struct fw_box {
    fw_point low, high;
} fw_box;

static inline fw_box fw_no_box(void)
{
    return (fw_box){{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};
}

static inline fw_box fw_box_around(fw_point point, double reach)
{
    return (fw_box){{point.x - reach, point.z - reach}, {point.x + reach, point.z + reach}};
}

static inline fw_box fw_box_widened(fw_box box, double margin)
{
    return (fw_box){{box.low.x - margin, box.low.z - margin},
                    {box.high.x + margin, box.high.z + margin}};
}

static inline fw_box fw_box_union(fw_box a, fw_box b)
{
    return (fw_box){{fw_min(a.low.x, b.low.x), fw_min(a.low.z, b.low.z)},
                    {fw_max(a.high.x, b.high.x), fw_max(a.high.z, b.high.z)}};
}

static inline fw_box fw_box_with(fw_box box, fw_point point)
{
    return fw_box_union(box, (fw_box){point, point});
}

static inline bool fw_boxes_meet(fw_box a, fw_box b)
{
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.z <= b.high.z && b.low.z <= a.high.z;
}

/* The items are halved in their own order, so neighbours in it should be neighbours in space. */
typedef struct fw_box_tree {
    size_t count;
    fw_box *boxes; /* each before those of its two halves; the first holds everything */
} fw_box_tree;

static inline size_t fw_box_count(const fw_box_tree *tree)
{
    return 2 * tree->count + 1;
}

typedef fw_box (*fw_box_of)(const void *items, size_t index);

fw_status fw_box_tree_new(fw_pool *pool, const void *items, size_t count, fw_box_of box_of,
                          fw_box_tree *tree);

/* A search for the items, from number `first` on, whose boxes meet `box`. That may shrink while the
 * search goes on. */
typedef struct fw_box_search {
    const fw_box_tree *tree;
    fw_box box;
    size_t first, depth;
    struct fw_branch {
        size_t box, from, to;
    } waiting[64];
} fw_box_search;

void fw_box_search_start(fw_box_search *search, const fw_box_tree *tree, fw_box box, size_t first);

/* The next item in ascending order, or false at the end. */
bool fw_box_search_next(fw_box_search *search, size_t *item);

#endif
