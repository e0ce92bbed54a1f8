#include "bloch/adapt.h"

#include "base/elementary.h"
#include "bloch/answer.h"

static bool noise_dominates(const fw_answer *own)
{
    return own->solution->level->noise > own->estimate / 10;
}

/* Then an error relative to the group means nothing. Incident fields are of the order of 1. */
static bool is_zero(const fw_answer *own)
{
    return own->estimate > 0.1 && own->worst_size < 1e-11;
}

/* Whether a further level has no chance. */
static bool is_stuck(size_t index, const fw_answer *coarse, const fw_answer *fine, double tolerance)
{
    const fw_level *level = fine->solution->level;
    if (is_zero(coarse) && is_zero(fine))
        return true;
    if (index >= FW_LAST_DETAIL && level->noise > tolerance)
        return level->element.degree >= 12 || level->noise > 5 * tolerance;
    /* Early on, one level that gains nothing may be chance. */
    return index >= 4 && level->accuracy < 1e-12 && !(fine->estimate < coarse->estimate / 2);
}

/* Solve on a planned level, which moves the last answer to answers[0]. */
static fw_status step_to(fw_ladder *ladder, size_t index, const fw_problem *problem,
                         fw_answer *answers[2], fw_result *result)
{
    fw_level *level = ladder->levels[index];
    fw_answer_free(answers[0]);
    answers[0] = answers[1];
    answers[1] = NULL;
    if (ladder->frugal && answers[0]) {
        fw_object_free(answers[0]->solution);
        answers[0]->solution = NULL;
        for (size_t other = 0; other < FW_LEVELS; other++)
            if (other != index)
                fw_ladder_drop(ladder, other);
    }
    if (!level->tiles) {
        FW_TRY(fw_level_factorise(level, ladder->frugal));
        result->factorisations++;
    }
    return fw_answer_new(level, problem, answers + 1);
}

/* Go back a level, since rounding has made the last one worse. */
static fw_status step_back(fw_ladder *ladder, size_t index, const fw_problem *problem,
                           fw_answer *answers[2], fw_result *result)
{
    const fw_answer better = *answers[0];
    FW_TRY(fw_ladder_plan(ladder, index, problem));
    FW_TRY(step_to(ladder, index, problem, answers, result));
    answers[1]->worst = better.worst;
    answers[1]->worst_size = better.worst_size;
    answers[1]->estimate = better.estimate;
    return FURROW_OK;
}

/* Leaves the best answer in answers[1], or on a failure whatever there is in the two. */
static fw_status climb(fw_ladder *ladder, const fw_problem *problem, fw_answer *answers[2],
                       fw_result *result)
{
    FW_TRY(
        fw_ladder_plan(ladder, 1, problem)); /* always needed, so a refusal comes before any work */
    FW_TRY(fw_ladder_plan(ladder, 0, problem));
    FW_TRY(step_to(ladder, 0, problem, answers, result));
    for (size_t index = 1; index < FW_LEVELS; index++) {
        const fw_status planned = fw_ladder_plan(ladder, index, problem);
        if (planned == FURROW_BAD_INPUT)
            break; /* too many triangles */
        FW_TRY(planned);
        FW_TRY(step_to(ladder, index, problem, answers, result));
        fw_answer_estimate(answers[0], answers[1]);
        if (answers[1]->estimate <= problem->tolerance)
            break;
        if (is_stuck(index, answers[0], answers[1], problem->tolerance))
            return index > 1 && answers[1]->estimate > 2 * answers[0]->estimate
                       ? step_back(ladder, index - 1, problem, answers, result)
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

static fw_status verdict(fw_context *context, const fw_answer *best, double tolerance)
{
    static const char *const names[FW_GROUPS] = {"probes", "orders", "far field", "field"};
    if (best->estimate <= tolerance)
        return FURROW_OK;
    if (is_zero(best))
        return fw_fail(
            context, FURROW_NOT_CONVERGED,
            "every value of the %s is zero to within rounding, so no tolerance relative to "
            "the largest of them can be met",
            names[best->worst]);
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
    fw_answer *answers[2] = {NULL, NULL};
    *result = (fw_result){0};
    context->over_limit = false;
    fw_status status = fw_ladder_find(context, problem, ladder);
    if (status == FURROW_OK) {
        (*ladder)->frugal = (*ladder)->frugal || frugal;
        status = climb(*ladder, problem, answers, result);
    }
    fw_answer_free(answers[0]);
    if (status == FURROW_OK)
        status = fw_answer_publish(answers[1], result);
    if (status == FURROW_OK)
        return verdict(context, answers[1], problem->tolerance);
    fw_answer_free(answers[1]);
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
