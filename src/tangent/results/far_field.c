/* The rate of the far field: that of one mode of the spectra, at a xi that follows
 * the direction. */
#include "tangent/results/rates.h"

#include "scattering/far_field.h"

#include <string.h>

#define STEP 1e-5    /* of a leaf, over which its interpolant is differenced */
#define LEAST_S 0.03 /* nearer to a branch point, a slope in alpha loses too many digits */
/* Degrees; a direction along a flat surface is the limit of its neighbours. */
#define SHORT_OF 0.02

typedef struct directions {
    fw_pool *scratch;
    fw_tangent *tangent;
    fw_way way;
    const fw_open_edge *edge;
    fw_sector_rate rates[FW_MOST_SECTORS];
    fw_floquet_factors factors;
    fw_moving_state state; /* made when it is first needed */
    fw_complex *work;
} directions;

/* A place in the zone, and one entry of a state there. */
typedef struct spot {
    const fw_sector *sector;
    double s;
    bool mirrored;
    size_t entry;
} spot;

/* Add an entry and its slope in s, unless the leaf's error is large beside `scale`. */
static bool add_entry(const fw_spectrum *spectrum, const spot *at, double scale, fw_dual *sum)
{
    const fw_leaf *leaf = fw_spectrum_leaf(spectrum, at->sector, at->s);
    const double h = STEP * (leaf->panel->span.to - leaf->panel->span.from);
    fw_complex numerators[3] = {{0, 0}, {0, 0}, {0, 0}}, q[3];
    for (size_t i = 0; i < 3; i++) {
        const double s = at->s + h * ((double)i - 1);
        fw_leaf_add(spectrum, leaf, s, at->mirrored, at->entry, 1, numerators + i);
        q[i] = fw_denominator_at(leaf->panel->q, s);
    }
    if (!(leaf->tail <= 10 * spectrum->rule->accuracy * scale * fw_cabs(q[1])) || fw_is_zero(q[1]))
        return false;
    const fw_dual numerator = {numerators[1],
                               fw_cscale(0.5 / h, fw_csub(numerators[2], numerators[0]))};
    *sum =
        fw_dadd(*sum, fw_ddiv(numerator, (fw_dual){q[1], fw_cscale(0.5 / h, fw_csub(q[2], q[0]))}));
    return true;
}

/* The drift is the rate at a fixed s, and holds that of d alpha / d s. */
static bool interpolate_mode(const directions *job, fw_moving_momentum alpha, double order,
                             fw_dual *mode)
{
    const fw_setting *setting = &job->tangent->setting;
    const fw_solution *drift = job->tangent->terms + FW_DRIFT;
    const fw_zone *zone = &setting->discrete->rule.zone;
    spot at = {.mirrored = fw_momentum_xi(alpha.value, 0) < 0};
    const double sign = at.mirrored ? -1 : 1;
    at.sector = fw_zone_locate(
        zone, (fw_momentum){sign * alpha.value.base, sign * alpha.value.offset}, &at.s);
    at.entry = fw_mode_entry(job->edge, sign * order);
    const fw_sector_rate rate = job->rates[at.sector - zone->sectors];
    const double slip = sign * fw_momentum_xi(alpha.rate, 0) -
                        fw_momentum_xi(fw_moving_sector(at.sector, rate, at.s).rate, 0);
    fw_dual base = {{0, 0}, {0, 0}}, change = base;
    bool trusted = slip == 0 || at.s > LEAST_S;
    for (size_t i = 0; trusted && i < setting->solution->spectrum_count; i++)
        trusted = add_entry(setting->solution->spectra + i, &at,
                            setting->solution->spectra[i].scale, &base);
    for (size_t i = 0; trusted && i < drift->spectrum_count; i++)
        trusted = add_entry(drift->spectra + i, &at,
                            drift->spectra[i].scale + fw_speed(&setting->variation->steps) *
                                                          job->tangent->drifting[i]->scale,
                            &change);
    *mode = (fw_dual){base.value, fw_caxpy(change.value, -rate.span / at.sector->span, base.value)};
    if (trusted && slip != 0)
        mode->rate = fw_caxpy(
            mode->rate, (at.sector->span < 0 ? -slip : slip) / fw_sector_jacobian(at.sector, at.s),
            base.rate);
    return trusted;
}

static fw_status solve_mode(directions *job, fw_moving_momentum alpha, double order, fw_dual *mode)
{
    const fw_setting *setting = &job->tangent->setting;
    const fw_solution *solution = setting->solution;
    const fw_floquet *floquet = job->factors.floquet;
    const size_t width = floquet->width;
    fw_moving_state *state = &job->state;
    if (!job->work) {
        FW_TRY(fw_moving_state_new(job->scratch, setting, setting->memo->shapes.dense, state));
        FW_NEW_RAW(job->scratch, job->work,
                   width + fw_defect_cells(setting->discrete) + FW_SOURCE_CELLS + 1);
    }
    FW_TRY(fw_floquet_factorise(job->scratch, alpha.value, job->way, order, &job->factors));
    fw_moving_state_at(state, alpha, job->factors.table);
    memset(state->load, 0, width * sizeof *state->load);
    memset(state->load_rate, 0, width * sizeof *state->load_rate);
    for (size_t s = 0; s < solution->spectrum_count; s++) {
        const fw_load *load = &solution->spectra[s].load;
        const fw_complex phase = fw_cis(-fw_momentum_xi(alpha.value, 0) * load->centre);
        fw_load_at(load, floquet, alpha.value, false, job->work + width, job->work);
        for (size_t i = 0; i < width; i++)
            state->load[i] = fw_cmadd(state->load[i], phase, job->work[i]);
        fw_add_load_rate(state, load, phase);
    }
    fw_moving_state_respond(state, &job->factors, job->way, order);
    const size_t entry = fw_mode_entry(job->edge, order);
    *mode = (fw_dual){state->value[entry], state->rate[entry]};
    return FURROW_OK;
}

