/* The published scheme's arrow system. Lengths are in the user's unit here, and in
 * periods below. */
#include "paper/system.h"
#include "api/case.h"
#include "api/iteration.h"
#include "api/refusal.h"
#include "base/elementary.h"
#include "paper/field.h"
#include "paper/map.h"

static fw_status refuse(const furrow_system *system, const char *function, const char *cause)
{
    return system ? fw_fail(system->pool.context, FURROW_BAD_INPUT, "%s: %s", function, cause)
                  : FURROW_BAD_INPUT;
}

furrow_status furrow_system_new(furrow_case *description, furrow_system **system)
{
    if (system)
        *system = NULL;
    if (!description)
        return FURROW_BAD_INPUT;
    fw_context *context = fw_case_context(description);
    const fw_problem *problem = NULL;
    if (!system)
        return fw_fail(context, FURROW_BAD_INPUT, "%s: the result is NULL", __func__);
    FW_TRY(fw_case_problem(description, &problem));
    if (!problem->paper)
        return fw_blame_refusal(description,
                                fw_fail(context, FURROW_BAD_INPUT,
                                        "method: only `method = paper` has an arrow system"));
    return fw_blame_refusal(description, fw_paper_system_of_case(context, problem, system));
}

furrow_status furrow_system_example(furrow_context *context, int example, size_t bloch_points,
                                    double mesh_size, furrow_system **system)
{
    if (system)
        *system = NULL;
    if (!context)
        return FURROW_BAD_INPUT;
    if (!system)
        return fw_fail(context, FURROW_BAD_INPUT, "%s: the result is NULL", __func__);
    return fw_paper_system_of_example(context, example, bloch_points, mesh_size, system);
}

void furrow_system_free(furrow_system *system)
{
    fw_paper_system_free(system);
}

size_t furrow_system_size(const furrow_system *system)
{
    return system ? system->arrow.size : 0;
}

size_t furrow_system_nodes(const furrow_system *system)
{
    return system ? system->arrow.grid.nodes : 0;
}

furrow_status furrow_system_vector(furrow_system *system, furrow_complex **vector)
{
    if (!system || !vector)
        return refuse(system, __func__, "the result is NULL");
    FW_NEW(&system->pool, *vector, system->arrow.size);
    return FURROW_OK;
}

furrow_status furrow_system_points(const furrow_system *system, double *x, double *z)
{
    if (!system || !x || !z)
        return refuse(system, __func__, "an array is NULL");
    const fw_paper_arrow *arrow = &system->arrow;
    for (size_t i = 0; i < arrow->grid.nodes; i++) {
        const fw_point point = fw_paper_map(&arrow->grid, arrow->grid.mesh.vertices[i]);
        x[i] = (arrow->scene.centre + point.x) * arrow->scene.period;
        z[i] = point.z * arrow->scene.period;
    }
    return FURROW_OK;
}

furrow_status furrow_system_rhs(furrow_system *system, furrow_complex *out)
{
    if (!system || !out)
        return refuse(system, __func__, "the result is NULL");
    fw_paper_arrow_rhs(&system->arrow, out);
    return FURROW_OK;
}

static fw_status check_action(const furrow_system *system, const char *function,
                              const fw_complex *in, const fw_complex *out)
{
    return system ? fw_check_in_and_out(system->pool.context, function, system->arrow.size, in, out)
                  : FURROW_BAD_INPUT;
}

static fw_status check_solution(const furrow_system *system, const char *function,
                                const fw_complex *solution)
{
    return fw_check_vector(system->pool.context, function, "solution", system->arrow.size,
                           solution);
}

static fw_status check_kind(const furrow_system *system, const char *function,
                            furrow_preconditioner kind)
{
    return kind == FURROW_CONDENSED || kind == FURROW_ILU0
               ? FURROW_OK
               : refuse(system, function,
                        "the preconditioner is not FURROW_CONDENSED or FURROW_ILU0");
}

