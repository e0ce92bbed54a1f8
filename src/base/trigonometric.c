/* The circular functions and their inverses. */
#include "base/elementary.h"
#include "base/tables.h"

#define WINDOW_WORDS 6

/* An angle as a number of quarter turns, modulo 4, and a rest of at most pi / 4. */
typedef struct reduced {
    unsigned quarters;
    fw_twofold rest;
} reduced;

static uint32_t two_over_pi_word(int first_bit)
{
    const uint32_t *const words = fw_two_over_pi_bits + first_bit / 32;
    return (uint32_t)(((uint64_t)words[0] << 32 | words[1]) >> (32 - first_bit % 32));
}

/* Payne and Hanek's reduction, for x > 1/2: multiply by the 192 bits of 2 / pi that matter modulo
 * 4. The product, low word first, has two bits before its point. */
static reduced reduce_exactly(double x)
{
    int exponent;
    const uint64_t significand = fw_significand(x, &exponent);
    uint32_t product[WINDOW_WORDS] = {0};
    for (int half = 0; half < 2; half++) {
        const uint64_t factor = (uint32_t)(significand >> 32 * half);
        uint64_t carry = 0;
        for (int i = 0; i + half < WINDOW_WORDS; i++) {
            carry += factor * two_over_pi_word(exponent + 62 + 32 * (WINDOW_WORDS - 1 - i));
            carry += product[i + half];
            product[i + half] = (uint32_t)carry;
            carry >>= 32;
        }
    }
    double unit = 0x1p-30;
    const double leading = product[WINDOW_WORDS - 1] * unit, quarters = fw_nearest_integer(leading);
    fw_twofold fraction = {leading - quarters, 0};
    for (int i = WINDOW_WORDS - 2; i >= 0; i--) {
        unit *= 0x1p-32;
        const fw_twofold term = {product[i] * unit, 0};
        fraction = fw_twofold_add(fraction, term);
    }
    const reduced angle = {(unsigned)quarters, fw_twofold_multiply(fraction, fw_half_pi)};
    return angle;
}

/* For finite x >= 0. Below 2^20 the first two products are exact. */
static reduced reduce(double x)
{
    if (x >= 0x1p20)
        return reduce_exactly(x);
    const double *const part = fw_half_pi_parts;
    const double quarters = fw_nearest_integer(x * 0.6366197723675814);
    const fw_twofold rough = fw_exact_sum(x - quarters * part[0], -quarters * part[1]);
    const reduced angle = {(unsigned)(int)quarters,
                           fw_exact_sum(rough.high, rough.low - quarters * part[2])};
    return fabs(angle.rest.high) < quarters * 0x1p-58 ? reduce_exactly(x) : angle;
}

static double sin_of_rest(fw_twofold x)
{
    const double *const c = fw_sin_series;
    const double z = x.high * x.high, zz = z * z;
    const double tail = (c[1] + z * c[2]) + zz * ((c[3] + z * c[4]) + zz * (c[5] + z * c[6]));
    return x.high + (x.high * z * (c[0] + z * tail) + x.low * (1 - 0.5 * z));
}

static double cos_of_rest(fw_twofold x)
{
    const double *const c = fw_cos_series;
    const double z = x.high * x.high, zz = z * z, leading = 1 - 0.5 * z;
    const double tail = (c[0] + z * c[1]) + zz * ((c[2] + z * c[3]) + zz * (c[4] + z * c[5]));
    return leading + (((1 - leading) - 0.5 * z) + (zz * tail - x.high * x.low));
}

/* The sine of an angle and some more quarter turns. */
static double turned_sine(reduced angle, unsigned quarters)
{
    const unsigned n = angle.quarters + quarters;
    const double value = n % 2 ? cos_of_rest(angle.rest) : sin_of_rest(angle.rest);
    return n % 4 < 2 ? value : -value;
}

void fw_sincos(double x, double *sine, double *cosine)
{
    static const double sign[4] = {1, 1, -1, -1};
    if (!(fabs(x) <= DBL_MAX)) {
        *sine = *cosine = NAN;
        return;
    }
    const reduced angle = reduce(fabs(x));
    const double value[2] = {sin_of_rest(angle.rest), cos_of_rest(angle.rest)};
    const unsigned n = angle.quarters, negative = x < 0;
    *sine = sign[(n + 2 * negative) % 4] * value[n % 2];
    *cosine = sign[(n + 1) % 4] * value[(n + 1) % 2];
}

double fw_sin(double x)
{
    return fabs(x) <= DBL_MAX ? turned_sine(reduce(fabs(x)), x < 0 ? 2 : 0) : NAN;
}

double fw_cos(double x)
{
    return fabs(x) <= DBL_MAX ? turned_sine(reduce(fabs(x)), 1) : NAN;
}

double fw_tan(double x)
{
    double sine, cosine;
    fw_sincos(x, &sine, &cosine);
    return sine / cosine;
}

/* atan t = atan c + atan((t - c) / (1 + t c)) for 0 <= t <= 1, with c the eighth below t. */
static fw_twofold atan_of_ratio(double t)
{
    const int eighths = (int)(8 * t);
    const double c = 0.125 * eighths, u = (t - c) / (1 + t * c), z = u * u;
    const fw_twofold rest = {u, u * z * fw_polynomial(fw_atan_series, 7, z)};
    return fw_twofold_add(fw_atan_eighths[eighths], rest);
}

/* quarters pi / 2 - angle */
static fw_twofold reflect(double quarters, fw_twofold angle)
{
    const fw_twofold whole = {quarters * fw_half_pi.high, quarters * fw_half_pi.low};
    const fw_twofold opposite = {-angle.high, -angle.low};
    return fw_twofold_add(whole, opposite);
}

double fw_atan2(double y, double x)
{
    if (isnan(x) || isnan(y))
        return NAN;
    if (y == 0)
        return x < 0 ? FW_PI : 0;
    const double across = fabs(x), up = fabs(y);
    fw_twofold angle = fw_atan_eighths[8];
    if (up < across)
        angle = atan_of_ratio(up / across);
    else if (up > across)
        angle = reflect(1, atan_of_ratio(across / up));
    if (x < 0)
        angle = reflect(2, angle);
    return y < 0 ? -angle.high : angle.high;
}

double fw_atan(double x)
{
    return fw_atan2(x, 1);
}

/* sqrt(1 - x^2) */
static double other_leg(double x)
{
    if (!(fabs(x) <= 1))
        return NAN;
    const fw_twofold square = fw_exact_product(x, x);
    return sqrt((1 - square.high) - square.low);
}

double fw_asin(double x)
{
    return fw_atan2(x, other_leg(x));
}

double fw_acos(double x)
{
    return fw_atan2(other_leg(x), x);
}
