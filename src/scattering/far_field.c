#include "scattering/far_field.h"

#include "base/elementary.h"
#include "problem/incident.h"

static fw_complex order_amplitude(const fw_solution *solution, fw_way way, double order)
{
    const fw_floquet *floquet = &solution->discrete->floquet;
    const fw_open_edge *edge = fw_radiating_edge(solution, way);
    if (!edge || fw_mode_entry(edge, order) == FW_NONE)
        return fw_c(0, 0);
    fw_complex value = solution->bloch_wave[fw_mode_entry(edge, order)];
    if (way == FW_UP && order == solution->order)
        value = fw_csub(value, fw_mode_phase(floquet, way, solution->alpha, order, -1));
    return fw_cmul(fw_conj(fw_mode_phase(floquet, way, solution->alpha, order, 1)), value);
}

fw_status fw_solution_orders(fw_pool *pool, const fw_solution *solution, fw_way way, size_t *count,
                             furrow_item **orders)
{
    const fw_scene *scene = solution->discrete->scene;
    const size_t region = way == FW_UP ? 0 : fw_substrate(scene);
    *count = 0;
    if (!solution->bloch_wave || !fw_is_transparent(scene->media[region]))
        return FURROW_OK;
    const fw_complex k = fw_wavenumber(scene, region);
    const long reach = (long)(k.re / (2 * FW_PI) + 1);
    const double incoming =
        scene->media[0].a.re *
        fw_momentum_beta(solution->alpha, solution->order, fw_wavenumber(scene, 0)).re;
    FW_NEW(pool, *orders, 2 * (size_t)reach + 1);
    for (long n = -reach; n <= reach; n++) {
        const double order = (double)n;
        const double beta = fw_momentum_beta(solution->alpha, order, k).re;
        if (beta <= FW_GRAZING)
            continue;
        furrow_item *item = *orders + (*count)++;
        item->order = n - (long)solution->order;
        item->angle = way == FW_UP && item->order == 0
                          ? solution->problem->incident.angle
                          : fw_atan2(fw_momentum_xi(solution->alpha, order), beta) * (180 / FW_PI);
        item->value = order_amplitude(solution, way, order);
        item->efficiency = fw_cnorm(item->value) * scene->media[region].a.re * beta / incoming;
    }
    return FURROW_OK;
}

fw_complex fw_direct_amplitude(const fw_solution *solution, fw_way way, double xi, double beta)
{
    const fw_incident *incident = &solution->problem->incident;
    const fw_half_space *half = solution->discrete->halves + way;
    if (incident->kind == FURROW_PLANE || solution->lit != way)
        return fw_c(0, 0);
    const fw_incidence on = {
        half->outer.k.re, half->up, {solution->discrete->floquet.middle, half->face}};
    fw_complex load = fw_incident_load(incident, &on, xi, fw_c(beta, 0));
    if (incident->kind == FURROW_POINT)
        load = fw_csub(load, fw_incident_load(incident, &on, xi, fw_c(-beta, 0)));
    return fw_cscale(-0.5, fw_ctimes_i(load));
}

static double truncation_error(const fw_spectrum *spectrum, const fw_leaf *leaf, bool mirrored,
                               size_t entry)
{
    const size_t terms = spectrum->rule->basis.count;
    const fw_complex *series =
        leaf->coefficients + (mirrored ? terms * spectrum->width : 0) + entry;
    double most = 0;
    for (size_t j = terms - FW_TAIL; j < terms; j++)
        most = fw_max(most, fw_cnorm(series[j * spectrum->width]));
    return FW_REST_OF_SERIES * sqrt(most);
}

/* One mode of the response at alpha by interpolation, and its error. False where that is not to be
 * trusted: close to a pole, or on a panel too narrow to matter in an integral. */
