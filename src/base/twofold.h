/* Numbers of about 106 bits as the sum of two doubles, and access to the bits of a double. */
#ifndef FW_TWOFOLD_H
#define FW_TWOFOLD_H

#include "base/ieee.h"

#include <stdint.h>

typedef struct fw_twofold {
    double high, low;
} fw_twofold;

/* a + b exactly. */
static inline fw_twofold fw_exact_sum(double a, double b)
{
    const double sum = a + b, from_b = sum - a;
    const fw_twofold result = {sum, (a - (sum - from_b)) + (b - from_b)};
    return result;
}

/* The leading 26 bits of a, for |a| < 2^996. */
static inline double fw_leading_half(double a)
{
    const double spread = a * 134217729.0;
    return spread - (spread - a);
}

/* a b exactly, away from overflow and underflow. */
static inline fw_twofold fw_exact_product(double a, double b)
{
    const double a1 = fw_leading_half(a), a2 = a - a1, b1 = fw_leading_half(b), b2 = b - b1;
    const double product = a * b;
    const fw_twofold result = {product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2};
    return result;
}

static inline fw_twofold fw_twofold_add(fw_twofold a, fw_twofold b)
{
    const fw_twofold sum = fw_exact_sum(a.high, b.high);
    return fw_exact_sum(sum.high, sum.low + (a.low + b.low));
}

static inline fw_twofold fw_twofold_multiply(fw_twofold a, fw_twofold b)
{
    const fw_twofold product = fw_exact_product(a.high, b.high);
    return fw_exact_sum(product.high, product.low + (a.high * b.low + a.low * b.high));
}

/* a / b */
static inline fw_twofold fw_twofold_divide(double a, fw_twofold b)
{
    const double quotient = a / b.high;
    const fw_twofold back = fw_exact_product(quotient, b.high);
    const fw_twofold result = {quotient, ((a - back.high) - back.low - quotient * b.low) / b.high};
    return result;
}

/* The nearest integer, ties to even, for |x| < 2^51. */
static inline double fw_nearest_integer(double x)
{
    const double shift = 6755399441055744.0; /* 3 * 2^51 */
    return (x + shift) - shift;
}

typedef union fw_double_bits {
    double value;
    uint64_t bits;
} fw_double_bits;

static inline uint64_t fw_to_bits(double value)
{
    const fw_double_bits both = {.value = value};
    return both.bits;
}

static inline double fw_from_bits(uint64_t bits)
{
    const fw_double_bits both = {.bits = bits};
    return both.value;
}

/* The integer m < 2^53 with |value| = m 2^exponent, for a finite value. */
static inline uint64_t fw_significand(double value, int *exponent)
{
    const uint64_t bits = fw_to_bits(value), hidden = (uint64_t)1 << 52;
    const int biased = (int)(bits >> 52 & 0x7ff);
    *exponent = biased ? biased - 1075 : -1074;
    return (bits & (hidden - 1)) | (biased ? hidden : 0);
}

#endif
