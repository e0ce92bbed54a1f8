/* A mesh of curved triangles under a level top edge. FW_SURFACE is the wall of any solid. */
#ifndef FW_MESH_H
#define FW_MESH_H

#include "mesh/edge.h"

typedef enum fw_side {
    FW_INSIDE,
    FW_SURFACE,
    FW_TOP,
    FW_BOTTOM,
    FW_LEFT,
    FW_RIGHT
} fw_side;

/* Side i of triangle t is the half-edge 3 t + i, which runs counterclockwise from its own corner
 * to the next one's. */
typedef struct fw_half_edge {
    size_t vertex; /* where it starts */
    size_t twin;   /* the same edge in the neighbour, or FW_NONE on the boundary */
    fw_side side;
    const double *offset; /* from the chord, as in fw_edge; NULL if it is straight */
} fw_half_edge;

typedef struct fw_mesh {
    size_t vertex_count, triangle_count;
    fw_point *vertices;
    fw_half_edge *edges;
    size_t edge_degree;
    size_t top_count;
    size_t *top; /* the half-edges of the top, from left to right */
    /* The same of the bottom. There are none where a wall closes the mesh from below. */
    size_t bottom_count;
    size_t *bottom;
    size_t *region; /* of each triangle; NULL in the plain grid */
    /* Of each triangle: with d the distance from its sides to the true curves, the integral of
     * |d| |d'| along them, and any area between the two that acts on the field in first order.
     * NULL in the plain grid. */
    double *roughness;
    fw_box_tree tree; /* of the triangles; empty in the plain grid */
} fw_mesh;

static inline size_t fw_next_edge(size_t edge)
{
    return edge % 3 == 2 ? edge - 2 : edge + 1;
}

static inline size_t fw_previous_edge(size_t edge)
{
    return edge % 3 == 0 ? edge + 2 : edge - 1;
}

static inline fw_point fw_edge_start(const fw_mesh *mesh, size_t edge)
{
    return mesh->vertices[mesh->edges[edge].vertex];
}

static inline fw_point fw_edge_end(const fw_mesh *mesh, size_t edge)
{
    return fw_edge_start(mesh, fw_next_edge(edge));
}

static inline fw_point fw_triangle_centre(const fw_mesh *mesh, size_t triangle)
{
    const fw_point a = fw_edge_start(mesh, 3 * triangle);
    const fw_point b = fw_edge_start(mesh, 3 * triangle + 1);
    const fw_point c = fw_edge_start(mesh, 3 * triangle + 2);
    return (fw_point){(a.x + b.x + c.x) / 3, (a.z + b.z + c.z) / 3};
}

/* From a point to a half-edge's chord. */
double fw_edge_distance(const fw_mesh *mesh, size_t edge, fw_point point);

/* Refuse a refined mesh that is past the limit on its triangles. */
fw_status fw_mesh_admit(fw_context *context, double triangles);

/* The mesh without refinement: `columns` + 1 vertical lines at x[i], each cut into `rows` equal
 * parts from bottom[i] to `top`, and each quadrilateral cut along its shorter diagonal. Point j of
 * line i, counted upward, is vertex i (rows + 1) + j. */
fw_status fw_mesh_grid(fw_pool *pool, size_t columns, size_t rows, const double *x,
                       const double *bottom, double top, fw_mesh *mesh);

/* The triangle of such a grid that holds a point, or else the nearest in its column. */
size_t fw_grid_find(const fw_mesh *mesh, fw_point point);

#endif
