/* An expression that is piecewise linear in `above` is worked out on whole curves, which is exact.
 * One in x alone is fitted once. Any other is fitted over each piece of the face before it. */
#include "curve/face.h"

#include "base/elementary.h"
#include "curve/arithmetic.h"
#include "curve/expression/operation.h"
#include "curve/fit/fit.h"
#include "curve/piece.h"

#define LONGEST_EXACT 64   /* instructions; each may make a curve */
#define NARROWEST_FIT 1e-8 /* periods; over a narrower piece a line is exact to rounding */
#define MOST_WORK 5e6      /* pieces times the expression's cost: about a second */
#define FITTER_COST 70     /* what the fitter adds to that cost */

typedef struct maker {
    fw_pool *scratch;
    const fw_expression *expression;
    double period;
    fw_surface fitted; /* of an expression in x alone */
    fw_piece upper;    /* the piece of `above` over which the expression is being fitted */
    bool *unsearched;
} maker;

static bool is_piecewise_linear(const fw_expression *expression)
{
    bool varies[LONGEST_EXACT] = {false};
    size_t depth = 0;
    if (expression->has_variable || expression->count > LONGEST_EXACT)
        return false;
    for (size_t i = 0; i < expression->count; i++) {
        const operation what = expression->code[i].what;
        if (what == NUMBER && !(fabs(expression->code[i].number) < 1e100))
            return false;
        if (what <= ABOVE) {
            varies[depth++] = what == ABOVE;
        } else if (what >= MIN && what <= DIVIDE && depth > 1) {
            depth--;
            if (varies[depth] && (what == DIVIDE || (what == MULTIPLY && varies[depth - 1])))
                return false;
            varies[depth - 1] = true;
        } else if (what != NEGATE) {
            return false;
        }
    }
    return true;
}

/* A curve in periods, or if that is empty a number as it was typed. */
typedef struct operand {
    fw_curve curve;
    double number;
} operand;

static fw_status as_curve(const maker *m, const fw_curve *above, operand *a)
{
    return a->curve.count
               ? FURROW_OK
               : fw_curve_level(m->scratch, above->breaks[0], above->breaks[above->count],
                                a->number / m->period, &a->curve);
}

static operand exchange(operand *place, operand next)
{
    const operand old = *place;
    *place = next;
    return old;
}

/* a = a (what) b. Constants were folded, so at least one is a curve. */
static fw_status apply(const maker *m, const fw_curve *above, operation what, operand *a, operand b)
{
    if (what == MULTIPLY && !a->curve.count)
        b = exchange(a, b);
    if (what == MULTIPLY || what == DIVIDE) {
        fw_curve_rescale(&a->curve, what == DIVIDE ? 1 / b.number : b.number, 0);
        return FURROW_OK;
    }
    const double sign = what == ADD || what == MIN ? 1 : -1;
    if (what >= ADD && !b.curve.count) {
        fw_curve_rescale(&a->curve, 1, sign * b.number / m->period);
        return FURROW_OK;
    }
    FW_TRY(as_curve(m, above, a));
    FW_TRY(as_curve(m, above, &b));
    const fw_curve first = a->curve;
    return what >= ADD ? fw_curve_sum(m->scratch, &first, sign, &b.curve, &a->curve)
                       : fw_curve_envelope(m->scratch, &first, sign, &b.curve, &a->curve);
}

static fw_status work_out(const maker *m, const fw_curve *above, fw_curve *curve)
{
    operand stack[LONGEST_EXACT] = {{{0}, 0}};
    size_t depth = 0;
    for (size_t i = 0; i < m->expression->count; i++) {
        const struct fw_instruction *next = &m->expression->code[i];
        if (next->what <= ABOVE)
            stack[depth++] = (operand){{0}, next->number};
        operand *top = &stack[depth ? depth - 1 : 0];
        if (next->what == ABOVE)
            FW_TRY(fw_curve_copy(m->scratch, above, &top->curve));
        else if (next->what == NEGATE)
            FW_TRY(apply(m, above, MULTIPLY, top, (operand){{0}, -1}));
        else if (next->what != NUMBER && depth-- > 1)
            FW_TRY(apply(m, above, next->what, top - 1, *top));
    }
    FW_TRY(as_curve(m, above, stack));
    *curve = stack->curve;
    return FURROW_OK;
}

static double height_at(void *user, double x)
{
    const maker *m = user;
    const double above = m->period * fw_piece_value(&m->upper, x / m->period, NULL);
    return fw_expression_under(m->expression, x, above);
}

static fw_enclosure enclosure_on(void *user, double from, double to)
{
    const maker *m = user;
    fw_piece upper = m->upper;
    double reach = 0;
    fw_piece_move_ends(&upper, from / m->period, to / m->period);
    for (size_t n = 1; n < upper.count; n++)
        reach += fabs(upper.c[n]);
    const fw_enclosure above = {(upper.c[0] - reach) * m->period, (upper.c[0] + reach) * m->period,
                                true};
    return fw_expression_enclosure(m->expression, (fw_enclosure){from, to, true}, above);
}

static fw_function function_of(maker *m)
{
    return (fw_function){.at = height_at,
                         .user = m,
                         .variable = "x",
                         .exact = true,
                         .cost = m->expression->cost + m->upper.count,
                         .enclose = enclosure_on,
                         .unsearched = m->unsearched};
}

