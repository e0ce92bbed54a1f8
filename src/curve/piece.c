#include "curve/piece.h"

#include "base/elementary.h"

#include <string.h>

fw_piece fw_piece_line(double from, double left, double to, double right)
{
    const fw_piece line = {from, to, 2, {(right + left) / 2, (right - left) / 2}};
    return line;
}

fw_piece fw_piece_of(const fw_curve *curve, size_t index)
{
    const size_t count = curve->first[index + 1] - curve->first[index];
    fw_piece piece = {curve->breaks[index], curve->breaks[index + 1], fw_larger(count, 2), {0}};
    memcpy(piece.c, curve->coefficients + curve->first[index], count * sizeof *piece.c);
    return piece;
}

static double local(const fw_piece *piece, double x)
{
    return ((x - piece->from) - (piece->to - x)) / (piece->to - piece->from);
}

double fw_piece_value(const fw_piece *piece, double x, double *slope)
{
    const double value = fw_chebyshev(piece->c, piece->count, local(piece, x), slope);
    if (slope)
        *slope *= 2 / (piece->to - piece->from);
    return value;
}

/* out = factor (centre + scale t) in - out, on Chebyshev sums; the last term of `in` is zero. */
static void recur(size_t count, double factor, double centre, double scale, const double *in,
                  double *out)
{
    for (size_t n = 0; n < count; n++) {
        const double below = n == 0 ? 0 : n == 1 ? 2 * in[0] : in[n - 1];
        const double above = n + 1 < count ? in[n + 1] : 0;
        out[n] = factor * (centre * in[n] + scale * (below + above) / 2) - out[n];
    }
}

/* Clenshaw's recurrence with polynomials in place of numbers. */
void fw_piece_move_ends(fw_piece *piece, double from, double to)
{
    if (from == piece->from && to == piece->to)
        return;
    const double centre = (local(piece, from) + local(piece, to)) / 2;
    const double scale = (to - from) / (piece->to - piece->from);
    double sums[2][FW_PIECE_TERMS] = {{0}};
    for (size_t n = piece->count; n-- > 0;) {
        recur(piece->count, n ? 2 : 1, centre, scale, sums[(n + 1) % 2], sums[n % 2]);
        sums[n % 2][0] += piece->c[n];
    }
    memcpy(piece->c, sums[0], sizeof piece->c);
    piece->from = from;
    piece->to = to;
}

void fw_piece_shorten(fw_piece *piece, double negligible)
{
    while (piece->count > 2 && fabs(piece->c[piece->count - 1]) <= negligible) {
        negligible -= fabs(piece->c[--piece->count]);
        piece->c[piece->count] = 0;
    }
}

fw_status fw_curve_append(fw_curve_builder *builder, const fw_piece *piece)
{
    fw_curve *curve = &builder->curve;
    const size_t index = curve->count, used = index ? curve->first[index] : 0;
    FW_GROW(builder->pool, curve->breaks, builder->break_room, index + 2);
    FW_GROW(builder->pool, curve->first, builder->first_room, index + 2);
    FW_GROW(builder->pool, curve->coefficients, builder->coefficient_room, used + piece->count);
    if (index == 0)
        curve->breaks[0] = piece->from;
    curve->breaks[index + 1] = piece->to;
    curve->first[index + 1] = used + piece->count;
    memcpy(curve->coefficients + used, piece->c, piece->count * sizeof *piece->c);
    curve->count++;
    return FURROW_OK;
}

static double width_of(const fw_curve *curve, size_t piece)
{
    return curve->breaks[piece + 1] - curve->breaks[piece];
}

static bool can_take(const fw_curve *curve, size_t piece, double step, double slack)
{
    const double rise = 2 * fabs(curve->coefficients[curve->first[piece] + 1]);
    return fabs(step) <= fw_max(slack, FW_SEAM * fw_max(1, rise / width_of(curve, piece)));
}

/* If either will do, the step goes into the wider piece, whose slope it changes least. */
void fw_curve_weld(fw_curve *curve, size_t left, size_t right, double left_slack,
                   double right_slack)
{
    const double step =
        fw_curve_piece(curve, right, -1, NULL) - fw_curve_piece(curve, left, 1, NULL);
    const bool left_can = can_take(curve, left, step, left_slack);
    const bool right_can = can_take(curve, right, step, right_slack);
    if (!left_can && !right_can)
        return;
    const bool tilt_left =
        left_can && (!right_can || width_of(curve, left) > width_of(curve, right));
    double *c = curve->coefficients + curve->first[tilt_left ? left : right];
    c[0] += tilt_left ? step / 2 : -step / 2;
    c[1] += step / 2;
}
