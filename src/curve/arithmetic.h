/* Sums and envelopes of curves, exact to rounding. Two curves must have the same span. */
#ifndef FW_ARITHMETIC_H
#define FW_ARITHMETIC_H

#include "curve/curve.h"

/* The constant `height` from x = from to x = to. */
fw_status fw_curve_level(fw_pool *pool, double from, double to, double height, fw_curve *curve);

/* Turn the curve into factor * curve + offset. */
void fw_curve_rescale(fw_curve *curve, double factor, double offset);

/* a + sign b. Breaks that coincide to rounding become one. */
fw_status fw_curve_sum(fw_pool *pool, const fw_curve *a, double sign, const fw_curve *b,
                       fw_curve *sum);

/* The lower of the two (sign 1) or the higher (sign -1), with a break wherever they cross. Where
 * they only touch, or cross by no more than rounding, there is none. */
fw_status fw_curve_envelope(fw_pool *pool, const fw_curve *a, double sign, const fw_curve *b,
                            fw_curve *envelope);

/* Whether a piece is nowhere larger than `negligible`. */
bool fw_curve_vanishes(const fw_curve *curve, size_t piece, double negligible);

#endif
