#include "bloch/adapt.h"

#include "base/elementary.h"
#include "bloch/footprint.h"
#include "bloch/solution.h"

#include <string.h>

#define SAMPLES 12 /* points that stand for the field when no probe does */

struct fw_ladder {
    fw_pool pool;
    fw_problem problem; /* of which only the surface, k, the boundary and the tolerance count */
    fw_layout layout;
    fw_level *levels[FW_LEVELS];
    bool frugal;   /* it holds one level at a time, to meet the memory limit */
    double needed; /* bytes, for the largest level so far, */
    double others; /* of which the context held this many before */
};

enum {
    PROBES,
    ORDERS,
    FAR_FIELD,
    FIELD,
    GROUPS
};

/* A solution with all that was asked of it. */
typedef struct answer {
    fw_pool pool;
    fw_solution *solution;
    size_t counts[GROUPS];
    fw_complex *values[GROUPS];
    fw_order *orders;
    size_t worst; /* group */
    double change, estimate;
} answer;

void fw_ladder_free(fw_ladder *ladder)
{
    for (size_t i = 0; ladder && i < FW_LEVELS; i++)
        fw_object_free(ladder->levels[i]);
    fw_object_free(ladder);
}

static bool fits(const fw_ladder *ladder, const fw_problem *problem, const fw_layout *layout)
{
    const fw_problem *own = &ladder->problem;
    return own->k == problem->k && own->neumann == problem->neumann &&
           own->tolerance == problem->tolerance && fw_layout_agrees(&ladder->layout, layout) &&
           fw_curve_equal(&own->surface.period, &problem->surface.period) &&
           fw_curve_equal(&own->surface.defect, &problem->surface.defect);
}

static fw_status find_ladder(fw_context *context, const fw_problem *problem, fw_ladder **ladder)
{
    fw_layout layout;
    fw_layout_heights(problem, &layout);
    if (*ladder && fits(*ladder, problem, &layout))
        return FURROW_OK;
    fw_ladder_free(*ladder);
    FW_GOT(*ladder = fw_object_new(context, sizeof **ladder));
    fw_problem *own = &(*ladder)->problem;
    own->k = problem->k;
    own->neumann = problem->neumann;
    own->tolerance = problem->tolerance;
    (*ladder)->layout = layout;
    (*ladder)->others = (double)context->held;
    FW_TRY(fw_curve_copy(&(*ladder)->pool, &problem->surface.period, &own->surface.period));
    FW_TRY(fw_curve_copy(&(*ladder)->pool, &problem->surface.defect, &own->surface.defect));
    return fw_layout_cells(context, &own->surface, &(*ladder)->layout);
}

static void release(void *state)
{
    answer *own = state;
    if (own)
        fw_object_free(own->solution);
    fw_object_free(own);
}

/* Irregular points over the defect's cells, or over cell 0, from the grooves to above the top. */
static void sample_points(const fw_problem *problem, const fw_layout *layout, fw_point *points)
{
    const double spacing = 1 / (double)layout->columns;
    for (size_t i = 0; i < SAMPLES; i++) {
        const double rise = 0.7548776662466927 * (double)(i + 1);
        const double x =
            layout->left + ((double)i + 0.4142) / SAMPLES * (double)fw_larger(layout->periods, 1);
        const double low = fw_surface_height(&problem->surface, true, x, NULL) + 0.2 * spacing;
        points[i] = (fw_point){x, low + (rise - floor(rise)) * (layout->top + 0.2 * spacing - low)};
    }
}

static fw_status read_out(const fw_problem *problem, answer *own)
{
    const fw_solution *solution = own->solution;
    FW_TRY(fw_solution_orders(&own->pool, solution, own->counts + ORDERS, &own->orders));
    own->counts[PROBES] = problem->probe_count;
    own->counts[FAR_FIELD] = problem->angle_count;
    const bool nothing_asked =
        !own->counts[PROBES] && !own->counts[ORDERS] && !own->counts[FAR_FIELD];
    own->counts[FIELD] = problem->check_field || nothing_asked ? SAMPLES : 0;
    for (size_t group = 0; group < GROUPS; group++)
        FW_NEW(&own->pool, own->values[group], own->counts[group]);
    for (size_t i = 0; i < own->counts[ORDERS]; i++)
        own->values[ORDERS][i] = own->orders[i].amplitude;
    fw_point points[SAMPLES];
    sample_points(problem, solution->level->layout, points);
    FW_TRY(fw_solution_field(solution, true, own->counts[FIELD], points, own->values[FIELD]));
    FW_TRY(fw_solution_field(solution, true, problem->probe_count, problem->probes,
                             own->values[PROBES]));
    for (size_t i = 0; i < problem->probe_count && !problem->neumann; i++)
        if (!fw_surface_clears(&problem->surface, true, problem->probes[i].x, problem->probes[i].z))
            own->values[PROBES][i] = fw_c(0, 0);
    return fw_solution_far_field(solution, problem->angle_count, problem->angles,
                                 own->values[FAR_FIELD]);
}

