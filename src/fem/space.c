#include "fem/space.h"

#include "base/elementary.h"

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

static fw_status sort_into_cells(fw_pool *pool, fw_space *space)
{
    const fw_mesh *mesh = space->mesh;
    const fw_point top = fw_edge_end(mesh, mesh->top[0]);
    const double left = top.x;
    FW_NEW(pool, space->cell_of, mesh->triangle_count);
    FW_NEW(pool, space->member_of, mesh->triangle_count);
    FW_NEW(pool, space->triangles, mesh->triangle_count);
    FW_NEW(pool, space->cell_start, space->periods + 1);
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        double x = fw_max(fw_triangle_centre(mesh, t).x - left, 0);
        for (size_t edge = 3 * t; edge < 3 * t + 3; edge++) {
            const fw_point corner = fw_edge_start(mesh, edge);
            const double along = corner.x - left;
            if (corner.z == top.z && fabs(along - floor(along + 0.5)) > 1e-6)
                x = along;
        }
        space->cell_of[t] = fw_smaller((size_t)x, space->periods - 1);
        space->member_of[t] = space->cell_start[space->cell_of[t] + 1]++;
    }
    for (size_t m = 0; m < space->periods; m++)
        space->cell_start[m + 1] += space->cell_start[m];
    for (size_t t = 0; t < mesh->triangle_count; t++)
        space->triangles[space->cell_start[space->cell_of[t]] + space->member_of[t]] = t;
    return FURROW_OK;
}

/* Number one side downward from its top vertex, which is unknown `next`. Returns how many lie below
 * that; with next = 0 it only counts. */
static size_t number_side(fw_space *space, fw_side side, size_t next)
{
    const fw_mesh *mesh = space->mesh;
    size_t edge = mesh->top[side == FW_LEFT ? 0 : mesh->top_count - 1];
    size_t count = 0;
    for (edge = fw_along_boundary(mesh, edge, side == FW_LEFT); mesh->edges[edge].side == side;
         edge = fw_along_boundary(mesh, edge, side == FW_LEFT)) {
        const size_t lower = mesh->edges[side == FW_LEFT ? fw_next_edge(edge) : edge].vertex;
        count += space->element->degree - 1;
        if (next)
            space->of_edge[edge] = next - count;
        if (space->of_vertex[lower] == FW_NONE)
            break;
        count++;
        if (next)
            space->of_vertex[lower] = next - count;
    }
    return count;
}

static void number_ports(fw_space *space)
{
    const fw_mesh *mesh = space->mesh;
    const size_t degree = space->element->degree;
    const size_t columns = mesh->top_count / space->periods;
    space->side = number_side(space, FW_LEFT, 0);
    space->ports = space->side + columns * degree;
    const size_t last = space->periods * space->ports + space->side;
    number_side(space, FW_LEFT, space->side);
    number_side(space, FW_RIGHT, last);
    for (size_t i = 0; i < mesh->top_count; i++) {
        const size_t first = i / columns * space->ports + space->side + i % columns * degree;
        space->of_vertex[mesh->edges[fw_next_edge(mesh->top[i])].vertex] = first;
        space->of_edge[mesh->top[i]] = first + 1;
    }
    space->of_vertex[mesh->edges[mesh->top[mesh->top_count - 1]].vertex] = last;
    space->size = (space->periods + 1) * space->ports;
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
        const bool fixed = !space->neumann && mesh->edges[edge].side == FW_SURFACE;
        space->of_edge[edge] = fixed ? FW_NONE : UNNUMBERED;
        if (fixed)
            space->of_vertex[mesh->edges[edge].vertex] =
                space->of_vertex[mesh->edges[fw_next_edge(edge)].vertex] = FW_NONE;
    }
    number_ports(space);
    for (size_t edge = 0; edge < edges; edge++) {
        const size_t twin = mesh->edges[edge].twin;
        if (twin != FW_NONE && space->cell_of[twin / 3] != space->cell_of[edge / 3])
            number_edge(space, edge);
    }
    space->outer = space->size;
    for (size_t edge = 0; edge < edges; edge++)
        number_edge(space, edge);
    return FURROW_OK;
}
