#include "adapt/adapt.h"

#include "adapt/estimate.h"
#include "base/elementary.h"
#include "scattering/resonance.h"

/* The last two levels that were solved, the coarser first. */
typedef struct ascent {
    fw_hierarchy *hierarchy;
    const fw_problem *problem;
    fw_outputs *outputs[2];
    fw_estimate estimates[2];
    size_t factorisations;
} ascent;

static bool is_worse(const ascent *state)
{
    return state->estimates[1].error > 2 * state->estimates[0].error;
}

/* Whether a further level has no chance. */
static bool is_stuck(const ascent *state, size_t level)
{
    const fw_estimate *coarse = state->estimates;
    const fw_estimate *fine = state->estimates + 1;
    const fw_discretisation *discrete = state->hierarchy->levels[level];
    const double tolerance = state->problem->tolerance;
    if ((coarse->cause == FW_ZERO && fine->cause == FW_ZERO) ||
        fine->lasting > (level > 1 ? 1 : 10) * tolerance)
        return true;
    if (level >= FW_LAST_DETAIL && fine->roughness > tolerance)
        return discrete->element.degree >= 12 || fine->roughness > 5 * tolerance;
    if (level < 2 || fine->error < coarse->error / 2 || fine->change < coarse->change / 2)
        return false;
    /* Early on, one level that gains nothing may be chance, unless its cause will stay. */
    if (fine->cause == coarse->cause &&
        (fine->cause == FW_ZONE_RULE || fine->cause == FW_ITERATION || fine->cause == FW_FAINT))
        return true;
    if (fine->cause == FW_ROUGHNESS && level > FW_LAST_DETAIL &&
        fine->roughness > coarse->roughness / 2)
        return true;
    /* With no cause in sight it takes two such levels in a row, or one that is worse. */
    return level >= 4 && discrete->plan.accuracy < 1e-12 &&
           (fine->cause != FW_ELEMENTS || coarse->ratio > 0.5 || is_worse(state));
}

/* That of level 0 counts only near a resonance. It waits for that, unless its solution must go. */
static fw_status find_detunings(ascent *state)
{
    fw_outputs *coarse = state->outputs[0], *fine = state->outputs[1];
    if (coarse || state->hierarchy->frugal)
        FW_TRY(fw_detuning(fine->solution, &fine->detuning));
    if (coarse && coarse->solution && coarse->detuning == 0 && fw_is_near_resonance(fine->detuning))
        FW_TRY(fw_detuning(coarse->solution, &coarse->detuning));
    return FURROW_OK;
}

/* Solve on a level that is meshed. */
static fw_status step_to(ascent *state, size_t level)
{
    fw_hierarchy *hierarchy = state->hierarchy;
    fw_discretisation *discrete = hierarchy->levels[level];
    fw_outputs_free(state->outputs[0]);
    state->outputs[0] = state->outputs[1];
    state->outputs[1] = NULL;
    state->estimates[0] = state->estimates[1];
    if (hierarchy->frugal && state->outputs[0]) {
        fw_object_free(state->outputs[0]->solution);
        state->outputs[0]->solution = NULL;
        for (size_t other = 0; other < FW_LEVELS; other++)
            if (other != level)
                fw_hierarchy_drop(hierarchy, other);
    }
    if (!discrete->factorised) {
        FW_TRY(fw_discretisation_factorise(discrete, hierarchy->frugal));
        state->factorisations++;
    }
    const double dimness = state->outputs[0] ? state->outputs[0]->dimness : 1;
    FW_TRY(fw_outputs_new(discrete, state->problem, dimness, state->outputs + 1));
    return find_detunings(state);
}

/* Go back a level, since rounding may have made the last one worse. Or else the last one was the
 * first to see an error, so their difference stays in the estimate. */
static fw_status step_back(ascent *state, size_t level)
{
    fw_estimate better = state->estimates[0];
    better.error = fw_max(better.error, state->estimates[1].change);
    if (better.cause == FW_ELEMENTS) { /* it would have gone on, but for the last one's cause */
        better.cause = state->estimates[1].cause;
        better.corner = state->estimates[1].corner;
    }
    FW_TRY(fw_hierarchy_mesh(state->hierarchy, level, state->problem));
    FW_TRY(step_to(state, level));
    state->estimates[1] = better;
    return FURROW_OK;
}

