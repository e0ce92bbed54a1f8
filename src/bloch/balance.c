/* The energy balance. A field with the outgoing amplitude c(xi) carries the power
 * 2 pi (the integral of beta |c|^2 over |xi| < k), and a point source at y emits Im u(y). */
#include "bloch/solution.h"

#include "base/elementary.h"
#include "problem/incident.h"

#include <string.h>

typedef struct powers {
    const fw_solution *solution;
    fw_complex *state;
    double incoming, radiated, guided;
} powers;

/* The sum of the spectra's numerators. */
static void numerator_at(const powers *sum, const fw_piece *piece, double s, bool mirrored,
                         size_t first, size_t count)
{
    memset(sum->state, 0, count * sizeof *sum->state);
    for (size_t i = 0; i < sum->solution->spectrum_count; i++) {
        const fw_spectrum *spectrum = sum->solution->spectra + i;
        fw_leaf_add(spectrum, fw_spectrum_leaf(spectrum, piece, s), s, mirrored, first, count,
                    sum->state);
    }
}

static void add_node(powers *sum, const fw_panel *panel, double s, fw_momentum alpha, double weight)
{
    const fw_periodic *periodic = &sum->solution->level->periodic;
    const fw_incident *incident = &sum->solution->problem->incident;
    const bool has_power = incident->kind == FURROW_BEAM || incident->kind == FURROW_HERGLOTZ;
    const size_t spread = fw_smaller((size_t)(periodic->k / (2 * FW_PI) + 0.5), periodic->reach);
    const size_t first = periodic->reach - spread;
    const fw_complex q = fw_denominator_at(panel->q, s);
    for (size_t side = 0; side < 2; side++) {
        numerator_at(sum, panel->piece, s, side, periodic->size + first, 2 * spread + 1);
        for (size_t i = 0; i <= 2 * spread; i++) {
            const double order = fw_mode_order(periodic, first + i);
            const double beta = fw_momentum_beta(alpha, order, periodic->k).re;
            const double xi = (side ? -1 : 1) * fw_momentum_xi(alpha, order);
            if (beta <= 0)
                continue;
            const fw_complex direct = fw_cmul(q, fw_direct_amplitude(sum->solution, xi, beta));
            const double factor = 4 * FW_PI * FW_PI * weight / beta;
            sum->radiated += factor * fw_cnorm(fw_caxpy(direct, beta / (2 * FW_PI), sum->state[i]));
            sum->incoming += has_power ? factor * fw_cnorm(direct) : 0;
        }
    }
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

static void add_radiated(powers *sum, const fw_panel *panel, double from, double to)
{
    const fw_solution *solution = sum->solution;
    const fw_rule *rule = &solution->level->rule;
    const fw_denominator q = squared(panel->q, from, to);
    const double apart = fabs(solution->spectra[0].load.centre -
                              solution->spectra[solution->spectrum_count - 1].load.centre);
    const size_t parts = 1 + fw_zone_parts(panel->piece, &q, to - from, 0, apart + 2, 0);
    for (size_t part = 0; part < parts; part++) {
        fw_zone_rule fine;
        fw_zone_rule_fill(&rule->gauss, panel->piece, &q, from, to, part, parts, &fine);
        for (size_t i = 0; i < FW_ZONE_NODES; i++)
            add_node(sum, panel, fine.s[i], fine.alpha[i], fine.weight[i].re);
    }
}

/* Near a guided wave's pole A^-1 is v v^H / (c (alpha - pole)), and the wave carries the power
 * |v^H load|^2 / (2 |c|): half the squared residue of the response over that of the trace. */
static void add_guided(powers *sum, const fw_panel *panel)
{
    const size_t n = sum->solution->level->periodic.size;
    for (size_t p = 0; p < panel->q->count; p++) {
        const fw_pole *pole = panel->q->poles + p;
        if (pole->side == 0 || pole->s.re < panel->span.from || pole->s.re >= panel->span.to)
            continue;
        const double factor =
            fw_piece_jacobian(panel->piece, pole->s.re) /
            (2 * fabs(pole->residue) * fw_cnorm(fw_denominator_slope(panel->q, p)));
        for (size_t side = 0; side < 2; side++) {
            numerator_at(sum, panel->piece, pole->s.re, side, 0, n);
            for (size_t i = 0; i < n; i++)
                sum->guided += factor * fw_cnorm(sum->state[i]);
        }
    }
}

static void add_panel(powers *sum, const fw_panel *panel)
{
    add_guided(sum, panel);
    for (double from = panel->span.from; panel->piece->radiates && from < panel->span.to;) {
        double to = panel->span.to;
        /* Poles that crowd at the branch point are told apart only on a part of their own size. */
        for (size_t p = 0; p < panel->q->count; p++)
            to = fw_min(to, fw_max(8 * from, 4 * fw_cabs(panel->q->poles[p].s) + 1e-6));
        for (size_t i = 0; i < sum->solution->spectrum_count; i++) {
            const fw_leaf *leaf = fw_spectrum_leaf(sum->solution->spectra + i, panel->piece, from);
            to = fw_min(to, leaf[leaf->panel->span.to <= from].panel->span.to);
        }
        add_radiated(sum, panel, from, to);
        from = to;
    }
}

/* The orders must carry the plane wave's power, and what the defect scatters must be taken from
 * them by interference: the optical theorem. */
static fw_status balance_plane(powers *sum, fw_result *result)
{
    const fw_solution *solution = sum->solution;
    const fw_periodic *periodic = &solution->level->periodic;
    double efficiency = 0;
    for (size_t i = 0; i < result->order_count; i++)
        efficiency += result->orders[i].efficiency;
    result->energy_balance = fabs(efficiency - 1);
    if (!solution->spectrum_count)
        return FURROW_OK;
    FW_TRY(fw_response_at(solution, &solution->factors, solution->alpha, sum->state));
    double taken = 0;
    for (size_t i = 0; i < result->order_count; i++) {
        const size_t mode = (size_t)((long)solution->mode + result->orders[i].order);
        const double beta =
            fw_momentum_beta(solution->alpha, fw_mode_order(periodic, mode), periodic->k).re;
        const fw_complex at_top =
            fw_cmul(result->orders[i].amplitude,
                    fw_mode_phase(periodic, solution->alpha, fw_mode_order(periodic, mode), 1));
        const fw_complex echo =
            fw_cmul(fw_periodic_gain(periodic, beta), sum->state[periodic->size + mode]);
        taken -= 2 * fw_cmul(fw_conj(at_top), echo).re;
    }
    const double scattered = sum->radiated + sum->guided;
    const double falling =
        fw_momentum_beta(solution->alpha, fw_mode_order(periodic, solution->mode), periodic->k).re *
        (double)solution->level->layout->periods;
    result->energy_balance =
        fw_max(result->energy_balance, fabs(scattered - taken) / (scattered + falling));
    return FURROW_OK;
}

static fw_status balance(fw_pool *scratch, const fw_solution *solution, fw_result *result)
{
    const fw_level *level = solution->level;
    const fw_incident *incident = &solution->problem->incident;
    powers sum = {solution, NULL, 0, 0, 0};
    FW_NEW_RAW(scratch, sum.state, level->periodic.size + level->periodic.modes);
    for (size_t i = 0; solution->spectrum_count && i < level->rule.base_count; i++)
        add_panel(&sum, level->rule.base[i]);
    const double outgoing = sum.radiated + sum.guided;
    result->guided_share = outgoing > 0 ? sum.guided / outgoing : 0;
    if (incident->kind == FURROW_PLANE)
        return balance_plane(&sum, result);
    if (incident->kind == FURROW_POINT) {
        fw_complex echo;
        FW_TRY(fw_solution_field(solution, false, 1, &incident->origin, &echo));
        sum.incoming = 0.25 + echo.im;
    }
    /* A source shut in by the surface emits next to nothing, and is measured by a free one. */
    const double scale = incident->kind == FURROW_POINT ? fw_max(sum.incoming, 0.25) : sum.incoming;
    result->energy_balance = scale > 0 ? fabs(outgoing - sum.incoming) / scale : 0;
    return FURROW_OK;
}

fw_status fw_solution_balance(const fw_solution *solution, fw_result *result)
{
    fw_pool scratch = {solution->pool.context, NULL};
    return fw_pool_end(&scratch, balance(&scratch, solution, result));
}
