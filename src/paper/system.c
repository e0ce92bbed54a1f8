#include "paper/system.h"

#include "base/elementary.h"
#include "linalg/gmres.h"
#include "paper/budget.h"
#include "paper/relaxation.h"

#include <string.h>

/* Tolerances of the coupling inside a relaxation. Plain iteration corrects a rough one; GMRES needs
 * a preconditioner that is linear. */
#define ROUGH_COUPLING 1e-5
#define LINEAR_COUPLING 1e-12

/* Relaxations go on while each leaves at most this share of the residual. */
#define GOOD_GAIN 0.3

/* Where ILU(0) works, a digit takes it up to about 1.5 steps for each column of the mesh. It is
 * given this many, and some more. */
#define ILU_STEPS_A_COLUMN 2.5
#define ILU_SPARE_STEPS 300

static fw_status start(fw_context *context, furrow_system **system)
{
    FW_GOT(*system = fw_object_new(context, sizeof **system));
    (*system)->arrow.context = context;
    return FURROW_OK;
}

static fw_status build(furrow_system *system)
{
    fw_paper_arrow *arrow = &system->arrow;
    FW_TRY(fw_paper_grid_plan(&system->pool, &arrow->scene, &arrow->grid));
    FW_TRY(fw_paper_budget_system(arrow));
    return fw_paper_arrow_assemble(&system->pool, arrow);
}

/* `status` tells how the making of the scene went. */
static fw_status finish(fw_status status, furrow_system **system)
{
    if (status == FURROW_OK)
        status = build(*system);
    if (status != FURROW_OK) {
        fw_paper_system_free(*system);
        *system = NULL;
    }
    return status;
}

fw_status fw_paper_system_of_case(fw_context *context, const fw_problem *problem,
                                  furrow_system **system)
{
    FW_TRY(start(context, system));
    return finish(fw_paper_scene_of_case(&(*system)->pool, problem, &(*system)->arrow.scene),
                  system);
}

fw_status fw_paper_system_of_example(fw_context *context, int example, size_t intervals,
                                     double mesh_size, furrow_system **system)
{
    FW_TRY(start(context, system));
    fw_paper_scene *scene = &(*system)->arrow.scene;
    return finish(fw_paper_scene_of_example(context, example, intervals, mesh_size, scene), system);
}

void fw_paper_system_trim(furrow_system *system)
{
    fw_object_free(system->cell);
    fw_object_free(system->ilu);
    system->cell = NULL;
    system->ilu = NULL;
}

void fw_paper_system_free(furrow_system *system)
{
    if (system)
        fw_paper_system_trim(system);
    fw_object_free(system);
}

static fw_status factorise(furrow_system *system, furrow_preconditioner kind)
{
    fw_status status = FURROW_OK;
    if (kind == FURROW_ILU0 && !system->ilu)
        status = fw_paper_ilu_new(&system->arrow, &system->ilu);
    if (kind == FURROW_CONDENSED && !system->cell)
        status = fw_paper_cell_new(&system->arrow, &system->cell);
    if (status != FURROW_OK)
        fw_paper_system_trim(system);
    return status;
}

static fw_status apply(void *user, const fw_complex *in, fw_complex *out)
{
    return fw_paper_arrow_apply(&((furrow_system *)user)->arrow, in, out);
}

static fw_status apply_ilu(void *user, const fw_complex *in, fw_complex *out)
{
    return fw_paper_ilu_apply(((furrow_system *)user)->ilu, in, out);
}

static fw_status apply_condensed(void *user, const fw_complex *in, fw_complex *out)
{
    const furrow_system *system = user;
    memset(out, 0, system->arrow.size * sizeof *out);
    return fw_paper_relaxation(system->cell, in, out, LINEAR_COUPLING);
}

static furrow_action action_of(furrow_preconditioner kind)
{
    return kind == FURROW_ILU0 ? apply_ilu : apply_condensed;
}

fw_status fw_paper_precondition(furrow_system *system, furrow_preconditioner kind,
                                const fw_complex *in, fw_complex *out)
{
    FW_TRY(factorise(system, kind));
    return action_of(kind)(system, in, out);
}

