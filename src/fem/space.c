#include "fem/space.h"

#include "base/elementary.h"
#include "base/sort.h"

#define UNNUMBERED (FW_NONE - 1)

double fw_space_sign(const fw_space *space, size_t triangle, size_t function)
{
    const size_t degree = space->element->degree;
    if (function < 3 || function >= 3 * degree || (function - 3) % (degree - 1) % 2 == 0)
        return 1;
    const size_t edge = 3 * triangle + (function - 3) / (degree - 1);
    const fw_point a = fw_edge_start(space->mesh, edge);
    const fw_point b = fw_edge_end(space->mesh, edge);
    return a.x < b.x || (a.x == b.x && a.z < b.z) ? 1 : -1;
}

static size_t end_vertex(const fw_mesh *mesh, size_t edge)
{
    return mesh->edges[fw_next_edge(edge)].vertex;
}

/* The left end of a part of the top or the bottom, or its right end. */
static size_t level_vertex(const fw_mesh *mesh, size_t edge, bool left)
{
    return left == (mesh->edges[edge].side == FW_TOP) ? end_vertex(mesh, edge)
                                                      : mesh->edges[edge].vertex;
}

static void add_to_link(fw_level_link *link, size_t function, size_t row, size_t first)
{
    link->function[link->count] = function;
    link->row[link->count++] = row;
    link->first = first;
}

bool fw_space_link(const fw_space *space, size_t triangle, fw_way way, fw_level_link *link)
{
    const size_t *along = space->along[way];
    const size_t degree = space->element->degree;
    link->count = 0;
    for (size_t side = 0; along && side < 3; side++) {
        const fw_half_edge *edge = space->mesh->edges + 3 * triangle + side;
        if (along[edge->vertex] > 1)
            add_to_link(link, side, (along[edge->vertex] - 1) * degree,
                        space->of_vertex[edge->vertex]);
        if (edge->side != (way == FW_UP ? FW_TOP : FW_BOTTOM))
            continue;
        const size_t left = level_vertex(space->mesh, 3 * triangle + side, true);
        for (size_t n = 1; n < degree; n++)
            add_to_link(link, 2 + side * (degree - 1) + n, (along[left] - 1) * degree + n,
                        space->of_vertex[left]);
    }
    if (!link->count)
        return false;
    const size_t start = space->side + (way == FW_UP ? 0 : space->level[FW_UP]);
    const size_t before = link->first % space->traces - start, own = space->bases[way].own;
    link->last =
        before + own < space->level[way] ? link->first + own : link->first - before + space->traces;
    return true;
}

static fw_status sort_into_cells(fw_pool *pool, fw_space *space)
{
    const fw_mesh *mesh = space->mesh;
    const fw_point top = fw_edge_end(mesh, mesh->top[0]);
    const double bottom = mesh->bottom_count ? fw_edge_start(mesh, mesh->bottom[0]).z : top.z;
    FW_NEW(pool, space->cell_of, mesh->triangle_count);
    FW_NEW(pool, space->place_of, mesh->triangle_count);
    FW_NEW(pool, space->triangles, mesh->triangle_count);
    FW_NEW(pool, space->cell_start, space->periods + 1);
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        double x = fw_max(fw_triangle_centre(mesh, t).x - top.x, 0);
        for (size_t edge = 3 * t; edge < 3 * t + 3; edge++) {
            const fw_point corner = fw_edge_start(mesh, edge);
            const double along = corner.x - top.x;
            if ((corner.z == top.z || corner.z == bottom) &&
                fabs(along - floor(along + 0.5)) > 1e-6)
                x = along;
        }
        space->cell_of[t] = fw_smaller((size_t)x, space->periods - 1);
        space->place_of[t] = space->cell_start[space->cell_of[t] + 1]++;
    }
    for (size_t m = 0; m < space->periods; m++)
        space->cell_start[m + 1] += space->cell_start[m];
    for (size_t t = 0; t < mesh->triangle_count; t++)
        space->triangles[space->cell_start[space->cell_of[t]] + space->place_of[t]] = t;
    return FURROW_OK;
}

/* Number a level edge as if a period had `traces` unknowns and the edge's came from `first` on. */
static void number_level(fw_space *space, fw_way way, size_t count, const size_t *parts,
                         size_t first)
{
    const fw_trace_basis *basis = space->bases + way;
    for (size_t i = 0; count > 0 && i <= count; i++) {
        const size_t piece = i / basis->parts;
        const size_t vertex = level_vertex(space->mesh, parts[i - (i == count)], i < count);
        const size_t id =
            piece / basis->pieces * space->traces + first + piece % basis->pieces * basis->own;
        space->of_vertex[vertex] = id;
        if (i < count)
            space->of_edge[parts[i]] = basis->vectors ? id : id + 1;
        if (basis->vectors)
            space->along[way][vertex] = 1 + i % basis->parts;
    }
}

static void number_levels(fw_space *space)
{
    const fw_mesh *mesh = space->mesh;
    number_level(space, FW_UP, mesh->top_count, mesh->top, space->side);
    number_level(space, FW_DOWN, mesh->bottom_count, mesh->bottom,
                 space->side + space->level[FW_UP]);
}

