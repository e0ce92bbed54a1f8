/* The powers of the spectra, by Parseval's identity over the zone. A field with the outgoing
 * amplitude c(xi) carries 2 pi a times the integral of beta |c|^2 over |xi| < k. */
#include "scattering/power.h"

#include "base/elementary.h"
#include "scattering/far_field.h"

#include <string.h>

/* A wave that leaks less of its power in a period counts as guided. The tightest rule in alpha
 * cannot tell its pole from the axis. */
#define LEAST_LEAK 1e-13

typedef struct integral {
    const fw_solution *solution;
    fw_powers *sum;
    fw_dissipation room; /* its workspace is NULL if no loss is counted */
    fw_complex *state, *load;
} integral;

/* Some entries of the state, from the sum of the spectra's numerators. */
static void numerator_at(const integral *job, const fw_sector *sector, double s, bool mirrored,
                         size_t first, size_t count)
{
    memset(job->state + first, 0, count * sizeof *job->state);
    for (size_t i = 0; i < job->solution->spectrum_count; i++) {
        const fw_spectrum *spectrum = job->solution->spectra + i;
        fw_leaf_add(spectrum, fw_spectrum_leaf(spectrum, sector, s), s, mirrored, first, count,
                    job->state + first);
    }
}

/* A node of a fine rule, on one side of the zone. */
typedef struct node {
    const fw_sector *sector;
    double s, weight;
    fw_momentum alpha;
    bool mirrored;
    fw_complex q;
} node;

static void add_radiated(const integral *job, const node *at, fw_way way)
{
    const fw_open_edge *edge = fw_radiating_edge(job->solution, way);
    if (!edge)
        return;
    const furrow_incident kind = job->solution->problem->incident.kind;
    const fw_flat_layer *medium = &edge->beyond->outer;
    const size_t spread = fw_smaller((size_t)(medium->k.re / (2 * FW_PI) + 0.5), edge->reach);
    const size_t first = edge->reach - spread;
    numerator_at(job, at->sector, at->s, at->mirrored, edge->first_mode + first, 2 * spread + 1);
    for (size_t i = first; i <= first + 2 * spread; i++) {
        const double order = fw_mode_order(edge, i);
        const double beta = fw_outer_beta(edge, at->alpha, order).re;
        const double xi = (at->mirrored ? -1 : 1) * fw_momentum_xi(at->alpha, order);
        if (beta <= FW_GRAZING)
            continue;
        const fw_complex direct = fw_cmul(at->q, fw_direct_amplitude(job->solution, way, xi, beta));
        const double factor = 4 * FW_PI * FW_PI * medium->a.re * at->weight / beta;
        job->sum->radiated[way] += factor * fw_cnorm(fw_caxpy(direct, beta / (2 * FW_PI),
                                                              job->state[edge->first_mode + i]));
        if (kind == FURROW_BEAM || kind == FURROW_HERGLOTZ)
            job->sum->incoming += factor * fw_cnorm(direct);
    }
}

static void add_absorbed(const integral *job, const node *at)
{
    const fw_floquet *floquet = job->room.floquet;
    const fw_load *first = &job->solution->spectra->load;
    numerator_at(job, at->sector, at->s, at->mirrored, 0, floquet->width);
    if (first->incident) {
        const fw_load uncentred = {.incident = first->incident, .lit = first->lit};
        fw_load_at(&uncentred, floquet, at->alpha, at->mirrored, NULL, job->load);
        for (size_t i = floquet->size; i < floquet->width; i++)
            job->load[i] = fw_cmul(at->q, job->load[i]);
    }
    job->sum->absorbed +=
        at->weight * fw_dissipation_of(&job->room, at->alpha, at->mirrored, job->load, job->state);
}

/* |q|^2 as a denominator. A pole that cannot be told from the axis radiates nothing, nor does one
 * on the branch point. One on the axis beyond the interval is moved off it, a harmless distance. */
static fw_denominator squared(const fw_denominator *q, double from, double to)
{
    fw_denominator both = *q;
    both.count = 2 * q->count;
    for (size_t p = 0; p < q->count; p++) {
        const fw_complex s = q->poles[p].s;
        const double least = 1e-5 * fw_max(from - s.re, s.re - to);
        both.poles[p].passed_over = q->poles[p].side != 0 || fw_cabs(s) < 1e-6;
        both.poles[p].s.im = fabs(s.im) < least ? least : s.im;
        both.poles[q->count + p] = both.poles[p];
        both.poles[q->count + p].s.im *= -1;
    }
    return both;
}

