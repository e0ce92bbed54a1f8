#include "api/fit/strategy.h"

#include "api/fit/pattern.h"
#include "base/elementary.h"

#include <string.h>

/* Tolerances. */
#define ROUGH 1e-2
#define QUICK 1e-3
#define FINEST 1e-6 /* unless the case asks for more */

/* A stage takes in waves down to this share of the last one's shortest, and is left once a step
 * would gain less than ROUGHLY of the cost. */
#define NEXT_WAVES 0.6
#define ROUGHLY 0.3
#define EARLY_TRIALS 12
#define LAST_TRIALS 25

#define STARTS_A_NUMBER 12
#define MOST_STARTS 48

static fw_status advance(fw_search *search, double shortest, double tolerance, fw_stage **stage)
{
    fw_stage *earlier = *stage;
    const fw_status status = fw_stage_new(search, earlier, shortest, tolerance, stage);
    fw_object_free(earlier);
    return status;
}

/* The next stage's shortest wavelength; it has at least one more than the last. */
static double next_waves(const fw_search *search, double shortest)
{
    const fw_experiment *experiments = search->campaign.experiments;
    double next = 0, last = HUGE_VAL;
    for (size_t e = 0; e < search->campaign.count; e++)
        if (experiments[e].wavelength < shortest)
            next = fw_max(next, experiments[e].wavelength);
    const double limit = fw_min(next, NEXT_WAVES * fw_min(shortest, search->longest));
    for (size_t e = 0; e < search->campaign.count; e++)
        if (experiments[e].wavelength >= limit)
            last = fw_min(last, experiments[e].wavelength);
    return last;
}

/* Long waves see a deep defect as shallow, and so have no false minima. The defect starts as a
 * faint bump, or with a `sign` of -1 as a faint pit. */
static fw_status recover_defect(fw_search *search, double sign, fw_stage **stage)
{
    double shortest = HUGE_VAL;
    do {
        const bool is_first = !*stage;
        shortest = next_waves(search, shortest);
        const bool is_last = shortest == search->shortest;
        FW_TRY(advance(search, shortest, is_last ? QUICK : ROUGH, stage));
        fw_descent *descent = &(*stage)->descent;
        descent->best.x[search->count] *= is_first ? sign : 1;
        descent->enough = is_last ? 0 : ROUGHLY;
        descent->most_trials = is_last ? LAST_TRIALS : EARLY_TRIALS;
        FW_TRY(fw_stage_descend(*stage));
    } while (shortest > search->shortest);
    return FURROW_OK;
}

static bool is_bounded(const fw_free_number *number)
{
    return isfinite(number->high - number->low);
}

/* Point `index` of Roberts's additive sequence, which fills a box evenly in any dimension. */
static void spread_start(const fw_search *search, size_t bounded, size_t index, double *x)
{
    double root = 2, stride = 1;
    for (int i = 0; i < 30; i++)
        root = fw_pow(1 + root, 1 / (double)(bounded + 1));
    for (size_t j = 0; j < search->count; j++) {
        const fw_free_number *number = search->numbers + j;
        if (!is_bounded(number))
            continue;
        stride /= root;
        const double turns = 0.5 + (double)index * stride;
        x[j] = number->low + (number->high - number->low) * (turns - floor(turns));
    }
}

/* Start again from the best of some points that are spread between the bounds. */
static fw_status start_elsewhere(fw_search *search, size_t bounded, fw_stage **stage)
{
    size_t best = 0;
    double lowest = HUGE_VAL;
    FW_TRY(advance(search, search->shortest, ROUGH, stage));
    fw_iterate *point = &(*stage)->descent.best;
    for (size_t i = 0; i < fw_smaller(STARTS_A_NUMBER * bounded, MOST_STARTS); i++) {
        spread_start(search, bounded, i, point->x);
        const fw_status status = fw_stage_look(*stage, false);
        FW_TRY(status == FURROW_BAD_INPUT ? FURROW_OK : status);
        if (status == FURROW_OK && point->squares < lowest) {
            lowest = point->squares;
            best = i;
        }
    }
    spread_start(search, bounded, best, point->x);
    FW_TRY(advance(search, search->shortest, QUICK, stage));
    return fw_stage_descend(*stage);
}

static bool may_be_false(const fw_search *search, const fw_iterate *point)
{
    if (!search->data->has_deviations)
        return fw_has_pattern(search->data, point);
    return point->squares > 2 * (double)search->data->count + 10 + 4 * point->error_squares;
}

/* Magnitudes hardly tell a faint bump from a faint pit. */
static bool has_phases(const fw_measurements *data)
{
    for (size_t i = 0; i < data->count; i++)
        if (data->items[i].measure == FW_RE)
            return true;
    return false;
}

/* If the minimum may be a false one, search once more and keep the better of the two. */
static fw_status try_again(fw_search *search, fw_stage **last)
{
    size_t bounded = 0;
    fw_stage *other = NULL;
    for (size_t j = 0; j < search->count; j++)
        bounded += is_bounded(search->numbers + j);
    if (!may_be_false(search, &(*last)->descent.best) ||
        (search->frees_defect ? has_phases(search->data) : bounded == 0))
        return FURROW_OK;
    const fw_status status = search->frees_defect ? recover_defect(search, -1, &other)
                                                  : start_elsewhere(search, bounded, &other);
    fw_stage *worse = other;
    if (status == FURROW_OK && other->descent.best.squares < (*last)->descent.best.squares) {
        worse = *last;
        *last = other;
    }
    fw_object_free(worse);
    return status == FURROW_BAD_INPUT ? FURROW_OK : status;
}

/* Errors of the model with a sum of squares e move no unknown by more than sqrt(e / variance) of
 * its deviation. The solver's estimates are some times its true errors, so 1 is enough. Returns 0
 * if the stage is accurate enough, and otherwise a power of ten. */
static double tolerance_needed(const fw_stage *stage)
{
    static const double finer[] = {1e-4, 1e-5, FINEST};
    const fw_iterate *best = &stage->descent.best;
    const fw_squares *problem = &stage->descent.problem;
    const double spread = best->squares / (double)problem->rows;
    const double excess = sqrt(best->error_squares / (problem->knows_noise ? 1 : spread));
    const double now = stage->pass.tolerance;
    size_t i = 0;
    while (i + 1 < sizeof finer / sizeof *finer && (finer[i] >= now || finer[i] * excess > now))
        i++;
    return excess > 1 && now > FINEST ? finer[i] : 0;
}

static fw_status refine(fw_search *search, double tolerance, fw_stage **last)
{
    FW_TRY(advance(search, search->shortest, tolerance, last));
    return fw_stage_descend(*last);
}

fw_status fw_search_run(fw_search *search, fw_stage **last)
{
    *last = NULL;
    FW_TRY(search->frees_defect ? recover_defect(search, 1, last) : refine(search, QUICK, last));
    FW_TRY(try_again(search, last));
    if (!isnan(search->tolerance))
        return search->tolerance < QUICK ? refine(search, search->tolerance, last) : FURROW_OK;
    while (tolerance_needed(*last) > 0)
        FW_TRY(refine(search, tolerance_needed(*last), last));
    return FURROW_OK;
}
