/* The fit marches from left to right and makes each piece as long as it can be. A piece cannot
 * cross a kink or a step, so the search for its end finds them. */
#include "curve/fit/fit.h"

#include "base/elementary.h"
#include "curve/fit/repair.h"
#include "curve/fit/search.h"

#define ACCURACY 1e-13
#define SURVEY_POINTS 32
#define FAINTEST 1e-11  /* a lower feature is not looked for */
#define SHORT_COST 400  /* a dearer expression may hide a high degree in its products */
#define TAME_SAMPLES 64 /* on the narrowest interval on which a short expression is tame */
#define LIKE_SAMPLES 8  /* the same, where only a small change of a known function is looked for */

typedef struct fitter {
    fw_sampler sampler;
    fw_pool scratch;
    fw_trial *trials;
    size_t count, room;
    fw_suspects suspects;
    bool is_like; /* the pieces are those of f->like */
} fitter;

/* A straight piece over one grain, for where nothing fits. */
static void bridge(fw_sampler *sampler, double from, double to, fw_trial *trial)
{
    const double left = fw_sample(sampler, from + fw_sampler_inset(from), to);
    const double right = fw_sample(sampler, to - fw_sampler_inset(to), from);
    *trial =
        (fw_trial){.piece = fw_piece_line(from, left, to, right), .tolerance = sampler->accuracy};
}

/* The longest good piece from `from`, by doubling `guess` and then bisection. When the degree is
 * what limits the piece, a rough end will do. Otherwise the end is found to rounding. */
static void longest_piece(fw_sampler *sampler, double from, double end, double guess,
                          fw_trial *best)
{
    double good = from, bad = HUGE_VAL;
    double to = from + 1.25 * guess < end ? from + guess : end;
    bool mild = false, decided = false;
    while (sampler->status == FURROW_OK) {
        fw_trial trial;
        if (fw_sampler_try(sampler, from, good, to, &trial)) {
            *best = trial;
            good = to;
        } else {
            bad = to;
            mild = trial.error < 1e4 * trial.tolerance && trial.error < 100 * trial.tail;
        }
        if (good == end || (good == to && trial.full && !decided) ||
            bad - good < fw_sampler_inset(good) / 4)
            return;
        if (!decided && bad - good < 0.3 * (good - from)) {
            if (mild)
                return;
            decided = true;
        }
        if (good == from && bad - from < 2 * fw_grain(from))
            break;
        to = bad <= end ? good + (bad - good) / 2 : fw_min(end, good + (good - from));
    }
    bridge(sampler, from, fw_min(bad, end), best);
}

/* Let a piece cover the last grain too. The last of a chain must still end at the right height. */
static void reach_end(fw_sampler *sampler, fw_piece *piece, double end)
{
    if (end - piece->from > 1000 * fw_grain(end)) {
        fw_piece_move_ends(piece, piece->from, end);
        return;
    }
    const double miss = fw_sample(sampler, end - fw_sampler_inset(end), piece->from) -
                        fw_piece_value(piece, piece->to, NULL);
    piece->to = end;
    piece->c[0] += miss / 2;
    piece->c[1] += miss / 2;
}

static fw_status march(fitter *fit, double from, double to)
{
    double guess = fw_min(to - from, 1) / 2;
    for (double x = from; x < to && fit->sampler.status == FURROW_OK;) {
        FW_GROW(&fit->scratch, fit->trials, fit->room, fit->count + 1);
        fw_trial *trial = &fit->trials[fit->count++];
        longest_piece(&fit->sampler, x, to, guess, trial);
        if (to - trial->piece.to < fw_grain(to) && trial->piece.to < to)
            reach_end(&fit->sampler, &trial->piece, to);
        guess = fw_max(fw_trial_width(trial), 2 * fw_grain(x));
        x = trial->piece.to;
        fw_sampler_allow(&fit->sampler, (x - from) / (to - from));
        if (fit->count == FW_FIT_PIECES && x < to)
            fw_sampler_give_up(&fit->sampler, x);
    }
    return fit->sampler.status;
}

