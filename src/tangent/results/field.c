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

static fw_status read_solution(const outside *job, const fw_solution *solution, bool flux)
{
    const fw_point_set *set = job->set;
    const fw_quantity quantity = {.flux = flux, .normal = flux ? *set->normal : (fw_point){0, 0}};
    return fw_solution_field(solution, quantity, set->count, set->points, job->values);
}

/* The distance that multiplies a term has a slope, which takes the term's value into the flux. */
static fw_status add_term(const outside *job, fw_term term, bool flux)
{
    const fw_point_set *set = job->set;
    const fw_half_space *half = job->moving->half;
    const fw_solution *solution = job->tangent->terms + term;
    const fw_point gradient = {term == FW_ALONG, term == FW_ACROSS ? half->up : 0};
    const fw_point origin = {solution->discrete->floquet.middle, half->face};
    if (!solution->bloch_wave && !solution->spectrum_count)
        return FURROW_OK;
    FW_TRY(read_solution(job, solution, flux));
    for (size_t i = 0; i < set->count; i++) {
        const double distance = term < FW_ALONG ? 1
                                                : gradient.x * (set->points[i].x - origin.x) +
                                                      gradient.z * (set->points[i].z - origin.z);
        fw_complex *entry = entry_of(set, i, flux);
        *entry = fw_caxpy(*entry, distance, job->values[i]);
        if (set->normal && !flux)
            set->moving[i].flux = fw_caxpy(
                set->moving[i].flux, gradient.x * set->normal->x + gradient.z * set->normal->z,
                fw_cmul(half->outer.a, job->values[i]));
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
            FW_TRY(add_term(&job, (fw_term)term, flux));
        for (int mirror = -1; lit && mirror <= 1; mirror += 2)
            FW_TRY(add_incident(&job, mirror, flux));
    }
    const fw_dual a = job.moving->outer.a;
    if (!set->normal || fw_is_zero(a.rate))
        return FURROW_OK;
    FW_TRY(read_solution(&job, setting->solution, true));
    for (size_t i = 0; i < set->count; i++)
        set->moving[i].flux =
            fw_cmadd(set->moving[i].flux, fw_cdiv(a.rate, a.value), job.values[i]);
    return FURROW_OK;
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

fw_status fw_field_and_fluxes(const fw_tangent_memo *memo, size_t index, size_t count,
                              const fw_point *points, const fw_complex **values)
{
    fw_complex *made = memo->fields[index];
    if (!made) {
        FW_NEW_RAW(memo->pool, made, 3 * count);
        for (size_t i = 0; count && i < 3; i++)
            FW_TRY(fw_solution_field(memo->solution,
                                     (fw_quantity){.flux = i > 0, .normal = {i == 1, i == 2}},
                                     count, points, made + i * count));
    }
    *values = memo->fields[index] = made;
    return FURROW_OK;
}

/* An arc that misses its curve by d, as across the kinks of samples, changes the field by d times
 * its slope. That change varies over the distance from the curve, or between the arc's nodes. */
double fw_slope_error(const fw_discretisation *discrete, fw_point point)
{
    if (fw_part_at(discrete, point) != FW_IN_MESH)
        return 0;
    const double cell = floor(point.x - discrete->plan.strip.left);
    const bool in_defect = fw_is_defect_cell(discrete, cell);
    const fw_mesh *mesh = discrete->spaces[in_defect].mesh;
    const double room =
        fw_interface_distance(discrete->survey, point, discrete->plan.source_radius);
    const double nodes = (double)(discrete->element.degree * discrete->element.degree);
    double worst = 0;
    fw_box_search search;
    point.x -= in_defect ? 0 : cell;
    fw_box_search_start(&search, &mesh->tree, fw_box_around(point, 2 * room), 0);
    for (size_t t = 0; fw_box_search_next(&search, &t);) {
        const double size = fw_distance(fw_edge_start(mesh, 3 * t), fw_edge_end(mesh, 3 * t));
        worst = fw_max(worst, sqrt(mesh->roughness[t]) / fw_max(room, size / nodes));
    }
    return worst;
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
