/* Algebra and roots of Chebyshev sums on [-1, 1]. */
#ifndef FW_SERIES_H
#define FW_SERIES_H

#include "curve/piece.h"

#define FW_SERIES_TERMS (2 * FW_CURVE_DEGREE + 1) /* enough for the product of two pieces */

/* Terms from `count` on are zero. */
typedef struct fw_series {
    size_t count;
    double c[FW_SERIES_TERMS];
} fw_series;

/* (the sum with these terms - origin) * scale. */
fw_series fw_series_of(const double *terms, size_t count, double origin, double scale);

fw_series fw_series_derivative(const fw_series *series);

/* sum += factor * term, and sum += one * other. */
void fw_series_add(fw_series *sum, double factor, const fw_series *term);
void fw_series_add_product(fw_series *sum, const fw_series *one, const fw_series *other);

double fw_series_integral(const fw_series *series, double from, double to);

/* The root between two values of t at which the sum has opposite signs. */
double fw_series_root(const fw_series *series, double low, double high);

/* Every t between low and high at which the sum changes sign, or at which it turns, in ascending
 * order. There are fewer than FW_SERIES_TERMS. */
size_t fw_series_roots(const fw_series *series, double low, double high, double *roots);
size_t fw_series_turns(const fw_series *series, double low, double high, double *turns);

#endif