/* How far the function is from a straight line between x + step and x + 4 step. */
static double bend(fw_sampler *sampler, double x, double step)
{
    const double near = fw_sample(sampler, x + step, x + 2 * step);
    const double middle = fw_sample(sampler, x + 2 * step, x + step);
    const double far = fw_sample(sampler, x + 4 * step, x + step);
    return fabs(2 * near - 3 * middle + far);
}

/* A chain of shrinking, steep pieces ends at a root or at a pole. The bend fades toward a root, but
 * not toward a pole or a logarithm. */
static void check_bounded(fw_sampler *sampler, const fw_trial *trial, double from, double to)
{
    const double x = trial->piece.from, width = fw_trial_width(trial);
    if (width > 64 * fw_grain(x) || fabs(trial->piece.c[1]) < 100 * width)
        return;
    for (int side = -1; side <= 1; side += 2) {
        const double step = side * 50 * fw_max(width, fw_grain(x)), far = x + 400 * step;
        if (far <= from || far >= to)
            continue;
        const double inner = bend(sampler, x, step), outer = bend(sampler, x, 100 * step);
        if (inner > 0.8 * fw_max(outer, bend(sampler, x, 30 * step)) && inner > fabs(step))
            fw_sampler_give_up(sampler, x);
    }
}

/* The least and greatest of a few values. */
static void survey(fw_sampler *sampler, double from, double to, double *low, double *high)
{
    *low = HUGE_VAL;
    *high = -HUGE_VAL;
    for (size_t i = 0; i < SURVEY_POINTS; i++) {
        const double x = from + (to - from) * ((double)i + 0.381966) / SURVEY_POINTS;
        const double value = fw_sample(sampler, x, (from + to) / 2);
        *low = fw_min(*low, value);
        *high = fw_max(*high, value);
    }
}

static void start(fitter *fit, fw_context *context, const fw_function *f, double unit)
{
    fit->scratch = (fw_pool){context, NULL};
    fit->trials = NULL;
    fit->count = fit->room = 0;
    fit->is_like = false;
    fit->suspects = (fw_suspects){.pool = &fit->scratch};
    fw_sampler_start(&fit->sampler, context, f, unit, unit);
}

static fw_status fit_pieces(fitter *fit, fw_pool *pool, double from, double to, fw_curve *curve)
{
    fit->count = 0;
    FW_TRY(march(fit, from, to));
    for (size_t i = 0; i < fit->count; i++)
        check_bounded(&fit->sampler, &fit->trials[i], from, to);
    FW_TRY(fit->sampler.status);
    return fw_repair_breaks(pool, fit->trials, &fit->count, curve);
}

/* Whether the function, `shift` further on, is off the curve at x by more than fitting, rounding
 * and an error of `drift` in x explain. */
static bool strays(const fitter *fit, const fw_curve *curve, double x, double shift, double drift)
{
    const fw_sampler *sampler = &fit->sampler;
    const size_t piece = fw_curve_find(curve, x);
    const double margin = 4 * fw_grain(x) + 100 * drift, at = (x + shift) * sampler->x_unit;
    if (x < curve->breaks[piece] + margin || x > curve->breaks[piece + 1] - margin)
        return false;
    double slope = 0;
    const double value = fw_curve_value(curve, x, &slope);
    const double miss = fabs(sampler->f->at(sampler->f->user, at) / sampler->z_unit - value);
    const double allowed =
        (FAINTEST + drift) * (1 + fabs(slope)) + 30 * fit->trials[piece].tolerance;
    if (miss <= allowed)
        return false;
    const fw_enclosure bounds = sampler->f->enclose(sampler->f->user, at, at);
    return !(miss <= allowed + (bounds.high - bounds.low) / sampler->z_unit) &&
           !(bounds.high - bounds.low == HUGE_VAL);
}

/* Fit again for as long as the curve misses another of the suspects. */
static fw_status fit_features(fitter *fit, fw_pool *pool, double from, double to, fw_curve *curve)
{
    const fw_suspects *suspects = &fit->suspects;
    bool *was_missed = NULL;
    double *missed = NULL;
    FW_NEW(&fit->scratch, was_missed, suspects->count);
    FW_NEW_RAW(&fit->scratch, missed, suspects->count);
    for (;;) {
        size_t count = 0;
        for (size_t i = 0; i < suspects->count; i++) {
            was_missed[i] = was_missed[i] || strays(fit, curve, suspects->x[i], 0, 0);
            if (was_missed[i])
                missed[count++] = suspects->x[i];
        }
        if (count == fit->sampler.missed_count)
            return FURROW_OK;
        fit->sampler.missed = missed;
        fit->sampler.missed_count = count;
        FW_TRY(fit_pieces(fit, pool, from, to, curve));
    }
}

