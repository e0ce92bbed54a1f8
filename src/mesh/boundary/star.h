/* The arcs that meet at a vertex, and the singularity that they make. */
#ifndef FW_STAR_H
#define FW_STAR_H

#include "mesh/boundary/boundary.h"

/* Ray 2 i leaves along arc i from its start, and ray 2 i + 1 from its end. */
typedef struct fw_star {
    size_t vertex, count;
    const size_t *rays;
} fw_star;

/* Fill in the vertex's corner, up to `skin`. No ray may belong to the frame. */
fw_status fw_star_analyse(fw_pool *scratch, fw_boundary *boundary, const fw_star *star);

/* The jump in curvature between two rays that continue each other. */
double fw_star_curvature_jump(const fw_boundary *boundary, const fw_star *star);

#endif