/* As fw_direct_amplitude. */
static fw_dual direct_amplitude(const directions *job, fw_dual xi, fw_dual beta)
{
    const fw_setting *setting = &job->tangent->setting;
    const furrow_incident kind = setting->solution->problem->incident.kind;
    const double middle = setting->discrete->floquet.middle;
    if (kind == FURROW_PLANE || setting->solution->lit != job->way)
        return fw_dreal(0, 0);
    fw_dual load = fw_moving_incident_load(setting, middle, xi, beta);
    if (kind == FURROW_POINT)
        load = fw_dsub(load, fw_moving_incident_load(setting, middle, xi, fw_dscale(-1, beta)));
    return fw_dscale(-0.5, fw_dtimes_i(load));
}

/* All but FW_RESPONSE. */
static fw_status drift_at(directions *job, double angle, double turning, fw_complex *rate)
{
    const fw_setting *setting = &job->tangent->setting;
    const fw_moving_half *moving = setting->halves + job->way;
    const fw_dual k = moving->outer.k;
    double order = 0;
    const fw_moving_momentum alpha = fw_moving_direction(k, angle, turning, &order);
    if (fw_is_on_anomaly(setting, alpha, order) || (fabs(angle) == 90 && turning != 0)) {
        rate->re = rate->im = fw_no_rate(job->tangent, FW_DIRECTION_WOOD);
        return FURROW_OK;
    }
    fw_dual mode;
    if (fw_is_near_null(job->factors.floquet, job->factors.grazing, job->way, alpha.value, order) ||
        !interpolate_mode(job, alpha, order, &mode))
        FW_TRY(solve_mode(job, alpha, order, &mode));
    const fw_dual beta = fw_moving_beta(moving, alpha, order);
    const fw_dual amplitude = fw_dmadd(direct_amplitude(job, fw_moving_xi(alpha, order), beta),
                                       fw_dscale(1 / (2 * FW_PI), beta), mode);
    const double root = sqrt(2 * FW_PI / k.value.re);
    const fw_dual factor = fw_dmul(fw_dreal(root, -root * k.rate.re / (2 * k.value.re)),
                                   fw_dconj(fw_moving_phase(setting, job->way, alpha, order, 1)));
    *rate = fw_cmul(fw_cis(-FW_PI / 4), fw_dmul(factor, amplitude).rate);
    return FURROW_OK;
}

/* Where the grating lets a wave graze undisturbed, the rate at 90 degrees is 0 / 0. */
static fw_status add_drift(directions *job, double angle, double turning, fw_complex *rate)
{
    static const double weights[3] = {3, -3, 1};
    double order = 0;
    const fw_momentum alpha = fw_momentum_of_angle(job->edge->beyond->outer.k.re, angle, &order);
    const bool limit =
        fabs(angle) == 90 && turning == 0 &&
        fw_is_near_null(job->factors.floquet, job->factors.grazing, job->way, alpha, order);
    for (size_t i = 0; i < (limit ? 3U : 1U); i++) {
        fw_complex own;
        FW_TRY(drift_at(job, limit ? angle * (1 - (double)(i + 1) * SHORT_OF / 90) : angle, turning,
                        &own));
        *rate = fw_caxpy(*rate, limit ? weights[i] : 1, own);
    }
    return FURROW_OK;
}

fw_status fw_far_field_rates(fw_pool *scratch, fw_tangent *tangent, fw_way way,
                             const fw_rows *rates)
{
    const fw_setting *setting = &tangent->setting;
    const fw_variation *variation = setting->variation;
    const double *angles = way == FW_UP ? variation->base->angles : variation->base->angles_below;
    directions job = {.scratch = scratch,
                      .tangent = tangent,
                      .way = way,
                      .edge = fw_radiating_edge(setting->solution, way),
                      .factors = {.floquet = &setting->discrete->floquet,
                                  .grazing = &setting->discrete->grazing}};
    fw_complex *values = NULL;
    if (!job.edge || !setting->solution->spectrum_count)
        return FURROW_OK;
    fw_sector_rates(setting, job.rates);
    FW_NEW_RAW(scratch, values, rates->count);
    FW_TRY(fw_solution_far_field(tangent->terms + FW_RESPONSE, way, rates->count, angles, values,
                                 NULL));
    for (size_t i = 0; i < rates->count; i++) {
        const double turning = way == FW_UP ? FW_RATE_OF(fw_rate, variation, angles[i])
                                            : FW_RATE_OF(fw_rate, variation, angles_below[i]);
        if (tangent->terms[FW_DRIFT].spectrum_count || turning != 0)
            FW_TRY(add_drift(&job, angles[i], turning, values + i));
        rates->items[i].value = values[i];
    }
    return FURROW_OK;
}