static bool interpolate_mode(const fw_solution *solution, const fw_open_edge *edge,
                             fw_momentum alpha, double order, fw_complex *value, double *error)
{
    const fw_rule *rule = &solution->discrete->rule;
    const bool mirrored = fw_momentum_xi(alpha, 0) < 0;
    if (mirrored)
        alpha = (fw_momentum){-alpha.base, -alpha.offset};
    double s = 0;
    const fw_sector *sector = fw_zone_locate(&rule->zone, alpha, &s);
    const size_t entry = fw_mode_entry(edge, mirrored ? -order : order);
    *value = fw_c(0, 0);
    for (size_t i = 0; i < solution->spectrum_count; i++) {
        const fw_spectrum *spectrum = solution->spectra + i;
        const fw_leaf *leaf = fw_spectrum_leaf(spectrum, sector, s);
        const fw_complex q = fw_denominator_at(leaf->panel->q, s);
        if (!(leaf->tail <= 10 * rule->accuracy * spectrum->scale * fw_cabs(q)) || fw_cnorm(q) == 0)
            return false;
        fw_complex numerator = {0, 0};
        fw_leaf_add(spectrum, leaf, s, mirrored, entry, 1, &numerator);
        *value = fw_cadd(*value, fw_cdiv(numerator, q));
        *error += truncation_error(spectrum, leaf, mirrored, entry) / fw_cabs(q);
    }
    return true;
}

typedef struct directions {
    fw_pool *scratch;
    const fw_solution *solution;
    fw_way way;
    fw_floquet_factors factors;
    fw_complex *state;
    double error; /* the largest of an interpolation */
} directions;

/* By stationary phase, the far field is the spectrum at the xi of its direction. */
static fw_status far_field_at(directions *job, double angle, fw_complex *value)
{
    const fw_solution *solution = job->solution;
    const fw_floquet *floquet = job->factors.floquet;
    const fw_open_edge *edge = floquet->edges + job->way;
    const double k = edge->beyond->outer.k.re;
    double order = 0;
    const fw_momentum alpha = fw_momentum_of_angle(k, angle, &order);
    const double beta = fw_outer_beta(edge, alpha, order).re;
    fw_complex mode = {0, 0};
    double error = 0;
    if (fw_is_near_null(floquet, job->factors.grazing, job->way, alpha, order) ||
        !interpolate_mode(solution, edge, alpha, order, &mode, &error)) {
        FW_TRY(fw_floquet_factorise(job->scratch, alpha, job->way, order, &job->factors));
        FW_TRY(fw_response_at(solution, &job->factors, alpha, job->state));
        mode = job->state[fw_mode_entry(edge, order)];
        error = 0;
    }
    job->error = fw_max(job->error, error * beta / sqrt(2 * FW_PI * k));
    const fw_complex amplitude =
        fw_caxpy(fw_direct_amplitude(solution, job->way, fw_momentum_xi(alpha, order), beta),
                 beta / (2 * FW_PI), mode);
    const fw_complex phase = fw_conj(fw_mode_phase(floquet, job->way, alpha, order, 1));
    *value = fw_cmul(fw_cscale(sqrt(2 * FW_PI / k), amplitude), fw_cmul(fw_cis(-FW_PI / 4), phase));
    if (fw_cabs(*value) < 1e20 * FW_GRAZING)
        *value = fw_c(0, 0);
    return FURROW_OK;
}

static fw_status far_field(directions *job, size_t count, const double *angles, fw_complex *values)
{
    FW_NEW_RAW(job->scratch, job->state, job->factors.floquet->width);
    for (size_t i = 0; i < count; i++) {
        values[i] = fw_c(0, 0);
        if (i % 256 == 255)
            FW_TRY(fw_progress(job->scratch->context, "far field", (double)i / (double)count));
        if (job->solution->spectrum_count && fw_radiating_edge(job->solution, job->way))
            FW_TRY(far_field_at(job, angles[i], values + i));
    }
    return FURROW_OK;
}

fw_status fw_solution_far_field(const fw_solution *solution, fw_way way, size_t count,
                                const double *angles, fw_complex *values, double *error)
{
    const fw_discretisation *discrete = solution->discrete;
    fw_pool scratch = {solution->pool.context, NULL};
    directions job = {.scratch = &scratch,
                      .solution = solution,
                      .way = way,
                      .factors = {.floquet = &discrete->floquet, .grazing = &discrete->grazing}};
    FW_TRY(fw_pool_end(&scratch, far_field(&job, count, angles, values)));
    if (error)
        *error = job.error;
    return FURROW_OK;
}