static fw_status refuse_memory(fw_context *context, double needed)
{
    return fw_fail(context, FURROW_NO_MEMORY,
                   "the memory limit of %.4g MB is too low: this case needs about %.6g MB, or more "
                   "if it must be refined further",
                   (double)context->options.memory_limit / FW_MEGABYTE, ceil(needed / FW_MEGABYTE));
}

/* Mesh a level, and see how it fits into the memory limit. */
static fw_status plan_level(fw_ladder *ladder, size_t index, const fw_problem *problem)
{
    fw_context *context = ladder->pool.context;
    const double limit = (double)context->options.memory_limit;
    if (ladder->levels[index])
        return FURROW_OK;
    FW_TRY(fw_progress(context, "meshing", 0));
    const fw_status status =
        fw_level_new(context, &ladder->problem, &ladder->layout, index, ladder->levels + index);
    if (status == FURROW_NO_MEMORY)
        ladder->needed = fw_max(ladder->needed, fw_rough_footprint(problem, &ladder->layout));
    FW_TRY(status);
    if (limit == 0)
        return FURROW_OK;
    const double footprint = fw_footprint(ladder->levels[index], problem);
    ladder->needed = fw_max(ladder->needed, ladder->others + footprint);
    ladder->frugal = ladder->frugal || ladder->needed > limit;
    context->over_limit = footprint / FW_FOOTPRINT_SLACK > limit;
    return context->over_limit ? FURROW_NO_MEMORY : FURROW_OK;
}

static fw_status solve_level(fw_ladder *ladder, size_t index, const fw_problem *problem,
                             answer **own, fw_result *result)
{
    FW_GOT(*own = fw_object_new(ladder->pool.context, sizeof **own));
    FW_TRY(plan_level(ladder, index, problem));
    fw_level *level = ladder->levels[index];
    if (!level->tiles) {
        FW_TRY(fw_level_factorise(level, ladder->frugal));
        result->factorisations++;
    }
    FW_TRY(fw_solution_new(level, problem, &(*own)->solution));
    return read_out(problem, *own);
}

/* The largest change in a group relative to its largest value; infinite if any is not finite. */
static double group_change(size_t count, const fw_complex *coarse, const fw_complex *fine)
{
    double change = 0;
    double size = 0;
    for (size_t i = 0; i < count; i++) {
        const double difference = fw_cabs(fw_csub(coarse[i], fine[i]));
        if (!(difference < HUGE_VAL))
            return HUGE_VAL;
        change = fw_max(change, difference);
        size = fw_max(size, fw_cabs(fine[i]));
    }
    return change > 0 ? change / size : 0;
}

/* What two levels could agree on and both get wrong is added to their difference. */
static void estimate(const answer *coarse, answer *fine)
{
    const fw_solution *solution = fine->solution;
    for (size_t group = 0; group < GROUPS; group++) {
        const double change =
            group_change(fine->counts[group], coarse->values[group], fine->values[group]);
        if (change > fine->change) {
            fine->change = change;
            fine->worst = group;
        }
    }
    fine->estimate = fine->change + solution->level->noise + solution->level->rule.error +
                     solution->iteration.residual;
    for (size_t i = 0; i < solution->spectrum_count; i++)
        fine->estimate += solution->spectra[i].error;
    if (!(fine->estimate < HUGE_VAL))
        fine->estimate = HUGE_VAL;
}

static bool noise_dominates(const answer *own)
{
    return own->solution->level->noise > own->estimate / 10;
}

/* Whether a further level has no chance. */
static bool is_stuck(size_t index, const answer *coarse, const answer *fine, double tolerance)
{
    const fw_level *level = fine->solution->level;
    if (index >= FW_LAST_DETAIL && level->noise > tolerance)
        return level->element.degree >= 12 || level->noise > 5 * tolerance;
    return level->accuracy < 1e-12 && coarse->estimate > 0 &&
           !(fine->estimate < coarse->estimate / 2);
}

/* Leaves the best answer in answers[1], or on a failure whatever there is in the two. */
static fw_status climb(fw_ladder *ladder, const fw_problem *problem, answer *answers[2],
                       fw_result *result)
{
    FW_TRY(plan_level(ladder, 1, problem)); /* always needed, so a refusal comes before any work */
    for (size_t index = 0; index < FW_LEVELS; index++) {
        release(answers[0]);
        answers[0] = answers[1];
        answers[1] = NULL;
        if (ladder->frugal && index > 0) {
            fw_object_free(answers[0]->solution);
            fw_object_free(ladder->levels[index - 1]);
            answers[0]->solution = NULL;
            ladder->levels[index - 1] = NULL;
        }
        FW_TRY(solve_level(ladder, index, problem, answers + 1, result));
        if (index == 0)
            continue;
        estimate(answers[0], answers[1]);
        if (answers[1]->estimate <= problem->tolerance ||
            is_stuck(index, answers[0], answers[1], problem->tolerance))
            break;
    }
    return FURROW_OK;
}

