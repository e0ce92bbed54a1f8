/* The constrained Delaunay triangulation of a draft's chords, by edge flips. */
#ifndef FW_DELAUNAY_H
#define FW_DELAUNAY_H

#include "mesh/interior/draft.h"

/* Insert the boundary's vertices and arcs. Arcs whose chords cross are blamed. */
fw_status fw_delaunay_constrain(fw_draft *draft);

/* The triangle whose chords hold a point, by a walk from another. */
size_t fw_delaunay_find(const fw_draft *draft, fw_point point, size_t triangle);

/* Insert a vertex into the triangle that holds it. It must lie on no other vertex or arc. */
fw_status fw_delaunay_insert(fw_draft *draft, size_t vertex, size_t triangle);

/* Whether a free edge of the mesh lies between straight triangles that make a convex shape. */
bool fw_delaunay_may_flip(const fw_draft *draft, size_t edge);

/* Flip such edges around a vertex that was put in by other means. */
fw_status fw_delaunay_restore(fw_draft *draft, size_t vertex);

/* Let the diagonals of all upright rectangles rise to the right. */
void fw_delaunay_align(fw_draft *draft);

#endif
