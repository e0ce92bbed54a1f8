/* The tangent at points that move with the mesh. */
#include "tangent/results/field.h"

#include "base/sort.h"
#include "problem/incident.h"

/* A field's value and gradient, with their rates. */
typedef struct jet {
    fw_dual value, by_x, by_z;
} jet;

static fw_dual combine(size_t n, const double *shapes, const fw_complex *field)
{
    fw_dual sum = {{0, 0}, {0, 0}};
    for (size_t f = 0; f < n; f++)
        sum = (fw_dual){fw_caxpy(sum.value, shapes[f], field[f]),
                        fw_caxpy(sum.rate, shapes[f], field[n + f])};
    return sum;
}

static void find_velocity(const fw_velocity *velocity, fw_place place, fw_moving_point *moving)
{
    fw_mapped map, rate;
    const fw_moving_triangle triangle = fw_moving_triangle_of(velocity, place.triangle);
    fw_moving_map(&triangle, place.xi, place.eta, NULL, &map, &rate);
    const double over = 1 / map.determinant;
    moving->velocity = rate.point;
    moving->by_x = (fw_point){over * (rate.d_xi.x * map.d_eta.z - rate.d_eta.x * map.d_xi.z),
                              over * (rate.d_xi.z * map.d_eta.z - rate.d_eta.z * map.d_xi.z)};
    moving->by_z = (fw_point){over * (rate.d_eta.x * map.d_xi.x - rate.d_xi.x * map.d_eta.x),
                              over * (rate.d_eta.z * map.d_xi.x - rate.d_xi.z * map.d_eta.x)};
}

/* The rate of a slope along one axis, less what the stretching of the mesh takes from it. */
static fw_complex unstretched(fw_complex rate, const jet *u, fw_point stretch)
{
    return fw_caxpy(fw_caxpy(rate, -stretch.x, u->by_x.value), -stretch.z, u->by_z.value);
}

/* Add a point source's own field G(k r), by Bessel's equation. */
static void add_source(const fw_variation *variation, size_t region, fw_point point,
                       fw_point velocity, jet *u)
{
    const fw_point origin = variation->base->incident.origin;
    const fw_dual k = fw_moving_wavenumber(variation, region);
    const double r = fw_distance(point, origin);
    const fw_point e = {(point.x - origin.x) / r, (point.z - origin.z) / r};
    const fw_point w = {velocity.x - variation->origin.x, velocity.z - variation->origin.z};
    const double outward = e.x * w.x + e.z * w.z;
    const double stretch = outward + r * k.rate.re / k.value.re;
    fw_complex gradient[2];
    const fw_complex g = fw_green(k.value.re, origin, point, gradient);
    const fw_complex slope = fw_caxpy(fw_cscale(e.x, gradient[0]), e.z, gradient[1]);
    const fw_dual radial = {
        slope, fw_caxpy(fw_cscale(-outward / r, slope), -stretch * fw_cnorm(k.value), g)};
    u->value = fw_dadd(u->value, (fw_dual){g, fw_cscale(stretch, slope)});
    u->by_x = fw_dmadd(u->by_x, radial, fw_dreal(e.x, (w.x - outward * e.x) / r));
    u->by_z = fw_dmadd(u->by_z, radial, fw_dreal(e.z, (w.z - outward * e.z) / r));
}

typedef struct evaluation {
    fw_tangent *tangent;
    const fw_point_set *set;
    fw_place *places;
    fw_complex *field;
    double *shapes;
} evaluation;

static void evaluate_at(const evaluation *job, const fw_cell_tangent *own, size_t i)
{
    const fw_space *space = own->form->space;
    const fw_variation *variation = own->form->variation;
    const fw_place place = job->places[i];
    const size_t n = space->element->size, element = space->place_of[place.triangle];
    const size_t region = fw_region_of(space, place.triangle);
    fw_moving_point *moving = job->set->moving + i;
    jet u;
    fw_cell_tangent_gather(own, element, job->field);
    fw_element_values(space->element, place.xi, place.eta, job->shapes);
    u.value = combine(n, job->shapes, job->field);
    fw_element_slopes(space->element, space->mesh, place, (fw_point){1, 0}, job->shapes);
    u.by_x = combine(n, job->shapes, job->field);
    fw_element_slopes(space->element, space->mesh, place, (fw_point){0, 1}, job->shapes);
    u.by_z = combine(n, job->shapes, job->field);
    find_velocity(own->form->velocity, place, moving);
    u.by_x.rate = unstretched(u.by_x.rate, &u, moving->by_x);
    u.by_z.rate = unstretched(u.by_z.rate, &u, moving->by_z);
    if (own->source && own->source->slot[element] != FW_NONE)
        add_source(variation, region, job->set->points[i], moving->velocity, &u);
    moving->value = u.value.rate;
    if (job->set->normal)
        moving->flux = fw_dmul(fw_moving_stiffness(variation, region),
                               fw_dadd(fw_dscale(job->set->normal->x, u.by_x),
                                       fw_dscale(job->set->normal->z, u.by_z)))
                           .rate;
}

static fw_status evaluate_cell(fw_pool *scratch, const evaluation *job, size_t count,
                               const fw_keyed *listed)
{
    fw_cell_tangent own;
    FW_TRY(fw_tangent_in_cell(scratch, job->tangent, listed->key, &own));
    for (size_t i = 0; i < count; i++)
        evaluate_at(job, &own, listed[i].index);
    return FURROW_OK;
}

fw_status fw_tangent_in_mesh(fw_pool *scratch, fw_tangent *tangent, const fw_point_set *set)
{
    const fw_discretisation *discrete = tangent->setting.discrete;
    evaluation job = {.tangent = tangent, .set = set};
    fw_keyed *cells = NULL;
    FW_NEW_RAW(scratch, cells, set->count);
    FW_NEW_RAW(scratch, job.places, set->count);
    FW_NEW_RAW(scratch, job.field, 2 * discrete->element.size);
    FW_NEW_RAW(scratch, job.shapes, 3 * discrete->element.size);
    for (size_t i = 0; i < set->count; i++) {
        cells[i].index = i;
        job.places[i] = fw_locate_in_cells(discrete, set->points[i], &cells[i].key);
    }
    fw_sort(cells, set->count);
    for (size_t first = 0, end = 0; first < set->count; first = end) {
        while (end < set->count && cells[end].key == cells[first].key)
            end++;
        fw_pool local = {scratch->context, NULL};
        FW_TRY(fw_pool_end(&local, evaluate_cell(&local, &job, end - first, cells + first)));
    }
    return FURROW_OK;
}
