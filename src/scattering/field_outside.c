/* The field beyond a face: the outgoing extension of the face's values and, on the side that is
 * lit, the incident field minus its mirror image in the face, which together vanish there. */
#include "scattering/field.h"

#include "base/elementary.h"
#include "problem/incident.h"

#include <string.h>

/* Points, or a grid if `points` is NULL. */
typedef struct targets {
    size_t count;
    const fw_point *points;
    size_t nx, nz;
    const double *x, *z;
    fw_quantity quantity;
} targets;

/* The same with z replaced by sum - z. */
static fw_status reflect(fw_pool *scratch, const targets *at, double sum, targets *mirrored)
{
    fw_point *points = NULL;
    double *z = NULL;
    FW_NEW_RAW(scratch, points, at->points ? at->count : 0);
    FW_NEW_RAW(scratch, z, at->nz);
    for (size_t i = 0; at->points && i < at->count; i++)
        points[i] = (fw_point){at->points[i].x, sum - at->points[i].z};
    for (size_t j = 0; j < at->nz; j++)
        z[j] = sum - at->z[j];
    *mirrored = *at;
    mirrored->points = at->points ? points : NULL;
    mirrored->z = z;
    mirrored->quantity.normal.z *= -1;
    return FURROW_OK;
}

static const fw_point *direction_of(const targets *at)
{
    return at->quantity.flux ? &at->quantity.normal : NULL;
}

static fw_status add_waves(const fw_waves *waves, const targets *at, fw_complex *values)
{
    return at->points ? fw_waves_add(waves, at->count, at->points, values)
                      : fw_waves_add_grid(waves, at->nx, at->x, at->nz, at->z, values);
}

static fw_synthesis extent_of(const targets *at, fw_point origin)
{
    fw_synthesis extent = {.lowest = HUGE_VAL};
    for (size_t i = 0; i < (at->points ? at->count : fw_larger(at->nx, at->nz)); i++) {
        const fw_point point =
            at->points ? at->points[i] : (fw_point){at->x[i % at->nx], at->z[i % at->nz]};
        extent.x = fw_max(extent.x, fabs(point.x - origin.x));
        extent.lowest = fw_min(extent.lowest, point.z - origin.z);
        extent.highest = fw_max(extent.highest, point.z - origin.z);
    }
    return extent;
}

/* Here z points away from the cell. */
static fw_status add_extension(fw_pool *scratch, const fw_solution *solution, fw_way way,
                               const targets *at, fw_complex *values)
{
    const fw_floquet *floquet = &solution->discrete->floquet;
    const fw_open_edge *edge = floquet->edges + way;
    fw_waves waves = {.pool = scratch,
                      .origin = {floquet->middle, edge->beyond->up * edge->beyond->face},
                      .direction = direction_of(at)};
    for (size_t i = 0; solution->bloch_wave && i < edge->modes; i++) {
        const double order = fw_mode_order(edge, i);
        const fw_wave wave = {fw_momentum_xi(solution->alpha, order),
                              fw_outer_beta(edge, solution->alpha, order),
                              solution->bloch_wave[edge->first_mode + i]};
        FW_TRY(fw_waves_append(&waves, wave));
    }
    if (waves.count)
        FW_TRY(add_waves(&waves, at, values));
    for (size_t i = 0; i < solution->spectrum_count; i++) {
        const fw_spectrum *spectrum = solution->spectra + i;
        waves.origin.x = floquet->middle + spectrum->load.centre;
        fw_synthesis next = extent_of(at, waves.origin);
        next.edge = edge;
        next.first = edge->first_mode;
        while (next.leaf < spectrum->count) {
            FW_TRY(fw_progress(scratch->context, "evaluating",
                               (double)next.leaf / (double)spectrum->count));
            FW_TRY(fw_spectrum_waves(spectrum, &next, &waves));
            FW_TRY(add_waves(&waves, at, values));
        }
    }
    return FURROW_OK;
}

static fw_status add_incident(fw_pool *scratch, const fw_incident *incident, double k,
                              const targets *at, double sign, fw_complex *values)
{
    fw_complex *own = NULL;
    FW_NEW_RAW(scratch, own, at->count);
    FW_TRY(at->points ? fw_incident_slope(scratch->context, incident, k, direction_of(at),
                                          at->count, at->points, own)
                      : fw_incident_grid(scratch->context, incident, k, at->nx, at->x, at->nz,
                                         at->z, own));
    for (size_t i = 0; i < at->count; i++)
        values[i] = fw_caxpy(values[i], sign, own[i]);
    fw_free(own);
    return FURROW_OK;
}

static fw_status evaluate(fw_pool *scratch, const fw_solution *solution, fw_way way,
                          const targets *at, fw_complex *values)
{
    const fw_half_space *half = solution->discrete->halves + way;
    const fw_incident *incident = &solution->problem->incident;
    targets mirrored = *at;
    memset(values, 0, at->count * sizeof *values);
    if (solution->lit == way) {
        if (!at->quantity.without_source)
            FW_TRY(add_incident(scratch, incident, half->outer.k.re, at, 1, values));
        FW_TRY(reflect(scratch, at, 2 * half->face, &mirrored));
        FW_TRY(add_incident(scratch, incident, half->outer.k.re, &mirrored, -1, values));
    }
    if (way == FW_DOWN)
        FW_TRY(reflect(scratch, at, 0, &mirrored));
    FW_TRY(add_extension(scratch, solution, way, way == FW_DOWN ? &mirrored : at, values));
    for (size_t i = 0; at->quantity.flux && i < at->count; i++)
        values[i] = fw_cmul(half->outer.a, values[i]);
    return FURROW_OK;
}

fw_status fw_field_outside(const fw_solution *solution, fw_way way, fw_quantity quantity,
                           size_t count, const fw_point *points, fw_complex *values)
{
    const targets at = {.count = count, .points = points, .quantity = quantity};
    fw_pool scratch = {solution->pool.context, NULL};
    return fw_pool_end(&scratch, evaluate(&scratch, solution, way, &at, values));
}

fw_status fw_solution_grid(const fw_solution *solution, size_t nx, const double *x, size_t nz,
                           const double *z, fw_complex *values)
{
    const targets at = {.count = nx * nz, .nx = nx, .nz = nz, .x = x, .z = z};
    const fw_way way = z[0] >= solution->discrete->plan.strip.top ? FW_UP : FW_DOWN;
    fw_pool scratch = {solution->pool.context, NULL};
    return fw_pool_end(&scratch, evaluate(&scratch, solution, way, &at, values));
}
