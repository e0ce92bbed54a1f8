/* Geometric grading of a mesh toward the corners of its surface. */
#ifndef FW_CORNERS_H
#define FW_CORNERS_H

#include "mesh/border.h"
#include "mesh/triangulation.h"

typedef struct fw_draft_arc {
    fw_arc arc;
    size_t parent; /* the border's arc that it is, or is part of */
    size_t layers; /* still to be added at its start */
} fw_draft_arc;

/* A mesh in the making, whose surface can still be cut. */
typedef struct fw_draft {
    fw_pool pool;
    fw_triangulation work;
    fw_border *border;
    size_t first_on_surface; /* vertex */
    size_t arc_count, arc_capacity;
    fw_draft_arc *arcs;
    size_t arc_of_capacity;
    size_t *arc_of; /* the arc that starts at a vertex of the surface */
} fw_draft;

/* The arc of a half-edge on the surface. */
fw_draft_arc *fw_draft_arc_of(const fw_draft *mesh, size_t edge);

fw_status fw_grade_corners(fw_draft *mesh);

#endif
