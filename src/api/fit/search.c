#include "api/fit/search.h"

#include "api/case.h"
#include "base/elementary.h"
#include "io/text/names.h"
#include "io/text/symbols.h"

#include <string.h>

/* In wavelengths. A defect that is zero has no cells, and so no derivative. */
#define FAINT 1e-3
#define DEFECT_REACH 0.05 /* a tenth of a turn of the phase of a wave that comes back */

#define MOST_TRIALS 60
#define MANY_UNKNOWNS 6 /* their derivatives cost several solves */

static bool overlap(size_t slot, const char *name, size_t other, const char *other_name)
{
    if (slot == other)
        return slot != FW_KEY_MATERIAL || !strcmp(name, other_name);
    return slot < FW_KEY_COUNT && other < FW_KEY_COUNT && fw_alternatives(slot) & FW_KEY_BIT(other);
}

static fw_status check_number(const fw_search *search, const fw_settings *settings, size_t j)
{
    char name[FW_NAME_SIZE], other_name[FW_NAME_SIZE];
    size_t slot = 0, other = 0;
    FW_TRY(fw_settings_find(settings, fw_span_of(search->names[j]), false, name, &slot));
    for (size_t i = 0; i < j; i++) {
        FW_TRY(fw_settings_find(settings, fw_span_of(search->names[i]), false, other_name, &other));
        if (overlap(slot, name, other, other_name))
            return fw_fail(search->pool.context, FURROW_BAD_INPUT, "%s is freed twice", name);
    }
    for (size_t k = 0; k < search->data->key_count; k++) {
        const fw_bound_column *column = search->campaign.columns + k;
        if (overlap(slot, name, column->slot, column->name))
            return fw_fail(search->pool.context, FURROW_BAD_INPUT,
                           "%s:%zu: the column %s sets %s, so that cannot be free as well",
                           search->data->path, search->data->header_line, column->name, name);
    }
    return FURROW_OK;
}

static fw_status read_guesses(fw_search *search, furrow_case **first)
{
    FW_TRY(
        fw_experiment_case(&search->campaign, 0, search->description, search->pool.context, first));
    fw_settings *settings = fw_case_settings(*first);
    for (size_t j = 0; j < search->count; j++) {
        search->names[j] = search->numbers[j].name;
        FW_TRY(fw_case_number(*first, search->names[j], search->guesses + j));
        FW_TRY(check_number(search, settings, j));
    }
    FW_TRY(fw_evaluate_key(settings, FW_KEY_TOLERANCE));
    search->tolerance =
        fw_is_given(settings, FW_KEY_TOLERANCE) ? settings->value.numbers[0] : (double)NAN;
    for (size_t k = 0; k < search->data->key_count; k++) {
        const fw_bound_column *column = search->campaign.columns + k;
        search->tolerance = column->slot == FW_KEY_TOLERANCE ? 0 : search->tolerance;
        if (search->frees_defect && column->slot >= FW_KEY_DEFECT &&
            column->slot <= FW_KEY_DEFECT_RANGE)
            return fw_fail(search->pool.context, FURROW_BAD_INPUT,
                           "%s:%zu: the column %s sets the defect, so that cannot be free as well",
                           search->data->path, search->data->header_line, column->name);
    }
    return search->frees_defect ? fw_sines_place(*first, &search->sines) : FURROW_OK;
}

static fw_status count_unknowns(fw_search *search)
{
    const fw_measurements *data = search->data;
    const size_t fewest = search->count + (search->frees_defect ? FW_FEWEST_TERMS : 0);
    if (data->count < fewest)
        return fw_fail(
            search->pool.context, FURROW_BAD_INPUT,
            "%s:%zu: there are fewer data than unknowns: the file ends after %zu measured "
            "number%s, for %zu unknowns%s",
            data->path, data->items[data->count - 1].line, data->count, data->count == 1 ? "" : "s",
            fewest, search->frees_defect ? " with the fewest that a free defect has" : "");
    if (search->frees_defect)
        search->most_terms = fw_smaller(FW_MOST_TERMS, data->count - search->count);
    for (size_t j = 0; j < search->most_terms; j++)
        search->names[search->count + j] = search->sines.names[j];
    return FURROW_OK;
}

