/* Complex numbers as two doubles: tcc has no _Complex, and elsewhere it may fuse or call libm. */
#ifndef FW_COMPLEX_H
#define FW_COMPLEX_H

#include "base/ieee.h"
#include "furrow.h"

typedef furrow_complex fw_complex;

static inline fw_complex fw_c(double re, double im)
{
    const fw_complex value = {re, im};
    return value;
}

static inline fw_complex fw_cadd(fw_complex a, fw_complex b)
{
    return fw_c(a.re + b.re, a.im + b.im);
}

static inline fw_complex fw_csub(fw_complex a, fw_complex b)
{
    return fw_c(a.re - b.re, a.im - b.im);
}

static inline fw_complex fw_cmul(fw_complex a, fw_complex b)
{
    return fw_c(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

/* sum + a b */
static inline fw_complex fw_cmadd(fw_complex sum, fw_complex a, fw_complex b)
{
    return fw_cadd(sum, fw_cmul(a, b));
}

static inline fw_complex fw_cscale(double s, fw_complex a)
{
    return fw_c(s * a.re, s * a.im);
}

/* sum + s a */
static inline fw_complex fw_caxpy(fw_complex sum, double s, fw_complex a)
{
    return fw_c(sum.re + s * a.re, sum.im + s * a.im);
}

static inline fw_complex fw_conj(fw_complex a)
{
    return fw_c(a.re, -a.im);
}

/* i a */
static inline fw_complex fw_ctimes_i(fw_complex a)
{
    return fw_c(-a.im, a.re);
}

/* |a|^2 */
static inline double fw_cnorm(fw_complex a)
{
    return a.re * a.re + a.im * a.im;
}

double fw_cabs(fw_complex a);
fw_complex fw_cdiv(fw_complex a, fw_complex b);
fw_complex fw_cis(double angle); /* exp(i angle) */
fw_complex fw_cexp(fw_complex a);

/* Principal values. The negative real axis belongs to the upper half plane, even with -0. */
fw_complex fw_clog(fw_complex a);
fw_complex fw_csqrt(fw_complex a);

#endif
