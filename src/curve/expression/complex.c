/* The operations on complex numbers, with principal values. */
#include "base/elementary.h"
#include "curve/expression/operation.h"

#define MOST_FACTORS 16 /* a whole power up to this is a product, so that i^2 is exactly -1 */

static fw_complex cosine(fw_complex a)
{
    return fw_c(fw_cos(a.re) * fw_cosh(a.im), -fw_sin(a.re) * fw_sinh(a.im));
}

static fw_complex sine(fw_complex a)
{
    return fw_c(fw_sin(a.re) * fw_cosh(a.im), fw_cos(a.re) * fw_sinh(a.im));
}

static fw_complex hyperbolic_sine(fw_complex a)
{
    return fw_ctimes_i(sine(fw_c(a.im, -a.re)));
}

static fw_complex power(fw_complex base, fw_complex exponent)
{
    const double factors = fabs(exponent.re);
    if (exponent.im == 0 && exponent.re == 0.5)
        return fw_csqrt(base);
    if (exponent.im != 0 || factors != floor(factors) || factors > MOST_FACTORS)
        return fw_cexp(fw_cmul(exponent, fw_clog(base)));
    fw_complex product = fw_c(1, 0);
    for (int i = 0; i < (int)factors; i++)
        product = fw_cmul(product, base);
    return exponent.re < 0 ? fw_cdiv(fw_c(1, 0), product) : product;
}

/* clang-format off */
fw_complex fw_complex_unary(operation what, fw_complex a)
{
    const double real = a.im == 0 ? fw_unary(what, a.re) : NAN;
    if (!isnan(real) || isnan(a.re))
        return fw_c(real, 0);
    switch (what) {
    case NEGATE: return fw_cscale(-1, a);
    case ABS:    return fw_c(fw_cabs(a), 0);
    case SQRT:   return fw_csqrt(a);
    case SIN:    return sine(a);
    case COS:    return cosine(a);
    case TAN:    return fw_cdiv(sine(a), cosine(a));
    case SINH:   return hyperbolic_sine(a);
    case COSH:   return cosine(fw_ctimes_i(a));
    case TANH:   return fw_cdiv(hyperbolic_sine(a), cosine(fw_ctimes_i(a)));
    case EXP:    return fw_cexp(a);
    case LOG:    return fw_clog(a);
    case LOG10:  return fw_cscale(1 / fw_log(10), fw_clog(a));
    default:     return fw_c(NAN, 0);
    }
}

fw_complex fw_complex_binary(operation what, fw_complex a, fw_complex b)
{
    const double real = a.im == 0 && b.im == 0 ? fw_binary(what, a.re, b.re) : NAN;
    if (!isnan(real) || isnan(a.re) || isnan(b.re))
        return fw_c(real, 0);
    switch (what) {
    case ADD:      return fw_cadd(a, b);
    case SUBTRACT: return fw_csub(a, b);
    case MULTIPLY: return fw_cmul(a, b);
    case DIVIDE:   return fw_cdiv(a, b);
    case POW:
    case POWER:    return power(a, b);
    default:       return fw_c(NAN, 0);
    }
}
/* clang-format on */
