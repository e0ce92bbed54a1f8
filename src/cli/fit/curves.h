/* A fit's data, sorted into curves that can be drawn. */
#ifndef CLI_FIT_CURVES_H
#define CLI_FIT_CURVES_H

#include "furrow.h"

#define MOST_COORDINATES 68 /* the keys, and then order, direction, x and z */

struct family;

/* A pair of re and im is one point, with their magnitude. */
typedef struct data_point {
    const struct family *family;
    furrow_datum datum;
} data_point;

/* The points of one quantity and measure. They run along the coordinate with the most values, and
 * the others tell the curves apart. */
typedef struct family {
    const furrow_fit_result *result;
    data_point *points;
    size_t count, curves, axis;
    unsigned char divides[MOST_COORDINATES];
} family;

/* Fill room for result->data points, sorted by family, and return how many there are. */
size_t gather_points(const furrow_fit *fit, const furrow_fit_result *result, data_point *points);

/* Sort the family with which `count` points start. It must not move afterwards. */
void find_family(const furrow_fit_result *result, data_point *points, size_t count, family *found);

/* The first point after the curve that starts at `first`. */
size_t curve_end(const family *kind, size_t first);

double point_position(const family *kind, size_t index);
const char *axis_name(const family *kind);
void name_curve(const family *kind, size_t first, char *name, size_t size);

#endif
