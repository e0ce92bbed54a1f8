/* The rates of the power that a defect scatters from a plane wave. What is radiated is the integral
 * of a beta |mode|^2 over the zone. On a grating without loss the rest of what the defect's load g
 * emits, Im (g^H x), is guided. */
#include "tangent/results/rates.h"

#include <string.h>

/* To which a pole's place in s is known. The flanks of a narrow line all but cancel in its rate,
 * and each is off by this over the line's width. */
#define POLE_ROUNDING 2e-16

typedef struct integral {
    const fw_tangent *tangent;
    const fw_spectrum *spectra[3]; /* the solution's, its response, and its drift or NULL */
    fw_sector_rate rates[FW_MOST_SECTORS];
    fw_complex *modes; /* two states */
    double sums[FW_WAYS], rounding;
} integral;

/* Put an edge's modes into `modes`, and their rates after them. */
static void modes_at(const integral *job, const fw_open_edge *edge, const fw_sector *sector,
                     double s, bool mirrored)
{
    fw_complex *own = job->modes + 2 * edge->modes;
    memset(job->modes, 0, 2 * edge->modes * sizeof *job->modes);
    for (size_t j = 0; j < 3 && job->spectra[j]; j++) {
        const fw_leaf *leaf = fw_spectrum_leaf(job->spectra[j], sector, s);
        const fw_complex over = fw_cdiv(fw_c(1, 0), fw_denominator_at(leaf->panel->q, s));
        fw_complex *sum = job->modes + (j ? edge->modes : 0);
        memset(own, 0, edge->modes * sizeof *own);
        fw_leaf_add(job->spectra[j], leaf, s, mirrored, edge->first_mode, edge->modes, own);
        for (size_t i = 0; i < edge->modes; i++)
            sum[i] = fw_cmadd(sum[i], over, own[i]);
    }
}

/* The drift holds the rate of d alpha / d s, which a square would count twice. */
static double rate_at(const integral *job, fw_way way, const fw_sector *sector, double s)
{
    const fw_setting *setting = &job->tangent->setting;
    const fw_open_edge *edge = fw_radiating_edge(setting->solution, way);
    const fw_moving_half *moving = setting->halves + way;
    const fw_sector_rate rate = job->rates[sector - setting->discrete->rule.zone.sectors];
    const fw_moving_momentum alpha = fw_moving_sector(sector, rate, s);
    double sum = 0;
    for (size_t side = 0; edge && side < 2; side++) {
        modes_at(job, edge, sector, s, side);
        for (size_t i = 0; i < edge->modes; i++) {
            const fw_dual beta = fw_moving_beta(moving, alpha, fw_mode_order(edge, i));
            if (beta.value.re <= FW_GRAZING)
                continue;
            const fw_dual mode = {job->modes[i], job->modes[edge->modes + i]};
            const fw_dual power =
                fw_dmul(fw_dmul(moving->outer.a, beta), fw_dmul(fw_dconj(mode), mode));
            sum += power.rate.re - rate.span / sector->span * power.value.re;
        }
    }
    return sum * fw_sector_jacobian(sector, s) / (2 * FW_PI);
}

/* How far a span from `from` may reach: its own length from any pole that radiates. */
static double span_end(const fw_denominator *q, double from, double to)
{
    for (size_t p = 0; p < q->count; p++) {
        const double distance = fw_hypot(q->poles[p].s.re - from, q->poles[p].s.im);
        if (q->poles[p].side == 0 && fw_cabs(q->poles[p].s) > 1e-6)
            to = fw_min(to, from + fw_max(distance * (q->poles[p].s.re > from ? 0.6 : 2), 1e-12));
    }
    return to;
}

