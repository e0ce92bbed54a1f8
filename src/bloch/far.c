/* What leaves the surface: the orders and the far field. */
#include "bloch/solution.h"

#include "base/elementary.h"
#include "problem/incident.h"

#include <string.h>

fw_status fw_solution_orders(fw_pool *pool, const fw_solution *solution, size_t *count,
                             fw_order **orders)
{
    const fw_periodic *periodic = &solution->level->periodic;
    *count = 0;
    FW_NEW(pool, *orders, periodic->modes);
    if (!solution->periodic)
        return FURROW_OK;
    const double incoming =
        fw_momentum_beta(solution->alpha, fw_mode_order(periodic, solution->mode), periodic->k).re;
    for (size_t i = 0; i < periodic->modes; i++) {
        const double order = fw_mode_order(periodic, i);
        const double beta = fw_momentum_beta(solution->alpha, order, periodic->k).re;
        if (beta <= 0)
            continue;
        const bool specular = i == solution->mode;
        const fw_complex incident =
            specular ? fw_mode_phase(periodic, solution->alpha, order, -1) : fw_c(0, 0);
        const fw_complex amplitude =
            fw_cmul(fw_conj(fw_mode_phase(periodic, solution->alpha, order, 1)),
                    fw_csub(solution->periodic[periodic->size + i], incident));
        const double angle =
            specular ? solution->problem->incident.angle
                     : fw_atan2(fw_momentum_xi(solution->alpha, order), beta) * (180 / FW_PI);
        (*orders)[(*count)++] = (fw_order){(long)i - (long)solution->mode, angle,
                                           fw_cnorm(amplitude) * beta / incoming, amplitude};
    }
    return FURROW_OK;
}

fw_complex fw_direct_amplitude(const fw_solution *solution, double xi, double beta)
{
    const fw_incident *incident = &solution->problem->incident;
    const fw_periodic *periodic = &solution->level->periodic;
    if (incident->kind == FURROW_PLANE || !fw_falls_on_top(solution))
        return fw_c(0, 0);
    fw_complex load =
        fw_incident_load(incident, periodic->k, xi, fw_c(beta, 0), periodic->middle, periodic->top);
    if (incident->kind == FURROW_POINT)
        load = fw_csub(load, fw_incident_load(incident, periodic->k, xi, fw_c(-beta, 0),
                                              periodic->middle, periodic->top));
    return fw_cscale(-0.5, fw_ctimes_i(load));
}

fw_status fw_response_at(const fw_solution *solution, const fw_factorised *factors,
                         fw_momentum alpha, fw_complex *state)
{
    const fw_periodic *periodic = &solution->level->periodic;
    const size_t n = periodic->size;
    fw_pool scratch = {solution->pool.context, NULL};
    fw_complex *vector = NULL;
    FW_NEW_RAW(&scratch, vector, n + periodic->modes + solution->level->layout->periods + 4);
    memset(state, 0, n * sizeof *state);
    for (size_t s = 0; s < solution->spectrum_count; s++) {
        const fw_load *load = &solution->spectra[s].load;
        const fw_complex phase = fw_cis(-fw_momentum_xi(alpha, 0) * load->centre);
        fw_load_at(load, periodic, alpha, false, factors->rows, vector + n, vector);
        for (size_t i = 0; i < n; i++)
            state[i] = fw_cmadd(state[i], phase, vector[i]);
    }
    fw_periodic_solve(periodic, factors, state);
    return fw_pool_end(&scratch, FURROW_OK);
}

/* One mode of the response at alpha by interpolation. False where that is not to be trusted: close
 * to a pole, or on a panel too narrow to matter in an integral. */
static bool interpolate_mode(const fw_solution *solution, fw_momentum alpha, double order,
                             fw_complex *value)
{
    const fw_rule *rule = &solution->level->rule;
    const fw_periodic *periodic = rule->periodic;
    const bool mirrored = fw_momentum_xi(alpha, 0) < 0;
    if (mirrored)
        alpha = (fw_momentum){-alpha.base, -alpha.offset};
    const fw_piece *piece = rule->pieces;
    if (fw_piece_parameter(piece, alpha) < 0 && rule->piece_count == 2)
        piece++;
    const double s = fw_max(fw_piece_parameter(piece, alpha), 0);
    const size_t mode = (size_t)((mirrored ? -order : order) + (double)periodic->reach);
    *value = fw_c(0, 0);
    for (size_t i = 0; i < solution->spectrum_count; i++) {
        const fw_spectrum *spectrum = solution->spectra + i;
        const fw_leaf *leaf = fw_spectrum_leaf(spectrum, piece, s);
        const fw_complex q = fw_denominator_at(leaf->panel->q, s);
        if (!(leaf->tail <= 10 * rule->accuracy * spectrum->scale * fw_cabs(q)) || fw_cnorm(q) == 0)
            return false;
        fw_complex numerator = {0, 0};
        fw_leaf_add(spectrum, leaf, s, mirrored, periodic->size + mode, 1, &numerator);
        *value = fw_cadd(*value, fw_cdiv(numerator, q));
    }
    return true;
}

typedef struct directions {
    fw_pool *scratch;
    const fw_solution *solution;
    fw_factorised factors;
    fw_complex *state;
} directions;

static fw_status far_field_at(directions *job, double angle, fw_complex *value)
{
    const fw_solution *solution = job->solution;
    const fw_level *level = solution->level;
    const fw_periodic *periodic = &level->periodic;
    double order = 0;
    const fw_momentum alpha = fw_momentum_of_angle(periodic->k, angle, &order);
    const double beta = fw_momentum_beta(alpha, order, periodic->k).re;
    fw_complex mode = {0, 0};
    if (beta < periodic->least_beta || !interpolate_mode(solution, alpha, order, &mode)) {
        FW_TRY(fw_periodic_factorise(job->scratch, periodic, alpha, &job->factors));
        FW_TRY(fw_response_at(solution, &job->factors, alpha, job->state));
        mode = job->state[periodic->size + (size_t)(order + (double)periodic->reach)];
    }
    const fw_complex amplitude =
        fw_cmadd(fw_direct_amplitude(solution, fw_momentum_xi(alpha, order), beta),
                 fw_cscale(1 / (2 * FW_PI), fw_periodic_gain(periodic, beta)), mode);
    *value =
        fw_cmul(fw_cscale(sqrt(2 * FW_PI / periodic->k), amplitude),
                fw_cmul(fw_cis(-FW_PI / 4), fw_conj(fw_mode_phase(periodic, alpha, order, 1))));
    return FURROW_OK;
}

static fw_status far_field(directions *job, size_t count, const double *angles, fw_complex *values)
{
    const fw_periodic *periodic = &job->solution->level->periodic;
    FW_NEW_RAW(job->scratch, job->state, periodic->size + periodic->modes);
    for (size_t i = 0; i < count; i++) {
        values[i] = fw_c(0, 0);
        if (i % 256 == 255)
            FW_TRY(fw_progress(job->scratch->context, "far field", (double)i / (double)count));
        if (job->solution->spectrum_count)
            FW_TRY(far_field_at(job, angles[i], values + i));
    }
    return FURROW_OK;
}

fw_status fw_solution_far_field(const fw_solution *solution, size_t count, const double *angles,
                                fw_complex *values)
{
    fw_pool scratch = {solution->pool.context, NULL};
    directions job = {&scratch, solution, {NULL, NULL, NULL, NULL, NULL}, NULL};
    return fw_pool_end(&scratch, far_field(&job, count, angles, values));
}
