/* The last result at further points and angles, its surface and its mesh. */
#include "api/solver.h"

#include "base/elementary.h"
#include "io/bounds.h"
#include "problem/incident.h"
#include "problem/variant.h"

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

static fw_medium medium_at(const fw_problem *problem, fw_point point)
{
    return problem->scene.media[point.z > problem->survey.highest
                                    ? 0
                                    : fw_region_at(&problem->survey, true, point, NULL)];
}

static bool is_void(const fw_problem *problem, fw_point point)
{
    const fw_point source = problem->incident.origin;
    if (problem->incident.kind == FURROW_POINT &&
        fabs(point.x - source.x) + fabs(point.z - source.z) <= fw_surface_snap(source.x))
        return true;
    return fw_is_solid(medium_at(problem, point));
}

/* A grid's first and last rows that lie beyond a face can be had as a whole. The points from *first
 * up to *end are left. */
static fw_status outer_rows(const fw_result *result, const request *at, fw_complex *values,
                            size_t *first, size_t *end)
{
    size_t low = 0;
    size_t high = at->nz;
    while (high > 0 && at->z[high - 1] >= result->faces[FW_UP])
        high--;
    while (low < high && at->z[low] <= result->faces[FW_DOWN])
        low++;
    *first = low * at->nx;
    *end = at->nx ? high * at->nx : at->count;
    if (low > 0)
        FW_TRY(result->methods->grid(result->state, at->nx, at->x, low, at->z, values));
    return high == at->nz ? FURROW_OK
                          : result->methods->grid(result->state, at->nx, at->x, at->nz - high,
                                                  at->z + high, values + *end);
}

/* The total field, and `blank` where there is none. */
static fw_status total_field(fw_pool *scratch, const fw_run *run, const request *at,
                             fw_complex blank, fw_complex *values)
{
    const fw_result *result = &run->result;
    fw_point *points = NULL;
    bool *empty = NULL;
    size_t first = 0;
    size_t end = 0;
    size_t count = 0;
    FW_TRY(outer_rows(result, at, values, &first, &end));
    FW_NEW_RAW(scratch, points, end - first);
    FW_NEW_RAW(scratch, empty, at->count);
    for (size_t i = 0; i < at->count; i++) {
        const fw_point point = point_at(at, i);
        empty[i] = is_void(&run->problem, point);
        if (i >= first && i < end && !empty[i])
            points[count++] = point;
    }
    if (count)
        FW_TRY(result->methods->field(result->state, count, points, values + first));
    for (size_t i = at->count; i-- > 0;)
        values[i] = empty[i] ? blank : i >= first && i < end ? values[first + --count] : values[i];
    fw_free(points);
    fw_free(empty);
    return FURROW_OK;
}

/* The incident field in its own medium, and 0 in others. */
static fw_status incident_field(fw_pool *scratch, const fw_problem *problem, const request *at,
                                fw_complex *values)
{
    const size_t region = fw_incident_region(problem);
    const double k = fw_wavenumber(&problem->scene, region).re;
    fw_point *points = NULL;
    FW_NEW_RAW(scratch, points, at->nx ? 0 : at->count);
    for (size_t i = 0; !at->nx && i < at->count; i++)
        points[i] = point_at(at, i);
    FW_TRY(at->nx ? fw_incident_grid(scratch->context, &problem->incident, k, at->nx, at->x, at->nz,
                                     at->z, values)
                  : fw_incident_field(scratch->context, &problem->incident, k, at->count, points,
                                      values));
    for (size_t i = 0; problem->has_materials && i < at->count; i++)
        if (!fw_same_medium(medium_at(problem, point_at(at, i)), problem->scene.media[region]))
            values[i] = fw_c(0, 0);
    return FURROW_OK;
}

/* Whether a point source could not stand in the grating without its defect. */
static bool buries_source(const fw_problem *problem)
{
    bool on_interface = false;
    return problem->incident.kind == FURROW_POINT &&
           (!fw_is_transparent(problem->scene.media[fw_region_at(
                &problem->survey, false, problem->incident.origin, &on_interface)]) ||
            on_interface);
}

static fw_status perfect_field(fw_pool *scratch, furrow_solver *solver, size_t index,
                               const request *at, fw_complex *values)
{
    fw_run *perfect = solver->perfect + index;
    const fw_run *run = solver->runs + index;
    if (!run->problem.survey.has_defect)
        return total_field(scratch, run, at, fw_c(0, 0), values);
    if (buries_source(&run->problem)) {
        memset(values, 0, at->count * sizeof *values);
        return FURROW_OK;
    }
    if (!perfect->result.methods) {
        fw_problem *problem = &perfect->problem;
        FW_TRY(fw_problem_without_defect(&solver->pool, &run->problem, problem));
        problem->probe_count = problem->angle_count = 0;
        problem->below_count = problem->detector_count = 0;
        problem->check_field = true;
        const fw_status status = fw_run_solve(scratch->context, perfect);
        FW_TRY(status == FURROW_NOT_CONVERGED ? FURROW_OK : status);
    }
    return total_field(scratch, perfect, at, fw_c(0, 0), values);
}

static fw_status in_periods(fw_pool *scratch, const furrow_solver *solver, size_t count,
                            const double *given, double **scaled)
{
    const fw_problem *problem = &solver->problem;
    FW_NEW_RAW(scratch, *scaled, count);
    for (size_t i = 0; i < count; i++) {
        (*scaled)[i] = given[i] / solver->runs->problem.period;
        const double distance = fabs(given[i] / problem->period);
        if (fw_passes(distance, FW_FARTHEST_PERIODS) ||
            fw_passes(distance * problem->scene.k / (2 * FW_PI), FW_FARTHEST_PROBE_WAVELENGTHS))
            return fw_fail(scratch->context, FURROW_BAD_INPUT,
                           "the coordinate %g is not a number within %g periods and %g wavelengths "
                           "of the origin",
                           given[i], FW_FARTHEST_PERIODS, FW_FARTHEST_PROBE_WAVELENGTHS);
    }
    return FURROW_OK;
}

