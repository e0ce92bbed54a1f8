#include "paper/method.h"

#include "base/elementary.h"
#include "paper/field.h"
#include "paper/map.h"
#include "paper/system.h"

/* Lives in the system's pool. */
typedef struct solved {
    furrow_system *system;
    fw_complex *x;
    fw_mesh mesh; /* with the defect, in its place */
} solved;

static fw_status field(void *state, size_t count, const fw_point *points, fw_complex *values)
{
    const solved *s = state;
    return fw_paper_field(&s->system->arrow, s->x, count, points, values);
}

static fw_status grid(void *state, size_t nx, const double *x, size_t nz, const double *z,
                      fw_complex *values)
{
    const solved *s = state;
    return fw_paper_field_grid(&s->system->arrow, s->x, nx, x, nz, z, values);
}

static fw_status far_field(void *state, fw_way way, size_t count, const double *angles,
                           fw_complex *values)
{
    (void)way; /* the surface is solid */
    const solved *s = state;
    return fw_paper_far_field(&s->system->arrow, s->x, count, angles, values);
}

static void release(void *state)
{
    fw_paper_system_free(((solved *)state)->system);
}

static fw_status map_mesh(solved *s)
{
    const fw_paper_arrow *arrow = &s->system->arrow;
    s->mesh = arrow->grid.mesh;
    FW_NEW_RAW(&s->system->pool, s->mesh.vertices, s->mesh.vertex_count);
    for (size_t i = 0; i < s->mesh.vertex_count; i++) {
        s->mesh.vertices[i] = fw_paper_map(&arrow->grid, arrow->grid.mesh.vertices[i]);
        s->mesh.vertices[i].x += arrow->scene.centre;
    }
    return FURROW_OK;
}

static fw_status solve(furrow_system *system, const fw_problem *problem, fw_result *result)
{
    static const fw_result_methods methods = {
        .field = field, .grid = grid, .far_field = far_field, .release = release};
    fw_pool *pool = &system->pool;
    solved *s = NULL;
    FW_NEW(pool, s, 1);
    FW_NEW_RAW(pool, s->x, system->arrow.size);
    s->system = system;
    furrow_iteration iteration = {0};
    const fw_status status = fw_paper_iterate(system, problem->preconditioner, s->x, &iteration);
    if (status != FURROW_OK && status != FURROW_NOT_CONVERGED)
        return status;
    fw_paper_system_trim(system);
    fw_result filled = {.methods = &methods,
                        .state = s,
                        .mesh = &s->mesh,
                        .top = system->arrow.grid.top,
                        .faces = {system->arrow.grid.top, -HUGE_VAL},
                        .error_estimate = NAN,
                        .energy_balance = NAN,
                        .residual = iteration.residual,
                        .unknowns = system->arrow.size,
                        .degree = 1,
                        .bloch_points = problem->bloch_points,
                        .iterations = iteration.iterations,
                        .factorisations = 1};
    fw_complex *values = NULL;
    FW_NEW_RAW(pool, values, fw_larger(problem->probe_count, problem->angle_count));
    FW_TRY(map_mesh(s));
    FW_TRY(field(s, problem->probe_count, problem->probes, values));
    FW_TRY(fw_rows_of_values(pool, problem->probe_count, values, filled.groups + FURROW_PROBES));
    FW_TRY(far_field(s, FW_UP, problem->angle_count, problem->angles, values));
    FW_TRY(fw_rows_of_values(pool, problem->angle_count, values, filled.groups + FURROW_FAR_FIELD));
    *result = filled;
    return status;
}

fw_status fw_paper_solve(fw_context *context, const fw_problem *problem, fw_result *result)
{
    furrow_system *system = NULL;
    FW_TRY(fw_paper_system_of_case(context, problem, &system));
    const fw_status status = solve(system, problem, result);
    if (status != FURROW_OK && status != FURROW_NOT_CONVERGED)
        fw_paper_system_free(system);
    return status;
}
