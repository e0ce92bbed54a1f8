/* The field above the top: the outgoing extension of the top's values, plus the incident field
 * minus its mirror image in the top, which together vanish there. */
#include "bloch/solution.h"

#include "base/elementary.h"
#include "base/sort.h"
#include "problem/incident.h"

#include <string.h>

/* Points, or a grid if `points` is NULL. */
typedef struct targets {
    size_t count;
    const fw_point *points;
    size_t nx, nz;
    const double *x, *z;
    fw_point least, most;
} targets;

static fw_status add_waves(const fw_waves *waves, const targets *at, fw_complex *values)
{
    return at->points ? fw_waves_add(waves, at->count, at->points, values)
                      : fw_waves_add_grid(waves, at->nx, at->x, at->nz, at->z, values);
}

static fw_status add_extension(fw_pool *scratch, const fw_solution *solution, const targets *at,
                               fw_complex *values)
{
    const fw_periodic *periodic = &solution->level->periodic;
    fw_waves waves = {scratch, {periodic->middle, periodic->top}, 0, 0, NULL, 0};
    for (size_t i = 0; solution->periodic && i < periodic->modes; i++) {
        const double order = fw_mode_order(periodic, i);
        const fw_wave wave = {fw_momentum_xi(solution->alpha, order),
                              fw_momentum_beta(solution->alpha, order, periodic->k),
                              solution->periodic[periodic->size + i]};
        FW_TRY(fw_waves_append(&waves, wave));
    }
    if (waves.count)
        FW_TRY(add_waves(&waves, at, values));
    for (size_t i = 0; i < solution->spectrum_count; i++) {
        const fw_spectrum *spectrum = solution->spectra + i;
        const double centre = spectrum->load.centre + periodic->middle;
        const double x = fw_max(at->most.x - centre, centre - at->least.x);
        fw_synthesis next = {x, at->least.z - periodic->top, at->most.z - periodic->top, 0, 0};
        while (next.leaf < spectrum->count) {
            FW_TRY(fw_progress(scratch->context, "evaluating",
                               (double)next.leaf / (double)spectrum->count));
            FW_TRY(fw_spectrum_waves(spectrum, &next, &waves));
            FW_TRY(add_waves(&waves, at, values));
        }
    }
    return FURROW_OK;
}

static fw_status incident_at(fw_context *context, const fw_problem *problem, const targets *at,
                             fw_complex *values)
{
    return at->points ? fw_incident_field(context, &problem->incident, problem->scene.k, at->count,
                                          at->points, values)
                      : fw_incident_grid(context, &problem->incident, problem->scene.k, at->nx,
                                         at->x, at->nz, at->z, values);
}

static fw_status subtract_image(fw_pool *scratch, const fw_solution *solution, const targets *at,
                                fw_complex *values)
{
    const double top = solution->level->periodic.top;
    targets mirrored = *at;
    fw_point *points = NULL;
    double *z = NULL;
    fw_complex *image = NULL;
    FW_NEW_RAW(scratch, points, at->points ? at->count : 0);
    FW_NEW_RAW(scratch, z, at->nz);
    FW_NEW_RAW(scratch, image, at->count);
    for (size_t i = 0; at->points && i < at->count; i++)
        points[i] = (fw_point){at->points[i].x, 2 * top - at->points[i].z};
    for (size_t j = 0; j < at->nz; j++)
        z[j] = 2 * top - at->z[j];
    mirrored.points = at->points ? points : NULL;
    mirrored.z = z;
    FW_TRY(incident_at(scratch->context, solution->problem, &mirrored, image));
    for (size_t i = 0; i < at->count; i++)
        values[i] = fw_csub(values[i], image[i]);
    return FURROW_OK;
}

static void widen(targets *at, fw_point point)
{
    at->least = (fw_point){fw_min(at->least.x, point.x), fw_min(at->least.z, point.z)};
    at->most = (fw_point){fw_max(at->most.x, point.x), fw_max(at->most.z, point.z)};
}

static fw_status evaluate(const fw_solution *solution, bool direct, const targets *at,
                          fw_complex *values)
{
    fw_pool scratch = {solution->pool.context, NULL};
    memset(values, 0, at->count * sizeof *values);
    if (fw_falls_on_top(solution)) {
        if (direct)
            FW_TRY(incident_at(scratch.context, solution->problem, at, values));
        FW_TRY(fw_pool_end(&scratch, subtract_image(&scratch, solution, at, values)));
    }
    return fw_pool_end(&scratch, add_extension(&scratch, solution, at, values));
}

fw_status fw_solution_grid(const fw_solution *solution, size_t nx, const double *x, size_t nz,
                           const double *z, fw_complex *values)
{
    targets at = {nx * nz, NULL, nx, nz, x, z, {x[0], z[0]}, {x[0], z[0]}};
    for (size_t i = 0; i < nx; i++)
        widen(&at, (fw_point){x[i], z[0]});
    for (size_t j = 0; j < nz; j++)
        widen(&at, (fw_point){x[0], z[j]});
    return evaluate(solution, true, &at, values);
}

/* Points go in groups of like distance, so that a far one makes no rule fine for the rest. */
static fw_status evaluate_points(fw_pool *scratch, const fw_solution *solution, bool direct,
                                 size_t count, const fw_point *points, fw_complex *values)
{
    const fw_layout *layout = solution->level->layout;
    fw_keyed *order = NULL;
    fw_point *group = NULL;
    fw_complex *results = NULL;
    size_t above = 0;
    for (size_t i = 0; i < count; i++)
        above += points[i].z >= layout->top;
    FW_NEW_RAW(scratch, order, above);
    FW_NEW_RAW(scratch, group, above);
    FW_NEW_RAW(scratch, results, above);
    for (size_t i = 0, j = 0; i < count; i++)
        if (points[i].z >= layout->top) {
            const double distance = fabs(points[i].x - layout->left) + points[i].z - layout->top;
            order[j++] = (fw_keyed){floor(fw_log(fw_max(distance, 3)) / 2), i};
        }
    fw_sort(order, above);
    for (size_t first = 0, size = 0; first < above; first += size) {
        const fw_point start = points[order[first].index];
        targets at = {0, group, 0, 0, NULL, NULL, start, start};
        for (size = 0; first + size < above && order[first + size].key == order[first].key; size++)
            widen(&at, group[at.count++] = points[order[first + size].index]);
        FW_TRY(evaluate(solution, direct, &at, results));
        for (size_t i = 0; i < size; i++)
            values[order[first + i].index] = results[i];
    }
    return above < count ? fw_field_below(solution, direct, count, points, values) : FURROW_OK;
}

fw_status fw_solution_field(const fw_solution *solution, bool direct, size_t count,
                            const fw_point *points, fw_complex *values)
{
    fw_pool scratch = {solution->pool.context, NULL};
    return fw_pool_end(&scratch,
                       evaluate_points(&scratch, solution, direct, count, points, values));
}
