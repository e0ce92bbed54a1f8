/* Surfaces and defects from corner lists, and a defect as a change of height. */
#ifndef FW_OUTLINE_H
#define FW_OUTLINE_H

#include "curve/surface.h"

/* `count` points as x and z in turn, in the user's unit, with x rising or falling. */
typedef struct fw_outline {
    size_t count;
    const double *xz;
} fw_outline;

/* One period through the points, closed by a straight line or a wall. An overhang, a fin without
 * thickness and a span longer than the period are FURROW_BAD_INPUT. */
fw_status fw_outline_period(fw_pool *pool, fw_outline outline, double period, fw_curve *curve);

/* Set the surface's defect to the line through the points, or to the surface plus `change`. The
 * defect stays empty if it changes nothing. */
fw_status fw_outline_defect(fw_pool *pool, fw_outline outline, double period, fw_surface *surface);
fw_status fw_added_defect(fw_pool *pool, const fw_curve *change, fw_surface *surface);

#endif
