/* Interval arithmetic. An expression is tame on an interval if each of its operations is, for the
 * range of its arguments: a narrow feature can only come from one that is not. */
#include "base/elementary.h"
#include "curve/expression/operation.h"

#include <float.h>

#define TAME_PHASE 4.0   /* radians */
#define TAME_GROWTH 8.0  /* e-folds */
#define TAME_RATIO 16.0  /* between the greatest and least distance from a singular point */
#define TAME_DEGREE 16.0 /* of powers of powers */
#define SATURATED 50.0   /* exp(-this) is negligible */
#define NEGLIGIBLE 1e-30

static range between(double a, double b, bool tame)
{
    return (range){fw_min(a, b), fw_max(a, b), 1, tame};
}

static range everything(void)
{
    return between(-HUGE_VAL, HUGE_VAL, false);
}

static double greatest(range a)
{
    return fw_max(a.high, -a.low);
}

static double least(range a)
{
    return fw_max(0, fw_max(a.low, -a.high));
}

static bool keeps_distance(range a)
{
    return greatest(a) <= TAME_RATIO * least(a);
}

/* Whether it holds offset + n step for a whole n. */
static bool meets(range a, double offset, double step)
{
    return floor((a.high - offset) / step) >= ceil((a.low - offset) / step);
}

static range monotone(operation what, range a, bool tame)
{
    return between(fw_unary(what, a.low), fw_unary(what, a.high), tame);
}

/* The same for a function that is defined only from `from` to `to`, and singular there. */
static range restricted(operation what, range a, double from, double to)
{
    if (a.high < from || a.low > to)
        return between(NAN, NAN, true);
    const bool tame = a.high - a.low <= TAME_RATIO * fw_min(a.low - from, to - a.high);
    return monotone(what, between(fw_max(a.low, from), fw_min(a.high, to), true), tame);
}

static range wave(operation what, range a)
{
    const double crest = what == SIN ? FW_PI / 2 : 0;
    if (!(a.high - a.low < 2 * FW_PI))
        return between(-1, 1, false);
    const range ends = monotone(what, a, a.high - a.low <= TAME_PHASE);
    return between(meets(a, crest + FW_PI, 2 * FW_PI) ? -1 : ends.low,
                   meets(a, crest, 2 * FW_PI) ? 1 : ends.high, ends.tame);
}

static range unary(operation what, range a)
{
    const double width = a.high - a.low;
    const bool grows_slowly = width <= TAME_GROWTH || least(a) > SATURATED;
    range result = {0, 0, 1, true};
    switch (what) {
    case NEGATE:
        return (range){-a.high, -a.low, a.degree, true};
    case ABS:
        return (range){least(a), greatest(a), a.degree, a.low >= 0 || a.high <= 0};
    case SQRT:
    case LOG:
    case LOG10:
        return restricted(what, a, 0, DBL_MAX);
    case ASIN:
    case ACOS:
        return restricted(what, a, -1, 1);
    case SIN:
    case COS:
        return wave(what, a);
    case TAN:
        if (!(width < FW_PI) || meets(a, FW_PI / 2, FW_PI))
            return everything();
        result = monotone(what, a, true);
        result.tame = greatest(result) <= TAME_RATIO * fw_max(1, least(result));
        return result;
    case ATAN:
        return monotone(what, a, width <= TAME_PHASE || keeps_distance(a));
    case COSH:
        return monotone(what, between(least(a), greatest(a), true), grows_slowly);
    case SINH:
    case TANH:
    case EXP:
        return monotone(what, a, grows_slowly);
    default: /* those that step */
        result = monotone(what, a, true);
        result.tame = result.low == result.high;
        return result;
    }
}

/* For an operation that is monotone in each argument. */
static range by_corners(operation what, range a, range b)
{
    const double values[4] = {fw_binary(what, a.low, b.low), fw_binary(what, a.low, b.high),
                              fw_binary(what, a.high, b.low), fw_binary(what, a.high, b.high)};
    range result = {HUGE_VAL, -HUGE_VAL, fw_max(a.degree, b.degree), true};
    for (size_t i = 0; i < 4; i++) {
        if (isnan(values[i]))
            return everything();
        result.low = fw_min(result.low, values[i]);
        result.high = fw_max(result.high, values[i]);
    }
    return result;
}

static range quotient(range a, range b)
{
    if (least(b) == 0)
        return everything();
    range result = by_corners(DIVIDE, a, b);
    result.tame = result.tame && (keeps_distance(b) || greatest(result) < NEGLIGIBLE);
    return result;
}

