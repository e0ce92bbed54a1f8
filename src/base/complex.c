#include "base/complex.h"

#include "base/elementary.h"

double fw_cabs(fw_complex a)
{
    return fw_hypot(a.re, a.im);
}

/* Smith's method, which does not square the divisor. */
fw_complex fw_cdiv(fw_complex a, fw_complex b)
{
    if (fabs(b.re) >= fabs(b.im)) {
        const double ratio = b.im / b.re, size = b.re + b.im * ratio;
        return fw_c((a.re + a.im * ratio) / size, (a.im - a.re * ratio) / size);
    }
    const double ratio = b.re / b.im, size = b.re * ratio + b.im;
    return fw_c((a.re * ratio + a.im) / size, (a.im * ratio - a.re) / size);
}

fw_complex fw_cis(double angle)
{
    double sine, cosine;
    fw_sincos(angle, &sine, &cosine);
    return fw_c(cosine, sine);
}

fw_complex fw_cexp(fw_complex a)
{
    const double size = fw_exp(a.re);
    return a.im == 0 ? fw_c(size, 0) : fw_cscale(size, fw_cis(a.im));
}

fw_complex fw_clog(fw_complex a)
{
    return fw_c(fw_log(fw_cabs(a)), fw_atan2(a.im, a.re));
}

fw_complex fw_csqrt(fw_complex a)
{
    if (a.im == 0)
        return a.re < 0 ? fw_c(0, sqrt(-a.re)) : fw_c(sqrt(a.re), 0);
    const double extent = fabs(a.re) + fabs(a.im);
    double unit = 1; /* of the root; keeps the sum below in the normal range */
    if (extent > 0x1p1000)
        unit = 0x1p100;
    else if (extent < 0x1p-1000)
        unit = 0x1p-100;
    const fw_complex scaled = fw_cscale(1 / (unit * unit), a);
    const double larger = unit * sqrt(0.5 * (fw_cabs(scaled) + fabs(scaled.re)));
    const double smaller = a.im / (2 * larger);
    if (a.re >= 0)
        return fw_c(larger, smaller);
    return fw_c(fabs(smaller), a.im < 0 ? -larger : larger);
}