static fw_status field(void *state, size_t count, const fw_point *points, fw_complex *values)
{
    return fw_solution_field(((const answer *)state)->solution, true, count, points, values);
}

static fw_status grid(void *state, size_t nx, const double *x, size_t nz, const double *z,
                      fw_complex *values)
{
    return fw_solution_grid(((const answer *)state)->solution, nx, x, nz, z, values);
}

static fw_status far_field(void *state, size_t count, const double *angles, fw_complex *values)
{
    return fw_solution_far_field(((const answer *)state)->solution, count, angles, values);
}

static fw_status publish(answer *best, fw_result *result)
{
    static const fw_result_methods methods = {field, grid, far_field, release};
    const fw_solution *solution = best->solution;
    const fw_level *level = solution->level;
    result->methods = &methods;
    result->state = best;
    result->probes = best->values[PROBES];
    result->far_field = best->values[FAR_FIELD];
    result->order_count = best->counts[ORDERS];
    result->orders = best->orders;
    result->mesh = &level->stretches[level->layout->periods > 0].mesh;
    result->top = level->layout->top;
    result->error_estimate = best->estimate;
    result->residual = solution->iteration.residual;
    result->unknowns = level->unknowns;
    result->degree = level->element.degree;
    result->iterations = solution->iteration.iterations;
    result->bloch_points = solution->periodic != NULL;
    for (size_t i = 0; i < solution->spectrum_count; i++)
        result->bloch_points = fw_larger(result->bloch_points,
                                         2 * solution->spectra[i].count * level->rule.basis.count);
    return fw_solution_balance(solution, result);
}

static fw_status verdict(fw_context *context, const answer *best, double tolerance)
{
    static const char *const names[GROUPS] = {"probes", "orders", "far field", "field"};
    if (best->estimate <= tolerance)
        return FURROW_OK;
    const double reachable = fw_pow(10, ceil(fw_log10(1.3 * best->estimate)));
    if (noise_dominates(best) && reachable > 0.05)
        return fw_fail(
            context, FURROW_NOT_CONVERGED,
            "no tolerance is reachable: the surface is so rough or noisy that the estimated "
            "error is %.2g of the largest value; smooth the profile or use fewer samples",
            best->estimate);
    if (noise_dominates(best))
        return fw_fail(
            context, FURROW_NOT_CONVERGED,
            "the tolerance %g was not reached because the surface is too rough or noisy; "
            "a tolerance of %g is reachable",
            tolerance, reachable);
    return fw_fail(context, FURROW_NOT_CONVERGED,
                   "the tolerance %g was not reached: the estimated error of the %s is %.2g of the "
                   "largest value",
                   tolerance, names[best->worst], best->estimate);
}

/* On a failure the ladder is dropped, since it may be half built. */
static fw_status attempt(fw_context *context, const fw_problem *problem, bool frugal,
                         fw_ladder **ladder, double *needed, fw_result *result)
{
    answer *answers[2] = {NULL, NULL};
    *result = (fw_result){0};
    context->over_limit = false;
    fw_status status = find_ladder(context, problem, ladder);
    if (status == FURROW_OK) {
        (*ladder)->frugal = (*ladder)->frugal || frugal;
        status = climb(*ladder, problem, answers, result);
    }
    release(answers[0]);
    if (status == FURROW_OK)
        status = publish(answers[1], result);
    if (status == FURROW_OK)
        return verdict(context, answers[1], problem->tolerance);
    release(answers[1]);
    *needed = *ladder ? (*ladder)->needed : 0;
    fw_ladder_free(*ladder);
    *ladder = NULL;
    *result = (fw_result){0};
    return status;
}

fw_status fw_adapt(fw_context *context, const fw_problem *problem, fw_ladder **ladder,
                   fw_result *result)
{
    const double limit = (double)context->options.memory_limit;
    double needed = 0;
    fw_status status = attempt(context, problem, false, ladder, &needed, result);
    if (status == FURROW_NO_MEMORY && context->over_limit)
        status = attempt(context, problem, true, ladder, &needed, result);
    if (status == FURROW_NO_MEMORY && context->over_limit && needed > 0)
        return refuse_memory(context, fw_max(needed, 1.5 * limit * (needed <= limit)));
    return status;
}
