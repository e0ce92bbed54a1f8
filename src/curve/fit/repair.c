#include "curve/fit/repair.h"

#include "base/elementary.h"

#include <string.h>

#define LONGEST_PATCH 64 /* pieces */

/* right - left at x, and the same for their slopes. */
static double gap(const fw_piece *left, const fw_piece *right, double x, double *slope_gap)
{
    double left_slope = 0, right_slope = 0;
    const double value =
        fw_piece_value(right, x, &right_slope) - fw_piece_value(left, x, &left_slope);
    *slope_gap = right_slope - left_slope;
    return value;
}

/* A piece runs past a kink or a jump in curvature until the error shows. Move the break back to
 * where the two polynomials touch, or else to where they cross. */
static void settle_break(fw_trial *before, fw_trial *after)
{
    fw_piece *left = &before->piece, *right = &after->piece;
    const double x = left->to, reach = 1e-3 * fw_min(fw_trial_width(before), fw_trial_width(after));
    const double tolerance = 2 * (before->tolerance + after->tolerance);
    double slope = 0, slope_behind = 0, unused = 0;
    const double step = gap(left, right, x, &slope);
    gap(left, right, x - reach, &slope_behind);
    if (fabs(step) > tolerance || fabs(slope) * reach < tolerance)
        return;
    double place = x - step / slope;
    if (fabs(slope) < fabs(slope - slope_behind)) {
        const double touch = x - reach * slope / (slope - slope_behind);
        if (fabs(gap(left, right, touch, &unused)) <= tolerance)
            place = touch;
    }
    fw_piece_move_ends(left, left->from, place);
    fw_piece_move_ends(right, place, right->to);
}

/* Short pieces from `first` up to `end`, and those around them (NULL at an end of the curve). */
typedef struct patch {
    const fw_trial *first, *end;
    fw_trial *before, *after;
    double from, to;
} patch;

static patch patch_of(fw_trial *trials, size_t count, size_t first, size_t end)
{
    return (patch){trials + first,
                   trials + end,
                   first > 0 ? &trials[first - 1] : NULL,
                   end < count ? &trials[end] : NULL,
                   trials[first].piece.from,
                   trials[end - 1].piece.to};
}

static double width_or_infinity(const fw_trial *trial)
{
    return trial ? fw_trial_width(trial) : HUGE_VAL;
}

/* Whether there are neighbours, and they are at least `ratio` times as wide. */
static bool is_enclosed(const patch *p, double ratio)
{
    const double narrower = fw_min(width_or_infinity(p->before), width_or_infinity(p->after));
    return (p->before || p->after) && narrower >= ratio * (p->to - p->from);
}

/* Where the neighbours, continued into the patch, cross; its end if they do not. */
static double meeting_point(const patch *p)
{
    if (!p->before || !p->after)
        return p->before ? p->to : p->from;
    double x = (p->from + p->to) / 2, slope = 0;
    for (int i = 0; i < 8; i++) {
        const double step = gap(&p->before->piece, &p->after->piece, x, &slope);
        if (!(fabs(step) < fabs(slope) * (p->to - p->from)))
            return p->to;
        x = fw_max(p->from, fw_min(p->to, x - step / slope));
    }
    return x;
}

/* Whether the neighbours, continued to `meeting`, match the patch to within its noise. The shortest
 * pieces may straddle the kink, and be worse than their tolerance. */
static bool is_only_noise(const patch *p, double meeting)
{
    double loudest = 0;
    for (const fw_trial *trial = p->first; trial < p->end; trial++)
        loudest = fw_max(loudest, trial->tolerance);
    for (const fw_trial *trial = p->first; trial < p->end; trial++) {
        const double width = fw_trial_width(trial);
        const double noise = fw_max(trial->tolerance, 16 * loudest * fw_min(1, 1e-6 / width));
        for (int i = 0; i < 8; i++) {
            const double x = trial->piece.from + width * (i + 0.5) / 8;
            const fw_trial *wide = p->after && (!p->before || x > meeting) ? p->after : p->before;
            const double miss =
                fw_piece_value(&wide->piece, x, NULL) - fw_piece_value(&trial->piece, x, NULL);
            if (fabs(miss) > 8 * noise + 30 * wide->tolerance)
                return false;
        }
    }
    return true;
}

/* Two kinds of patch give way to their neighbours: a lone sliver between steps that should have
 * coincided, and the noise around a kink such as that of asin(sin(x)). Find the widest that holds
 * trials[index]. */
static bool find_patch(fw_trial *trials, size_t count, size_t index, patch *widest)
{
    size_t first = index, end = index + 1;
    patch p = *widest = patch_of(trials, count, first, end);
    bool found = p.to - p.from < 4 * fw_grain(p.from) && is_enclosed(&p, 1e4);
    while (trials[index].noisy && end - first <= LONGEST_PATCH && (p.before || p.after)) {
        if (is_enclosed(&p, 8) && is_only_noise(&p, meeting_point(&p))) {
            *widest = p;
            found = true;
        }
        if (width_or_infinity(p.before) < width_or_infinity(p.after))
            first--;
        else
            end++;
        p = patch_of(trials, count, first, end);
    }
    return found;
}

static void drop_patches(fw_trial *trials, size_t *count)
{
    for (size_t i = 0; i < *count; i++) {
        patch p;
        if (!find_patch(trials, *count, i, &p))
            continue;
        const double meeting = meeting_point(&p);
        if (p.before)
            fw_piece_move_ends(&p.before->piece, p.before->piece.from, meeting);
        if (p.after)
            fw_piece_move_ends(&p.after->piece, meeting, p.after->piece.to);
        i = (size_t)(p.first - trials);
        memmove(trials + i, p.end, (size_t)(trials + *count - p.end) * sizeof *trials);
        *count -= (size_t)(p.end - p.first);
    }
}

fw_status fw_repair_breaks(fw_pool *pool, fw_trial *trials, size_t *count, fw_curve *curve)
{
    fw_curve_builder builder = {.pool = pool};
    drop_patches(trials, count);
    for (size_t i = 0; i < *count; i++) {
        if (i + 1 < *count)
            settle_break(&trials[i], &trials[i + 1]);
        FW_TRY(fw_curve_append(&builder, &trials[i].piece));
        if (i > 0)
            fw_curve_weld(&builder.curve, i - 1, i, fw_trial_slack(&trials[i - 1]),
                          fw_trial_slack(&trials[i]));
    }
    *curve = builder.curve;
    return FURROW_OK;
}
