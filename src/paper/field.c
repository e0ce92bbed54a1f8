/* Under the artificial boundary the unknown field is interpolated between nodes. Above it, it is a
 * sum of outgoing waves: the Fourier coefficient n of W_j on the top edge is the field's spectrum
 * for the xi = 2 pi n - alpha of interval j. */
#include "paper/field.h"

#include "base/elementary.h"
#include "fem/dtn.h"
#include "mesh/mapping.h"
#include "paper/band.h"
#include "paper/map.h"
#include "paper/weights.h"
#include "problem/incident.h"

#define WAVES_AT_ONCE 1024

/* value[q] belongs to the interval of length delta that starts at xi = start + q delta. */
typedef struct spectrum {
    size_t count;
    double start, delta;
    fw_complex *value;
} spectrum;

/* The spectrum up to |xi| = `widest`, or as far as the mesh resolves it. */
static fw_status find_spectrum(fw_pool *scratch, const fw_paper_arrow *arrow, const fw_complex *x,
                               double widest, spectrum *s)
{
    const fw_paper_grid *grid = &arrow->grid;
    const size_t intervals = arrow->scene.intervals;
    const size_t lines = grid->columns + 1;
    const double resolved = fw_max(FW_PI * (double)grid->columns, arrow->scene.k);
    const size_t last = (size_t)(fw_min(widest, resolved) / (2 * FW_PI)) + 2;
    const fw_trace trace = {-0.5, 1, grid->columns, 1};
    *s = (spectrum){(2 * last + 1) * intervals, -FW_PI * (double)(2 * last + 1),
                    fw_paper_delta(intervals), NULL};
    fw_complex *tops = NULL;
    FW_NEW_RAW(scratch, s->value, s->count);
    FW_NEW_RAW(scratch, tops, (intervals + 1) * lines);
    fw_complex *row = tops + intervals * lines;
    for (size_t j = 0; j < intervals; j++) /* in the order of rising xi */
        for (size_t i = 0; i < lines; i++)
            tops[(intervals - 1 - j) * lines + i] = x[j * grid->nodes + (i + 1) * grid->levels - 1];
    for (size_t n = 0; n <= 2 * last; n++) {
        fw_dtn_row(&trace, 2 * FW_PI * ((double)n - (double)last), row, 1);
        fw_cgemv(arrow->context->kernel, FW_SET, FW_TRANSPOSE, lines, intervals, tops, lines, row,
                 s->value + n * intervals);
    }
    fw_free(tops);
    return FURROW_OK;
}

/* Where the outgoing waves are added: at points, or on a grid if there are none. */
typedef struct target {
    size_t count, nz;
    const fw_point *points;
    const double *along, *up;
    fw_complex *values;
} target;

static fw_status add_waves(fw_waves *waves, const target *t)
{
    FW_TRY(t->points ? fw_waves_add(waves, t->count, t->points, t->values)
                     : fw_waves_add_grid(waves, t->count, t->along, t->nz, t->up, t->values));
    waves->count = 0;
    return FURROW_OK;
}

/* The greatest distance from the middle of the top edge, and the least height above it. */
static void measure(const target *t, fw_point origin, double *reach, double *lowest)
{
    double wide = 0;
    double high = 0;
    *lowest = HUGE_VAL;
    for (size_t i = 0; i < t->count; i++)
        wide = fw_max(wide, fabs((t->points ? t->points[i].x : t->along[i]) - origin.x));
    for (size_t i = 0; i < (t->points ? t->count : t->nz); i++) {
        const double height = (t->points ? t->points[i].z : t->up[i]) - origin.z;
        high = fw_max(high, height);
        *lowest = fw_min(*lowest, fw_max(height, 1e-9));
    }
    *reach = wide + high;
}

static fw_status add_outgoing(fw_pool *scratch, const fw_paper_arrow *arrow, const fw_complex *x,
                              const target *t)
{
    fw_waves waves = {.pool = scratch, .origin = {arrow->scene.centre, arrow->grid.top}};
    double reach = 0;
    double lowest = 0;
    measure(t, waves.origin, &reach, &lowest);
    fw_paper_band band;
    spectrum s;
    fw_paper_band_new(arrow->scene.k, reach, &band);
    FW_TRY(find_spectrum(scratch, arrow, x, fw_hypot(band.k, FW_BAND_DECAY / lowest), &s));
    for (size_t q = 0; q < s.count; q++) {
        const double from = s.start + (double)q * s.delta;
        FW_TRY(fw_paper_band_append(&band, from, s.start + (double)(q + 1) * s.delta,
                                    fw_cscale(1 / (2 * FW_PI), s.value[q]), &waves));
        if (waves.count >= WAVES_AT_ONCE) {
            FW_TRY(fw_progress(arrow->context, "summing waves", (double)q / (double)s.count));
            FW_TRY(add_waves(&waves, t));
        }
    }
    return add_waves(&waves, t);
}

static fw_complex interpolate(const fw_paper_arrow *arrow, const fw_complex *x, fw_point point)
{
    const fw_paper_grid *grid = &arrow->grid;
    const double cell = floor(point.x - arrow->scene.centre + 0.5);
    point.x = point.x - arrow->scene.centre - cell;
    const fw_place place =
        fw_locate(&grid->mesh, cell == 0 ? fw_paper_map_inverse(grid, point) : point);
    const double shape[3] = {1 - place.xi - place.eta, place.xi, place.eta};
    fw_complex sum = {0, 0};
    for (size_t i = 0; i < 3; i++) {
        const size_t node = grid->mesh.edges[3 * place.triangle + i].vertex;
        const double at = cell + grid->mesh.vertices[node].x;
        sum = fw_caxpy(sum, shape[i],
                       cell == 0 ? x[arrow->size - grid->nodes + node]
                                 : fw_paper_inverse_transform(arrow->scene.intervals, at, x + node,
                                                              grid->nodes));
    }
    return sum;
}

