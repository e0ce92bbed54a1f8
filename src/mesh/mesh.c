/* The plain grid, and point location in any mesh. */
#include "mesh/mesh.h"

#include "base/elementary.h"

#define MOST_TRIANGLES 1000000

fw_status fw_mesh_admit(fw_context *context, double triangles)
{
    if (triangles <= MOST_TRIANGLES)
        return FURROW_OK;
    return fw_fail(
        context, FURROW_BAD_INPUT,
        "surface: the mesh needs %.2g triangles or more and the limit is %d: the scene is too "
        "wide and deep for this wavelength, or has too many corners",
        triangles, MOST_TRIANGLES);
}

static double squared_distance(fw_point a, fw_point b)
{
    return (a.x - b.x) * (a.x - b.x) + (a.z - b.z) * (a.z - b.z);
}

size_t fw_along_boundary(const fw_mesh *mesh, size_t edge, bool forward)
{
    for (;;) {
        edge = forward ? fw_next_edge(edge) : fw_previous_edge(edge);
        if (mesh->edges[edge].twin == FW_NONE)
            return edge;
        edge = mesh->edges[edge].twin;
    }
}

void fw_mesh_join(fw_mesh *mesh, size_t a, size_t b)
{
    mesh->edges[a].twin = b;
    mesh->edges[b].twin = a;
    mesh->edges[a].side = mesh->edges[b].side = FW_INSIDE;
}

/* Fill the two triangles of a quadrilateral whose corners run counterclockwise from the lower left.
 * outer[i] becomes the half-edge that starts at corner i. */
static void cut_quadrilateral(fw_mesh *mesh, size_t first, const size_t corner[4], size_t outer[4])
{
    static const fw_side sides[4] = {FW_SURFACE, FW_RIGHT, FW_TOP, FW_LEFT};
    const fw_point *v = mesh->vertices;
    /* The margin keeps rounding, and so the unit of length, from deciding a tie. */
    const size_t from = squared_distance(v[corner[1]], v[corner[3]]) <
                        (1 - 1e-9) * squared_distance(v[corner[0]], v[corner[2]]);
    for (size_t i = 0; i < 4; i++) {
        const size_t c = (from + i) % 4;
        outer[c] = first + i + i / 2;
        mesh->edges[outer[c]] = (fw_half_edge){corner[c], FW_NONE, sides[c], NULL};
    }
    mesh->edges[first + 2].vertex = corner[from + 2];
    mesh->edges[first + 5].vertex = corner[from];
    fw_mesh_join(mesh, first + 2, first + 5);
}

fw_status fw_mesh_grid(fw_pool *pool, size_t columns, size_t rows, const double *x,
                       const double *bottom, double top, fw_mesh *mesh)
{
    *mesh = (fw_mesh){0};
    mesh->vertex_count = fw_product(columns + 1, rows + 1);
    mesh->triangle_count = fw_product(2 * columns, rows);
    mesh->top_count = columns;
    size_t *right_of_last = NULL;
    FW_NEW(pool, mesh->vertices, mesh->vertex_count);
    FW_NEW(pool, mesh->edges, fw_product(3, mesh->triangle_count));
    FW_NEW(pool, mesh->top, columns);
    FW_NEW(pool, right_of_last, rows);
    for (size_t i = 0; i <= columns; i++)
        for (size_t j = 0; j <= rows; j++) {
            const double z = bottom[i] + (top - bottom[i]) * ((double)j / (double)rows);
            mesh->vertices[i * (rows + 1) + j] = (fw_point){x[i], j == rows ? top : z};
        }
    for (size_t i = 0; i < columns; i++)
        for (size_t j = 0; j < rows; j++) {
            const size_t v = i * (rows + 1) + j;
            const size_t corner[4] = {v, v + rows + 1, v + rows + 2, v + 1};
            size_t outer[4];
            cut_quadrilateral(mesh, 6 * (i * rows + j), corner, outer);
            if (j > 0)
                fw_mesh_join(mesh, outer[0], mesh->top[i]);
            if (i > 0)
                fw_mesh_join(mesh, outer[3], right_of_last[j]);
            mesh->top[i] = outer[2];
            right_of_last[j] = outer[1];
        }
    fw_free(right_of_last);
    return FURROW_OK;
}

/* Whether x counts as left of a vertex at `vertex_x`; `lean_left` decides when they are equal. */
static bool is_left(double x, double vertex_x, bool lean_left)
{
    return lean_left ? x <= vertex_x : x < vertex_x;
}

/* Walk down from the top edge. Returns the half-edge below the point, or the surface above it. */
static size_t walk_down(const fw_mesh *mesh, fw_point point, bool lean_left, double *clearance)
{
    size_t low = 0;
    size_t high = mesh->top_count - 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (is_left(point.x, fw_edge_start(mesh, mesh->top[middle]).x, lean_left))
            high = middle;
        else
            low = middle + 1;
    }
    for (size_t entry = mesh->top[low];;) {
        const size_t next = fw_next_edge(entry);
        const bool left = is_left(point.x, fw_edge_end(mesh, next).x, lean_left);
        const size_t exit = left ? next : fw_previous_edge(entry);
        *clearance = fw_turn(fw_edge_start(mesh, exit), fw_edge_end(mesh, exit), point);
        if (*clearance >= 0 || mesh->edges[exit].twin == FW_NONE)
            return exit;
        entry = mesh->edges[exit].twin;
    }
}

double fw_edge_distance(const fw_mesh *mesh, size_t edge, fw_point point)
{
    return fw_segment_distance(point, fw_edge_start(mesh, edge), fw_edge_end(mesh, edge));
}

/* A point on a wall, or at its foot, may by rounding lie under the surface at the wall's top. So
 * take the nearest of all edges of the surface that reach its x. */
static size_t nearest_at(const fw_mesh *mesh, size_t above, fw_point point, double slack)
{
    size_t nearest = above;
    for (size_t forward = 0; forward < 2; forward++)
        for (size_t edge = fw_along_boundary(mesh, above, forward);
             mesh->edges[edge].side == FW_SURFACE; edge = fw_along_boundary(mesh, edge, forward)) {
            if (fw_edge_start(mesh, edge).x > point.x + slack ||
                fw_edge_end(mesh, edge).x < point.x - slack)
                break;
            if (fw_edge_distance(mesh, edge, point) < fw_edge_distance(mesh, nearest, point))
                nearest = edge;
        }
    return nearest;
}

size_t fw_mesh_find(const fw_mesh *mesh, fw_point point)
{
    const double left = fw_edge_end(mesh, mesh->top[0]).x;
    const double right = fw_edge_start(mesh, mesh->top[mesh->top_count - 1]).x;
    point.x = fw_min(fw_max(point.x, left), right);
    double clearance = 0;
    const size_t exit = walk_down(mesh, point, point.x == right, &clearance);
    return (clearance >= 0 ? exit : nearest_at(mesh, exit, point, 1e-8 * (right - left))) / 3;
}
