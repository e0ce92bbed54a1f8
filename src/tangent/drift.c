#include "tangent/drift.h"

#include <string.h>

/* A double pole is integrated as two simple ones, each this share of its panel from it. The error
 * is the square of that, over the pole's distance from the branch point, and rounding over it. */
#define SPLIT 3e-6
#define ON_BRANCH 1e-7 /* a pole this near stays there, and d alpha / d s cancels it */
#define NOISE 1e-9     /* of the inputs' rates, relative to the fastest */
#define SAME_RATE 1e-7 /* likewise */

/* Whether the branch point of a half space lies at alpha, and if so its rate. */
static bool branches_at(const fw_moving_half *moving, double alpha, double *rate)
{
    const fw_dual k = moving->outer.k;
    const double folded = k.value.re - 2 * FW_PI * floor(k.value.re / (2 * FW_PI) + 0.5);
    *rate = folded < 0 ? -k.rate.re : k.rate.re;
    return !moving->half->closed && k.value.re > 0 &&
           fabs(fabs(folded) - alpha) <= 1e-14 * (k.value.re + 1);
}

/* The zone's ends stay. A branch point off the axis is followed only if no other objects. */
static bool rate_at(const fw_setting *setting, double alpha, double *rate)
{
    const double slack =
        SAME_RATE * fw_speed(&setting->variation->steps) * setting->halves->outer.k.value.re;
    bool settled = alpha == 0 || alpha == FW_PI;
    *rate = 0;
    for (size_t way = 0; way < setting->discrete->floquet.edge_count; way++) {
        double own = 0;
        if (!branches_at(setting->halves + way, alpha, &own))
            continue;
        if (settled && setting->halves[way].half->transparent && fabs(own - *rate) > slack)
            return false;
        *rate = settled ? *rate : own;
        settled = true;
    }
    return true;
}

bool fw_sector_rates(const fw_setting *setting, fw_sector_rate rates[FW_MOST_SECTORS])
{
    const fw_zone *zone = &setting->discrete->rule.zone;
    for (size_t i = 0; i < zone->count; i++) {
        if (!rate_at(setting, zone->sectors[i].branch, &rates[i].branch))
            return false;
        rates[i].span = -rates[i].branch;
    }
    for (size_t i = 0; i < zone->count; i++) /* two that meet half way between branch points */
        for (size_t j = 0; j < zone->count; j++) {
            const fw_sector *own = zone->sectors + i, *other = zone->sectors + j;
            if (own->span * (other->branch - own->branch) > 0)
                rates[i].span = (rates[j].branch - rates[i].branch) / 2;
        }
    return true;
}

fw_moving_momentum fw_moving_sector(const fw_sector *sector, fw_sector_rate rate, double s)
{
    const fw_momentum alpha = fw_sector_momentum(sector, s);
    return (fw_moving_momentum){alpha, {rate.branch, alpha.offset / sector->span * rate.span}};
}

typedef struct drifter {
    const fw_setting *setting;
    const fw_spectrum *base;
    const fw_drift_reader *reader;
    fw_sector_rate rates[FW_MOST_SECTORS];
    fw_moving_state *states; /* for each thread */
    fw_dual *values;         /* likewise */
} drifter;

/* The call for -alpha follows that for alpha on the same thread. */
static void read_node(const void *data, const fw_node_state *node, size_t thread, fw_complex *out)
{
    const drifter *job = data;
    const fw_floquet *floquet = job->base->rule->floquet;
    const fw_sector *sector = node->panel->sector;
    const fw_sector_rate rate = job->rates[sector - job->base->rule->zone.sectors];
    const size_t count = job->reader->count;
    const fw_complex q = fw_denominator_at(node->panel->q, node->s);
    fw_moving_state *state = job->states + thread;
    fw_dual *values = job->values + thread * count;
    if (!node->mirrored)
        fw_moving_state_at(state, fw_moving_sector(sector, rate, node->s), node->table);
    state->mirrored = node->mirrored;
    memcpy(state->load, node->load, floquet->width * sizeof *state->load);
    memcpy(state->value, node->vector, floquet->size * sizeof *state->value);
    memset(state->load_rate, 0, floquet->width * sizeof *state->load_rate);
    fw_add_load_rate(state, &job->base->load, q);
    fw_moving_state_invert(state, node->inverse);
    job->reader->read(job->reader->data, state, thread, values);
    const fw_complex factor = job->setting->grating_changes ? q : fw_c(1, 0);
    const double turning = (node->mirrored ? -1 : 1) * fw_momentum_xi(state->alpha.rate, 0);
    for (size_t i = 0; i < count; i++) {
        out[i] =
            fw_cmul(factor, fw_caxpy(values[i].rate, rate.span / sector->span, values[i].value));
        if (job->setting->waves_change)
            out[count + i] = fw_cmul(factor, fw_cscale(turning, fw_ctimes_i(values[i].value)));
    }
}