static void add_panel(integral *job, const fw_panel *panel)
{
    const fw_gauss_rule *gauss = &job->spectra[0]->rule->gauss;
    for (double from = panel->span.from; panel->sector->leaks && from < panel->span.to;) {
        double to = span_end(panel->q, from, panel->span.to);
        for (size_t j = 0; j < 3 && job->spectra[j]; j++) {
            const fw_leaf *leaf = fw_spectrum_leaf(job->spectra[j], panel->sector, from);
            to = fw_min(to, leaf[leaf->panel->span.to <= from].panel->span.to);
        }
        for (size_t i = 0; i < FW_WAYS * (size_t)FW_ZONE_NODES; i++) {
            const double s = fw_interval_at((fw_interval){from, to}, gauss->node[i / FW_WAYS]);
            const double term = gauss->weight[i / FW_WAYS] / 2 *
                                rate_at(job, (fw_way)(i % FW_WAYS), panel->sector, s);
            job->sums[i % FW_WAYS] += (to - from) * term;
            job->rounding += POLE_ROUNDING * fabs(term);
        }
        from = to;
    }
}

/* The Bloch wave is no part of x. */
static fw_status emitted_rate(fw_pool *scratch, const integral *job, double *rate)
{
    const fw_load *load = &job->spectra[0]->load;
    const fw_solution *along = job->tangent->terms + FW_ALONG;
    const size_t n = along->discrete->floquet.size, size = load->cells * n;
    fw_complex *values = NULL;
    FW_NEW(scratch, values, 3 * size);
    fw_spectrum_add_cells(job->spectra[0], 0, load->cells, values);
    fw_spectrum_add_cells(job->spectra[1], 0, load->cells, values + size);
    if (job->spectra[2])
        fw_spectrum_add_cells(job->spectra[2], 0, load->cells, values + size);
    if (along->spectrum_count)
        fw_spectrum_add_cells(along->spectra, 0, load->cells, values + 2 * size);
    *rate = 0;
    for (size_t m = 0; m < load->cells; m++)
        for (size_t i = m * n; i < (m + 1) * n; i++) {
            const fw_dual g = {load->traces[i], job->spectra[1]->load.traces[i]};
            const fw_dual x = {values[i],
                               fw_caxpy(values[size + i], (double)m, values[2 * size + i])};
            *rate += fw_dmul(fw_dconj(g), x).rate.im;
        }
    return FURROW_OK;
}

fw_status fw_cross_section_rates(fw_pool *scratch, fw_tangent *tangent, const fw_rows *rows,
                                 const fw_rows *rates)
{
    const fw_setting *setting = &tangent->setting;
    const fw_rule *rule = &setting->discrete->rule;
    const fw_solution *drift = tangent->terms + FW_DRIFT;
    integral job = {.tangent = tangent,
                    .spectra = {setting->solution->spectra, tangent->terms[FW_RESPONSE].spectra,
                                drift->spectrum_count ? drift->spectra : NULL}};
    double guided = 0;
    if (!setting->solution->defect)
        return FURROW_OK;
    fw_sector_rates(setting, job.rates);
    FW_NEW_RAW(scratch, job.modes, 3 * setting->discrete->floquet.width);
    for (size_t i = 0; i < rule->base_count; i++)
        add_panel(&job, rule->base[i]);
    if (rows->items[2].power != 0) {
        FW_TRY(emitted_rate(scratch, &job, &guided));
        guided = setting->variation->loss_changes ? fw_no_rate(tangent, FW_GUIDED_LOSS)
                                                  : guided - job.sums[FW_UP] - job.sums[FW_DOWN];
    }
    const fw_dual unit = fw_dmul(fw_moving_stiffness(setting->variation, 0),
                                 fw_moving_wavenumber(setting->variation, 0));
    for (size_t i = 0; i < 3; i++)
        rates->items[i].power =
            ((i < FW_WAYS ? job.sums[i] : guided) - rows->items[i].power * unit.rate.re) /
            unit.value.re;
    fw_add_rate_error(tangent, FURROW_CROSS_SECTION, rows, rates, job.rounding / unit.value.re);
    return FURROW_OK;
}
