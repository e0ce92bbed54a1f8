#include "api/fit/verdict.h"

#include "api/fit/pattern.h"
#include "base/elementary.h"

#define FAR_ABOVE 2.   /* a misfit that fails, if it is beyond chance too */
#define CONFOUNDED 500 /* inflation of a variance; that of a pair with a correlation of 0.999 */

/* The unknown that is most like number j. It may be a term of the defect. */
static size_t partner_of(const fw_squares *problem, const fw_statistics *statistics, size_t j)
{
    size_t partner = j;
    double most = -1;
    for (size_t k = 0; k < problem->count; k++) {
        const double likeness = fabs(fw_correlation(problem, statistics, j, k));
        if (k != j && likeness > most) {
            most = likeness;
            partner = k;
        }
    }
    return partner;
}

static fw_status doubt_number(const fw_stage *last, const fw_statistics *statistics,
                              const furrow_fit_result *result, size_t j, fw_writer *lines)
{
    const fw_search *search = last->search;
    const fw_squares *problem = &last->descent.problem;
    const fw_iterate *best = &last->descent.best;
    const fw_free_number *number = search->numbers + j;
    const double size = fw_max(fw_typical_size(search, j), fabs(result->values[j]));
    const size_t k = partner_of(problem, statistics, j);
    if (search->guesses[j] < number->low || search->guesses[j] > number->high)
        FW_TRY(fw_print(lines, "the case has %s = %g, outside its bounds; the fit began at one\n",
                        number->name, search->guesses[j]));
    if (result->bounds[j])
        FW_TRY(fw_print(lines,
                        "%s ends on its %s bound, %.12g; the best value may lie beyond, and the "
                        "deviations take no account of the bound\n",
                        number->name, result->bounds[j] > 0 ? "upper" : "lower",
                        result->bounds[j] > 0 ? number->high : number->low));
    if (fw_inflation(problem, best, statistics, j) > CONFOUNDED) {
        if (k < j && partner_of(problem, statistics, k) == j &&
            fw_inflation(problem, best, statistics, k) > CONFOUNDED)
            return FURROW_OK; /* it has been said */
        return fw_print(lines,
                        "the data cannot tell %s and %s apart: their correlation is %.5g; fix one, "
                        "or add data of another kind\n",
                        number->name, k < search->count ? search->names[k] : "the defect",
                        fw_correlation(problem, statistics, j, k));
    }
    if (result->deviations[j] > fw_min(size, number->high - number->low))
        return fw_print(lines, "the data do not determine %s: near %.6g they %s on it\n",
                        number->name, result->values[j],
                        isinf(result->deviations[j]) ? "do not depend" : "hardly depend");
    return FURROW_OK;
}

static bool fails_to_fit(const fw_statistics *statistics, const furrow_fit_result *result)
{
    return statistics->excessive && result->misfit > FAR_ABOVE;
}

static fw_status doubt_residuals(const fw_stage *last, const fw_statistics *statistics,
                                 const furrow_fit_result *result, fw_writer *lines)
{
    const fw_measurements *data = last->search->data;
    const fw_iterate *best = &last->descent.best;
    const double error = sqrt(best->error_squares / (double)data->count);
    if (statistics->excessive && !fails_to_fit(statistics, result))
        FW_TRY(fw_print(lines,
                        "the misfit of %.3g is more than chance explains, so the results' "
                        "deviations are widened to match\n",
                        result->misfit));
    if (!data->has_deviations && fw_has_pattern(data, best))
        FW_TRY(fw_print(lines,
                        "the model may not fit: the residuals do not look like noise, and the "
                        "results' deviations are then too small\n"));
    if (isnan(statistics->variance))
        FW_TRY(fw_print(lines, "the deviations are unknown: the data give none, and are too few to "
                               "estimate the noise\n"));
    if (data->has_deviations && error > 0.5)
        FW_TRY(fw_print(lines,
                        "the solver's error may reach %.2g times the data's deviations; ask for a "
                        "tolerance below %g\n",
                        error, result->tolerance));
    return FURROW_OK;
}

fw_status fw_write_cautions(const fw_stage *last, const fw_statistics *statistics,
                            const furrow_fit_result *result, fw_writer *lines)
{
    const fw_search *search = last->search;
    const fw_measurements *data = search->data;
    const size_t terms = last->descent.problem.terms;
    if (data->skipped)
        FW_TRY(fw_print(lines, "%s:%zu: nothing was measured in %zu row%s, from this one on\n",
                        data->path, data->first_skipped, data->skipped,
                        data->skipped == 1 ? "" : "s"));
    for (size_t j = 0; j < search->count; j++)
        FW_TRY(doubt_number(last, statistics, result, j, lines));
    if (terms == FW_MOST_TERMS && fw_sines_needed(&search->sines, search->shortest) > terms)
        FW_TRY(fw_print(lines,
                        "the defect has the limit of %d terms, too few for all the detail that the "
                        "waves see; narrow defect_range\n",
                        FW_MOST_TERMS));
    if (last->descent.best.missing && *last->kink)
        FW_TRY(fw_print(lines, "%s; the deviations are uncertain for it\n", last->kink));
    return doubt_residuals(last, statistics, result, lines);
}

fw_status fw_judge_fit(const fw_stage *last, const fw_statistics *statistics,
                       const furrow_fit_result *result)
{
    fw_context *context = last->pool.context;
    const fw_measurements *data = last->search->data;
    const double *residuals = last->descent.best.residuals;
    size_t worst = 0;
    for (size_t i = 0; i < data->count; i++)
        worst = fabs(residuals[i]) > fabs(residuals[worst]) ? i : worst;
    if (last->descent.ending == FW_BLOCKED)
        return fw_fail(context, FURROW_NOT_CONVERGED,
                       "the search did not settle: it leads to values that the case refuses, so "
                       "give bounds (%s)",
                       last->refusal);
    if (fails_to_fit(statistics, result))
        return fw_fail(
            context, FURROW_NOT_CONVERGED,
            "the model does not fit the data: the misfit is %.3g, not about 1, and line "
            "%zu is %.3g deviations off; check the case and the deviations, or start from "
            "other values",
            result->misfit, data->items[worst].line, fabs(residuals[worst]));
    if (last->descent.ending == FW_SETTLED)
        return FURROW_OK;
    return fw_fail(context, FURROW_NOT_CONVERGED, "the search did not settle: %s",
                   last->descent.ending == FW_STALLED
                       ? "the misfit has a kink or a jump here, and no step lowers it"
                       : "it ran out of steps; start again from its values, or free fewer");
}