/* A function that is tame throughout mostly fits on the pieces of one like it. That saves the
 * search for their ends, which is most of the work. */
static fw_status fit_like(fitter *fit, double from, double to)
{
    const fw_curve *like = fit->sampler.f->like;
    const double spacing = fit->sampler.spacing;
    if (!like || !like->count || like->breaks[0] != from || like->breaks[like->count] != to ||
        fit->suspects.count || fit->suspects.narrowest == 0)
        return FURROW_OK;
    FW_GROW(&fit->scratch, fit->trials, fit->room, like->count);
    fit->sampler.spacing = fw_max(spacing, fit->suspects.narrowest / LIKE_SAMPLES);
    for (fit->is_like = true; fit->is_like && fit->count < like->count; fit->count++) {
        const double *ends = like->breaks + fit->count;
        fit->is_like =
            fw_sampler_try(&fit->sampler, ends[0], ends[0], ends[1], fit->trials + fit->count);
    }
    fit->sampler.spacing = spacing;
    return fit->sampler.status;
}

static fw_status fit_span(fitter *fit, fw_pool *pool, double from, double to, fw_curve *curve)
{
    double low = 0, high = 0;
    survey(&fit->sampler, from, to, &low, &high);
    /* A shallow shape scatters little, so it needs more digits. */
    fit->sampler.accuracy = ACCURACY * fw_min(1, fw_max(0.02, 10 * (high - low)));
    fit->sampler.spacing = fw_min(1, 4 * (to - from)) / FW_FIT_SAMPLES;
    /* Next to round fractions of the span, where narrow features tend to be, but not on them. */
    fit->sampler.anchor = (from + to) / 2 + 3.82e-4 * fit->sampler.spacing;
    FW_TRY(fw_search(fit->sampler.f, fit->sampler.x_unit, from, to, fit->sampler.spacing,
                     &fit->suspects));
    if (fit->sampler.f->cost <= SHORT_COST)
        fit->sampler.spacing = fw_max(fit->sampler.spacing, fit->suspects.narrowest / TAME_SAMPLES);
    FW_TRY(fit_like(fit, from, to));
    if (fit->is_like)
        return fw_repair_breaks(pool, fit->trials, &fit->count, curve);
    FW_TRY(fit_pieces(fit, pool, from, to, curve));
    return fit->suspects.count ? fit_features(fit, pool, from, to, curve) : FURROW_OK;
}

fw_status fw_fit(fw_pool *pool, const fw_function *f, double from, double to, double unit,
                 fw_curve *curve)
{
    fitter fit;
    start(&fit, pool->context, f, unit);
    return fw_pool_end(&fit.scratch, fit_span(&fit, pool, from / unit, to / unit, curve));
}

fw_status fw_fit_relative(fw_pool *pool, const fw_function *f, double from, double to,
                          fw_curve *curve)
{
    fitter fit;
    start(&fit, pool->context, f, 1);
    double largest = 0;
    for (size_t i = 0; i < FW_FIT_SAMPLES; i++) {
        const double x = from + (to - from) * ((double)i + 0.381966) / FW_FIT_SAMPLES;
        largest = fw_max(largest, fabs(fw_sample(&fit.sampler, x, (from + to) / 2)));
    }
    const double scale = largest > 1e-290 ? largest : 1;
    fit.sampler.z_unit = scale;
    FW_TRY(fw_pool_end(&fit.scratch, fit_span(&fit, pool, from, to, curve)));
    for (size_t i = 0; i < curve->first[curve->count]; i++)
        curve->coefficients[i] *= scale;
    return FURROW_OK;
}

/* How far a period written with eleven digits moves the surface, for each period and unit slope. */
#define DRIFT 1e-10
#define NEIGHBOUR_SAMPLES 128

