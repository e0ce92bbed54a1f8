#include "api/fit/outcome.h"

#include "api/case.h"
#include "api/fit/verdict.h"
#include "base/elementary.h"
#include "inverse/cholesky.h"
#include "io/text/symbols.h"

#include <string.h>

#define FEWEST_INTERVALS 200 /* between a defect's samples */
#define INTERVALS_A_TERM 8
#define ON_BOUND 1e-8 /* of the first guess: nearer than that, a layer is too thin to exist */
#define INSIDE 1e-12  /* of the range: a defect's expression is not evaluated at its ends */

static fw_status fill_numbers(fw_outcome *outcome, const fw_stage *last,
                              const fw_statistics *statistics)
{
    const fw_squares *problem = &last->descent.problem;
    const fw_iterate *best = &last->descent.best;
    const size_t n = last->search->count;
    furrow_fit_result *result = &outcome->result;
    const char **names = NULL;
    double *values = NULL;
    int *bounds = NULL;
    FW_NEW(&outcome->pool, names, n);
    FW_NEW(&outcome->pool, values, (n + 2) * n);
    FW_NEW(&outcome->pool, bounds, n);
    double *deviations = values + n, *correlations = deviations + n;
    for (size_t j = 0; j < n; j++) {
        names[j] = last->search->numbers[j].name;
        values[j] = best->x[j];
        deviations[j] = fw_deviation(problem, best, statistics, j);
        const double near = ON_BOUND * fabs(last->search->guesses[j]);
        bounds[j] = (values[j] >= problem->unknowns[j].high - near) -
                    (values[j] <= problem->unknowns[j].low + near);
        for (size_t k = 0; k < n; k++)
            correlations[j * n + k] = fw_correlation(problem, statistics, j, k);
    }
    result->unknowns = n;
    result->names = names;
    result->values = values;
    result->deviations = deviations;
    result->correlations = correlations;
    result->bounds = bounds;
    return FURROW_OK;
}

static fw_status fill_data(fw_outcome *outcome, const fw_stage *last)
{
    const fw_measurements *data = last->search->data;
    const size_t keys = data->key_count, settings = data->items[data->count - 1].settings + keys;
    const char **names = NULL;
    FW_NEW(&outcome->pool, names, keys);
    FW_NEW(&outcome->pool, outcome->settings, settings);
    FW_NEW(&outcome->pool, outcome->models, data->count);
    for (size_t k = 0; k < keys; k++) {
        fw_writer name = {.pool = &outcome->pool};
        const char *unit = data->keys[k].unit;
        FW_TRY(fw_print(&name, *unit ? "%s (%s)" : "%s%s", last->search->campaign.columns[k].name,
                        unit));
        names[k] = name.text;
    }
    for (size_t i = 0; i < settings; i++)
        outcome->settings[i] = data->settings[i].text;
    for (size_t i = 0; i < data->count; i++)
        outcome->models[i] =
            data->items[i].value + last->descent.best.residuals[i] * data->items[i].deviation;
    outcome->result.data = data->count;
    outcome->result.keys = keys;
    outcome->result.key_names = names;
    return FURROW_OK;
}

static fw_status set_values(const fw_stage *last, furrow_case *description)
{
    const fw_search *search = last->search;
    const double *x = last->descent.best.x;
    const size_t terms = last->descent.problem.terms;
    for (size_t j = 0; j < search->count; j++)
        FW_TRY(fw_case_set_number(description, search->names[j], x[j]));
    return terms ? fw_sines_write(&search->sines, terms, x + search->count, description)
                 : FURROW_OK;
}

static double height_deviation(const fw_stage *last, const fw_statistics *statistics, double x)
{
    const size_t n = last->descent.problem.count, terms = last->descent.problem.terms;
    const double *block = statistics->inverse + (n - terms) * (n + 1);
    double sines[FW_MOST_TERMS], sum = 0;
    for (size_t j = 0; j < terms; j++)
        sines[j] = fw_sine(&last->search->sines, j, x);
    for (size_t j = 0; j < terms; j++)
        sum += sines[j] * fw_dot(terms, block + j * n, sines);
    return sqrt(statistics->variance * fabs(sum));
}