static fw_status field(fw_pool *scratch, const fw_paper_arrow *arrow, const fw_complex *x,
                       size_t count, const fw_point *points, fw_complex *values)
{
    fw_point *high = NULL;
    target t = {0};
    FW_NEW_RAW(scratch, high, count);
    FW_NEW(scratch, t.values, count);
    t.points = high;
    for (size_t i = 0; i < count; i++) {
        FW_TRY(fw_paper_check_point(arrow->context, &arrow->scene, points[i]));
        if (points[i].z > arrow->grid.top)
            high[t.count++] = points[i];
    }
    if (t.count)
        FW_TRY(add_outgoing(scratch, arrow, x, &t));
    for (size_t i = 0, next = 0; i < count; i++)
        values[i] =
            points[i].z > arrow->grid.top ? t.values[next++] : interpolate(arrow, x, points[i]);
    if (arrow->scene.example)
        return FURROW_OK;
    return fw_paper_add_known(arrow->context, &arrow->scene, 1, count, points, values);
}

fw_status fw_paper_field(const fw_paper_arrow *arrow, const fw_complex *x, size_t count,
                         const fw_point *points, fw_complex *values)
{
    fw_pool scratch = {arrow->context, NULL};
    return fw_pool_end(&scratch, field(&scratch, arrow, x, count, points, values));
}

static fw_status field_grid(fw_pool *scratch, const fw_paper_arrow *arrow, const fw_complex *x,
                            const target *t)
{
    const fw_paper_scene *scene = &arrow->scene;
    double *mirrored = NULL;
    fw_complex *image = NULL;
    FW_NEW_RAW(scratch, mirrored, t->nz);
    FW_NEW_RAW(scratch, image, fw_product(t->count, t->nz));
    for (size_t i = 0; i < t->count; i++)
        FW_TRY(fw_paper_check_point(arrow->context, scene, (fw_point){t->along[i], scene->mirror}));
    for (size_t j = 0; j < t->nz; j++) {
        FW_TRY(fw_paper_check_point(arrow->context, scene, (fw_point){scene->centre, t->up[j]}));
        mirrored[j] = 2 * scene->mirror - t->up[j];
    }
    FW_TRY(fw_incident_grid(arrow->context, &scene->incident, scene->k, t->count, t->along, t->nz,
                            t->up, t->values));
    FW_TRY(fw_incident_grid(arrow->context, &scene->incident, scene->k, t->count, t->along, t->nz,
                            mirrored, image));
    for (size_t i = 0; i < t->count * t->nz; i++)
        t->values[i] = scene->example ? fw_c(0, 0) : fw_csub(t->values[i], image[i]);
    return add_outgoing(scratch, arrow, x, t);
}

fw_status fw_paper_field_grid(const fw_paper_arrow *arrow, const fw_complex *x, size_t nx,
                              const double *along, size_t nz, const double *up, fw_complex *values)
{
    fw_pool scratch = {arrow->context, NULL};
    const target t = {nx, nz, NULL, along, up, values};
    return fw_pool_end(&scratch, field_grid(&scratch, arrow, x, &t));
}

/* Straight between the middles of the intervals: a step function would be first order in 1 / N. */
static fw_complex spectrum_at(const spectrum *s, double xi)
{
    const double place = (xi - s->start) / s->delta - 0.5;
    const size_t q = (size_t)place;
    return fw_caxpy(s->value[q], place - (double)q, fw_csub(s->value[q + 1], s->value[q]));
}

/* The unknown field's part, the mirror image's, and a point source's own. */
static fw_complex far_field_at(const fw_paper_arrow *arrow, const spectrum *s, double angle)
{
    const fw_paper_scene *scene = &arrow->scene;
    const fw_incident *incident = &scene->incident;
    double sine = 0;
    double cosine = 0;
    fw_direction(angle, &sine, &cosine);
    const double xi = scene->k * sine;
    const double beta = scene->k * cosine;
    fw_complex sum = fw_cmul(fw_cscale(beta, spectrum_at(s, xi)),
                             fw_cis(-xi * scene->centre - beta * arrow->grid.top));
    const fw_incidence on = {scene->k, 1, {0, scene->mirror}};
    const fw_complex load = fw_incident_load(incident, &on, xi, fw_c(beta, 0));
    sum = fw_cmadd(sum, fw_cscale(-FW_PI, fw_ctimes_i(load)), fw_cis(-beta * scene->mirror));
    if (incident->kind == FURROW_POINT)
        sum = fw_cmadd(sum, fw_c(0, 0.5),
                       fw_cis(-xi * incident->origin.x - beta * incident->origin.z));
    return fw_cmul(sum, fw_cscale(1 / sqrt(2 * FW_PI * scene->k), fw_cis(-FW_PI / 4)));
}

fw_status fw_paper_far_field(const fw_paper_arrow *arrow, const fw_complex *x, size_t count,
                             const double *angles, fw_complex *values)
{
    fw_pool scratch = {arrow->context, NULL};
    spectrum s;
    const fw_status status = find_spectrum(&scratch, arrow, x, arrow->scene.k, &s);
    for (size_t i = 0; status == FURROW_OK && i < count; i++)
        values[i] = far_field_at(arrow, &s, angles[i]);
    return fw_pool_end(&scratch, status);
}