fw_status fw_search_begin(fw_search *search, const furrow_case *description)
{
    fw_context *context = search->pool.context;
    const char *paths = NULL;
    furrow_case *first = NULL;
    FW_TRY(furrow_case_copy(description, context, &search->description));
    /* Each copy then has the files. A fault is found again, when the data have had their say. */
    fw_status status = furrow_case_text(search->description, FURROW_TEXT_FILES, &paths);
    FW_TRY(status == FURROW_BAD_INPUT ? FURROW_OK : status);
    const fw_settings *settings = fw_case_settings(search->description);
    fw_key_set given = 0;
    bool has_function = false;
    for (size_t key = 0; key < FW_KEY_COUNT; key++) {
        given |= fw_is_given(settings, key) ? FW_KEY_BIT(key) : 0;
        has_function = has_function || settings->entries[key].function;
    }
    if (search->frees_defect)
        FW_TRY(fw_sines_start(&search->pool, search->description, &search->sines));
    FW_TRY(fw_campaign_new(&search->pool, search->data, search->description, &search->campaign));
    status = read_guesses(search, &first);
    furrow_case_free(first);
    FW_TRY(status);
    FW_TRY(count_unknowns(search));
    search->shortest = HUGE_VAL;
    for (size_t e = 0; e < search->campaign.count; e++) {
        search->longest = fw_max(search->longest, search->campaign.experiments[e].wavelength);
        search->shortest = fw_min(search->shortest, search->campaign.experiments[e].wavelength);
    }
    const bool has_defect =
        given & (FW_KEYS(DEFECT, DEFECT_RANGE) | FW_KEY_BIT(FW_KEY_DEFECT_BODY));
    return fw_lanes_new(context, &search->campaign, has_defect, has_function, &search->lanes);
}

void fw_search_free(fw_search *search)
{
    if (!search)
        return;
    fw_lanes_free(search->lanes);
    furrow_case_free(search->description);
    fw_object_free(search);
}

/* The unit of a number is not known, but it is most likely that of a length, or none. */
static bool starts_at_zero(const fw_search *search, size_t j)
{
    return fabs(search->guesses[j]) < 1e-3 * fw_min(search->shortest, 1);
}

double fw_typical_size(const fw_search *search, size_t j)
{
    return starts_at_zero(search, j) ? fw_max(search->shortest, 1) : fabs(search->guesses[j]);
}

static fw_status evaluate(void *user, fw_iterate *point, bool with_jacobian)
{
    fw_stage *stage = user;
    fw_search *search = stage->search;
    stage->pass.point = point;
    stage->pass.with_derivatives = with_jacobian;
    const fw_status status = fw_lanes_run(search->lanes, &stage->pass);
    for (size_t e = 0; e < search->campaign.count; e++)
        search->solves += search->campaign.experiments[e].wavelength >= stage->pass.shortest;
    if (status == FURROW_BAD_INPUT || status == FURROW_NOT_CONVERGED)
        memcpy(status == FURROW_BAD_INPUT ? stage->refusal : stage->kink,
               search->pool.context->message, FW_MESSAGE_SIZE);
    return status == FURROW_NOT_CONVERGED ? FURROW_OK : status;
}

static fw_status report(const fw_stage *stage)
{
    const fw_search *search = stage->search;
    const double misfit =
        sqrt(stage->descent.best.squares / (double)stage->descent.problem.used_rows);
    if (search->watch && search->watch(search->user, search->steps, misfit))
        return fw_fail(search->pool.context, FURROW_CANCELLED, "cancelled by the fit's callback");
    return FURROW_OK;
}

static fw_status stepped(void *user)
{
    const fw_stage *stage = user;
    stage->search->steps++;
    return report(stage);
}

static void place_unknowns(fw_stage *stage, const fw_stage *earlier)
{
    const fw_search *search = stage->search;
    const fw_squares *problem = &stage->descent.problem;
    double *x = stage->descent.best.x;
    for (size_t j = 0; j < search->count; j++) {
        const fw_free_number *number = search->numbers + j;
        const double reach = earlier ? earlier->descent.problem.unknowns[j].reach : 0;
        problem->unknowns[j] = (fw_unknown){number->low, number->high, reach, 0};
        x[j] = fw_min(fw_max(search->guesses[j], number->low), number->high);
    }
    for (size_t j = search->count; j < problem->count; j++) {
        const double wavelength = stage->pass.shortest;
        problem->unknowns[j] = (fw_unknown){-HUGE_VAL, HUGE_VAL, DEFECT_REACH * wavelength, 0};
        x[j] = j == search->count ? FAINT * wavelength : 0;
    }
    if (earlier)
        memcpy(x, earlier->descent.best.x, earlier->descent.problem.count * sizeof *x);
}