/* On all but the coarsest meshes a few relaxations reach the tolerance. */
static fw_status repeat_relaxations(furrow_system *system, const furrow_iteration *asked,
                                    fw_complex *x, furrow_iteration *report)
{
    for (double before = HUGE_VAL; report->residual > asked->tolerance &&
                                   report->residual <= GOOD_GAIN * before &&
                                   report->iterations < asked->max_iterations;) {
        before = report->residual;
        FW_TRY(fw_paper_relaxation(system->cell, NULL, x, ROUGH_COUPLING));
        FW_TRY(fw_paper_arrow_residual(&system->arrow, x, &report->residual));
        report->iterations++;
    }
    return FURROW_OK;
}

/* GMRES on the whole system, from x. */
static fw_status run_gmres(fw_pool *scratch, furrow_system *system, furrow_preconditioner kind,
                           bool impatient, fw_complex *x, furrow_iteration *iteration)
{
    const fw_operator arrow = {system->arrow.size, apply, action_of(kind), system};
    fw_complex *b = NULL;
    FW_NEW_RAW(scratch, b, arrow.size);
    fw_paper_arrow_rhs(&system->arrow, b);
    if (!impatient)
        return fw_gmres(scratch->context, &arrow, b, x, iteration);
    const double steps = ILU_STEPS_A_COLUMN * (double)system->arrow.grid.columns;
    iteration->max_iterations = ILU_SPARE_STEPS + (size_t)(-fw_log10(iteration->tolerance) * steps);
    return fw_gmres_impatient(scratch->context, &arrow, b, x, iteration);
}

static fw_status iterate(furrow_system *system, furrow_preconditioner kind, fw_complex *x,
                         furrow_iteration *report)
{
    fw_pool scratch = {system->pool.context, NULL};
    furrow_iteration rest = fw_gmres_settings(report);
    if (kind == FURROW_ILU0 ? !system->ilu : !system->cell)
        FW_TRY(fw_paper_budget_solve(&system->arrow, kind));
    FW_TRY(factorise(system, kind));
    rest.restart =
        report->restart ? report->restart : fw_paper_budget_restart(&system->arrow, kind);
    if (kind == FURROW_CONDENSED)
        FW_TRY(repeat_relaxations(system, &rest, x, report));
    if (report->residual <= rest.tolerance)
        return FURROW_OK;
    rest.max_iterations -= report->iterations;
    if (!rest.max_iterations)
        return fw_fail(scratch.context, FURROW_NOT_CONVERGED,
                       "the residual is %.2g after %zu steps, and %.2g was asked for",
                       report->residual, report->iterations, rest.tolerance);
    const bool impatient = kind == FURROW_ILU0 && !report->max_iterations;
    const fw_status status =
        fw_pool_end(&scratch, run_gmres(&scratch, system, kind, impatient, x, &rest));
    report->iterations += rest.iterations;
    report->residual = rest.residual;
    return status;
}

static bool is_unloaded(const fw_paper_arrow *arrow)
{
    for (size_t i = 0; i < arrow->scene.intervals * (arrow->grid.columns + 1); i++)
        if (arrow->load[i].re != 0 || arrow->load[i].im != 0)
            return false;
    return true;
}

fw_status fw_paper_iterate(furrow_system *system, furrow_preconditioner kind, fw_complex *x,
                           furrow_iteration *iteration)
{
    fw_context *context = system->pool.context;
    memset(x, 0, system->arrow.size * sizeof *x);
    iteration->iterations = 0;
    iteration->residual = is_unloaded(&system->arrow) ? 0 : 1;
    const fw_status status = iterate(system, kind, x, iteration);
    if (status != FURROW_NOT_CONVERGED || kind != FURROW_ILU0)
        return status;
    return fw_fail(context, status,
                   "%s. ILU(0) is weak at short wavelengths: use --preconditioner condensed, or "
                   "`preconditioner = condensed` in a case file",
                   context->message);
}
