/* A flat figure with its corners rounded. */
#ifndef FW_ROUNDING_H
#define FW_ROUNDING_H

#include "plane/figure.h"

/* The corners from x = from up to x = to that stay sharp: junctions, and those without room. */
typedef struct fw_sharp_corners {
    double from, to;
    size_t count;
    fw_point first;
} fw_sharp_corners;

/* Round every corner at which only two strokes meet with an arc of that radius, unless the arc
 * would end further than `reach` from the corner, pass another corner or arc, or meet or cut off
 * anything else. The figure must be flattened again, and is right from 3 * reach inside
 * its sides. */
fw_status fw_round_corners(fw_figure *figure, double radius, double reach, fw_sharp_corners *sharp);

#endif
