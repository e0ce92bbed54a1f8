#include "tangent/results/field.h"

#include "problem/incident.h"

typedef struct outside {
    const fw_tangent *tangent;
    const fw_moving_half *moving;
    const fw_point_set *set;
    fw_complex *values; /* three for each point */
    fw_point *places;
} outside;

static fw_complex *entry_of(const fw_point_set *set, size_t i, bool flux)
{
    return flux ? &set->moving[i].flux : &set->moving[i].value;
}

/* Add `factor` times a solution's field or flux; for a term with a distance, times that too. */
static fw_status add_field(const outside *job, const fw_solution *solution, fw_term term,
                           bool of_flux, fw_complex factor, bool to_flux)
{
    const fw_point_set *set = job->set;
    const fw_quantity quantity = {.flux = of_flux,
                                  .normal = of_flux ? *set->normal : (fw_point){0, 0}};
    if (fw_is_zero(factor) || (!solution->bloch_wave && !solution->spectrum_count))
        return FURROW_OK;
    FW_TRY(fw_solution_field(solution, quantity, set->count, set->points, job->values));
    for (size_t i = 0; i < set->count; i++) {
        const fw_point point = set->points[i];
        const double distance = term == FW_ALONG    ? point.x - solution->discrete->floquet.middle
                                : term == FW_ACROSS ? fabs(point.z - job->moving->half->face)
                                                    : 1;
        fw_complex *entry = entry_of(set, i, to_flux);
        *entry = fw_cmadd(*entry, fw_cscale(distance, factor), job->values[i]);
    }
    return FURROW_OK;
}

/* The incident field, or for mirror = -1 minus its image in the face. Both are closed forms. */
static fw_status add_incident(const outside *job, double mirror, bool flux)
{
    const fw_variation *variation = job->tangent->setting.variation;
    const fw_moving_half *moving = job->moving;
    const fw_point_set *set = job->set;
    const size_t count = set->count;
    const fw_point direction =
        flux ? (fw_point){set->normal->x, mirror * set->normal->z} : (fw_point){0, 0};
    for (size_t step = 0; step < 3; step++) {
        const double h = step ? variation->steps.step[step - 1] : 0;
        const fw_problem *problem = step ? variation->varied + step - 1 : variation->base;
        for (size_t i = 0; i < count; i++)
            job->places[i] =
                (fw_point){set->points[i].x, moving->half->face + h * moving->face +
                                                 mirror * (set->points[i].z - moving->half->face)};
        FW_TRY(fw_incident_slope(job->tangent->setting.solution->pool.context, &problem->incident,
                                 moving->outer.k.value.re + h * moving->outer.k.rate.re,
                                 flux ? &direction : NULL, count, job->places,
                                 job->values + step * count));
    }
    for (size_t i = 0; i < count; i++) {
        const fw_complex rate = fw_complex_rate(&variation->steps, job->values[i],
                                                job->values[count + i], job->values[2 * count + i]);
        fw_complex *entry = entry_of(set, i, flux);
        *entry = fw_caxpy(*entry, mirror, flux ? fw_cmul(moving->outer.a.value, rate) : rate);
    }
    return FURROW_OK;
}

static fw_status in_outside(fw_pool *scratch, const fw_tangent *tangent, fw_way way,
                            const fw_point_set *set)
{
    const fw_setting *setting = &tangent->setting;
    outside job = {.tangent = tangent, .moving = setting->halves + way, .set = set};
    const bool lit = setting->solution->lit == way &&
                     (setting->grating_changes || setting->variation->incident_changes);
    FW_NEW_RAW(scratch, job.values, 3 * set->count);
    FW_NEW_RAW(scratch, job.places, set->count);
    for (size_t i = 0; i < set->count; i++)
        set->moving[i].velocity.z = job.moving->face;
    for (size_t flux = 0; flux < (set->normal ? 2U : 1U); flux++) {
        for (size_t term = 0; term < FW_TERMS; term++)
            FW_TRY(add_field(&job, tangent->terms + term, (fw_term)term, flux, fw_c(1, 0), flux));
        for (int mirror = -1; lit && mirror <= 1; mirror += 2)
            FW_TRY(add_incident(&job, mirror, flux));
    }
    if (!set->normal)
        return FURROW_OK;
    /* The distances have slopes too, and a has a rate. */
    const fw_dual a = job.moving->outer.a;
    FW_TRY(add_field(&job, tangent->terms + FW_ALONG, FW_DRIFT, false,
                     fw_cscale(set->normal->x, a.value), true));
    FW_TRY(add_field(&job, tangent->terms + FW_ACROSS, FW_DRIFT, false,
                     fw_cscale(job.moving->half->up * set->normal->z, a.value), true));
    return add_field(&job, setting->solution, FW_DRIFT, true, fw_cdiv(a.rate, a.value), true);
}

static fw_status in_part(fw_pool *scratch, fw_tangent *tangent, size_t part,
                         const fw_point_set *all)
{
    fw_point *points = NULL;
    size_t *index = NULL;
    fw_point_set set = {.normal = all->normal};
    FW_NEW_RAW(scratch, points, all->count);
    FW_NEW_RAW(scratch, index, all->count);
    for (size_t i = 0; i < all->count; i++)
        if (fw_part_at(tangent->setting.discrete, all->points[i]) == part) {
            index[set.count] = i;
            points[set.count++] = all->points[i];
        }
    set.points = points;
    FW_NEW(scratch, set.moving, set.count);
    if (set.count && part != FW_SHIELDED)
        FW_TRY(part == FW_IN_MESH ? fw_tangent_in_mesh(scratch, tangent, &set)
               : part < FW_OUTSIDE
                   ? fw_tangent_in_layers(scratch, tangent, (fw_way)(part - FW_IN_LAYERS), &set)
                   : in_outside(scratch, tangent, (fw_way)(part - FW_OUTSIDE), &set));
    for (size_t i = 0; i < set.count; i++)
        all->moving[index[i]] = set.moving[i];
    return FURROW_OK;
}

fw_status fw_tangent_field(fw_tangent *tangent, const fw_point_set *set)
{
    fw_pool scratch = {tangent->setting.solution->pool.context, NULL};
    for (size_t part = 0; part < FW_PARTS; part++)
        FW_TRY(fw_pool_end(&scratch, in_part(&scratch, tangent, part, set)));
    return FURROW_OK;
}

fw_status fw_field_and_fluxes(fw_pool *pool, const fw_solution *solution, size_t count,
                              const fw_point *points, fw_complex **values)
{
    FW_NEW_RAW(pool, *values, 3 * count);
    for (size_t i = 0; count && i < 3; i++)
        FW_TRY(fw_solution_field(solution, (fw_quantity){.flux = i > 0, .normal = {i == 1, i == 2}},
                                 count, points, *values + i * count));
    return FURROW_OK;
}

fw_medium fw_medium_read_at(const fw_discretisation *discrete, fw_point point)
{
    const size_t part = fw_part_at(discrete, point);
    double cell = 0;
    if (part == FW_SHIELDED)
        return (fw_medium){{0, 0}, {0, 0}};
    if (part == FW_IN_MESH) {
        const fw_place place = fw_locate_in_cells(discrete, point, &cell);
        return fw_medium_of(fw_cell_schur(discrete, cell)->cell.space, place.triangle);
    }
    const fw_half_space *half = discrete->halves + (part - FW_IN_LAYERS) % FW_WAYS;
    const fw_flat_layer *layer =
        part < FW_OUTSIDE ? fw_layer_at(half, fabs(point.z - half->edge)) : &half->outer;
    return discrete->scene->media[layer->region];
}
