/* Exact conversion between doubles and decimal digits. */
#ifndef FW_DECIMAL_H
#define FW_DECIMAL_H

#include <stdbool.h>

/* A double, or the midpoint of two, has at most 768 significant digits. */
#define FW_DECIMAL_DIGITS 774

/* The number d[0].d[1]d[2]... times 10^exponent. The first digit is not 0; zero has no digits. */
typedef struct fw_decimal {
    int count, exponent;
    unsigned char digits[FW_DECIMAL_DIGITS];
} fw_decimal;

/* All digits of |value|, which is finite, without trailing zeros. */
void fw_decimal_from(double value, fw_decimal *number);

/* The nearest double, ties to even; infinity past the largest. */
double fw_decimal_value(const fw_decimal *number);

/* Keep at most `count` >= 1 digits of a number without trailing zeros, and drop new ones. Rounds
 * to the nearest, ties to even, or else `upward`. */
void fw_decimal_round(fw_decimal *number, int count, bool upward);

#endif