/* One from looser solves is good enough to steer by. */
static void inherit_jacobian(fw_stage *stage, const fw_stage *earlier)
{
    fw_descent *descent = &stage->descent;
    const fw_squares *problem = &descent->problem;
    descent->is_thrifty = problem->count >= MANY_UNKNOWNS;
    descent->is_stale = descent->is_thrifty && earlier && earlier->has_descended &&
                        earlier->pass.shortest == stage->pass.shortest &&
                        !earlier->descent.best.missing;
    if (descent->is_stale) {
        descent->drift = earlier->descent.drift;
        memcpy(descent->best.jacobian, earlier->descent.best.jacobian,
               problem->rows * problem->count * sizeof(double));
    }
}

fw_status fw_stage_new(fw_search *search, const fw_stage *earlier, double shortest,
                       double tolerance, fw_stage **stage)
{
    fw_stage *made = *stage = fw_object_new(search->pool.context, sizeof *made);
    FW_GOT(made);
    const size_t terms = fw_smaller(search->most_terms, fw_sines_needed(&search->sines, shortest));
    fw_squares *problem = &made->descent.problem;
    made->search = search;
    made->pass = (fw_pass){.campaign = &search->campaign,
                           .description = search->description,
                           .count = search->count + terms,
                           .names = search->names,
                           .shortest = shortest,
                           .tolerance = tolerance};
    made->descent = (fw_descent){
        .evaluate = evaluate, .stepped = stepped, .user = made, .most_trials = MOST_TRIALS};
    *problem = (fw_squares){.rows = search->data->count,
                            .count = made->pass.count,
                            .terms = terms,
                            .knows_noise = search->data->has_deviations};
    for (size_t e = 0; e < search->campaign.count; e++)
        if (search->campaign.experiments[e].wavelength >= shortest)
            problem->used_rows += search->campaign.experiments[e].count;
    FW_TRY(fw_squares_allocate(&made->pool, problem));
    FW_TRY(fw_iterate_new(&made->pool, problem, &made->descent.best));
    FW_TRY(fw_iterate_new(&made->pool, problem, &made->descent.trial));
    place_unknowns(made, earlier);
    inherit_jacobian(made, earlier);
    return terms ? fw_sines_write(&search->sines, terms, NULL, search->description) : FURROW_OK;
}

fw_status fw_stage_look(fw_stage *stage, bool with_jacobian)
{
    fw_descent *descent = &stage->descent;
    FW_TRY(evaluate(stage, &descent->best, with_jacobian));
    fw_summarise(&descent->problem, &descent->trial, &descent->best);
    return FURROW_OK;
}

/* A quarter of the number or of its bounds' span. From zero, no more than changes the model by a
 * tenth of the data. */
static double first_reach(const fw_stage *stage, size_t j)
{
    const fw_search *search = stage->search;
    const fw_squares *problem = &stage->descent.problem;
    const double span = problem->unknowns[j].high - problem->unknowns[j].low;
    const double size = fw_max(fw_typical_size(search, j), fabs(stage->descent.best.x[j]));
    const double reach = fw_min(size, span) / 4;
    double data = 0;
    for (size_t i = 0; i < search->data->count; i++)
        data = fw_hypot(data, search->data->items[i].value / search->data->items[i].deviation);
    const double telling = 0.1 * data / sqrt(stage->descent.best.normal[j * problem->count + j]);
    return starts_at_zero(search, j) && telling > 0 ? fw_min(telling, reach) : reach;
}

fw_status fw_stage_descend(fw_stage *stage)
{
    const fw_search *search = stage->search;
    const fw_squares *problem = &stage->descent.problem;
    const fw_iterate *best = &stage->descent.best;
    FW_TRY(fw_stage_look(stage, !stage->descent.is_stale));
    stage->has_descended = true;
    if (!isfinite(best->squares))
        return fw_fail(search->pool.context, FURROW_BAD_INPUT,
                       "%s: the residuals overflow; are the deviations in the data's unit?",
                       search->data->path);
    for (size_t j = 0; j < problem->count; j++) {
        if (search->steps == 0 && best->missing >= problem->used_rows &&
            best->normal[j * problem->count + j] == 0)
            return fw_fail(search->pool.context, FURROW_BAD_INPUT,
                           "%s; start the fit from other values", stage->kink);
        if (problem->unknowns[j].reach == 0)
            problem->unknowns[j].reach = first_reach(stage, j);
    }
    FW_TRY(report(stage));
    return fw_descend(&stage->descent);
}
