/* A function that can only be evaluated, turned into a curve. */
#ifndef FW_FIT_H
#define FW_FIT_H

#include "curve/curve.h"
#include "curve/function.h"

#define FW_FIT_SAMPLES 2048 /* the fit is compared with a callback this often a unit of x */
#define FW_FIT_PIECES 20000 /* the most that one fit makes */

/* The curve f(unit x) / unit for from < x < to, with `from` and `to` given before the division by
 * `unit`. It is accurate to about 1e-13 or to the rounding noise of f, which is never called at or
 * outside the ends. A function that is not finite or too wild is FURROW_BAD_INPUT. */
fw_status fw_fit(fw_pool *pool, const fw_function *f, double from, double to, double unit,
                 fw_curve *curve);

/* The same over one period, for a function that must repeat itself. */
fw_status fw_fit_periodic(fw_pool *pool, const fw_function *f, double period, fw_curve *curve);

/* The curve f(x), accurate relative to its own largest value. */
fw_status fw_fit_relative(fw_pool *pool, const fw_function *f, double from, double to,
                          fw_curve *curve);

#endif
