#include "base/bessel.h"

#include "base/elementary.h"
#include "base/tables.h"

#define TWO_OVER_PI 0.6366197723675814

/* The four polynomials of one range, as two complex numbers. */
static void hankel_series(size_t range, double t, fw_complex sum[2])
{
    fw_complex first = {0, 0}, second = {0, 0};
    for (size_t i = FW_HANKEL_TERMS; i-- > 0;) {
        const double *const c = fw_hankel_series[range][i];
        first = fw_caxpy(fw_c(c[0], c[1]), t, first);
        second = fw_caxpy(fw_c(c[2], c[3]), t, second);
    }
    sum[0] = first;
    sum[1] = second;
}

void fw_hankel(double x, fw_complex h[2])
{
    if (x > 2) {
        const double inverse = 1 / x;
        const int eighths = (int)(8 * inverse);
        const fw_complex wave = fw_cscale(1 / sqrt(x), fw_cis(x));
        hankel_series(1 + (size_t)eighths, inverse - 0.0625 * (2 * eighths + 1), h);
        h[0] = fw_cmul(h[0], wave);
        h[1] = fw_cmul(h[1], wave);
        return;
    }
    const double logarithm = TWO_OVER_PI * fw_log(x);
    hankel_series(0, x * x, h);
    h[0].im += logarithm * h[0].re;
    h[1] = fw_c(x * h[1].re, x * (h[1].im + logarithm * h[1].re) - TWO_OVER_PI / x);
}

/* j_n / j_(n-1) for n > |x|, from its continued fraction. The terms of the convergents follow the
 * recurrence of j, and two in a row differ by 1 / (bottom last_bottom). */
static double spherical_ratio(double x, size_t n)
{
    if (fabs(x) < 0x1p-30)
        return x / (double)(2 * n + 1);
    const double inverse = 1 / x;
    double factor = (double)(2 * n + 1);
    double top = 1, last_top = 0, bottom = factor * inverse, last_bottom = 1;
    while (fabs(top * last_bottom) < 0x1p54) {
        factor += 2;
        const double step = factor * inverse;
        const double next_top = step * top - last_top, next_bottom = step * bottom - last_bottom;
        last_top = top;
        last_bottom = bottom;
        top = next_top;
        bottom = next_bottom;
    }
    return top / bottom;
}

/* The recurrence is stable upward while n <= |x|, and downward, on the ratios, beyond. */
void fw_spherical_bessel(double x, size_t count, double *j)
{
    if (count == 0)
        return;
    const size_t upward = fabs(x) < (double)count ? (size_t)fabs(x) + 1 : count;
    const fw_complex wave = fw_cis(x);
    j[0] = x == 0 ? 1 : wave.im / x;
    if (upward > 1)
        j[1] = (j[0] - wave.re) / x;
    for (size_t n = 2; n < upward; n++)
        j[n] = (double)(2 * n - 1) / x * j[n - 1] - j[n - 2];
    if (upward == count)
        return;
    j[count - 1] = spherical_ratio(x, count - 1);
    for (size_t n = count - 2; n >= upward; n--)
        j[n] = x / ((double)(2 * n + 1) - x * j[n + 1]);
    for (size_t n = upward; n < count; n++)
        j[n] *= j[n - 1];
}
