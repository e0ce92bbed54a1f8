/* A function of one variable as polynomial pieces. Expressions, callbacks, corner lists and samples
 * all become this, so nothing later needs to know where a surface came from. */
#ifndef FW_CURVE_H
#define FW_CURVE_H

#include "base/pool.h"

#define FW_CURVE_DEGREE 16 /* the most that a piece has */

/* Piece i spans breaks[i] < breaks[i + 1] and has the Chebyshev coefficients from first[i] up to
 * first[i + 1]. Every kink and step lies on a break. A step is a vertical wall. */
typedef struct fw_curve {
    size_t count;
    double *breaks;
    size_t *first;
    double *coefficients;
} fw_curve;

/* The piece that holds x: the right one at a break, and the nearest outside the curve. */
size_t fw_curve_find(const fw_curve *curve, double x);

/* A piece's value at t in [-1, 1], and its derivative by x unless `slope` is NULL. */
double fw_curve_piece(const fw_curve *curve, size_t piece, double t, double *slope);

/* The same at x, in the piece that fw_curve_find gives. */
double fw_curve_value(const fw_curve *curve, double x, double *slope);

/* The least and greatest value. */
void fw_curve_range(const fw_curve *curve, double *low, double *high);

fw_status fw_curve_copy(fw_pool *pool, const fw_curve *curve, fw_curve *copy);
bool fw_curve_equal(const fw_curve *a, const fw_curve *b);

#endif
