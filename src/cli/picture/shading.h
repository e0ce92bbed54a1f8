/* From a field on a grid to levels of a colour map on a canvas. */
#ifndef CLI_PICTURE_SHADING_H
#define CLI_PICTURE_SHADING_H

#include "cli/formats/grid.h"
#include "cli/picture/canvas.h"

/* The values at the two ends of the map: from 0 for magnitudes, and symmetric for real parts. */
typedef struct colour_range {
    int magnitude;
    double low, high;
    int clipped; /* some values lie beyond it */
} colour_range;

/* The whole range, unless a small spot such as a point source would take most of the map. */
colour_range choose_range(const field_grid *grid, int magnitude);

/* Fill `area` by cubic interpolation, the grid's outer points lying on its edges. Values are
 * carried a little way into the solid, for the caller to draw over. Returns 0 if memory ran out. */
int shade_field(canvas *sheet, box area, const field_grid *grid, colour_range range);

#endif
