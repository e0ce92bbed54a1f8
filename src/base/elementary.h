/* Elementary functions of our own, because libm's differ in the last bit between machines. Of libm
 * the library calls only what IEEE 754 defines exactly, such as sqrt, fabs, floor and ldexp.
 * Special values are as in C, except that -0 counts as 0: fw_atan2(-0.0, -1) is pi. */
#ifndef FW_ELEMENTARY_H
#define FW_ELEMENTARY_H

#include "base/ieee.h"

#include <math.h>
#include <stddef.h>

#define FW_PI 3.14159265358979323846

double fw_sin(double x);
double fw_cos(double x);
void fw_sincos(double x, double *sine, double *cosine);
double fw_tan(double x);
double fw_asin(double x);
double fw_acos(double x);
double fw_atan(double x);
double fw_atan2(double y, double x);
double fw_exp(double x);
double fw_expm1(double x);
double fw_log(double x);
double fw_log10(double x);
double fw_pow(double x, double y);
double fw_sinh(double x);
double fw_cosh(double x);
double fw_tanh(double x);
double fw_hypot(double x, double y);

/* These return b when either is NaN. */
static inline double fw_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double fw_max(double a, double b)
{
    return a > b ? a : b;
}

static inline size_t fw_smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t fw_larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

#endif
