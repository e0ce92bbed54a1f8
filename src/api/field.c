/* The last result at further points and angles, its surface and its mesh. */
#include "api/solver.h"

#include "base/elementary.h"
#include "io/bounds.h"
#include "problem/incident.h"

#include <string.h>

/* Points in periods: a list, or the grid of x and z if `nx` is not 0. */
typedef struct request {
    size_t count, nx, nz;
    double *x, *z;
} request;

static fw_point point_at(const request *at, size_t i)
{
    return at->nx ? (fw_point){at->x[i % at->nx], at->z[i / at->nx]}
                  : (fw_point){at->x[i], at->z[i]};
}

static bool is_void(const fw_problem *problem, double highest, fw_point point)
{
    const fw_point source = problem->incident.origin;
    if (problem->incident.kind == FURROW_POINT &&
        fabs(point.x - source.x) + fabs(point.z - source.z) <= fw_surface_snap(source.x))
        return true;
    return point.z <= highest && fw_surface_buries(&problem->scene.surface, true, point.x, point.z);
}

/* The grid's last rows that lie above the top can be had as a whole. Returns the first of them. */
static size_t first_high_row(const fw_run *run, const request *at)
{
    size_t row = at->nz;
    while (run->result.methods->grid && row > 0 && at->z[row - 1] >= run->result.top)
        row--;
    return row;
}

/* The total field, and `blank` where there is none. */
static fw_status total_field(fw_pool *scratch, const fw_run *run, const request *at,
                             fw_complex blank, fw_complex *values)
{
    const fw_result *result = &run->result;
    const size_t row = at->nx ? first_high_row(run, at) : 0;
    const size_t singles = at->nx ? row * at->nx : at->count;
    double lowest = 0;
    double highest = 0;
    fw_surface_range(&run->problem.scene.surface, true, &lowest, &highest);
    if (singles < at->count)
        FW_TRY(result->methods->grid(result->state, at->nx, at->x, at->nz - row, at->z + row,
                                     values + singles));
    fw_point *points = NULL;
    bool *empty = NULL;
    size_t count = 0;
    FW_NEW_RAW(scratch, points, singles);
    FW_NEW_RAW(scratch, empty, at->count);
    for (size_t i = 0; i < at->count; i++) {
        const fw_point point = point_at(at, i);
        empty[i] = is_void(&run->problem, highest, point);
        if (i < singles && !empty[i])
            points[count++] = point;
    }
    if (count)
        FW_TRY(result->methods->field(result->state, count, points, values));
    for (size_t i = at->count; i-- > 0;)
        values[i] = empty[i] ? blank : i < singles ? values[--count] : values[i];
    return FURROW_OK;
}

static fw_status incident_field(fw_pool *scratch, const fw_problem *problem, const request *at,
                                fw_complex *values)
{
    if (at->nx)
        return fw_incident_grid(scratch->context, &problem->incident, problem->scene.k, at->nx,
                                at->x, at->nz, at->z, values);
    fw_point *points = NULL;
    FW_NEW_RAW(scratch, points, at->count);
    for (size_t i = 0; i < at->count; i++)
        points[i] = point_at(at, i);
    return fw_incident_field(scratch->context, &problem->incident, problem->scene.k, at->count,
                             points, values);
}

static fw_status perfect_field(fw_pool *scratch, furrow_solver *solver, const request *at,
                               fw_complex *values)
{
    fw_run *perfect = &solver->perfect;
    const fw_problem *problem = &solver->run.problem;
    const fw_point source = problem->incident.origin;
    if (!problem->scene.surface.defect.count)
        return total_field(scratch, &solver->run, at, fw_c(0, 0), values);
    if (problem->incident.kind == FURROW_POINT &&
        !fw_surface_clears(&problem->scene.surface, false, source.x, source.z)) {
        memset(values, 0, at->count * sizeof *values);
        return FURROW_OK;
    }
    if (!perfect->result.methods) {
        perfect->problem = *problem;
        perfect->problem.scene.surface.defect.count = 0;
        perfect->problem.probe_count = perfect->problem.angle_count = 0;
        perfect->problem.check_field = true;
        const fw_status status = fw_run_solve(scratch->context, perfect);
        FW_TRY(status == FURROW_NOT_CONVERGED ? FURROW_OK : status);
    }
    return total_field(scratch, perfect, at, fw_c(0, 0), values);
}

static fw_status in_periods(fw_pool *scratch, const fw_problem *problem, size_t count,
                            const double *given, double **scaled)
{
    FW_NEW_RAW(scratch, *scaled, count);
    for (size_t i = 0; i < count; i++) {
        (*scaled)[i] = given[i] / problem->period;
        const double distance = fabs((*scaled)[i]);
        if (fw_passes(distance, FW_FARTHEST_PERIODS) ||
            fw_passes(distance * problem->scene.k / (2 * FW_PI), FW_FARTHEST_PROBE_WAVELENGTHS))
            return fw_fail(scratch->context, FURROW_BAD_INPUT,
                           "the coordinate %g is not a number within %g periods and %g wavelengths "
                           "of the origin",
                           given[i], FW_FARTHEST_PERIODS, FW_FARTHEST_PROBE_WAVELENGTHS);
    }
    return FURROW_OK;
}

