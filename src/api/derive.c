/* Derivatives of the last result. */
#include "api/solver.h"

#include "api/case.h"
#include "problem/variant.h"

typedef struct varier {
    const furrow_solver *solver;
    furrow_case *description;
    const char *name;
    size_t run;
} varier;

/* The problem that a run would have for another value. */
static fw_status vary(void *user, double value, fw_pool *pool, fw_problem *problem)
{
    const varier *job = user;
    FW_TRY(fw_case_vary(job->description, job->name, value, pool, problem));
    if (job->solver->regrouped > 1)
        FW_TRY(fw_problem_regroup(pool, problem, job->solver->regrouped, problem));
    return job->run ? fw_problem_tm(pool, problem, problem) : FURROW_OK;
}

static bool same_point(fw_point a, fw_point b)
{
    return a.x == b.x && a.z == b.z;
}

static bool same_numbers(size_t count, const double *one, const double *other)
{
    for (size_t i = 0; i < count; i++)
        if (one[i] != other[i])
            return false;
    return true;
}

static bool is_same_problem(const fw_problem *one, const fw_problem *other)
{
    const fw_incident *a = &one->incident, *b = &other->incident;
    bool same = one->period == other->period && one->unpolarised == other->unpolarised &&
                fw_scene_equal(&one->scene, &other->scene) && a->kind == b->kind &&
                a->angle == b->angle && a->waist == b->waist && same_point(a->origin, b->origin) &&
                fw_curve_equal(&a->density, &b->density) &&
                one->probe_count == other->probe_count &&
                one->detector_count == other->detector_count &&
                one->angle_count == other->angle_count && one->below_count == other->below_count &&
                same_numbers(one->angle_count, one->angles, other->angles) &&
                same_numbers(one->below_count, one->angles_below, other->angles_below);
    for (size_t i = 0; same && i < one->probe_count; i++)
        same = same_point(one->probes[i], other->probes[i]);
    for (size_t i = 0; same && i < one->detector_count; i++)
        same = same_point(one->detectors[i].from, other->detectors[i].from) &&
               same_point(one->detectors[i].to, other->detectors[i].to);
    return same;
}

static fw_status derive_runs(furrow_solver *solver, varier *job, double *error,
                             fw_obstacle *obstacle)
{
    fw_parameter parameter = {.vary = vary, .user = job};
    FW_TRY(fw_case_number(job->description, job->name, &parameter.value));
    for (job->run = 0; job->run < solver->run_count; job->run++) {
        fw_run *run = solver->runs + job->run;
        FW_TRY(fw_derive(&solver->derived, run->hierarchy, &run->result, &parameter,
                         &run->derivation, &run->derivatives));
        *error = fw_max(*error, run->derivatives.error);
        *obstacle = *obstacle ? *obstacle : run->derivatives.rates.obstacle;
    }
    return fw_gather_rates(solver);
}

furrow_status furrow_derive(furrow_solver *solver, furrow_case *description, const char *name,
                            double *error_estimate)
{
    if (error_estimate)
        *error_estimate = (double)NAN;
    if (!solver)
        return FURROW_BAD_INPUT;
    fw_drop_derivatives(solver);
    FW_TRY(fw_solver_ready(solver, __func__, description && name));
    fw_context *context = solver->pool.context;
    const fw_problem *problem = NULL;
    if (fw_case_context(description) == context)
        FW_TRY(fw_case_problem(description, &problem));
    if (!problem || !is_same_problem(problem, &solver->problem))
        return fw_fail(
            context, FURROW_BAD_INPUT,
            "furrow_derive: this is not the case that was solved, or it has changed since");
    if (solver->problem.paper)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "method = paper gives no derivatives; use the default method");
    varier job = {solver, description, name, 0};
    fw_obstacle obstacle = FW_SMOOTH;
    double error = 0;
    FW_TRY(derive_runs(solver, &job, &error, &obstacle));
    solver->has_derivatives = true;
    if (error_estimate && (!obstacle || obstacle >= FW_POINT_CROSSES))
        *error_estimate = error;
    return fw_derivatives_verdict(context, name, solver->problem.tolerance, obstacle, error);
}