static range power(range a, range b)
{
    const bool whole = b.low == b.high && b.low == floor(b.low);
    const range size =
        whole ? between(least(a), greatest(a), true) : between(fw_max(0, a.low), a.high, true);
    if (a.low < 0 && b.low < b.high)
        return everything();
    if (!whole && a.high < 0)
        return between(NAN, NAN, true);
    if (size.low == 0 && b.low < 0)
        return everything();
    const bool odd = whole && floor(b.low / 2) != b.low / 2;
    range result = by_corners(POWER, odd ? a : size, b);
    result.degree = a.degree * greatest(b);
    if (!result.tame || (whole && b.low >= 0 && result.degree <= TAME_DEGREE))
        return result;
    const bool faded = (whole || a.low >= 0) && greatest(result) < NEGLIGIBLE;
    result.tame =
        faded || least(result) > 1 / NEGLIGIBLE ||
        (keeps_distance(size) && greatest(result) <= TAME_RATIO * TAME_RATIO * least(result));
    return result;
}

/* hypot and atan2, which are singular at the origin. */
static range polar(operation what, range a, range b)
{
    const double near = fw_hypot(least(a), least(b)), far = fw_hypot(greatest(a), greatest(b));
    if (what == HYPOT)
        return between(near, far, far <= TAME_RATIO * near);
    if (a.low < 0 && a.high >= 0 && b.low <= 0)
        return between(-FW_PI, FW_PI, false);
    const range angles = by_corners(ATAN2, a, b);
    return between(angles.low, angles.high, far <= TAME_RATIO * near);
}

static range binary(operation what, range a, range b)
{
    range result = {0, 0, 1, true};
    switch (what) {
    case DIVIDE:
        return quotient(a, b);
    case POW:
    case POWER:
        return power(a, b);
    case ATAN2:
    case HYPOT:
        return polar(what, a, b);
    case MOD:
        result = unary(FLOOR, quotient(a, b));
        if (!result.tame)
            return between(fw_min(0, b.low), fw_max(0, b.high), false);
        return by_corners(SUBTRACT, a, by_corners(MULTIPLY, b, result));
    case MIN:
    case MAX:
        result = by_corners(what, a, b);
        result.tame = a.high <= b.low || b.high <= a.low;
        return result;
    default:
        return by_corners(what, a, b);
    }
}

static range rounded_outward(operation what, range a)
{
    const double error = 2 * DBL_EPSILON * greatest(a);
    if (what >= SQRT && what != MIN && what != MAX && error < HUGE_VAL) {
        a.low -= error;
        a.high += error;
    }
    return a;
}

/* An operation on single numbers, or on what is nowhere a number, has no features. */
static range apply(operation what, range a, range b)
{
    if (isnan(a.low) || isnan(b.low))
        return between(NAN, NAN, true);
    if (a.low == a.high && b.low == b.high) {
        const double value = what < POW ? fw_unary(what, a.low) : fw_binary(what, a.low, b.low);
        return between(value, value, true);
    }
    return what < POW ? unary(what, a) : binary(what, a, b);
}

fw_enclosure fw_expression_enclosure(const fw_expression *expression, fw_enclosure x,
                                     fw_enclosure above)
{
    struct fw_instruction *stack = expression->code;
    range top = {0, 0, 1, true};
    size_t depth = 0;
    bool tame = true;
    for (size_t i = 0; i < expression->count; i++) {
        const operation what = expression->code[i].what;
        const double number = expression->code[i].number;
        if (what <= ABOVE) {
            const fw_enclosure given = what == VARIABLE ? x : above;
            stack[depth++].slot = top;
            top = what == NUMBER ? between(number, number, true)
                                 : between(given.low, given.high, true);
            continue;
        }
        top = apply(what, what >= POW && depth > 0 ? stack[--depth].slot : top, top);
        tame = tame && top.tame;
        if (x.low == x.high)
            top = rounded_outward(what, top);
    }
    return (fw_enclosure){top.low, top.high, tame};
}

static double value_at(void *expression, double x)
{
    return fw_expression_value(expression, x);
}

static fw_enclosure enclosure_on(void *expression, double from, double to)
{
    return fw_expression_enclosure(expression, (fw_enclosure){from, to, true},
                                   (fw_enclosure){0, 0, true});
}

fw_function fw_expression_function(fw_expression *expression, const char *variable)
{
    return (fw_function){.at = value_at,
                         .user = expression,
                         .variable = variable,
                         .exact = true,
                         .cost = expression->cost,
                         .enclose = enclosure_on};
}
