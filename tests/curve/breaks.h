/* What a curve does at its breaks. */
#ifndef BREAKS_H
#define BREAKS_H

#include "curve/curve.h"

#include <math.h>

typedef struct break_list {
    size_t walls, corners;
    double wall[16], rise[16], corner[16]; /* the first few */
    double largest_seam, largest_bend;     /* among the breaks that are neither */
    double narrowest;
} break_list;

/* A wall is a step over 1e-9, and a corner a turn of over 1e-3 radians without one. */
static inline break_list list_breaks(const fw_curve *curve)
{
    break_list list = {.narrowest = curve->breaks[1] - curve->breaks[0]};
    for (size_t i = 1; i < curve->count; i++) {
        double before = 0, after = 0;
        const double step =
            fw_curve_piece(curve, i, -1, &after) - fw_curve_piece(curve, i - 1, 1, &before);
        const double turn = fabs(atan(after) - atan(before));
        list.narrowest = fmin(list.narrowest, curve->breaks[i + 1] - curve->breaks[i]);
        if (!(fabs(step) <= 1e-9)) {
            list.rise[list.walls % 16] = step;
            list.wall[list.walls++ % 16] = curve->breaks[i];
        } else if (!(turn <= 1e-3)) {
            list.corner[list.corners++ % 16] = curve->breaks[i];
        } else {
            list.largest_seam = fmax(list.largest_seam, fabs(step));
            list.largest_bend = fmax(list.largest_bend, turn);
        }
    }
    return list;
}

#endif