/* Compare the function `shift` periods on with the curve at x. */
static fw_status check_repeat(fitter *fit, const fw_curve *curve, double x, double shift)
{
    fw_sampler *sampler = &fit->sampler;
    const fw_trial *trial = &fit->trials[fw_curve_find(curve, x)];
    double slope = 0;
    const double here = fw_curve_value(curve, x, &slope);
    const double there = fw_sample(sampler, x + shift, x + shift + 1);
    const double miss = fabs(there - here);
    const double allowed = fabs(shift) * (DRIFT * (1 + fabs(slope)) + 8 * trial->tolerance);
    if (miss <= allowed || sampler->status != FURROW_OK ||
        miss <= fw_min(1e-4, 16 * fw_sampler_noise(sampler, x + shift - 0.01, x + shift + 0.01)))
        return sampler->status;
    const double unit = sampler->x_unit;
    return fw_fail(sampler->context, FURROW_BAD_INPUT,
                   "is not periodic with period %.12g: it is %.12g at x = %g, but %.12g at x = %g",
                   unit, here * unit, x * unit, there * unit, (x + shift) * unit);
}

/* Every piece against both neighbouring periods, and unless a function like it has passed, those
 * densely and farther ones thinly. */
static fw_status check_periodic(fitter *fit, const fw_curve *curve)
{
    for (size_t i = 0; i < curve->count; i++) {
        const double from = curve->breaks[i], span = curve->breaks[i + 1] - from;
        if (span > 1e-6) {
            FW_TRY(check_repeat(fit, curve, from + 0.382 * span, 1));
            FW_TRY(check_repeat(fit, curve, from + 0.618 * span, -1));
        }
    }
    for (int shift = -8; shift <= 8 && !fit->is_like; shift++) {
        const size_t points = shift == 0 ? 0 : shift * shift == 1 ? NEIGHBOUR_SAMPLES : 12;
        for (size_t i = 0; i < points; i++)
            FW_TRY(check_repeat(fit, curve, ((double)i + 0.381966) / (double)points - 0.5, shift));
    }
    return FURROW_OK;
}

/* A narrow feature must be in the next period too, and one there must be in this one. */
static fw_status check_features_repeat(fitter *fit, const fw_curve *curve)
{
    fw_suspects *suspects = &fit->suspects;
    fw_function quiet = *fit->sampler.f;
    quiet.unsearched = NULL;
    for (size_t i = 0; i < suspects->count; i++)
        if (strays(fit, curve, suspects->x[i], 1, 2 * DRIFT))
            FW_TRY(check_repeat(fit, curve, suspects->x[i], 1));
    for (int shift = -1; shift <= 1; shift += 2) {
        FW_TRY(fw_search(&quiet, fit->sampler.x_unit, shift - 0.5, shift + 0.5,
                         1.0 / NEIGHBOUR_SAMPLES, suspects));
        for (size_t i = 0; i < suspects->count; i++)
            if (strays(fit, curve, suspects->x[i] - shift, shift, 2 * DRIFT))
                FW_TRY(check_repeat(fit, curve, suspects->x[i] - shift, shift));
    }
    return FURROW_OK;
}

static fw_status fit_period(fitter *fit, fw_pool *pool, fw_curve *curve)
{
    for (int quarter = -2; quarter < 2; quarter++)
        fw_sample(&fit->sampler, quarter / 4.0, 1); /* where poles are usually put */
    FW_TRY(fit_span(fit, pool, -0.5, 0.5, curve));
    FW_TRY(check_periodic(fit, curve));
    if (!fit->is_like)
        FW_TRY(check_features_repeat(fit, curve));
    const size_t last = curve->count - 1;
    fw_curve_weld(curve, last, 0, 10 * DRIFT + fw_trial_slack(&fit->trials[last]),
                  10 * DRIFT + fw_trial_slack(&fit->trials[0]));
    return FURROW_OK;
}

fw_status fw_fit_periodic(fw_pool *pool, const fw_function *f, double period, fw_curve *curve)
{
    fitter fit;
    start(&fit, pool->context, f, period);
    return fw_pool_end(&fit.scratch, fit_period(&fit, pool, curve));
}
