/* The steps by which a mesh is built and refined. None changes the top or the two sides. */
#ifndef FW_TRIANGULATION_H
#define FW_TRIANGULATION_H

#include "mesh/mesh.h"

/* Start as {pool}. */
typedef struct fw_triangulation {
    fw_pool *pool;
    fw_mesh mesh;
    size_t vertex_capacity, edge_capacity;
    size_t suspect_count, suspect_capacity;
    size_t *suspects; /* half-edges whose diagonal may have to be swapped */
} fw_triangulation;

fw_status fw_triangulation_vertex(fw_triangulation *work, fw_point point);

/* Fill the polygon of the vertices so far. The first parts + 1 run along the top from left to
 * right; the rest run down the left side, along the surface and up the right side, with `side`
 * vertices on each side between its ends. */
fw_status fw_triangulation_fill(fw_triangulation *work, size_t parts, size_t side);

/* Add an interior point, if it is new, and swap diagonals around it so that no angle is needlessly
 * wide. */
fw_status fw_triangulation_insert(fw_triangulation *work, fw_point point);

/* Cut a half-edge, and the one or two triangles on it, at a point that becomes the last vertex.
 * The half-edges at its start keep their indices. On the boundary, the next half-edge moves to side
 * 1 of the new last triangle. */
fw_status fw_triangulation_split(fw_triangulation *work, size_t edge, fw_point point);

#endif