static fw_status fit_piece(maker *m, fw_pool *pool, fw_curve_builder *builder)
{
    const double from = m->upper.from, to = m->upper.to, unit = m->period;
    const fw_function function = function_of(m);
    const size_t joint = builder->curve.count;
    if (to - from < NARROWEST_FIT) {
        const double inset = (to - from) / 4;
        fw_piece line = fw_piece_line(from + inset, height_at(m, (from + inset) * unit) / unit,
                                      to - inset, height_at(m, (to - inset) * unit) / unit);
        fw_piece_move_ends(&line, from, to);
        return fw_curve_append(builder, &line);
    }
    fw_curve fitted;
    FW_TRY(fw_fit(pool, &function, from * unit, to * unit, unit, &fitted));
    fitted.breaks[0] = from;
    fitted.breaks[fitted.count] = to;
    for (size_t i = 0; i < fitted.count; i++) {
        const fw_piece piece = fw_piece_of(&fitted, i);
        FW_TRY(fw_curve_append(builder, &piece));
    }
    if (joint > 0)
        fw_curve_weld(&builder->curve, joint - 1, joint, 0, 0);
    return FURROW_OK;
}

static fw_status fit_pieces(maker *m, const fw_curve *above, fw_curve *curve)
{
    fw_context *context = m->scratch->context;
    fw_curve_builder builder = {.pool = m->scratch};
    const double most = floor(MOST_WORK / (double)(m->expression->cost + FITTER_COST));
    for (size_t i = 0; i < above->count; i++) {
        if ((double)fw_larger(above->count, builder.curve.count) > most)
            return fw_fail(context, FURROW_BAD_INPUT,
                           "has more than %g pieces, the limit for this expression; sums, min and "
                           "max of 'above' and constants have no such limit",
                           most);
        fw_pool pool = {context, NULL};
        m->upper = fw_piece_of(above, i);
        FW_TRY(fw_pool_end(&pool, fit_piece(m, &pool, &builder)));
    }
    *curve = builder.curve;
    return FURROW_OK;
}

/* Compare a few neighbouring periods with the first. */
static fw_status check_periodic(const maker *m, const fw_curve *above)
{
    const double unit = m->period;
    for (int i = 0; i < 256; i++) {
        const double x = above->breaks[0] + (i + 0.381966) / 256, shift = i % 16 - 8 + (i % 16 > 7);
        const double upper = unit * fw_curve_value(above, x, NULL);
        const double here = fw_expression_under(m->expression, x * unit, upper);
        const double there = fw_expression_under(m->expression, (x + shift) * unit, upper);
        if (!(fabs(there - here) <= 1e-8 * unit))
            return fw_fail(m->scratch->context, FURROW_BAD_INPUT,
                           "is not periodic with period %.12g: it is %.12g at x = %g, but %.12g at "
                           "x = %g",
                           unit, here, x * unit, there, (x + shift) * unit);
    }
    return FURROW_OK;
}

/* The face over the span of one curve of `above`. */
static fw_status follow(maker *m, const fw_curve *above, fw_curve *face)
{
    fw_curve unclipped = {0};
    if (m->fitted.period.count)
        FW_TRY(fw_surface_cut(m->scratch, &m->fitted, false, above->breaks[0],
                              above->breaks[above->count], &unclipped));
    else if (is_piecewise_linear(m->expression))
        FW_TRY(work_out(m, above, &unclipped));
    else
        FW_TRY(fit_pieces(m, above, &unclipped));
    for (size_t n = 0; unclipped.count && n < unclipped.first[unclipped.count]; n++)
        if (!(fabs(unclipped.coefficients[n]) < 1e100))
            return fw_fail(m->scratch->context, FURROW_BAD_INPUT, "is not finite");
    return fw_curve_envelope(m->scratch, &unclipped, 1, above, face);
}

/* Keep as the face's defect the span on which `changed` differs from its period. */
static fw_status keep_difference(fw_pool *pool, fw_pool *scratch, const fw_curve *changed,
                                 fw_surface *face)
{
    fw_curve plain, change;
    FW_TRY(fw_surface_cut(scratch, face, false, changed->breaks[0], changed->breaks[changed->count],
                          &plain));
    FW_TRY(fw_curve_sum(scratch, changed, -1, &plain, &change));
    size_t first = 0, end = change.count;
    while (first < end && fw_curve_vanishes(&change, first, FW_SEAM / 4))
        first++;
    while (first < end && fw_curve_vanishes(&change, end - 1, FW_SEAM / 4))
        end--;
    const fw_surface whole = {face->period, *changed};
    return first == end ? FURROW_OK
                        : fw_surface_cut(pool, &whole, true, change.breaks[first],
                                         change.breaks[end], &face->defect);
}

static fw_status make(maker *m, fw_pool *pool, const fw_surface *above, fw_surface *face)
{
    const fw_expression *expression = m->expression;
    fw_curve curve = {0};
    if (expression->has_variable && !expression->has_above) {
        const fw_function function = function_of(m);
        FW_TRY(fw_fit_periodic(m->scratch, &function, m->period, &m->fitted.period));
    }
    FW_TRY(follow(m, &above->period, &curve));
    if (expression->has_variable && expression->has_above)
        FW_TRY(check_periodic(m, &above->period));
    if (curve.count > 1)
        fw_curve_weld(&curve, curve.count - 1, 0, 0, 0);
    FW_TRY(fw_curve_copy(pool, &curve, &face->period));
    if (!above->defect.count)
        return FURROW_OK;
    FW_TRY(follow(m, &above->defect, &curve));
    return curve.count ? keep_difference(pool, m->scratch, &curve, face) : FURROW_OK;
}

fw_status fw_make_face(fw_pool *pool, const fw_expression *expression, double period,
                       const fw_surface *above, fw_surface *face, bool *unsearched)
{
    fw_pool scratch = {pool->context, NULL};
    maker m = {&scratch, expression, period, {{0}, {0}}, fw_piece_line(0, 0, 1, 0), NULL};
    m.unsearched = unsearched;
    *face = (fw_surface){{0}, {0}};
    return fw_pool_end(&scratch, make(&m, pool, above, face));
}