static fw_status field_part(fw_pool *scratch, furrow_solver *solver, furrow_part part, request *at,
                            const double *x, const double *z, fw_complex *values)
{
    const fw_problem *problem = &solver->run.problem;
    if (!at->count)
        return FURROW_OK;
    FW_TRY(in_periods(scratch, problem, at->nx ? at->nx : at->count, x, &at->x));
    FW_TRY(in_periods(scratch, problem, at->nx ? at->nz : at->count, z, &at->z));
    FW_TRY(total_field(scratch, &solver->run, at, fw_c((double)NAN, (double)NAN), values));
    if (part == FURROW_TOTAL)
        return FURROW_OK;
    fw_complex *other = NULL;
    FW_NEW_RAW(scratch, other, at->count);
    FW_TRY(part == FURROW_SCATTERED ? incident_field(scratch, problem, at, other)
                                    : perfect_field(scratch, solver, at, other));
    for (size_t i = 0; i < at->count; i++)
        values[i] = isnan(values[i].re) ? values[i] : fw_csub(values[i], other[i]);
    return FURROW_OK;
}

static bool is_part(furrow_part part)
{
    return part == FURROW_TOTAL || part == FURROW_SCATTERED || part == FURROW_DEFECT;
}

furrow_status furrow_field(furrow_solver *solver, furrow_part part, size_t count, const double *x,
                           const double *z, furrow_complex *values)
{
    FW_TRY(fw_solver_ready(solver, __func__, is_part(part) && (!count || (x && z && values))));
    fw_pool scratch = {solver->pool.context, NULL};
    request at = {count, 0, 0, NULL, NULL};
    return fw_pool_end(&scratch, field_part(&scratch, solver, part, &at, x, z, values));
}

furrow_status furrow_field_grid(furrow_solver *solver, furrow_part part, size_t nx, const double *x,
                                size_t nz, const double *z, furrow_complex *values)
{
    request at = {fw_product(nx, nz), nx, nz, NULL, NULL};
    FW_TRY(
        fw_solver_ready(solver, __func__,
                        is_part(part) && at.count != FW_NONE && (!at.count || (x && z && values))));
    fw_pool scratch = {solver->pool.context, NULL};
    return fw_pool_end(&scratch, field_part(&scratch, solver, part, &at, x, z, values));
}

static bool all_within(size_t count, const double *values, double bound)
{
    for (size_t i = 0; i < count; i++)
        if (!values || !(fabs(values[i]) <= bound))
            return false;
    return true;
}

furrow_status furrow_far_field(furrow_solver *solver, size_t count, const double *angles,
                               furrow_complex *values)
{
    FW_TRY(fw_solver_ready(solver, __func__, all_within(count, angles, 90) && (!count || values)));
    const fw_result *result = &solver->run.result;
    FW_TRY(result->methods->far_field(result->state, count, angles, values));
    for (size_t i = 0; i < count; i++)
        values[i] = fw_cscale(sqrt(solver->run.problem.period), values[i]);
    return FURROW_OK;
}

furrow_status furrow_surface(const furrow_solver *solver, int with_defect, size_t count,
                             const double *x, double *z)
{
    FW_TRY(fw_solver_ready(solver, __func__,
                           solver && all_within(count, x, 1e15 * solver->run.problem.period) &&
                               (!count || z)));
    const fw_problem *problem = &solver->run.problem;
    for (size_t i = 0; i < count; i++)
        z[i] = problem->period * fw_surface_height(&problem->scene.surface, with_defect,
                                                   x[i] / problem->period, NULL);
    return FURROW_OK;
}

furrow_status furrow_mesh(const furrow_solver *solver, size_t *vertex_count, double *vertices,
                          size_t *triangle_count, size_t *triangles)
{
    FW_TRY(fw_solver_ready(solver, __func__, vertex_count && triangle_count));
    const fw_mesh *mesh = solver->run.result.mesh;
    *vertex_count = mesh->vertex_count;
    *triangle_count = mesh->triangle_count;
    for (size_t i = 0; vertices && i < mesh->vertex_count; i++) {
        vertices[2 * i] = mesh->vertices[i].x * solver->run.problem.period;
        vertices[2 * i + 1] = mesh->vertices[i].z * solver->run.problem.period;
    }
    for (size_t i = 0; triangles && i < 3 * mesh->triangle_count; i++)
        triangles[i] = mesh->edges[i].vertex;
    return FURROW_OK;
}
