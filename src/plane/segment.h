/* A stretch of a polynomial curve in the plane. */
#ifndef FW_SEGMENT_H
#define FW_SEGMENT_H

#include "plane/boxes.h"

/* Curves that come closer than this, in periods, coincide or touch. */
#define FW_CONTACT 1e-10

/* x and z as Chebyshev sums in t, for t from `from` to `to`, which lie in [-1, 1] in either order.
 * A circle is made of segments that are exact to rounding. Along a segment x never turns back. */
typedef struct fw_segment {
    size_t x_terms, z_terms;
    const double *x, *z;
    double from, to;
} fw_segment;

/* The point a share of the way along, and its derivative by that share unless `tangent` is NULL. */
fw_point fw_segment_point(const fw_segment *segment, double share, fw_point *tangent);

/* The same by t. */
fw_point fw_segment_at(const fw_segment *segment, double t, fw_point *tangent);

static inline bool fw_is_straight(const fw_segment *segment)
{
    return segment->x_terms <= 2 && segment->z_terms <= 2;
}

/* The t at which it comes nearest to an x, or to a point. */
double fw_segment_at_x(const fw_segment *segment, double x);
double fw_segment_nearest(const fw_segment *segment, fw_point point);

/* The least box that holds it. */
fw_box fw_segment_box(const fw_segment *segment);

/* The integral of (z - level) dx along it. */
double fw_segment_area(const fw_segment *segment, double level);

#endif
