/* The value of an expression at a point. */
#include "base/elementary.h"
#include "curve/expression/operation.h"

static double power(double base, double exponent)
{
    const double square = base * base;
    if (fw_is_small_power(exponent))
        return exponent == 2 ? square : square * (exponent == 3 ? base : square);
    return isnan(base) || isnan(exponent) ? base + exponent : fw_pow(base, exponent);
}

/* clang-format off */
double fw_unary(operation what, double a)
{
    switch (what) {
    case NEGATE: return -a;
    case ABS:    return fabs(a);
    case SIGN:   return a > 0 ? 1 : a < 0 ? -1 : a;
    case FLOOR:  return floor(a);
    case CEIL:   return ceil(a);
    case ROUND:  return round(a);
    case SQRT:   return sqrt(a);
    case SIN:    return fw_sin(a);
    case COS:    return fw_cos(a);
    case TAN:    return fw_tan(a);
    case ASIN:   return fw_asin(a);
    case ACOS:   return fw_acos(a);
    case ATAN:   return fw_atan(a);
    case SINH:   return fw_sinh(a);
    case COSH:   return fw_cosh(a);
    case TANH:   return fw_tanh(a);
    case EXP:    return fw_exp(a);
    case LOG:    return fw_log(a);
    default:     return fw_log10(a);
    }
}

static inline double binary(operation what, double a, double b)
{
    switch (what) {
    case ADD:      return a + b;
    case SUBTRACT: return a - b;
    case MULTIPLY: return a * b;
    case DIVIDE:   return a / b;
    case ATAN2:    return fw_atan2(a, b);
    case HYPOT:    return fw_hypot(a, b);
    case MOD:      return a - b * floor(a / b);
    case MIN:      return isnan(a) ? a : fw_min(a, b);
    case MAX:      return isnan(a) ? a : fw_max(a, b);
    default:       return power(a, b);
    }
}
/* clang-format on */

double fw_binary(operation what, double a, double b)
{
    return binary(what, a, b);
}

double fw_expression_under(const fw_expression *expression, double x, double above)
{
    double stack[FW_EXPRESSION_DEPTH + 2], top = 0;
    size_t depth = 0;
    for (size_t i = 0; i < expression->count; i++) {
        const operation what = expression->code[i].what;
        if (what <= ABOVE) {
            stack[depth++] = top;
            top = what == NUMBER ? expression->code[i].number : what == VARIABLE ? x : above;
        } else if (what < POW) {
            top = fw_unary(what, top);
        } else if (depth > 0) {
            top = binary(what, stack[--depth], top);
        }
    }
    return top;
}

double fw_expression_value(const fw_expression *expression, double x)
{
    return fw_expression_under(expression, x, 0);
}
