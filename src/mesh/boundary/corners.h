/* Which vertices of a boundary are corners, and how far the mesh must be graded toward them. */
#ifndef FW_BOUNDARY_CORNERS_H
#define FW_BOUNDARY_CORNERS_H

#include "mesh/boundary/boundary.h"

/* Triangles at a corner shrink by this ratio from layer to layer. */
#define FW_LAYER_RATIO 0.25

/* Give each corner its layers, and mark those of its arcs that are too long for it. */
fw_status fw_mark_corners(fw_boundary *boundary);

#endif
