/* Which vertices of a boundary are corners, and how far the mesh must be graded toward them. */
#ifndef FW_BOUNDARY_CORNERS_H
#define FW_BOUNDARY_CORNERS_H

#include "mesh/boundary/boundary.h"

/* Triangles at a corner shrink by this ratio in the first layer, and faster in later ones, which
 * hold less of the field. */
#define FW_LAYER_RATIO 0.27

double fw_next_layer_ratio(const fw_corner *corner, double ratio);

/* Give each corner its layers, and mark those of its arcs that are too long for it. */
fw_status fw_mark_corners(fw_boundary *boundary);

#endif
