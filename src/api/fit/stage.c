#include "api/fit/stage.h"

#include "base/elementary.h"

#include <string.h>

/* In wavelengths. A defect that is zero has no cells, and so no derivative. */
#define FAINT 1e-3
#define DEFECT_REACH 0.05 /* a tenth of a turn of the phase of a wave that comes back */

#define MOST_TRIALS 60
#define MANY_UNKNOWNS 6 /* their derivatives cost several solves */

/* In typical sizes of a number. */
#define FLAT 1e4 /* a change that it would take to matter */
#define NUDGE 0.02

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
    made->follows_descent = earlier && earlier->has_descended;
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

/* The change of a number that changes the model by as much as the data, to first order. */
static double telling_change(const fw_stage *stage, size_t j)
{
    const fw_measurements *data = stage->search->data;
    double size = 0;
    for (size_t i = 0; i < data->count; i++)
        size = fw_hypot(size, data->items[i].value / data->items[i].deviation);
    return size / sqrt(stage->descent.best.normal[j * stage->descent.problem.count + j]);
}

/* A quarter of the number or of its bounds' span. From zero, no more than changes the model by a
 * tenth. */
static double first_reach(const fw_stage *stage, size_t j)
{
    const fw_search *search = stage->search;
    const double span = search->numbers[j].high - search->numbers[j].low;
    const double size = fw_max(fw_typical_size(search, j), fabs(stage->descent.best.x[j]));
    const double reach = fw_min(size, span) / 4, telling = telling_change(stage, j) / 10;
    return fw_starts_at_zero(search, j) && telling > 0 ? fw_min(telling, reach) : reach;
}

static bool is_flat(const fw_stage *stage, size_t j)
{
    return !(telling_change(stage, j) < FLAT * fw_typical_size(stage->search, j));
}

/* At a depth or a thickness of zero the derivatives often vanish or do not exist, so start a little
 * way off. A number that matters no more there goes back. */
static fw_status leave_flat_start(fw_stage *stage)
{
    const fw_search *search = stage->search;
    double *x = stage->descent.best.x, start[FW_MOST_FREE] = {0};
    bool moved = false;
    for (size_t j = 0; j < search->count; j++) {
        const fw_free_number *number = search->numbers + j;
        const double size =
            fw_starts_at_zero(search, j) ? fw_min(search->shortest, 1) : fabs(search->guesses[j]);
        const double nudge = NUDGE * fw_min(size, number->high - number->low);
        start[j] = x[j];
        if (is_flat(stage, j))
            x[j] += x[j] + nudge <= number->high ? nudge : -nudge;
        moved = moved || x[j] != start[j];
    }
    if (!moved)
        return FURROW_OK;
    const fw_status status = fw_stage_look(stage, true);
    FW_TRY(status == FURROW_BAD_INPUT ? FURROW_OK : status);
    moved = false;
    for (size_t j = 0; j < search->count; j++)
        if (x[j] != start[j] && (status != FURROW_OK || is_flat(stage, j))) {
            x[j] = start[j];
            moved = true;
        }
    return moved ? fw_stage_look(stage, true) : FURROW_OK;
}

static fw_status begin_search(fw_stage *stage)
{
    const fw_search *search = stage->search;
    const fw_squares *problem = &stage->descent.problem;
    const fw_iterate *best = &stage->descent.best;
    if (!isfinite(best->squares))
        return fw_fail(search->pool.context, FURROW_BAD_INPUT,
                       "%s: the residuals overflow; are the deviations in the data's unit?",
                       search->data->path);
    FW_TRY(leave_flat_start(stage));
    for (size_t j = 0; j < problem->count; j++)
        if (*stage->kink && best->missing >= problem->used_rows &&
            best->normal[j * problem->count + j] == 0)
            return fw_fail(search->pool.context, FURROW_BAD_INPUT,
                           "%s; start the fit from other values", stage->kink);
    for (size_t j = 0; j < search->count; j++)
        problem->unknowns[j].reach = first_reach(stage, j);
    return FURROW_OK;
}

fw_status fw_stage_descend(fw_stage *stage)
{
    FW_TRY(fw_stage_look(stage, !stage->descent.is_stale));
    if (!stage->follows_descent)
        FW_TRY(begin_search(stage));
    stage->has_descended = true;
    FW_TRY(report(stage));
    return fw_descend(&stage->descent);
}