static fw_denominator doubled(const fw_denominator *q)
{
    fw_denominator twice = *q;
    twice.count = 2 * q->count;
    for (size_t p = 0; p < q->count; p++) {
        const double distance = fw_cabs(q->poles[p].s);
        const double split = SPLIT * q->unit * fw_pow(fw_min(distance / q->unit, 1), 1.0 / 3);
        twice.poles[p].passed_over = distance < ON_BRANCH;
        twice.poles[q->count + p] = twice.poles[p];
        if (distance < ON_BRANCH)
            continue;
        twice.poles[p].split = -split;
        twice.poles[q->count + p].split = split;
    }
    return twice;
}

/* Give each leaf a panel of its own, with the doubled denominator. */
static fw_status double_poles(fw_pool *pool, const fw_spectrum *drift)
{
    fw_panel *panels = NULL;
    fw_denominator *denominators = NULL;
    FW_NEW(pool, panels, drift->count);
    FW_NEW_RAW(pool, denominators, drift->count);
    for (size_t i = 0; i < drift->count; i++) {
        const fw_panel *panel = drift->leaves[i].panel;
        denominators[i] = doubled(panel->q);
        panels[i] = (fw_panel){.sector = panel->sector, .span = panel->span, .q = denominators + i};
        drift->leaves[i].panel = panels + i;
    }
    return FURROW_OK;
}

static fw_status resolve(fw_pool *pool, fw_pool *scratch, drifter *job, fw_spectrum *drift)
{
    const fw_setting *setting = job->setting;
    const size_t threads = fw_thread_count(pool->context);
    fw_dense *dense = NULL;
    fw_sector_rates(setting, job->rates);
    FW_TRY(fw_dense_new(scratch, &dense));
    FW_NEW_RAW(scratch, job->states, threads);
    FW_NEW_RAW(scratch, job->values, threads * job->reader->count);
    for (size_t i = 0; i < threads; i++)
        FW_TRY(fw_moving_state_new(scratch, setting, dense + i, job->states + i));
    const fw_readout readout = {.width = (setting->waves_change ? 2 : 1) * job->reader->count,
                                .read = read_node,
                                .data = job,
                                .squared = setting->grating_changes,
                                .noise = fw_max(NOISE, job->base->rule->accuracy) *
                                         fw_speed(&setting->variation->steps) * job->base->scale};
    FW_TRY(fw_spectrum_new(pool, job->base->rule, &job->base->load, &readout, drift));
    return readout.squared ? double_poles(pool, drift) : FURROW_OK;
}

fw_status fw_drift_new(fw_pool *pool, const fw_setting *setting, const fw_spectrum *base,
                       const fw_drift_reader *reader, fw_spectrum *drift)
{
    fw_pool scratch = {pool->context, NULL};
    drifter job = {.setting = setting, .base = base, .reader = reader};
    return fw_pool_end(&scratch, resolve(pool, &scratch, &job, drift));
}

fw_status fw_spectrum_view(fw_pool *pool, const fw_spectrum *spectrum, size_t first,
                           fw_spectrum *view)
{
    *view = *spectrum;
    FW_NEW_RAW(pool, view->leaves, spectrum->count);
    for (size_t i = 0; i < spectrum->count; i++) {
        view->leaves[i] = spectrum->leaves[i];
        view->leaves[i].coefficients += first;
    }
    return FURROW_OK;
}
