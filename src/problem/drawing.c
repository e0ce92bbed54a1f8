#include "problem/drawing.h"

#include "base/sort.h"
#include "problem/painting.h"

typedef struct joint {
    size_t degree, strokes[2];
    size_t junction; /* counted from 1 */
} joint;

typedef struct linker {
    const fw_figure *figure;
    joint *joints;
    bool *taken; /* for each stroke */
    fw_segment *next;
    fw_drawing *drawing;
} linker;

static void make_junction(const linker *l, size_t node)
{
    l->drawing->junctions[l->drawing->junction_count++] = l->figure->nodes[node];
    l->joints[node].junction = l->drawing->junction_count;
}

/* The interface that leaves the junction at `node` along a stroke. */
static void follow(linker *l, size_t node, size_t stroke)
{
    const fw_stroke *s = &l->figure->strokes[stroke];
    fw_interface *interface = &l->drawing->interfaces[l->drawing->count++];
    const bool along = s->start == node;
    *interface = (fw_interface){0,
                                l->next,
                                along ? s->left : s->right,
                                along ? s->right : s->left,
                                l->joints[node].junction - 1,
                                0};
    do {
        s = &l->figure->strokes[stroke];
        fw_segment *segment = l->next++;
        *segment = s->segment;
        if (s->start != node) {
            segment->from = s->segment.to;
            segment->to = s->segment.from;
        }
        l->taken[stroke] = true;
        interface->count++;
        node = s->start == node ? s->end : s->start;
        stroke = l->joints[node].strokes[l->joints[node].strokes[0] == stroke];
    } while (!l->joints[node].junction);
    interface->end = l->joints[node].junction - 1;
}

static fw_status link_strokes(fw_pool *pool, fw_pool *scratch, linker *l)
{
    const fw_figure *figure = l->figure;
    fw_drawing *drawing = l->drawing;
    FW_NEW(scratch, l->joints, figure->node_count);
    FW_NEW(scratch, l->taken, figure->count);
    FW_NEW_RAW(pool, l->next, figure->count);
    for (size_t i = 0; i < 2 * figure->count; i++) {
        joint *j = &l->joints[i % 2 ? figure->strokes[i / 2].end : figure->strokes[i / 2].start];
        j->strokes[j->degree++ % 2] = i / 2;
    }
    size_t room = 0, junction_room = 0;
    for (size_t i = 0; i < figure->node_count; i++) {
        const double x = figure->nodes[i].x;
        FW_GROW(pool, drawing->junctions, junction_room, drawing->junction_count + 1);
        if (l->joints[i].degree &&
            (l->joints[i].degree != 2 || x == drawing->from || x == drawing->to))
            make_junction(l, i);
    }
    /* First along strokes that leave a junction, then against them, then round closed curves. */
    for (int pass = 0; pass < 3; pass++)
        for (size_t i = 0; i < figure->count; i++) {
            const size_t node = pass == 1 ? figure->strokes[i].end : figure->strokes[i].start;
            if (l->taken[i] || (pass < 2 && !l->joints[node].junction))
                continue;
            FW_GROW(pool, drawing->interfaces, room, drawing->count + 1);
            FW_GROW(pool, drawing->junctions, junction_room, drawing->junction_count + 1);
            if (pass == 2)
                make_junction(l, node);
            follow(l, node, i);
        }
    return FURROW_OK;
}

/* Give junctions on the right line the heights of their twins on the left one. */
static fw_status match_lines(fw_pool *scratch, const fw_drawing *drawing)
{
    const double width = drawing->to - drawing->from, slack = 100 * FW_CONTACT;
    if (fabs(width - floor(width + 0.5)) > FW_CONTACT)
        return FURROW_OK;
    fw_keyed *left = NULL;
    FW_NEW_RAW(scratch, left, 2 * drawing->junction_count);
    fw_keyed *right = left + drawing->junction_count;
    size_t lefts = 0, rights = 0;
    for (size_t i = 0; i < drawing->junction_count; i++) {
        if (drawing->junctions[i].x == drawing->from)
            left[lefts++] = (fw_keyed){drawing->junctions[i].z, i};
        if (drawing->junctions[i].x == drawing->to)
            right[rights++] = (fw_keyed){drawing->junctions[i].z, i};
    }
    fw_sort(left, lefts);
    fw_sort(right, rights);
    for (size_t i = 0, j = 0; i < lefts && j < rights;) {
        if (fabs(left[i].key - right[j].key) <= slack)
            drawing->junctions[right[j++].index].z = left[i++].key;
        else if (left[i].key < right[j].key)
            i++;
        else
            j++;
    }
    return FURROW_OK;
}

fw_status fw_drawing_of(fw_pool *pool, const fw_figure *figure, double from, double to,
                        fw_drawing *drawing)
{
    fw_pool scratch = {pool->context, NULL};
    linker l = {.figure = figure, .drawing = drawing};
    *drawing = (fw_drawing){.from = from, .to = to};
    FW_TRY(fw_pool_end(&scratch, link_strokes(pool, &scratch, &l)));
    return fw_pool_end(&scratch, match_lines(&scratch, drawing));
}

fw_status fw_draw(fw_pool *pool, const fw_scene *scene, bool with_defect, double from, double to,
                  fw_drawing *drawing)
{
    fw_figure painting;
    FW_TRY(fw_paint(pool, scene, with_defect, from, to, NULL, &painting));
    FW_TRY(fw_drawing_of(pool, &painting, from, to, drawing));
    fw_figure_release(&painting);
    return FURROW_OK;
}
