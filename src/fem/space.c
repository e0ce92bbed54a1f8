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

/* Add `count` functions from `function` on to the link of their piece, which may be a new one. */
static void add_to_links(const fw_space *space, fw_on_piece on, size_t function, size_t count,
                         fw_link *links, size_t *link_count)
{
    if (!on.piece)
        return;
    fw_link *link = links;
    while (link < links + *link_count && link->piece != space->pieces + on.piece - 1)
        link++;
    if (link == links + *link_count) {
        link->piece = space->pieces + on.piece - 1;
        link->count = 0;
        ++*link_count;
    }
    for (size_t n = 0; n < count; n++) {
        link->function[link->count] = function + n;
        link->row[link->count++] = on.row + n;
    }
}

size_t fw_space_links(const fw_space *space, size_t triangle, fw_link links[FW_MOST_LINKS])
{
    const size_t per_side = space->element->degree - 1;
    size_t count = 0;
    for (size_t side = 0, edge = 3 * triangle; space->pieces && side < 3; side++, edge++) {
        add_to_links(space, space->vertex_on[space->mesh->edges[edge].vertex], side, 1, links,
                     &count);
        add_to_links(space, space->edge_on[edge], 3 + side * per_side, per_side, links, &count);
    }
    return count;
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

/* Put a half-edge and its first vertex on a piece, as its part number `part`. */
static void put_on_piece(fw_space *space, size_t piece, size_t part, size_t edge, size_t vertex)
{
    const uint32_t row = (uint32_t)(part * space->element->degree);
    space->of_edge[edge] = space->pieces[piece].inside;
    space->edge_on[edge] = (fw_on_piece){(uint32_t)piece + 1, row + 1};
    if (part == 0)
        return;
    space->of_vertex[vertex] = space->pieces[piece].inside;
    space->vertex_on[vertex] = (fw_on_piece){(uint32_t)piece + 1, row};
}

/* The pieces with a reduced basis on a level edge. In `pieces`, the top's come first, then the
 * bottom's, and then those of the left and of the right side. */
static size_t level_pieces(const fw_space *space, fw_way way)
{
    return space->level[way] && space->bases[way].vectors
               ? space->periods * space->bases[way].pieces
               : 0;
}

/* Number a level edge as if a period had `traces` unknowns and the edge's came from `first` on. */
static void number_level(fw_space *space, fw_way way, const size_t *parts, size_t first)
{
    const fw_trace_basis *basis = space->bases + way;
    const size_t count = space->periods * basis->pieces;
    const size_t before = way == FW_UP ? 0 : level_pieces(space, FW_UP);
    for (size_t i = 0; i < count; i++, parts += basis->parts) {
        const size_t start = level_vertex(space->mesh, parts[0], true);
        const size_t end = level_vertex(space->mesh, parts[basis->parts - 1], false);
        const size_t id =
            i / basis->pieces * space->traces + first + i % basis->pieces * basis->own;
        space->of_vertex[start] = id;
        space->of_edge[parts[0]] = id + 1;
        space->of_vertex[end] = space->periods * space->traces + first; /* if it is the last */
        if (basis->vectors)
            space->pieces[before + i] = (fw_placed_piece){basis, start, end, id + 1};
        for (size_t part = 0; basis->vectors && part < basis->parts; part++)
            put_on_piece(space, before + i, part, parts[part],
                         level_vertex(space->mesh, parts[part], true));
    }
}

static void number_levels(fw_space *space)
{
    number_level(space, FW_UP, space->mesh->top, space->side);
    if (space->level[FW_DOWN])
        number_level(space, FW_DOWN, space->mesh->bottom, space->side + space->level[FW_UP]);
}

static size_t side_vertex(const fw_mesh *mesh, size_t edge, bool upper)
{
    return upper == (mesh->edges[edge].side == FW_LEFT) ? mesh->edges[edge].vertex
                                                        : end_vertex(mesh, edge);
}

static void number_vertex(fw_space *space, size_t vertex, size_t *next)
{
    if (space->of_vertex[vertex] == UNNUMBERED)
        space->of_vertex[vertex] = (*next)++;
}

/* Number a side upward from unknown *next on. `listed` has room for its half-edges. */
static void number_side(fw_space *space, fw_side side, fw_keyed *listed, size_t *next)
{
    const fw_mesh *mesh = space->mesh;
    const fw_side_bases *bases = &space->side_bases;
    const size_t count = fw_list_side(mesh, side, listed);
    const size_t before = level_pieces(space, FW_UP) + level_pieces(space, FW_DOWN) +
                          (side == FW_LEFT ? 0 : bases->count);
    for (size_t i = 0, piece = 0; i < count;) {
        const size_t start = side_vertex(mesh, listed[i].index, false);
        number_vertex(space, start, next);
        const size_t inside = *next;
        const bool reduced = piece < bases->count && bases->pieces[piece].first == i &&
                             i + bases->pieces[piece].basis.parts <= count;
        const fw_trace_basis *basis = reduced ? &bases->pieces[piece].basis : NULL;
        const size_t parts = reduced ? basis->parts : 1;
        *next += (reduced ? basis->own : space->element->degree) - 1;
        const size_t end = side_vertex(mesh, listed[i + parts - 1].index, true);
        number_vertex(space, end, next);
        space->of_edge[listed[i].index] = inside;
        if (reduced)
            space->pieces[before + piece] = (fw_placed_piece){basis, start, end, inside};
        for (size_t part = 0; reduced && part < parts; part++)
            put_on_piece(space, before + piece, part, listed[i + part].index,
                         side_vertex(mesh, listed[i + part].index, false));
        piece += reduced;
        i += parts;
    }
}

static fw_status number_traces(fw_pool *pool, fw_space *space)
{
    const fw_mesh *mesh = space->mesh;
    fw_keyed *listed = NULL;
    FW_NEW_RAW(pool, listed, mesh->triangle_count);
    space->level[FW_UP] = fw_trace_size(space->bases + FW_UP);
    space->level[FW_DOWN] = mesh->bottom_count ? fw_trace_size(space->bases + FW_DOWN) : 0;
    const size_t pieces =
        level_pieces(space, FW_UP) + level_pieces(space, FW_DOWN) + 2 * space->side_bases.count;
    if (pieces) {
        FW_NEW(pool, space->pieces, pieces);
        FW_NEW(pool, space->vertex_on, mesh->vertex_count);
        FW_NEW(pool, space->edge_on, 3 * mesh->triangle_count);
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

/* A triangle has three half-edges and half a vertex, and is in four lists and a tree of boxes. */
double fw_space_bytes_per_triangle(void)
{
    const double numbers = sizeof(size_t) + sizeof(fw_on_piece);
    return 3 * (sizeof(fw_half_edge) + numbers) + (sizeof(fw_point) + numbers) / 2 +
           4 * sizeof(size_t) + 2 * sizeof(fw_box);
}