/* Number a side upward from unknown *next on. `listed` has room for its half-edges. */
static void number_side(fw_space *space, fw_side side, fw_keyed *listed, size_t *next)
{
    const fw_mesh *mesh = space->mesh;
    size_t count = 0;
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++)
        if (mesh->edges[edge].side == side)
            listed[count++] = (fw_keyed){fw_edge_start(mesh, edge).z, edge};
    fw_sort(listed, count);
    for (size_t i = 0; i < count; i++) {
        const size_t edge = listed[i].index;
        const size_t ends[2] = {mesh->edges[edge].vertex, end_vertex(mesh, edge)};
        size_t *lower = space->of_vertex + ends[side == FW_LEFT];
        size_t *upper = space->of_vertex + ends[side != FW_LEFT];
        *lower = *lower == UNNUMBERED ? (*next)++ : *lower;
        space->of_edge[edge] = *next;
        *next += space->element->degree - 1;
        *upper = *upper == UNNUMBERED ? (*next)++ : *upper;
    }
}

static fw_status number_traces(fw_pool *pool, fw_space *space)
{
    const fw_mesh *mesh = space->mesh;
    fw_keyed *listed = NULL;
    FW_NEW_RAW(pool, listed, mesh->triangle_count);
    for (size_t way = 0; way < (mesh->bottom_count ? 2U : 1U); way++) {
        space->level[way] = fw_trace_size(space->bases + way);
        if (space->bases[way].vectors)
            FW_NEW(pool, space->along[way], mesh->vertex_count);
    }
    number_levels(space); /* for now only to keep the sides' ends out of the count */
    number_side(space, FW_LEFT, listed, &space->side);
    space->traces = space->side + space->level[FW_UP] + space->level[FW_DOWN];
    number_levels(space);
    size_t next = space->periods * space->traces;
    number_side(space, FW_RIGHT, listed, &next);
    fw_free(listed);
    space->size = (space->periods + 1) * space->traces;
    if (next != space->periods * space->traces + space->side)
        return fw_fail(pool->context, FURROW_BAD_INPUT,
                       "the two sides of the mesh do not match; shift the scene slightly");
    return FURROW_OK;
}

static void number_edge(fw_space *space, size_t edge)
{
    const fw_half_edge *half = space->mesh->edges + edge;
    const size_t ends[2] = {half->vertex, space->mesh->edges[fw_next_edge(edge)].vertex};
    for (size_t i = 0; i < 2; i++)
        if (space->of_vertex[ends[i]] == UNNUMBERED)
            space->of_vertex[ends[i]] = space->size++;
    if (space->of_edge[edge] != UNNUMBERED)
        return;
    space->of_edge[edge] = space->size;
    if (half->twin != FW_NONE)
        space->of_edge[half->twin] = space->size;
    space->size += space->element->degree - 1;
}

/* What two cells share: edges, and a vertex where they only touch. */
static fw_status number_shared(fw_pool *pool, fw_space *space)
{
    const fw_mesh *mesh = space->mesh;
    size_t *cell = NULL; /* 1 + the last that had a vertex */
    FW_NEW(pool, cell, mesh->vertex_count);
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        const size_t twin = mesh->edges[edge].twin;
        if (twin != FW_NONE && space->cell_of[twin / 3] != space->cell_of[edge / 3])
            number_edge(space, edge);
    }
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        const size_t vertex = mesh->edges[edge].vertex, own = 1 + space->cell_of[edge / 3];
        if (space->of_vertex[vertex] == UNNUMBERED && cell[vertex] && cell[vertex] != own)
            space->of_vertex[vertex] = space->size++;
        cell[vertex] = own;
    }
    fw_free(cell);
    return FURROW_OK;
}

fw_status fw_space_number(fw_pool *pool, fw_space *space)
{
    const fw_mesh *mesh = space->mesh;
    const size_t edges = 3 * mesh->triangle_count;
    FW_TRY(sort_into_cells(pool, space));
    FW_NEW_RAW(pool, space->of_vertex, mesh->vertex_count);
    FW_NEW_RAW(pool, space->of_edge, edges);
    for (size_t v = 0; v < mesh->vertex_count; v++)
        space->of_vertex[v] = UNNUMBERED;
    for (size_t edge = 0; edge < edges; edge++) {
        const bool fixed = !space->scene->wall.neumann && mesh->edges[edge].side == FW_SURFACE;
        space->of_edge[edge] = fixed ? FW_NONE : UNNUMBERED;
        if (fixed)
            space->of_vertex[mesh->edges[edge].vertex] =
                space->of_vertex[mesh->edges[fw_next_edge(edge)].vertex] = FW_NONE;
    }
    FW_TRY(number_traces(pool, space));
    FW_TRY(number_shared(pool, space));
    FW_NEW_RAW(pool, space->inner_start, space->periods + 1);
    space->inner_start[0] = space->outer = space->size;
    for (size_t m = 0; m < space->periods; m++) {
        for (size_t i = 3 * space->cell_start[m]; i < 3 * space->cell_start[m + 1]; i++)
            number_edge(space, 3 * space->triangles[i / 3] + i % 3);
        space->inner_start[m + 1] = space->size;
    }
    return FURROW_OK;
}
