/* Exponentials, logarithms, powers and the hyperbolic functions. */
#include "base/elementary.h"
#include "base/tables.h"

#include <stdbool.h>

/* Beyond this, exp(-|x|) is lost beside 1. */
#define NEGLIGIBLE_EXPONENT 40

/* 2^n for -1022 <= n <= 1023. */
static double power_of_two(int n)
{
    return fw_from_bits((uint64_t)(n + 1023) << 52);
}

/* x 2^n for x near 1 and |n| <= 2000, rounded once. */
static double scale(double x, int n)
{
    return x * power_of_two(n / 2) * power_of_two(n - n / 2);
}

/* exp(x + low) = 2^*twos (1 + result), for |x| < 1000 and a `low` below the last bit of x. */
static inline fw_twofold exp_reduced(double x, double low, int *twos)
{
    const double *const c = fw_exp_series;
    const double n = fw_nearest_integer(x * 1.4426950408889634);
    const fw_twofold rest = fw_exact_sum(x - n * fw_log_2_parts[0], low - n * fw_log_2_parts[1]);
    const double r = rest.high, r2 = r * r, r4 = r2 * r2;
    const double first = (c[1] + r * c[2]) + r2 * (c[3] + r * c[4]);
    const double second = (c[5] + r * c[6]) + r2 * (c[7] + r * c[8]);
    const double third = (c[9] + r * c[10]) + r2 * c[11];
    const double series = c[0] + r * (first + r4 * (second + r4 * third));
    const fw_twofold result = {r, r2 * series + rest.low * (1 + r)};
    *twos = (int)n;
    return result;
}

static inline double add_to(double constant, fw_twofold x)
{
    const fw_twofold sum = fw_exact_sum(constant, x.high);
    return sum.high + (sum.low + x.low);
}

/* exp(x + low) 2^shift */
static double exp_scaled(double x, double low, int shift)
{
    if (!(fabs(x) < 1000))
        return x < 0 ? 0 : x + INFINITY;
    int twos;
    const fw_twofold rest = exp_reduced(x, low, &twos);
    return scale(add_to(1, rest), twos + shift);
}

double fw_exp(double x)
{
    return exp_scaled(x, 0, 0);
}

double fw_expm1(double x)
{
    if (!(fabs(x) < NEGLIGIBLE_EXPONENT))
        return fw_exp(x) - 1;
    int twos;
    const fw_twofold rest = exp_reduced(x, 0, &twos);
    return add_to(1 - power_of_two(-twos), rest) * power_of_two(twos);
}

double fw_sinh(double x)
{
    double size;
    if (fabs(x) < NEGLIGIBLE_EXPONENT) {
        const double t = fw_expm1(fabs(x));
        size = t < 1 ? t - 0.5 * t * t / (t + 1) : 0.5 * (t + t / (t + 1));
    } else {
        size = exp_scaled(fabs(x), 0, -1);
    }
    return x < 0 ? -size : size;
}

double fw_cosh(double x)
{
    const double half = exp_scaled(fabs(x), 0, -1);
    return half + 0.25 / half;
}

double fw_tanh(double x)
{
    const double t = fw_expm1(2 * fw_min(NEGLIGIBLE_EXPONENT, fabs(x)));
    const double size = t < 2 ? t / (t + 2) : 1 - 2 / (t + 2);
    return x < 0 ? -size : size;
}

/* log x to about 64 bits, for finite x > 0: with x = 2^n m, log m = 2 atanh((m - 1) / (m + 1)). */
static fw_twofold log_twofold(double x)
{
    int n;
    double m = frexp(x, &n);
    if (m < 0.7071067811865476) {
        m *= 2;
        n--;
    }
    const fw_twofold s = fw_twofold_divide(m - 1, fw_exact_sum(m, 1));
    const fw_twofold z = fw_twofold_multiply(s, s), two = {2, 0};
    const fw_twofold tail = {z.high * fw_polynomial(fw_log_series, 9, z.high), 0};
    const fw_twofold series = fw_twofold_multiply(z, fw_twofold_add(fw_two_thirds, tail));
    const fw_twofold twos = {n * fw_log_2_parts[0], n * fw_log_2_parts[1]};
    return fw_twofold_add(twos, fw_twofold_multiply(s, fw_twofold_add(two, series)));
}

static bool is_positive_and_finite(double x)
{
    return x > 0 && x <= DBL_MAX;
}

static double log_of_special(double x)
{
    if (x == 0)
        return -INFINITY;
    return x > 0 ? x : NAN;
}

double fw_log(double x)
{
    return is_positive_and_finite(x) ? log_twofold(x).high : log_of_special(x);
}

double fw_log10(double x)
{
    if (!is_positive_and_finite(x))
        return log_of_special(x);
    return fw_twofold_multiply(log_twofold(x), fw_log10_e).high;
}

/* x^y for x >= 0 and y != 0. The error before the last rounding is under half a unit, so a power
 * that is a double comes out exactly. */
static double pow_of_size(double x, double y)
{
    if (x == 1)
        return 1;
    if (!is_positive_and_finite(x) || fabs(y) > 0x1p64)
        return (x > 1) == (y > 0) ? INFINITY : 0;
    if (y == 0.5)
        return sqrt(x);
    const fw_twofold factor = {y, 0}, exponent = fw_twofold_multiply(log_twofold(x), factor);
    return exp_scaled(exponent.high, exponent.low, 0);
}

double fw_pow(double x, double y)
{
    if (y == 2)
        return x * x;
    if (y == 0 || x == 1)
        return 1;
    if (isnan(x) || isnan(y))
        return NAN;
    const double size = pow_of_size(fabs(x), y);
    if (x >= 0)
        return size;
    if (y != floor(y))
        return isinf(x) ? size : NAN;
    return 0.5 * y == floor(0.5 * y) ? size : -size;
}

double fw_hypot(double x, double y)
{
    const double sum = x * x + y * y;
    if (sum > 0x1p-900 && sum <= DBL_MAX)
        return sqrt(sum);
    if (isinf(x) || isinf(y))
        return INFINITY;
    const double unit = sum > 1 ? 0x1p600 : 0x1p-600, a = x / unit, b = y / unit;
    return unit * sqrt(a * a + b * b);
}