static void add_interval(const integral *job, const fw_panel *panel, double from, double to)
{
    const fw_solution *solution = job->solution;
    const fw_denominator q = squared(panel->q, from, to);
    const double apart = fabs(solution->spectra[0].load.centre -
                              solution->spectra[solution->spectrum_count - 1].load.centre);
    const size_t parts = 1 + fw_zone_parts(panel->sector, &q, to - from, 0, apart + 2, 0);
    for (size_t part = 0; part < parts; part++) {
        fw_zone_rule fine;
        fw_zone_rule_fill(&solution->discrete->rule.gauss, panel->sector, &q, from, to, part, parts,
                          &fine);
        for (size_t i = 0; i < 2 * (size_t)FW_ZONE_NODES; i++) {
            const node at = {.sector = panel->sector,
                             .s = fine.s[i / 2],
                             .weight = fine.weight[i / 2].re,
                             .alpha = fine.alpha[i / 2],
                             .mirrored = i % 2,
                             .q = fw_denominator_at(panel->q, fine.s[i / 2])};
            add_radiated(job, &at, FW_UP);
            add_radiated(job, &at, FW_DOWN);
            if (job->room.work)
                add_absorbed(job, &at);
        }
    }
}

/* What the numerator at a pole radiates from one period. */
static double leak_at(const integral *job, const fw_sector *sector, double s, bool mirrored)
{
    fw_powers leak = {0};
    integral own = *job;
    const node at = {sector, s, 1, fw_sector_momentum(sector, s), mirrored, {0, 0}};
    own.sum = &leak;
    add_radiated(&own, &at, FW_UP);
    add_radiated(&own, &at, FW_DOWN);
    return leak.radiated[FW_UP] + leak.radiated[FW_DOWN];
}

/* Near a guided wave's pole A^-1 is v v^H / (c (alpha - pole)), and the wave carries the power
 * |v^H load|^2 / (2 |c|): half the squared residue of the response over that of the trace. On a
 * grating with loss, however weak, it is absorbed in the end. */
static void add_guided(const integral *job, const fw_panel *panel)
{
    const fw_floquet *floquet = job->room.floquet;
    double *power = fw_floquet_is_lossy(floquet) ? &job->sum->absorbed : &job->sum->guided;
    for (size_t p = 0; p < panel->q->count; p++) {
        const fw_pole *pole = panel->q->poles + p;
        if (pole->side == 0 || pole->s.re < panel->span.from || pole->s.re >= panel->span.to)
            continue;
        const double jacobian = fw_sector_jacobian(panel->sector, pole->s.re);
        const double scale = jacobian * jacobian / fw_cnorm(fw_denominator_slope(panel->q, p));
        for (size_t side = 0; side < 2; side++) {
            double carried = 0;
            numerator_at(job, panel->sector, pole->s.re, side, 0, floquet->size);
            for (size_t i = 0; i < floquet->size; i++)
                carried += fw_cnorm(job->state[i]);
            carried /= 2 * fabs(pole->residue) * jacobian;
            *power += scale * carried;
            if (!job->solution->discrete->survey->flat &&
                leak_at(job, panel->sector, pole->s.re, side) > LEAST_LEAK * carried)
                job->sum->leaking += scale * carried;
        }
    }
}

static void add_panel(const integral *job, const fw_panel *panel)
{
    add_guided(job, panel);
    for (double from = panel->span.from; panel->sector->leaks && from < panel->span.to;) {
        double to = panel->span.to;
        /* Poles that crowd at the branch point are told apart only on a part of their own size. */
        for (size_t p = 0; p < panel->q->count; p++)
            to = fw_min(to, fw_max(8 * from, 4 * fw_cabs(panel->q->poles[p].s) + 1e-6));
        for (size_t i = 0; i < job->solution->spectrum_count; i++) {
            const fw_leaf *leaf = fw_spectrum_leaf(job->solution->spectra + i, panel->sector, from);
            to = fw_min(to, leaf[leaf->panel->span.to <= from].panel->span.to);
        }
        add_interval(job, panel, from, to);
        from = to;
    }
}

static fw_status integrate(fw_pool *scratch, integral *job, bool with_loss)
{
    const fw_rule *rule = &job->solution->discrete->rule;
    FW_NEW_RAW(scratch, job->state, job->room.floquet->width);
    FW_NEW(scratch, job->load, job->room.floquet->width);
    if (with_loss && fw_floquet_is_lossy(job->room.floquet))
        FW_TRY(fw_dissipation_new(scratch, &job->room));
    for (size_t i = 0; job->solution->spectrum_count && i < rule->base_count; i++)
        add_panel(job, rule->base[i]);
    return FURROW_OK;
}

fw_status fw_spectral_powers(const fw_solution *solution, bool with_loss, fw_powers *powers)
{
    fw_pool scratch = {solution->pool.context, NULL};
    integral job = {
        .solution = solution, .sum = powers, .room = {.floquet = &solution->discrete->floquet}};
    *powers = (fw_powers){0};
    return fw_pool_end(&scratch, integrate(&scratch, &job, with_loss));
}
