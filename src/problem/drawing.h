/* A scene painted out: the interfaces that show, as parametric curves that meet only at their ends.
 * The default method knows the geometry through this file alone. */
#ifndef FW_DRAWING_H
#define FW_DRAWING_H

#include "problem/scene.h"

/* x and z as Chebyshev sums in t, for t from `from` to `to`, which lie in [-1, 1] in either order.
 * A circle is made of segments that are exact to rounding. */
typedef struct fw_segment {
    size_t x_terms, z_terms;
    const double *x, *z;
    double from, to;
} fw_segment;

/* The point a share of the way along, and its derivative by that share unless `tangent` is NULL. */
fw_point fw_segment_point(const fw_segment *segment, double share, fw_point *tangent);

/* Segments end to end, with the same two regions beside them all the way. There may be corners
 * where they join. None has zero length. */
typedef struct fw_interface {
    size_t count;
    const fw_segment *segments;
    size_t left, right; /* the regions, for someone who walks along it */
    size_t start, end;  /* junctions; the same one for a closed curve */
} fw_interface;

/* The scene between two upright lines. Regions of one lossless medium, and all solids, count as the
 * first of them, and have no interface between them. An interface ends where it meets another or
 * one of the two lines, and the junction's x is then exactly that line's. Both lines are met at the
 * same heights if they are whole periods apart and clear of the defect, with or without it. */
typedef struct fw_drawing {
    double from, to;
    size_t count;
    fw_interface *interfaces;
    size_t junction_count;
    fw_point *junctions;
} fw_drawing;

/* Curves that come closer than this, in periods, coincide or touch. */
#define FW_CONTACT 1e-10

/* The drawing may refer to the scene's arrays. */
fw_status fw_draw(fw_pool *pool, const fw_scene *scene, bool with_defect, double from, double to,
                  fw_drawing *drawing);

/* The region that stands for another in drawings. */
size_t fw_first_alike(const fw_scene *scene, size_t region);

#endif
