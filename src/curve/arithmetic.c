#include "curve/arithmetic.h"

#include "base/elementary.h"
#include "curve/piece.h"
#include "curve/surface.h"

#define TOUCH (FW_SEAM / 10) /* curves that cross by less than this only touch */

fw_status fw_curve_level(fw_pool *pool, double from, double to, double height, fw_curve *curve)
{
    fw_curve_builder builder = {.pool = pool};
    const fw_piece line = fw_piece_line(from, height, to, height);
    FW_TRY(fw_curve_append(&builder, &line));
    *curve = builder.curve;
    return FURROW_OK;
}

void fw_curve_rescale(fw_curve *curve, double factor, double offset)
{
    for (size_t n = 0; n < curve->first[curve->count]; n++)
        curve->coefficients[n] *= factor;
    for (size_t i = 0; i < curve->count; i++)
        curve->coefficients[curve->first[i]] += offset;
}

bool fw_curve_vanishes(const fw_curve *curve, size_t piece, double negligible)
{
    double size = 0;
    for (size_t n = curve->first[piece]; n < curve->first[piece + 1]; n++)
        size += fabs(curve->coefficients[n]);
    return size <= negligible;
}

/* A walk over the spans on which neither of two curves has a break. */
typedef struct pairing {
    const fw_curve *curves[2];
    double x;
    size_t next[2];
    size_t pieces[2]; /* those of the present span */
} pairing;

/* a + sign b on the next span, or false after the last. */
static bool next_sum(pairing *p, double sign, fw_piece *sum)
{
    while (p->next[0] < p->curves[0]->count) {
        fw_piece other = fw_piece_of(p->curves[1], p->pieces[1] = p->next[1]);
        *sum = fw_piece_of(p->curves[0], p->pieces[0] = p->next[0]);
        const double x = p->x, snap = fw_surface_snap(x);
        const bool has_more = p->next[1] + 1 < p->curves[1]->count;
        const double to = has_more && other.to < sum->to - snap ? other.to : sum->to;
        p->next[0] += sum->to == to;
        p->next[1] += other.to <= to + snap && has_more;
        if (to <= x)
            continue;
        fw_piece_move_ends(sum, x, to);
        fw_piece_move_ends(&other, other.from < x - snap ? x : other.from,
                           other.to > to + snap ? to : other.to);
        sum->count = fw_larger(sum->count, other.count);
        for (size_t n = 0; n < other.count; n++)
            sum->c[n] += sign * other.c[n];
        fw_piece_shorten(sum, 1e-16 * (to - x));
        p->x = to;
        return true;
    }
    return false;
}

fw_status fw_curve_sum(fw_pool *pool, const fw_curve *a, double sign, const fw_curve *b,
                       fw_curve *sum)
{
    fw_curve_builder builder = {.pool = pool};
    pairing both = {.curves = {a, b}, .x = a->breaks[0]};
    for (fw_piece piece; next_sum(&both, sign, &piece);)
        FW_TRY(fw_curve_append(&builder, &piece));
    *sum = builder.curve;
    return FURROW_OK;
}

/* The envelope so far, and the piece that it follows from `from` on. */
typedef struct follower {
    fw_curve_builder builder;
    pairing both;
    double sign, from;
    size_t curve, piece; /* `piece` is FW_NONE at the start */
} follower;

static fw_status follow_to(follower *f, double to)
{
    const double snap = fw_surface_snap(to);
    if (f->piece == FW_NONE || to <= f->from)
        return FURROW_OK;
    fw_piece piece = fw_piece_of(f->both.curves[f->curve], f->piece);
    fw_piece_move_ends(&piece, piece.from < f->from - snap ? f->from : piece.from,
                       piece.to > to + snap ? to : piece.to);
    piece.from = f->from;
    piece.to = f->from = to;
    FW_TRY(fw_curve_append(&f->builder, &piece));
    const size_t count = f->builder.curve.count;
    if (count > 1)
        fw_curve_weld(&f->builder.curve, count - 2, count - 1, 0, 0);
    return FURROW_OK;
}

/* From x on, follow one of the two curves. */
static fw_status take(follower *f, size_t curve, double x)
{
    if (curve == f->curve && f->piece == f->both.pieces[curve])
        return FURROW_OK;
    FW_TRY(follow_to(f, x));
    f->curve = curve;
    f->piece = f->both.pieces[curve];
    return FURROW_OK;
}

static double root_of(const fw_piece *monotone, bool positive_at_start)
{
    double a = -1, b = 1;
    for (int i = 0; i < 54; i++) {
        const double middle = (a + b) / 2;
        if ((fw_chebyshev(monotone->c, monotone->count, middle, NULL) > 0) == positive_at_start)
            a = middle;
        else
            b = middle;
    }
    return monotone->from + (monotone->to - monotone->from) * (1 + a) / 2;
}

/* Choose between the curves on the span of `gap`, which is a - b. It is halved until it keeps its
 * sign or is monotone. */
static fw_status choose(follower *f, const fw_piece *gap)
{
    const double width = gap->to - gap->from, snap = 2 * fw_surface_snap(gap->to);
    const double mean = f->sign * gap->c[0];
    double reach = fabs(gap->c[1]), bending = 0;
    for (size_t n = 2; n < gap->count; n++) {
        reach += fabs(gap->c[n]);
        bending += (double)(n * n) * fabs(gap->c[n]);
    }
    const bool first_will_do = mean + reach <= TOUCH, second_will_do = mean - reach >= -TOUCH;
    if ((first_will_do && second_will_do) || !(width > snap && reach < HUGE_VAL))
        return take(f, f->curve, gap->from);
    if (first_will_do || second_will_do)
        return take(f, second_will_do, gap->from);
    if (bending >= fabs(gap->c[1])) {
        fw_piece half = *gap;
        fw_piece_move_ends(&half, gap->from, gap->from + width / 2);
        FW_TRY(choose(f, &half));
        half = *gap;
        fw_piece_move_ends(&half, gap->from + width / 2, gap->to);
        return choose(f, &half);
    }
    const double left = f->sign * fw_chebyshev(gap->c, gap->count, -1, NULL);
    const double right = f->sign * fw_chebyshev(gap->c, gap->count, 1, NULL);
    if (fw_max(left, right) <= TOUCH || fw_min(left, right) >= -TOUCH)
        return take(f, left + right > 0, gap->from);
    const double root = root_of(gap, f->sign * left > 0);
    if (root - gap->from <= snap || gap->to - root <= snap)
        return take(f, (root - gap->from <= snap ? right : left) > 0, gap->from);
    FW_TRY(take(f, left > 0, gap->from));
    return take(f, right > 0, root);
}

fw_status fw_curve_envelope(fw_pool *pool, const fw_curve *a, double sign, const fw_curve *b,
                            fw_curve *envelope)
{
    follower f = {.builder.pool = pool,
                  .both = {.curves = {a, b}, .x = a->breaks[0]},
                  .sign = sign,
                  .from = a->breaks[0],
                  .piece = FW_NONE};
    for (fw_piece gap; next_sum(&f.both, -1, &gap);)
        FW_TRY(choose(&f, &gap));
    FW_TRY(follow_to(&f, a->breaks[a->count]));
    *envelope = f.builder.curve;
    return FURROW_OK;
}
