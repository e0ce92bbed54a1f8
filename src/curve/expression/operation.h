/* The instructions of the stack machine, for the files that write or run them. */
#ifndef FW_OPERATION_H
#define FW_OPERATION_H

#include "curve/expression/expression.h"

/* Operands, then operations on one value, then on two. */
typedef enum operation {
    NUMBER,
    VARIABLE,
    ABOVE,
    BRACKET,
    NEGATE,
    ABS,
    SIGN,
    FLOOR,
    CEIL,
    ROUND,
    SQRT,
    SIN,
    COS,
    TAN,
    ASIN,
    ACOS,
    ATAN,
    SINH,
    COSH,
    TANH,
    EXP,
    LOG,
    LOG10,
    POW,
    ATAN2,
    HYPOT,
    MOD,
    MIN,
    MAX,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    POWER
} operation;

/* A value of interval arithmetic. */
typedef struct range {
    double low, high;
    double degree; /* to which it was raised since the last other function */
    bool tame;
} range;

struct fw_instruction {
    operation what;
    double number, imaginary;
    range slot; /* the instructions double as the stack for ranges, which is never deeper */
};

/* Such powers are products, and so are exact. */
static inline bool fw_is_small_power(double exponent)
{
    return exponent == 2 || exponent == 3 || exponent == 4;
}

double fw_unary(operation what, double a);
double fw_binary(operation what, double a, double b);

/* These agree with the real ones wherever those give a number. An operation that has no meaning for
 * complex numbers gives NaN. */
fw_complex fw_complex_unary(operation what, fw_complex a);
fw_complex fw_complex_binary(operation what, fw_complex a, fw_complex b);

#endif