/* Leaves the best outputs last, or on a failure whatever there is in the two. */
static fw_status climb(ascent *state)
{
    fw_hierarchy *hierarchy = state->hierarchy;
    const fw_estimate *fine = state->estimates + 1;
    FW_TRY(fw_hierarchy_begin(hierarchy, state->problem));
    FW_TRY(step_to(state, 0));
    for (size_t level = 1; level < fw_level_count(&hierarchy->layout); level++) {
        const fw_status meshed = fw_hierarchy_mesh(hierarchy, level, state->problem);
        if (meshed == FURROW_BAD_INPUT)
            break; /* it cannot be meshed */
        FW_TRY(meshed);
        FW_TRY(step_to(state, level));
        FW_TRY(fw_outputs_weigh_rule(state->outputs[1]));
        state->estimates[1] =
            fw_estimate_error(&hierarchy->layout, state->outputs[0], state->outputs[1]);
        fw_extrapolate(state->estimates, state->estimates + 1);
        if (fine->error <= state->problem->tolerance)
            break;
        if (is_stuck(state, level))
            return level > 1 && fine->cause != FW_ZERO && is_worse(state)
                       ? step_back(state, level - 1)
                       : FURROW_OK;
    }
    return FURROW_OK;
}

static fw_status refuse_memory(fw_context *context, double needed)
{
    return fw_fail(context, FURROW_NO_MEMORY,
                   "the memory limit of %.4g MB is too low: this case needs about %.6g MB, or more "
                   "if it must be refined further",
                   (double)context->options.memory_limit / FW_MEGABYTE, ceil(needed / FW_MEGABYTE));
}

/* On a failure the hierarchy is dropped, since it may be half built. */
static fw_status attempt(fw_context *context, const fw_problem *problem, bool frugal,
                         fw_hierarchy **hierarchy, double *needed, fw_result *result)
{
    ascent state = {.problem = problem};
    *result = (fw_result){0};
    context->over_limit = false;
    fw_status status = fw_hierarchy_find(context, problem, hierarchy);
    if (status == FURROW_OK) {
        state.hierarchy = *hierarchy;
        state.hierarchy->frugal = state.hierarchy->frugal || frugal;
        status = climb(&state);
    }
    fw_outputs_free(state.outputs[0]);
    if (status == FURROW_OK)
        status = fw_outputs_publish(state.outputs[1], result);
    if (status == FURROW_OK) {
        result->error_estimate = state.estimates[1].error;
        result->factorisations = state.factorisations;
        return fw_verdict(context, problem, state.estimates + 1);
    }
    fw_outputs_free(state.outputs[1]);
    *needed = *hierarchy ? (*hierarchy)->needed : 0;
    fw_hierarchy_free(*hierarchy);
    *hierarchy = NULL;
    *result = (fw_result){0};
    return status;
}

fw_status fw_adapt(fw_context *context, const fw_problem *problem, fw_hierarchy **hierarchy,
                   fw_result *result)
{
    const double limit = (double)context->options.memory_limit;
    double needed = 0;
    fw_status status = attempt(context, problem, false, hierarchy, &needed, result);
    if (status == FURROW_NO_MEMORY && context->over_limit)
        status = attempt(context, problem, true, hierarchy, &needed, result);
    if (status == FURROW_NO_MEMORY && context->over_limit && needed > 0)
        return refuse_memory(context, fw_max(needed, 1.5 * limit * (needed <= limit)));
    return status;
}

void fw_adapt_shed(fw_hierarchy *hierarchy, const fw_result *result)
{
    const fw_outputs *outputs = result->state;
    for (size_t level = 0; level < FW_LEVELS; level++)
        if (hierarchy->levels[level] != outputs->solution->discrete)
            fw_hierarchy_drop(hierarchy, level);
}
