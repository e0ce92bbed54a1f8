#include "curve/fit/sampler.h"

#include "base/elementary.h"

#include <float.h>

#define TERMS FW_PIECE_TERMS
#define WORK 5e8        /* additions that one fit may cost: about half a second */
#define OWN_COST 70     /* what the fitter adds to each call */
#define NOISE_POINTS 10 /* a stencil for differences of order NOISE_POINTS - 3 */

/* A fit that gets nowhere ends early. */
void fw_sampler_allow(fw_sampler *sampler, double share_done)
{
    const double work = WORK * fw_min(1, 0.2 + 20 * share_done);
    const size_t calls = (size_t)(work / (double)(sampler->f->cost + OWN_COST));
    sampler->most_calls = fw_larger(sampler->most_calls, calls);
}

void fw_sampler_start(fw_sampler *sampler, fw_context *context, const fw_function *f, double x_unit,
                      double z_unit)
{
    *sampler = (fw_sampler){.context = context, .f = f, .x_unit = x_unit, .z_unit = z_unit};
    sampler->loudest = f->exact ? 3e-8 : 1e-5;
    fw_sampler_allow(sampler, 0);
    for (size_t n = 0; n < TERMS; n++) {
        const double cosine = fw_cos(FW_PI * (double)n / (2 * TERMS));
        sampler->cosines[2 * TERMS - n] = sampler->cosines[2 * TERMS + n] = -cosine;
        sampler->cosines[n] = sampler->cosines[(4 * TERMS - n) % (4 * TERMS)] = cosine;
    }
}

double fw_sampler_inset(double x)
{
    return 16 * DBL_EPSILON * fw_max(1, fabs(x));
}

double fw_grain(double x)
{
    return 2e-11 + 256 * fw_sampler_inset(x);
}

void fw_sampler_give_up(fw_sampler *sampler, double x)
{
    if (sampler->status == FURROW_OK)
        sampler->status =
            fw_fail(sampler->context, FURROW_BAD_INPUT,
                    "cannot be followed near %s = %g: it is not finite there, varies too "
                    "finely, or loses its digits to rounding",
                    sampler->f->variable, x * sampler->x_unit);
}

double fw_sample(fw_sampler *sampler, double x, double inward)
{
    if (sampler->calls++ >= sampler->most_calls && sampler->status == FURROW_OK)
        sampler->status =
            fw_fail(sampler->context, FURROW_BAD_INPUT,
                    "cannot be followed within the limit on work, which ran out near "
                    "%s = %g: it varies too finely for so long an expression or range",
                    sampler->f->variable, x * sampler->x_unit);
    if (sampler->status != FURROW_OK)
        return 0;
    const fw_function *f = sampler->f;
    double value = f->at(f->user, x * sampler->x_unit);
    if (isnan(value)) {
        const double step = fw_min(16 * fw_sampler_inset(x), fabs(inward - x));
        value = f->at(f->user, (inward < x ? x - step : x + step) * sampler->x_unit);
    }
    value /= sampler->z_unit;
    if (fabs(value) < 1e300)
        return value;
    sampler->status = fw_fail(sampler->context, FURROW_BAD_INPUT, "is not finite at %s = %g (%s)",
                              f->variable, x * sampler->x_unit,
                              isnan(value) ? "it is not a number" : "it is infinite or too large");
    return 0;
}

/* High differences of close values cancel the function and leave its noise. */
static double noise_at(fw_sampler *sampler, double x, double step)
{
    double values[NOISE_POINTS];
    for (size_t i = 0; i < NOISE_POINTS; i++)
        values[i] = fw_sample(sampler, x + step * (double)i, x + step * NOISE_POINTS);
    for (size_t count = NOISE_POINTS - 1; count >= 3; count--)
        for (size_t i = 0; i < count; i++)
            values[i] = values[i + 1] - values[i];
    return fw_max(fabs(values[0]), fw_max(fabs(values[1]), fabs(values[2]))) / 40;
}

/* The median of three places, so that one kink or step does not count. The stencil is wide enough
 * to cross the steps of single precision, and narrow enough to see a ripple as smooth. */
double fw_sampler_noise(fw_sampler *sampler, double from, double to)
{
    const double width = to - from, step = fw_min(2.137e-5, width / 512);
    const double a = noise_at(sampler, from + 0.1459 * width, step);
    const double b = noise_at(sampler, from + 0.4721 * width, step);
    const double c = noise_at(sampler, from + 0.8197 * width, step);
    return fw_max(fw_min(a, b), fw_min(fw_max(a, b), c));
}

