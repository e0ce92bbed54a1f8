/* The arrangement of a figure: its sheets made into one. */
#ifndef FW_FLATTEN_H
#define FW_FLATTEN_H

#include "plane/figure.h"

/* The flat sheet's value at a place where the listed sheets have values[sheet], and the others 0.
 * It is asked only about places between the two lines. */
typedef size_t (*fw_blend)(void *user, size_t count, const size_t *sheets, const size_t *values);

/* What lies between the upright lines at `from` and `to`, as strokes that meet only at nodes and
 * have different values on their two sides. Nodes on the lines have exactly their x, and a stroke
 * along a line is left out. Of strokes that coincide the first is kept. `figure` is released. */
fw_status fw_flatten(fw_figure *figure, double from, double to, fw_blend blend, void *user,
                     fw_figure *flat);

#endif
