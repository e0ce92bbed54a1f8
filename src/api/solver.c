/* Solving, and reading the numbers that a case asked for. */
#include "api/solver.h"

#include "api/case.h"
#include "api/refusal.h"
#include "base/elementary.h"
#include "paper/method.h"
#include "problem/variant.h"

#include <float.h>
#include <string.h>

#define LEAST_TOLERANCE 1e-10 /* as in a case */

/* Where the first release's structs end. */
#define OLDEST_SUMMARY (offsetof(furrow_summary, source_z) + sizeof(double))
#define OLDEST_ITEM (offsetof(furrow_item, order) + sizeof(long))

furrow_status furrow_solver_new(furrow_context *context, furrow_solver **solver)
{
    if (solver)
        *solver = NULL;
    if (!context)
        return FURROW_BAD_INPUT;
    if (!solver)
        return fw_fail(context, FURROW_BAD_INPUT, "furrow_solver_new: an argument is NULL");
    FW_GOT(*solver = fw_object_new(context, sizeof **solver));
    (*solver)->derived.context = context;
    return FURROW_OK;
}

static void drop_result(fw_run *run)
{
    fw_derivation_free(run->derivation);
    run->derivation = NULL;
    if (run->result.methods)
        run->result.methods->release(run->result.state);
    run->result = (fw_result){0};
}

static void drop_hierarchy(fw_run *run)
{
    fw_hierarchy_free(run->hierarchy);
    run->hierarchy = NULL;
}

void fw_drop_derivatives(furrow_solver *solver)
{
    solver->has_derivatives = false;
    fw_pool_clear(&solver->derived);
}

static void drop_results(furrow_solver *solver)
{
    fw_drop_derivatives(solver);
    for (size_t i = 0; i < FW_POLARISATIONS; i++) {
        drop_result(solver->runs + i);
        drop_result(solver->perfect + i);
        drop_hierarchy(solver->perfect + i);
    }
    solver->run_count = 0;
    fw_pool_clear(&solver->pool);
}

void furrow_solver_free(furrow_solver *solver)
{
    if (!solver)
        return;
    drop_results(solver);
    for (size_t i = 0; i < FW_POLARISATIONS; i++)
        drop_hierarchy(solver->runs + i);
    fw_object_free(solver);
}

fw_status fw_run_solve(fw_context *context, fw_run *run)
{
    fw_result result = {0};
    if (run->problem.paper)
        drop_hierarchy(run);
    const fw_status status = run->problem.paper
                                 ? fw_paper_solve(context, &run->problem, &result)
                                 : fw_adapt(context, &run->problem, &run->hierarchy, &result);
    run->converged = status == FURROW_OK;
    if (status == FURROW_OK || status == FURROW_NOT_CONVERGED)
        run->result = result;
    return status;
}

static fw_status make_problems(furrow_solver *solver, const fw_problem *problem)
{
    fw_pool *pool = &solver->pool;
    fw_problem *first = &solver->runs->problem;
    solver->regrouped = fw_periods_per_cell(problem);
    FW_TRY(fw_problem_copy(pool, problem, &solver->problem));
    *first = solver->problem;
    if (solver->regrouped > 1)
        FW_TRY(fw_problem_regroup(pool, problem, solver->regrouped, first));
    if (problem->unpolarised)
        return fw_problem_tm(pool, first, &solver->runs[1].problem);
    drop_hierarchy(solver->runs + 1);
    return FURROW_OK;
}

/* A miss of the tolerance in one polarisation keeps its message while the other is solved. */
static fw_status solve_each(furrow_solver *solver, size_t count)
{
    fw_context *context = solver->pool.context;
    fw_status verdict = FURROW_OK;
    char message[FW_MESSAGE_SIZE];
    for (size_t i = 0; i < count; i++) {
        const fw_status status = fw_run_solve(context, solver->runs + i);
        FW_TRY(status == FURROW_NOT_CONVERGED ? FURROW_OK : status);
        if (status != FURROW_OK) {
            verdict = status;
            memcpy(message, context->message, sizeof message);
        }
        /* The other polarisation may need several times as much. */
        const size_t limit = context->options.memory_limit;
        if (i + 1 < count && limit && context->held > limit / 4)
            fw_adapt_shed(solver->runs[i].hierarchy, &solver->runs[i].result);
    }
    return verdict == FURROW_OK ? verdict : fw_fail(context, verdict, "%s", message);
}