/* Interpolate at Chebyshev points of the first kind, which keep clear of the ends. */
static void interpolate(fw_sampler *sampler, double from, double to, fw_trial *trial)
{
    const double half = (to - from) / 2, middle = from + half;
    double values[TERMS], low = HUGE_VAL, high = -HUGE_VAL;
    for (size_t j = 0; j < TERMS; j++) {
        values[j] =
            fw_sample(sampler, middle + half * sampler->cosines[2 * j + 1], from + half / 2);
        low = fw_min(low, values[j]);
        high = fw_max(high, values[j]);
    }
    fw_piece *piece = &trial->piece;
    *piece = (fw_piece){from, to, TERMS, {0}};
    const double base = values[TERMS / 2];
    for (size_t n = 0; n < TERMS; n++) {
        double sum = 0;
        for (size_t j = 0, angle = n; j < TERMS / 2; j++) {
            const double near = values[j] - base, far = values[TERMS - 1 - j] - base;
            sum += (n % 2 ? near - far : near + far) * sampler->cosines[angle];
            angle = (angle + 2 * n) % (4 * TERMS);
        }
        piece->c[n] = n ? 2 * sum / TERMS : base + sum / TERMS;
    }
    /* On a steep piece an error in height is a smaller one at right angles to the curve. */
    const double slope = (high - low) / (to - from);
    trial->tolerance = sampler->accuracy * fw_max(1, slope / 4) +
                       8 * DBL_EPSILON * (fw_max(high, -low) + slope * fw_max(to, -from));
    const double *last = piece->c + TERMS - 1;
    trial->error = trial->tail = (fabs(last[0]) + fabs(last[-1])) / 4;
    /* Terms that still fall are not noise. */
    trial->full =
        trial->tail > trial->tolerance / 30 && fabs(last[-4]) + fabs(last[-5]) > 400 * trial->tail;
}

static void compare(fw_sampler *sampler, double x, fw_trial *trial)
{
    const fw_piece *piece = &trial->piece;
    const double value = fw_sample(sampler, x, piece->from + (piece->to - piece->from) * 0.382);
    trial->error = fw_max(trial->error, fabs(value - fw_piece_value(piece, x, NULL)));
}

/* Whether the error so far is acceptable. The noise is measured once, and only if it matters. */
static bool within(fw_sampler *sampler, fw_trial *trial)
{
    if (trial->error > trial->tolerance && trial->error < sampler->loudest && !trial->noisy) {
        const double noise = fw_sampler_noise(sampler, trial->piece.from, trial->piece.to);
        trial->tolerance = fw_max(trial->tolerance, fw_min(sampler->loudest, 12 * noise));
        trial->noisy = true;
    }
    return trial->error <= trial->tolerance && sampler->status == FURROW_OK;
}

static size_t first_missed(const fw_sampler *sampler, double x)
{
    size_t low = 0, high = sampler->missed_count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (sampler->missed[middle] < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool matches_missed(fw_sampler *sampler, double first, double last, fw_trial *trial)
{
    for (size_t i = first_missed(sampler, first);
         i < sampler->missed_count && sampler->missed[i] < last; i++) {
        compare(sampler, sampler->missed[i], trial);
        if (!within(sampler, trial))
            return false;
    }
    return true;
}

bool fw_sampler_try(fw_sampler *sampler, double from, double checked, double to, fw_trial *trial)
{
    const double first = from + fw_sampler_inset(from), last = to - fw_sampler_inset(to);
    trial->noisy = false;
    interpolate(sampler, from, to, trial);
    compare(sampler, first, trial);
    compare(sampler, last, trial);
    if (!within(sampler, trial))
        return false;
    fw_piece_shorten(&trial->piece, trial->tolerance / 16);
    if (!matches_missed(sampler, first, last, trial))
        return false;
    const double start = ceil((fw_max(first, checked) - sampler->anchor) / sampler->spacing);
    for (size_t i = 0;; i++) {
        const double x = sampler->anchor + (start + (double)i) * sampler->spacing;
        if (x >= last)
            return true;
        compare(sampler, x, trial);
        if (!within(sampler, trial))
            return false;
    }
}
