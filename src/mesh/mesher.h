/* The periodic mesher: the lattice of columns and rows, joined to the surface's border and graded
 * in layers toward its corners. */
#ifndef FW_MESHER_H
#define FW_MESHER_H

#include "mesh/border.h"

/* A whole number of periods of a surface. */
typedef struct fw_stretch {
    fw_curve curve;
    fw_fineness fineness;
    fw_mesh mesh;     /* out */
    double roughness; /* out: the most that the arcs of one period have in all */
} fw_stretch;

/* Mesh stretches whose ends have one height, all with the same vertices on their left and right
 * sides, so that any of them fit side by side. Only the meshes go into `pool`. */
fw_status fw_mesh_stretches(fw_pool *pool, size_t count, fw_stretch *stretches);

#endif