/* A detector's power has a sign. By this factor the two polarisations' are larger than their mean,
 * and so is its relative error. */
static double cancellation(const furrow_solver *solver)
{
    const fw_rows *te = solver->runs[0].result.groups + FURROW_DETECTORS;
    const fw_rows *tm = solver->runs[1].result.groups + FURROW_DETECTORS;
    double gross = 0, net = 0;
    for (size_t i = 0; i < te->count; i++) {
        gross = fw_max(gross, fabs(te->items[i].power) + fabs(tm->items[i].power));
        net = fw_max(net, fabs(te->items[i].power + tm->items[i].power));
    }
    return gross > 0 ? gross / fw_max(net, DBL_EPSILON * gross) : 1;
}

static double worse_estimate(const furrow_solver *solver)
{
    return fw_max(solver->runs[0].result.error_estimate, solver->runs[1].result.error_estimate);
}

/* Both polarisations have met the tolerance. Make their mean meet it too. */
static fw_status settle_mean(furrow_solver *solver)
{
    const double tolerance = solver->problem.tolerance, first = cancellation(solver);
    if (first * worse_estimate(solver) > tolerance) {
        for (fw_run *run = solver->runs; run < solver->runs + FW_POLARISATIONS; run++) {
            drop_result(run);
            run->problem.tolerance = fw_max(tolerance / (2 * first), LEAST_TOLERANCE);
        }
        const fw_status status = solve_each(solver, FW_POLARISATIONS);
        FW_TRY(status == FURROW_NOT_CONVERGED ? FURROW_OK : status);
    }
    const double factor = cancellation(solver);
    for (fw_run *run = solver->runs; run < solver->runs + FW_POLARISATIONS; run++) {
        run->problem.tolerance = tolerance;
        run->result.error_estimate *= factor;
        run->converged = run->result.error_estimate <= tolerance;
    }
    if (worse_estimate(solver) <= tolerance)
        return FURROW_OK;
    return fw_fail(solver->pool.context, FURROW_NOT_CONVERGED,
                   "the tolerance %g was not reached: the estimated error of the detectors is %.2g "
                   "of the largest value, because TE and TM nearly cancel",
                   tolerance, worse_estimate(solver));
}

static fw_status solve_runs(furrow_solver *solver, const fw_problem *problem)
{
    const size_t count = problem->unpolarised ? FW_POLARISATIONS : 1;
    FW_TRY(make_problems(solver, problem));
    fw_status verdict = solve_each(solver, count);
    if (verdict == FURROW_OK && problem->unpolarised)
        verdict = settle_mean(solver);
    FW_TRY(verdict == FURROW_NOT_CONVERGED ? FURROW_OK : verdict);
    solver->run_count = count;
    FW_TRY(fw_gather_rows(solver));
    return verdict;
}

furrow_status furrow_solve(furrow_solver *solver, furrow_case *description)
{
    if (!solver)
        return FURROW_BAD_INPUT;
    fw_context *context = solver->pool.context;
    drop_results(solver);
    if (!description || fw_case_context(description) != context)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "furrow_solve: the case is NULL, or belongs to another context");
    const fw_problem *problem = NULL;
    FW_TRY(fw_case_problem(description, &problem));
    const fw_status status = solve_runs(solver, problem);
    if (status != FURROW_OK && status != FURROW_NOT_CONVERGED)
        drop_results(solver);
    return fw_blame_refusal(description, status);
}

fw_status fw_solver_ready(const furrow_solver *solver, const char *function, bool arguments)
{
    if (!solver)
        return FURROW_BAD_INPUT;
    if (!solver->run_count)
        return fw_fail(solver->pool.context, FURROW_BAD_INPUT, "%s: the solver holds no result",
                       function);
    if (!arguments)
        return fw_fail(
            solver->pool.context, FURROW_BAD_INPUT,
            "%s: an argument is NULL, not finite or out of range, or a struct's size is not set",
            function);
    return FURROW_OK;
}