static fw_status fill_defect(fw_outcome *outcome, const fw_stage *last,
                             const fw_statistics *statistics)
{
    const fw_sines *sines = &last->search->sines;
    const size_t intervals =
        fw_larger(FEWEST_INTERVALS, INTERVALS_A_TERM * last->descent.problem.terms);
    const double margin = INSIDE * (sines->to - sines->from);
    furrow_fit_result *result = &outcome->result;
    fw_settings *settings = fw_case_settings(result->fitted);
    double *x = NULL;
    result->samples = intervals + 1;
    FW_NEW(&outcome->pool, x, 3 * result->samples);
    double *heights = x + result->samples, *deviations = heights + result->samples;
    FW_TRY(fw_evaluate_key(settings, FW_KEY_DEFECT));
    for (size_t i = 0; i <= intervals; i++) {
        x[i] = (sines->from * (double)(intervals - i) + sines->to * (double)i) / (double)intervals;
        const double inside = fw_min(fw_max(x[i], sines->from + margin), sines->to - margin);
        const bool is_end = i == 0 || i == intervals;
        heights[i] =
            is_end && !sines->given ? 0 : fw_expression_value(&settings->value.expression, inside);
        deviations[i] = is_end ? 0 : height_deviation(last, statistics, x[i]);
    }
    result->x = x;
    result->heights = heights;
    result->height_deviations = deviations;
    return FURROW_OK;
}

/* Those of the first experiment, at the best values. */
static fw_status add_case_warnings(const fw_stage *last, const furrow_case *fitted,
                                   furrow_case **first, fw_writer *warnings)
{
    const char *text = NULL;
    FW_TRY(fw_experiment_case(&last->search->campaign, 0, fitted, warnings->pool->context, first));
    FW_TRY(furrow_case_text(*first, FURROW_TEXT_WARNINGS, &text));
    return fw_write(warnings, fw_span_of(text));
}

fw_status fw_outcome_fill(fw_outcome *outcome, const fw_stage *last, const furrow_case *description)
{
    const fw_search *search = last->search;
    const fw_squares *problem = &last->descent.problem;
    furrow_fit_result *result = &outcome->result;
    fw_writer warnings = {.pool = &outcome->pool};
    furrow_case *first = NULL;
    fw_statistics statistics;
    FW_TRY(fw_assess(&outcome->pool, problem, &last->descent.best, &statistics));
    FW_TRY(fill_numbers(outcome, last, &statistics));
    FW_TRY(fill_data(outcome, last));
    FW_TRY(furrow_case_copy(description, outcome->pool.context, &result->fitted));
    FW_TRY(fw_complete_case(&search->campaign, result->fitted));
    FW_TRY(set_values(last, result->fitted));
    if (search->frees_defect)
        FW_TRY(fill_defect(outcome, last, &statistics));
    const double spread = sqrt(last->descent.best.squares / (double)problem->rows);
    result->noise = problem->knows_noise ? (double)NAN : sqrt(statistics.variance);
    result->misfit = problem->knows_noise || spread == 0 ? spread : spread / result->noise;
    result->tolerance = fw_max(search->tolerance, last->pass.tolerance);
    result->steps = search->steps;
    result->solves = search->solves;
    fw_status status = add_case_warnings(last, result->fitted, &first, &warnings);
    furrow_case_free(first);
    FW_TRY(status);
    FW_TRY(fw_write_cautions(last, &statistics, result, &warnings));
    result->warnings = warnings.text;
    status = fw_judge_fit(last, &statistics, result);
    result->converged = status == FURROW_OK;
    return status;
}

void fw_outcome_free(fw_outcome *outcome)
{
    if (outcome)
        furrow_case_free(outcome->result.fitted);
    fw_object_free(outcome);
}
