/* The inverse Bloch transform of a spectrum. Distance makes the integrand oscillate but not the
 * spectrum, so the fine rules here interpolate it and solve nothing. */
#include "scattering/spectrum.h"

#include "base/elementary.h"

#include <string.h>

#define BATCH 30000 /* waves */
#define DEAD 40.    /* after decaying by e so often, a wave is below rounding */

void fw_spectrum_add_cells(const fw_spectrum *spectrum, double first, size_t count,
                           fw_complex *vectors)
{
    const fw_rule *rule = spectrum->rule;
    const size_t n = rule->floquet->size;
    for (size_t i = 0; i < spectrum->count; i++)
        for (size_t m = 0; m < count; m++) {
            fw_complex moments[2 * FW_MOST_NODES];
            fw_panel_moments(rule, spectrum->leaves[i].panel,
                             first + (double)m - spectrum->load.centre, moments);
            for (size_t j = 0; j < spectrum->skipped; j++)
                moments[j] = moments[rule->basis.count + j] = fw_c(0, 0);
            fw_cgemv(rule->floquet->kernel, FW_ADD, FW_PLAIN, n, 2 * rule->basis.count,
                     spectrum->leaves[i].coefficients, spectrum->width, moments, vectors + m * n);
        }
}

/* Append the waves of one mode at the nodes of a fine rule, unless they are lost in the error. */
static fw_status append_mode(const fw_synthesis *at, const fw_zone_rule *fine, size_t mode,
                             const fw_complex *amplitudes, fw_waves *waves)
{
    const double order = fw_mode_order(at->edge, mode);
    for (size_t i = 0; i < FW_ZONE_NODES; i++) {
        const fw_complex beta =
            at->level ? fw_c(0, 0) : fw_outer_beta(at->edge, fine->alpha[i], order);
        const double xi = fw_momentum_xi(fine->alpha[i], order);
        const double t = beta.im * at->lowest / 4;
        const double root = 1 + t * (1 + t / 2); /* a quick lower bound on exp(t) */
        const double lost = waves->negligible * root * root * root * root;
        for (size_t side = 0; side < 2; side++) {
            const fw_complex amplitude = fw_cmul(
                fine->weight[i], amplitudes[(side * FW_ZONE_NODES + i) * at->edge->modes + mode]);
            if (!(fw_cnorm(amplitude) <= lost * lost))
                FW_TRY(fw_waves_append(waves, (fw_wave){side ? -xi : xi, beta, amplitude}));
        }
    }
    return FURROW_OK;
}

/* Append the next part of a leaf's fine rule. */
static fw_status append_part(const fw_spectrum *spectrum, fw_synthesis *at, double *chebyshev,
                             fw_complex *amplitudes, fw_waves *waves)
{
    const fw_rule *rule = spectrum->rule;
    const fw_leaf *leaf = spectrum->leaves + at->leaf;
    const fw_panel *panel = leaf->panel;
    const size_t count = rule->basis.count;
    const size_t modes = at->edge->modes;
    const fw_complex k = at->edge->beyond->outer.k;
    const size_t parts =
        fw_zone_parts(panel->sector, panel->q, panel->span.to - panel->span.from, k.re, at->x,
                      k.im > 0 ? fw_min(at->highest, DEAD / k.im) : at->highest);
    waves->negligible = 1e-3 * rule->accuracy * spectrum->scale / (double)(parts * spectrum->count);
    fw_zone_rule fine;
    fw_zone_rule_fill(&rule->gauss, panel->sector, panel->q, panel->span.from, panel->span.to,
                      at->part, parts, &fine);
    at->part = (at->part + 1) % parts;
    at->leaf += at->part == 0;
    for (size_t i = 0; i < FW_ZONE_NODES; i++) {
        fw_chebyshev_at(count, fw_interval_local(panel->span, fine.s[i]), chebyshev + i * count);
        memset(chebyshev + i * count, 0, spectrum->skipped * sizeof *chebyshev);
    }
    for (size_t side = 0; side < 2; side++)
        fw_gemm(rule->dense, FW_SET, FW_PLAIN, FW_PLAIN, 2 * modes, FW_ZONE_NODES, count,
                &leaf->coefficients[side * count * spectrum->width + at->first].re,
                2 * spectrum->width, chebyshev, count, &amplitudes[side * modes * FW_ZONE_NODES].re,
                2 * modes);
    for (size_t mode = 0; mode < modes; mode++)
        FW_TRY(append_mode(at, &fine, mode, amplitudes, waves));
    return FURROW_OK;
}

static fw_status fill_batch(fw_pool *scratch, const fw_spectrum *spectrum, fw_synthesis *at,
                            fw_waves *waves)
{
    const fw_rule *rule = spectrum->rule;
    double *chebyshev = NULL;
    fw_complex *amplitudes = NULL;
    FW_NEW_RAW(scratch, chebyshev, rule->basis.count * FW_ZONE_NODES);
    FW_NEW_RAW(scratch, amplitudes, 2 * at->edge->modes * FW_ZONE_NODES);
    waves->count = 0;
    while (at->leaf < spectrum->count && waves->count < BATCH)
        FW_TRY(append_part(spectrum, at, chebyshev, amplitudes, waves));
    return FURROW_OK;
}

fw_status fw_spectrum_waves(const fw_spectrum *spectrum, fw_synthesis *at, fw_waves *waves)
{
    fw_pool scratch = {waves->pool->context, NULL};
    return fw_pool_end(&scratch, fill_batch(&scratch, spectrum, at, waves));
}

const fw_leaf *fw_spectrum_leaf(const fw_spectrum *spectrum, const fw_sector *sector, double s)
{
    size_t low = 0;
    size_t high = spectrum->count - 1;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        const fw_panel *panel = spectrum->leaves[middle].panel;
        if (panel->sector < sector || (panel->sector == sector && panel->span.to < s))
            low = middle + 1;
        else
            high = middle;
    }
    return spectrum->leaves + low;
}

void fw_leaf_add(const fw_spectrum *spectrum, const fw_leaf *leaf, double s, bool mirrored,
                 size_t first, size_t count, fw_complex *out)
{
    const size_t terms = spectrum->rule->basis.count;
    const double alpha = fw_momentum_xi(fw_sector_momentum(leaf->panel->sector, s), 0);
    const fw_complex phase = fw_cis((mirrored ? alpha : -alpha) * spectrum->load.centre);
    double chebyshev[FW_MOST_NODES];
    fw_complex factors[FW_MOST_NODES];
    fw_chebyshev_at(terms, fw_interval_local(leaf->panel->span, s), chebyshev);
    for (size_t j = 0; j < terms; j++)
        factors[j] = fw_cscale(chebyshev[j], phase);
    fw_cgemv(spectrum->rule->floquet->kernel, FW_ADD, FW_PLAIN, count, terms,
             leaf->coefficients + (mirrored ? terms * spectrum->width : 0) + first, spectrum->width,
             factors, out);
}
