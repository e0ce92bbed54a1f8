#include "base/decimal.h"

#include "base/twofold.h"

#include <math.h>

#define LIMB_DIGITS 9
#define LIMB_BASE 1000000000U
#define EXACT_TENS 22 /* 10^22 is the last power of ten that is a double */

/* An integer in base 10^9, low limb first. */
typedef struct big {
    int count;
    uint32_t limbs[FW_DECIMAL_DIGITS / LIMB_DIGITS];
} big;

static void append_limbs(big *number, uint64_t value)
{
    for (; value > 0; value /= LIMB_BASE)
        number->limbs[number->count++] = (uint32_t)(value % LIMB_BASE);
}

static void multiply_by_power(big *number, uint32_t base, int power)
{
    while (power > 0) {
        uint64_t factor = 1, carry = 0;
        for (; power > 0 && factor < LIMB_BASE; power--)
            factor *= base;
        for (int i = 0; i < number->count; i++) {
            carry += factor * number->limbs[i];
            number->limbs[i] = (uint32_t)(carry % LIMB_BASE);
            carry /= LIMB_BASE;
        }
        append_limbs(number, carry);
    }
}

static void drop_trailing_zeros(fw_decimal *number)
{
    while (number->count > 0 && number->digits[number->count - 1] == 0)
        number->count--;
}

/* The digits of significand 2^twos. Dividing by 2 is multiplying by 5 and moving the point. */
static void expand(uint64_t significand, int twos, fw_decimal *number)
{
    big whole;
    whole.count = 0;
    append_limbs(&whole, significand);
    multiply_by_power(&whole, 2, twos);
    multiply_by_power(&whole, 5, -twos);
    number->count = 0;
    for (int i = whole.count - 1; i >= 0; i--) {
        unsigned char digits[LIMB_DIGITS];
        uint32_t limb = whole.limbs[i];
        for (int d = LIMB_DIGITS - 1; d >= 0; d--, limb /= 10)
            digits[d] = (unsigned char)(limb % 10);
        for (int d = 0; d < LIMB_DIGITS; d++)
            if (number->count > 0 || digits[d] > 0)
                number->digits[number->count++] = digits[d];
    }
    number->exponent = number->count > 0 ? number->count - 1 + (twos < 0 ? twos : 0) : 0;
    drop_trailing_zeros(number);
}

void fw_decimal_from(double value, fw_decimal *number)
{
    int twos;
    const uint64_t significand = fw_significand(value, &twos);
    expand(significand, twos, number);
}

void fw_decimal_round(fw_decimal *number, int count, bool upward)
{
    if (number->count <= count)
        return;
    const int next = number->digits[count];
    const bool beyond_tie = number->count > count + 1 || number->digits[count - 1] % 2 == 1;
    number->count = count;
    if (!upward && (next < 5 || (next == 5 && !beyond_tie))) {
        drop_trailing_zeros(number);
        return;
    }
    while (number->count > 0 && number->digits[number->count - 1] == 9)
        number->count--;
    if (number->count == 0) {
        number->digits[number->count++] = 0;
        number->exponent++;
    }
    number->digits[number->count - 1]++;
}

/* The sign of a - b, for numbers other than zero. */
static int compare(const fw_decimal *a, const fw_decimal *b)
{
    int difference = a->exponent - b->exponent;
    for (int i = 0; difference == 0 && (i < a->count || i < b->count); i++)
        difference = (i < a->count ? a->digits[i] : 0) - (i < b->count ? b->digits[i] : 0);
    return difference;
}

/* Whether `number` rounds to something above the finite double with these bits. */
static bool rounds_above(const fw_decimal *number, uint64_t bits)
{
    int twos;
    const uint64_t significand = fw_significand(fw_from_bits(bits), &twos);
    fw_decimal midpoint;
    expand(2 * significand + 1, twos - 1, &midpoint);
    const int side = compare(number, &midpoint);
    return side > 0 || (side == 0 && significand % 2 == 1);
}

/* x 10^tens, rounded once for each 22 powers. */
static double times_power_of_ten(double x, int tens)
{
    for (int left = tens < 0 ? -tens : tens; left > 0; left -= EXACT_TENS) {
        double power = 1;
        for (int i = 0; i < left && i < EXACT_TENS; i++)
            power *= 10;
        x = tens < 0 ? x / power : x * power;
    }
    return x;
}

/* Estimate from the leading digits, then walk to the nearest double. */
double fw_decimal_value(const fw_decimal *number)
{
    if (number->count == 0 || number->exponent < -325)
        return 0;
    if (number->exponent > DBL_MAX_10_EXP)
        return INFINITY;
    int64_t leading = 0;
    int used = 0;
    for (; used < number->count && used < 18; used++)
        leading = 10 * leading + number->digits[used];
    const int tens = number->exponent + 1 - used;
    const double estimate = times_power_of_ten((double)leading, tens);
    if (used <= DBL_DIG && tens >= -EXACT_TENS && tens <= EXACT_TENS)
        return estimate;
    uint64_t bits = fw_to_bits(estimate);
    while (bits > 0 && !rounds_above(number, bits - 1))
        bits--;
    while (bits < fw_to_bits(INFINITY) && rounds_above(number, bits))
        bits++;
    return fw_from_bits(bits);
}