furrow_status furrow_system_apply(furrow_system *system, const furrow_complex *in,
                                  furrow_complex *out)
{
    FW_TRY(check_action(system, __func__, in, out));
    return fw_paper_arrow_apply(&system->arrow, in, out);
}

furrow_status furrow_system_adjoint(furrow_system *system, const furrow_complex *in,
                                    furrow_complex *out)
{
    FW_TRY(check_action(system, __func__, in, out));
    return fw_paper_arrow_adjoint(&system->arrow, in, out);
}

furrow_status furrow_system_precondition(furrow_system *system, furrow_preconditioner kind,
                                         const furrow_complex *in, furrow_complex *out)
{
    FW_TRY(check_action(system, __func__, in, out));
    FW_TRY(check_kind(system, __func__, kind));
    return fw_paper_precondition(system, kind, in, out);
}

furrow_status furrow_system_solve(furrow_system *system, furrow_preconditioner kind,
                                  furrow_complex *solution, furrow_iteration *iteration)
{
    if (!system || !solution)
        return refuse(system, __func__, "the solution is NULL");
    FW_TRY(check_kind(system, __func__, kind));
    FW_TRY(fw_check_iteration(system->pool.context, __func__, iteration));
    return fw_paper_iterate(system, kind, solution, iteration);
}

static bool has_field(const fw_paper_scene *scene, fw_point point)
{
    const fw_point source = scene->incident.origin;
    if (scene->example)
        return point.z >= fw_paper_height(scene, true, point.x) - 1e-12;
    return !fw_surface_buries(&scene->surface, true, point.x, point.z) &&
           !(scene->incident.kind == FURROW_POINT && point.x == source.x && point.z == source.z);
}

static fw_status field(fw_pool *scratch, const fw_paper_arrow *arrow, const fw_complex *solution,
                       size_t count, const double *x, const double *z, fw_complex *values)
{
    fw_point *points = NULL;
    size_t *index = NULL;
    fw_complex *found = NULL;
    size_t n = 0;
    FW_NEW_RAW(scratch, points, count);
    FW_NEW_RAW(scratch, index, count);
    FW_NEW_RAW(scratch, found, count);
    for (size_t i = 0; i < count; i++) {
        points[n] = (fw_point){x[i] / arrow->scene.period, z[i] / arrow->scene.period};
        if (!(fabs(points[n].x) < HUGE_VAL && fabs(points[n].z) < HUGE_VAL))
            return fw_fail(scratch->context, FURROW_BAD_INPUT,
                           "furrow_system_field: point %zu is not finite", i);
        index[n] = i;
        n += has_field(&arrow->scene, points[n]);
    }
    FW_TRY(fw_paper_field(arrow, solution, n, points, found));
    for (size_t i = 0; i < count; i++)
        values[i] = fw_c(NAN, NAN);
    for (size_t i = 0; i < n; i++)
        values[index[i]] = found[i];
    return FURROW_OK;
}

furrow_status furrow_system_field(furrow_system *system, const furrow_complex *solution,
                                  size_t count, const double *x, const double *z,
                                  furrow_complex *values)
{
    if (!system || (count && (!x || !z || !values)))
        return refuse(system, __func__, "an array is NULL");
    FW_TRY(check_solution(system, __func__, solution));
    fw_pool scratch = {system->pool.context, NULL};
    return fw_pool_end(&scratch, field(&scratch, &system->arrow, solution, count, x, z, values));
}

furrow_status furrow_system_error(furrow_system *system, const furrow_complex *solution,
                                  double *error)
{
    if (!system || !error)
        return refuse(system, __func__, "the result is NULL");
    if (!system->arrow.scene.example)
        return refuse(system, __func__, "only an example has a known solution");
    FW_TRY(check_solution(system, __func__, solution));
    return fw_paper_error(&system->arrow, solution, error);
}
