/* The plain grid of the published scheme. */
#include "mesh/mesh.h"

static double squared_distance(fw_point a, fw_point b)
{
    return (a.x - b.x) * (a.x - b.x) + (a.z - b.z) * (a.z - b.z);
}

static void join(fw_mesh *mesh, size_t a, size_t b)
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
    join(mesh, first + 2, first + 5);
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
                join(mesh, outer[0], mesh->top[i]);
            if (i > 0)
                join(mesh, outer[3], right_of_last[j]);
            mesh->top[i] = outer[2];
            right_of_last[j] = outer[1];
        }
    fw_free(right_of_last);
    return FURROW_OK;
}

/* The column by bisection, and then down it from the top. */
size_t fw_grid_find(const fw_mesh *mesh, fw_point point)
{
    size_t low = 0;
    size_t high = mesh->top_count - 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (point.x < fw_edge_start(mesh, mesh->top[middle]).x)
            high = middle;
        else
            low = middle + 1;
    }
    for (size_t entry = mesh->top[low];;) {
        const size_t next = fw_next_edge(entry);
        const bool upright = fw_edge_start(mesh, next).x == fw_edge_end(mesh, next).x;
        const size_t exit = upright ? fw_previous_edge(entry) : next;
        if (fw_turn(fw_edge_start(mesh, exit), fw_edge_end(mesh, exit), point) >= 0 ||
            mesh->edges[exit].twin == FW_NONE)
            return exit / 3;
        entry = mesh->edges[exit].twin;
    }
}
