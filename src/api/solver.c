/* Solving, and reading the numbers that a case asked for. */
#include "api/solver.h"

#include "api/case.h"
#include "api/refusal.h"
#include "base/elementary.h"
#include "paper/method.h"

#include <string.h>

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
    return FURROW_OK;
}

static void drop_result(fw_run *run)
{
    if (run->result.methods)
        run->result.methods->release(run->result.state);
    run->result = (fw_result){0};
}

static void drop_results(furrow_solver *solver)
{
    drop_result(&solver->run);
    drop_result(&solver->perfect);
    fw_ladder_free(solver->perfect.ladder);
    solver->perfect.ladder = NULL;
    fw_pool_clear(&solver->pool);
}

void furrow_solver_free(furrow_solver *solver)
{
    if (!solver)
        return;
    drop_results(solver);
    fw_ladder_free(solver->run.ladder);
    fw_object_free(solver);
}

static void *duplicate(fw_pool *pool, const void *items, size_t count, size_t size)
{
    void *copy = fw_alloc_raw(pool, count, size);
    return copy && count ? memcpy(copy, items, count * size) : copy;
}

static fw_status copy_problem(fw_pool *pool, const fw_problem *problem, fw_problem *copy)
{
    *copy = *problem;
    FW_TRY(fw_curve_copy(pool, &problem->scene.surface.period, &copy->scene.surface.period));
    FW_TRY(fw_curve_copy(pool, &problem->scene.surface.defect, &copy->scene.surface.defect));
    FW_TRY(fw_curve_copy(pool, &problem->incident.density, &copy->incident.density));
    FW_GOT(copy->probes = duplicate(pool, problem->probes, problem->probe_count, sizeof(fw_point)));
    FW_GOT(copy->probes_as_given =
               duplicate(pool, problem->probes_as_given, problem->probe_count, sizeof(fw_point)));
    FW_GOT(copy->angles = duplicate(pool, problem->angles, problem->angle_count, sizeof(double)));
    return FURROW_OK;
}

fw_status fw_run_solve(fw_context *context, fw_run *run)
{
    fw_result result = {0};
    if (run->problem.paper) {
        fw_ladder_free(run->ladder);
        run->ladder = NULL;
    }
    const fw_status status = run->problem.paper
                                 ? fw_paper_solve(context, &run->problem, &result)
                                 : fw_adapt(context, &run->problem, &run->ladder, &result);
    run->converged = status == FURROW_OK;
    if (status == FURROW_OK || status == FURROW_NOT_CONVERGED)
        run->result = result;
    return status;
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
    FW_TRY(copy_problem(&solver->pool, problem, &solver->run.problem));
    return fw_blame_refusal(description, fw_run_solve(context, &solver->run));
}

fw_status fw_solver_ready(const furrow_solver *solver, const char *function, bool arguments)
{
    if (!solver)
        return FURROW_BAD_INPUT;
    if (!solver->run.result.methods)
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
    const fw_curve *defect = &problem->scene.surface.defect;
    fw_surface_range(&problem->scene.surface, true, &summary->lowest, &summary->highest);
    summary->lowest *= unit;
    summary->highest *= unit;
    summary->period = unit;
    summary->wavelength = 2 * FW_PI / problem->scene.k * unit;
    summary->has_defect = defect->count > 0;
    summary->defect_from = defect->count ? unit * defect->breaks[0] : 0;
    summary->defect_to = defect->count ? unit * defect->breaks[defect->count] : 0;
    summary->incident = problem->incident.kind;
    summary->source_x = unit * problem->incident.origin.x;
    summary->source_z = unit * problem->incident.origin.z;
}

furrow_status furrow_get_summary(const furrow_solver *solver, furrow_summary *summary)
{
    FW_TRY(fw_solver_ready(solver, __func__,
                           summary && summary->size >= OLDEST_SUMMARY &&
                               summary->size <= sizeof *summary));
    const fw_problem *problem = &solver->run.problem;
    const fw_result *result = &solver->run.result;
    furrow_summary full = {0};
    full.size = summary->size;
    full.converged = solver->run.converged;
    full.paper = problem->paper;
    full.tolerance = problem->tolerance;
    full.error_estimate = result->error_estimate;
    full.energy_balance = result->energy_balance;
    full.guided_share = result->guided_share;
    full.residual = result->residual;
    full.unknowns = result->unknowns;
    full.degree = result->degree;
    full.bloch_points = result->bloch_points;
    full.iterations = result->iterations;
    full.factorisations = result->factorisations;
    full.probes = problem->probe_count;
    full.orders = result->order_count;
    full.angles = problem->angle_count;
    full.top = result->top * problem->period;
    describe_scene(problem, &full);
    memcpy(summary, &full, full.size);
    return FURROW_OK;
}

furrow_status furrow_get_item(const furrow_solver *solver, furrow_group group, size_t index,
                              furrow_item *item)
{
    FW_TRY(fw_solver_ready(solver, __func__,
                           item && item->size >= OLDEST_ITEM && item->size <= sizeof *item));
    const fw_problem *problem = &solver->run.problem;
    const fw_result *result = &solver->run.result;
    furrow_item full = {0};
    full.size = item->size;
    if (group == FURROW_PROBES && index < problem->probe_count) {
        full.x = problem->probes_as_given[index].x;
        full.z = problem->probes_as_given[index].z;
        full.value = result->probes[index];
    } else if (group == FURROW_ORDERS && index < result->order_count) {
        full.order = result->orders[index].order;
        full.angle = result->orders[index].angle;
        full.efficiency = result->orders[index].efficiency;
        full.value = result->orders[index].amplitude;
    } else if (group == FURROW_FAR_FIELD && index < problem->angle_count) {
        full.angle = problem->angles[index];
        full.value = fw_cscale(sqrt(problem->period), result->far_field[index]);
    } else {
        return fw_fail(solver->pool.context, FURROW_BAD_INPUT,
                       "furrow_get_item: group %d has no entry %zu", (int)group, index);
    }
    memcpy(item, &full, full.size);
    return FURROW_OK;
}