static fw_status run_part(fw_pool *scratch, furrow_solver *solver, size_t index, furrow_part part,
                          const request *at, fw_complex *values)
{
    const fw_run *run = solver->runs + index;
    FW_TRY(total_field(scratch, run, at, fw_c((double)NAN, (double)NAN), values));
    if (part == FURROW_TOTAL)
        return FURROW_OK;
    fw_complex *other = NULL;
    FW_NEW_RAW(scratch, other, at->count);
    FW_TRY(part == FURROW_SCATTERED ? incident_field(scratch, &run->problem, at, other)
                                    : perfect_field(scratch, solver, index, at, other));
    for (size_t i = 0; i < at->count; i++)
        values[i] = isnan(values[i].re) ? values[i] : fw_csub(values[i], other[i]);
    fw_free(other);
    return FURROW_OK;
}

/* The root mean square of two polarisations' magnitudes. */
static void depolarise(size_t count, const fw_complex *other, fw_complex *values)
{
    for (size_t i = 0; i < count; i++)
        if (!isnan(values[i].re))
            values[i] = fw_c(sqrt((fw_cnorm(values[i]) + fw_cnorm(other[i])) / 2), 0);
}

static fw_status field_part(fw_pool *scratch, furrow_solver *solver, furrow_part part, request *at,
                            const double *x, const double *z, fw_complex *values)
{
    fw_complex *other = NULL;
    if (!at->count)
        return FURROW_OK;
    FW_TRY(in_periods(scratch, solver, at->nx ? at->nx : at->count, x, &at->x));
    FW_TRY(in_periods(scratch, solver, at->nx ? at->nz : at->count, z, &at->z));
    FW_TRY(run_part(scratch, solver, 0, part, at, values));
    if (solver->run_count == 1)
        return FURROW_OK;
    FW_NEW_RAW(scratch, other, at->count);
    FW_TRY(run_part(scratch, solver, 1, part, at, other));
    depolarise(at->count, other, values);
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

static fw_status run_far_field(const fw_run *run, fw_way way, size_t count, const double *angles,
                               fw_complex *values)
{
    FW_TRY(run->result.methods->far_field(run->result.state, way, count, angles, values));
    for (size_t i = 0; i < count; i++)
        values[i] = fw_cscale(sqrt(run->problem.period), values[i]);
    return FURROW_OK;
}

static fw_status far_field(furrow_solver *solver, fw_way way, size_t count, const double *angles,
                           fw_complex *values)
{
    FW_TRY(run_far_field(solver->runs, way, count, angles, values));
    if (solver->run_count == 1)
        return FURROW_OK;
    fw_pool scratch = {solver->pool.context, NULL};
    fw_complex *other = NULL;
    FW_NEW_RAW(&scratch, other, count);
    const fw_status status = run_far_field(solver->runs + 1, way, count, angles, other);
    if (status == FURROW_OK)
        depolarise(count, other, values);
    return fw_pool_end(&scratch, status);
}

furrow_status furrow_far_field(furrow_solver *solver, size_t count, const double *angles,
                               furrow_complex *values)
{
    FW_TRY(fw_solver_ready(solver, __func__, all_within(count, angles, 90) && (!count || values)));
    return far_field(solver, FW_UP, count, angles, values);
}

furrow_status furrow_far_field_below(furrow_solver *solver, size_t count, const double *angles,
                                     furrow_complex *values)
{
    FW_TRY(fw_solver_ready(solver, __func__, all_within(count, angles, 90) && (!count || values)));
    const fw_scene *scene = &solver->problem.scene;
    if (!fw_is_transparent(scene->media[fw_substrate(scene)]))
        return fw_fail(solver->pool.context, FURROW_BAD_INPUT,
                       "there is no far field below, since the substrate is solid or lossy");
    return far_field(solver, FW_DOWN, count, angles, values);
}

furrow_status furrow_surface(const furrow_solver *solver, int with_defect, size_t count,
                             const double *x, double *z)
{
    FW_TRY(fw_solver_ready(solver, __func__,
                           solver && all_within(count, x, 1e15 * solver->problem.period) &&
                               (!count || z)));
    const fw_problem *problem = &solver->problem;
    for (size_t i = 0; i < count; i++)
        z[i] = problem->period * fw_surface_height(&problem->scene.surface, with_defect,
                                                   x[i] / problem->period, NULL);
    return FURROW_OK;
}

furrow_status furrow_mesh(const furrow_solver *solver, size_t *vertex_count, double *vertices,
                          size_t *triangle_count, size_t *triangles)
{
    FW_TRY(fw_solver_ready(solver, __func__, vertex_count && triangle_count));
    const fw_mesh *mesh = solver->runs->result.mesh;
    *vertex_count = mesh->vertex_count;
    *triangle_count = mesh->triangle_count;
    for (size_t i = 0; vertices && i < mesh->vertex_count; i++) {
        vertices[2 * i] = mesh->vertices[i].x * solver->runs->problem.period;
        vertices[2 * i + 1] = mesh->vertices[i].z * solver->runs->problem.period;
    }
    for (size_t i = 0; triangles && i < 3 * mesh->triangle_count; i++)
        triangles[i] = mesh->edges[i].vertex;
    return FURROW_OK;
}
