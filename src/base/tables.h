/* The constants of the elementary and Bessel functions. Polynomials have ascending coefficients. */
#ifndef FW_TABLES_H
#define FW_TABLES_H

#include "base/twofold.h"

#include <stddef.h>
#include <stdint.h>

extern const fw_twofold fw_half_pi, fw_log10_e, fw_two_thirds;
extern const fw_twofold fw_atan_eighths[9]; /* atan(j / 8) */

/* Sums whose leading terms are short: 33 bits for pi / 2 and 42 for log 2. */
extern const double fw_half_pi_parts[3], fw_log_2_parts[2];

/* 64 zeros, then the binary digits of 2 / pi. */
extern const uint32_t fw_two_over_pi_bits[40];

extern const double fw_sin_series[7];  /* sin x = x + x^3 p(x^2), |x| <= pi / 4 */
extern const double fw_cos_series[6];  /* cos x = 1 - x^2 / 2 + x^4 p(x^2), |x| <= pi / 4 */
extern const double fw_atan_series[7]; /* atan x = x + x^3 p(x^2), |x| <= 1 / 8 */
extern const double fw_exp_series[12]; /* exp x = 1 + x + x^2 p(x), |x| <= log(2) / 2 */
extern const double fw_log_series[9];  /* 2 atanh x = 2x + 2x^3 / 3 + x^5 p(x^2), |x| <= 0.1716 */

/* Four polynomials on each of five ranges.
 * [0], in x^2 for x <= 2: J0, Y0 - (2 / pi) J0 log x, J1 / x, (Y1 - (2 / pi) (J1 log x - 1 / x)) /
 * x. [1 + i], in 1 / x - (2i + 1) / 16 for i <= 8 / x <= i + 1: the real and imaginary parts of
 * H0(x) sqrt(x) exp(-ix), and those for H1. */
#define FW_HANKEL_TERMS 16
extern const double fw_hankel_series[5][FW_HANKEL_TERMS][4];

static inline double fw_polynomial(const double *coefficients, size_t count, double x)
{
    double sum = coefficients[count - 1];
    for (size_t i = count - 1; i > 0; i--)
        sum = sum * x + coefficients[i - 1];
    return sum;
}

#endif
