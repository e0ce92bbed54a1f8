#include "problem/drawing.h"

#include "base/sort.h"
#include "plane/strand.h"
#include "problem/painting.h"

/* `numbers` holds each node's junction, counted from 1. */
static size_t junction_at(fw_drawing *drawing, const fw_figure *figure, size_t *numbers,
                          size_t node)
{
    if (!numbers[node]) {
        drawing->junctions[drawing->junction_count++] = figure->nodes[node];
        numbers[node] = drawing->junction_count;
    }
    return numbers[node] - 1;
}

static fw_status find_interfaces(fw_pool *pool, fw_pool *scratch, const fw_figure *figure,
                                 fw_drawing *drawing)
{
    fw_strand *strands = NULL;
    fw_segment *segments = NULL;
    size_t *numbers = NULL;
    FW_TRY(fw_find_strands(scratch, figure, drawing->from, drawing->to, &drawing->count, &strands));
    FW_NEW(scratch, numbers, figure->node_count);
    FW_NEW_RAW(pool, segments, figure->count);
    FW_NEW_RAW(pool, drawing->interfaces, drawing->count);
    FW_NEW_RAW(pool, drawing->junctions, 2 * drawing->count);
    for (size_t i = 0; i < drawing->count; i++) {
        const fw_strand *strand = &strands[i];
        const fw_stroke first = fw_link_stroke(figure, strand->links[0]);
        const size_t start = junction_at(drawing, figure, numbers, strand->start);
        const size_t end = junction_at(drawing, figure, numbers, strand->end);
        drawing->interfaces[i] =
            (fw_interface){strand->count, segments, first.left, first.right, start, end};
        for (size_t j = 0; j < strand->count; j++)
            *segments++ = fw_link_stroke(figure, strand->links[j]).segment;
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
    *drawing = (fw_drawing){.from = from, .to = to};
    FW_TRY(fw_pool_end(&scratch, find_interfaces(pool, &scratch, figure, drawing)));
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