static void describe_scene(const fw_problem *problem, furrow_summary *summary)
{
    const double unit = problem->period;
    const fw_survey *survey = &problem->survey;
    fw_surface_range(&problem->scene.surface, true, &summary->lowest, &summary->highest);
    summary->lowest *= unit;
    summary->highest *= unit;
    summary->period = unit;
    summary->wavelength = 2 * FW_PI / problem->scene.k * unit;
    summary->has_defect = survey->has_defect;
    summary->defect_from = survey->has_defect ? unit * survey->defect_from : 0;
    summary->defect_to = survey->has_defect ? unit * survey->defect_to : 0;
    summary->incident = problem->incident.kind;
    summary->source_x = unit * problem->incident.origin.x;
    summary->source_z = unit * problem->incident.origin.z;
}

static double worse(double one, double other)
{
    return one > other ? one : other;
}

/* Of two polarisations the summary has the worse or the larger, and the mean guided share. */
static void describe_run(const fw_run *run, double share, furrow_summary *summary)
{
    const fw_result *result = &run->result;
    summary->converged = summary->converged && run->converged;
    summary->error_estimate = worse(summary->error_estimate, result->error_estimate);
    summary->energy_balance = worse(summary->energy_balance, result->energy_balance);
    summary->guided_share += share * result->guided_share;
    summary->residual = worse(summary->residual, result->residual);
    summary->unknowns = fw_larger(summary->unknowns, result->unknowns);
    summary->degree = fw_larger(summary->degree, result->degree);
    summary->bloch_points = fw_larger(summary->bloch_points, result->bloch_points);
    summary->iterations = fw_larger(summary->iterations, result->iterations);
    summary->factorisations += result->factorisations;
    summary->top = result->top * run->problem.period;
}

furrow_status furrow_get_summary(const furrow_solver *solver, furrow_summary *summary)
{
    FW_TRY(fw_solver_ready(solver, __func__,
                           summary && summary->size >= OLDEST_SUMMARY &&
                               summary->size <= sizeof *summary));
    furrow_summary full = {.size = summary->size,
                           .converged = true,
                           .paper = solver->problem.paper,
                           .tolerance = solver->problem.tolerance,
                           .probes = solver->groups[FURROW_PROBES].count,
                           .orders = solver->groups[FURROW_ORDERS].count,
                           .angles = solver->groups[FURROW_FAR_FIELD].count};
    for (size_t i = 0; i < solver->run_count; i++)
        describe_run(solver->runs + i, 1 / (double)solver->run_count, &full);
    describe_scene(&solver->problem, &full);
    memcpy(summary, &full, full.size);
    return FURROW_OK;
}

size_t furrow_count(const furrow_solver *solver, furrow_group group)
{
    return solver && solver->run_count && (size_t)group < FW_GROUPS ? solver->groups[group].count
                                                                    : 0;
}

static fw_status get_row(const furrow_solver *solver, const char *function, bool of_rates,
                         furrow_group group, size_t index, furrow_item *item)
{
    FW_TRY(fw_solver_ready(solver, function,
                           item && item->size >= OLDEST_ITEM && item->size <= sizeof *item));
    if (of_rates && !solver->has_derivatives)
        return fw_fail(solver->pool.context, FURROW_BAD_INPUT,
                       "%s: the solver holds no derivatives; call furrow_derive first", function);
    if (index >= furrow_count(solver, group))
        return fw_fail(solver->pool.context, FURROW_BAD_INPUT, "%s: group %d has no entry %zu",
                       function, (int)group, index);
    furrow_item full = (of_rates ? solver->rates : solver->groups)[group].items[index];
    full.size = item->size;
    memcpy(item, &full, full.size);
    return FURROW_OK;
}

furrow_status furrow_get_item(const furrow_solver *solver, furrow_group group, size_t index,
                              furrow_item *item)
{
    return get_row(solver, __func__, false, group, index, item);
}

furrow_status furrow_get_derivative(const furrow_solver *solver, furrow_group group, size_t index,
                                    furrow_item *item)
{
    return get_row(solver, __func__, true, group, index, item);
}
