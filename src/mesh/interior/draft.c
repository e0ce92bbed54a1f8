#include "mesh/interior/draft.h"

#include "base/quadrature.h"

#include <string.h>

#define BLOCK 64 /* offsets or arcs in one allocation */

fw_status fw_draft_add_vertex(fw_draft *draft, fw_point point, size_t *vertex)
{
    FW_GROW(draft->pool, draft->vertices, draft->vertex_capacity, draft->vertex_count + 1);
    *vertex = draft->vertex_count++;
    draft->vertices[*vertex] = (fw_draft_vertex){point, FW_NONE};
    return FURROW_OK;
}

/* Put a half-edge at an index, and tell whatever refers to it. */
static void place(fw_draft *draft, size_t edge, fw_draft_edge value)
{
    draft->edges[edge] = value;
    draft->vertices[value.vertex].edge = edge;
    if (value.twin != FW_NONE)
        draft->edges[value.twin].twin = edge;
}

/* Make two half-edges the twins of a free edge between two vertices. */
static void join(fw_draft *draft, size_t edge, size_t from, size_t twin, size_t to)
{
    place(draft, edge, (fw_draft_edge){from, twin, NULL, NULL});
    place(draft, twin, (fw_draft_edge){to, edge, NULL, NULL});
}

static fw_status add_triangle(fw_draft *draft, size_t region, size_t *first)
{
    *first = 3 * draft->triangle_count;
    if (draft->triangle_count >= draft->region_capacity) {
        FW_GROW(draft->pool, draft->region, draft->region_capacity,
                fw_larger(draft->triangle_count + 1, 4 * draft->vertex_count));
        FW_GROW(draft->pool, draft->edges, draft->edge_capacity, 3 * draft->region_capacity);
    }
    draft->region[draft->triangle_count++] = region;
    return FURROW_OK;
}

fw_status fw_draft_new(fw_pool *pool, fw_boundary *boundary, size_t attempt, fw_draft *draft)
{
    *draft = (fw_draft){.pool = pool, .boundary = boundary, .attempt = attempt};
    draft->degree = boundary->sizing->edge_degree;
    fw_gauss(draft->degree + 2, draft->nodes, draft->weights);
    size_t vertex = 0;
    for (size_t i = 0; i < boundary->vertex_count; i++)
        FW_TRY(fw_draft_add_vertex(draft, boundary->vertices[i].point, &vertex));
    const fw_box box = fw_box_widened(boundary->tree.boxes[0], 1);
    const fw_point corners[4] = {
        box.low, {box.high.x, box.low.z}, box.high, {box.low.x, box.high.z}};
    const size_t first = draft->vertex_count;
    for (size_t i = 0; i < 4; i++)
        FW_TRY(fw_draft_add_vertex(draft, corners[i], &vertex));
    for (size_t i = 0; i < 4; i += 2) {
        size_t edge = 0;
        FW_TRY(add_triangle(draft, FW_NONE, &edge));
        place(draft, edge, (fw_draft_edge){first + i, FW_NONE, NULL, NULL});
        place(draft, edge + 1, (fw_draft_edge){first + i + 1, FW_NONE, NULL, NULL});
    }
    join(draft, 2, first + 2, 5, first);
    return FURROW_OK;
}

fw_triangle fw_draft_triangle(const fw_draft *draft, size_t edge)
{
    fw_triangle triangle = {.degree = draft->degree};
    for (size_t i = 0; i < 3; i++, edge = fw_next_edge(edge)) {
        triangle.corner[i] = fw_draft_start(draft, edge);
        triangle.offset[i] = draft->edges[edge].offset;
    }
    return triangle;
}

size_t fw_draft_find(const fw_draft *draft, size_t from, size_t to)
{
    const size_t box = draft->boundary->vertex_count;
    const bool reversed = from >= box && from < box + 4;
    const size_t first = draft->vertices[reversed ? to : from].edge;
    size_t edge = first;
    do {
        if (fw_draft_tip(draft, edge) == (reversed ? from : to))
            return reversed ? draft->edges[edge].twin : edge;
        edge = fw_draft_turn(draft, edge);
    } while (edge != first);
    return FW_NONE;
}

fw_status fw_draft_set_curve(fw_draft *draft, size_t edge, const fw_arc *arc, const double *offset)
{
    const size_t terms = draft->degree - 1;
    fw_draft_edge *half = draft->edges + edge;
    fw_draft_edge *twin = draft->edges + half->twin;
    half->arc = twin->arc = arc;
    half->offset = twin->offset = NULL;
    if (!offset)
        return FURROW_OK;
    if (draft->spare_offset_count == 0)
        FW_NEW_RAW(draft->pool, draft->spare_offsets,
                   (draft->spare_offset_count = BLOCK) * 2 * terms);
    double *both = draft->spare_offsets + --draft->spare_offset_count * 2 * terms;
    memcpy(both, offset, terms * sizeof *both);
    fw_offset_reverse(offset, draft->degree, both + terms);
    half->offset = both;
    twin->offset = both + terms;
    return FURROW_OK;
}

fw_status fw_draft_new_arcs(fw_draft *draft, fw_arc **pair)
{
    if (draft->spare_arc_count == 0)
        FW_NEW_RAW(draft->pool, draft->spare_arcs, draft->spare_arc_count = BLOCK);
    draft->spare_arc_count -= 2;
    *pair = draft->spare_arcs + draft->spare_arc_count;
    return FURROW_OK;
}

void fw_draft_flip(fw_draft *draft, size_t edge)
{
    const size_t twin = draft->edges[edge].twin;
    const size_t before = fw_previous_edge(edge);
    const size_t twin_before = fw_previous_edge(twin);
    const size_t apex = draft->edges[before].vertex;
    const size_t twin_apex = draft->edges[twin_before].vertex;
    place(draft, edge, draft->edges[twin_before]);
    place(draft, twin, draft->edges[before]);
    join(draft, before, apex, twin_before, twin_apex);
    draft->vertices[fw_draft_tip(draft, edge)].edge = fw_next_edge(edge);
    draft->vertices[fw_draft_tip(draft, twin)].edge = fw_next_edge(twin);
}

fw_status fw_draft_split_triangle(fw_draft *draft, size_t triangle, size_t vertex)
{
    size_t first[3] = {3 * triangle, 0, 0};
    for (size_t i = 1; i < 3; i++) {
        FW_TRY(add_triangle(draft, draft->region[triangle], first + i));
        place(draft, first[i], draft->edges[first[0] + i]);
    }
    for (size_t i = 0; i < 3; i++) {
        const size_t next = first[(i + 1) % 3];
        join(draft, first[i] + 1, draft->edges[next].vertex, next + 2, vertex);
    }
    return FURROW_OK;
}

fw_status fw_draft_split_edge(fw_draft *draft, size_t edge, size_t vertex)
{
    const size_t halves[2] = {edge, draft->edges[edge].twin};
    size_t added[2] = {0, 0};
    for (size_t i = 0; i < 2; i++) {
        const size_t next = fw_next_edge(halves[i]);
        FW_TRY(add_triangle(draft, draft->region[next / 3], added + i));
        place(draft, added[i] + 1, draft->edges[next]);
        join(draft, next, vertex, added[i] + 2, fw_draft_tip(draft, next));
    }
    for (size_t i = 0; i < 2; i++)
        join(draft, halves[i], draft->edges[halves[i]].vertex, added[1 - i], vertex);
    return FURROW_OK;
}
