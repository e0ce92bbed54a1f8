#include "scattering/spectrum.h"

#include "base/elementary.h"
#include "problem/incident.h"

#include <string.h>

#define MOST_LEAVES 20000
#define NARROWEST 1e-11
#define USUAL_LEAVES 32 /* of a load on few cells, and half as many more for each further cell */

fw_bytes fw_spectrum_bytes(fw_rule_plan plan, size_t width, size_t cells)
{
    const double leaf = 2 * (double)(plan.nodes * width * sizeof(fw_complex));
    return (fw_bytes){(USUAL_LEAVES + (double)cells / 2) * leaf, leaf};
}

void fw_load_at(const fw_load *load, const fw_floquet *floquet, fw_momentum alpha, bool mirrored,
                fw_complex *work, fw_complex *out)
{
    const size_t n = floquet->size;
    const double sign = mirrored ? -1 : 1;
    memset(out, 0, floquet->width * sizeof *out);
    if (load->cells) {
        const double rate = -sign * fw_momentum_xi(alpha, 0);
        for (size_t m = 0; m < load->cells; m++)
            work[m] = fw_cis(rate * (load->first + (double)m - load->centre));
        fw_cgemv(floquet->kernel, FW_ADD, FW_PLAIN, n, load->cells, load->traces, n, work, out);
    }
    if (!load->incident)
        return;
    const fw_open_edge *edge = floquet->edges + load->lit;
    const fw_half_space *half = edge->beyond;
    const fw_incidence on = {
        half->outer.k.re, half->up, {floquet->middle + load->centre, half->face}};
    for (size_t i = 0; i < edge->modes; i++) {
        const double order = fw_mode_order(edge, i);
        out[edge->first_mode + i] =
            fw_cscale(2 * FW_PI * half->outer.a.re,
                      fw_incident_load(load->incident, &on, sign * fw_momentum_xi(alpha, order),
                                       fw_outer_beta(edge, alpha, order)));
    }
}

typedef struct resolver {
    fw_pool *pool, *scratch;
    fw_spectrum *spectrum;
    const fw_readout *readout;
    const fw_panel *panel;
    size_t stride;
    fw_complex *work;   /* `stride` for each thread */
    fw_complex *values; /* at the nodes, laid out as a leaf's coefficients */
} resolver;

static void respond(const void *data, size_t node, size_t thread, const fw_complex *table,
                    const fw_inverse *inverse)
{
    const resolver *job = data;
    const fw_spectrum *spectrum = job->spectrum;
    const fw_rule *rule = spectrum->rule;
    const fw_floquet *floquet = rule->floquet;
    const fw_panel *panel = job->panel;
    const double s = fw_interval_at(panel->span, rule->basis.node[node]);
    const fw_complex q = fw_denominator_at(panel->q, s);
    fw_complex *load = job->work + thread * job->stride;
    fw_complex *spare = load + floquet->width;
    for (size_t side = 0; side < 2; side++) {
        fw_complex *out = job->values + (side * rule->basis.count + node) * spectrum->width;
        const fw_node_state at = {fw_panel_momentum(rule, panel, node), side,  table, load,
                                  job->readout ? spare : out,           panel, s,     inverse};
        fw_load_at(&spectrum->load, floquet, at.alpha, side, spare, load);
        for (size_t i = 0; i < floquet->width; i++)
            load[i] = fw_cmul(q, load[i]);
        fw_floquet_load(floquet, at.table, side, spare, load);
        fw_inverse_apply(inverse, side, load, at.vector);
        if (job->readout)
            job->readout->read(job->readout->data, &at, thread, out);
        else
            fw_floquet_modes(floquet, at.table, side, load, out);
    }
}

static double largest(size_t count, const fw_complex *values)
{
    double most = 0;
    for (size_t i = 0; i < count; i++)
        most = fw_max(fw_cnorm(values[i]), most);
    return sqrt(most);
}

static double weight_of(const resolver *job, const fw_panel *panel)
{
    const fw_interpolation *basis = &job->spectrum->rule->basis;
    const fw_denominator one = {0};
    const double weight = fw_rational_weight(basis, panel->sector, panel->q, panel->span);
    return job->readout && job->readout->squared
               ? weight * weight / fw_rational_weight(basis, panel->sector, &one, panel->span)
               : weight;
}

static double mean_of(const resolver *job, const fw_panel *panel)
{
    const fw_interpolation *basis = &job->spectrum->rule->basis;
    const size_t width = job->spectrum->width;
    double sizes[FW_MOST_NODES];
    for (size_t node = 0; node < basis->count; node++) {
        const fw_complex *ahead = job->values + node * width, *back = ahead + basis->count * width;
        sizes[node] = (largest(width, ahead) + largest(width, back)) / 2;
        if (job->readout && job->readout->squared)
            sizes[node] /= fw_cabs(
                fw_denominator_at(panel->q, fw_interval_at(panel->span, basis->node[node])));
    }
    return fw_rational_mean(basis, panel->sector, panel->q, panel->span, sizes);
}

static fw_status fill_leaf(resolver *job, fw_leaf *leaf)
{
    const fw_spectrum *spectrum = job->spectrum;
    fw_rule *rule = spectrum->rule;
    const size_t count = rule->basis.count;
    const size_t width = spectrum->width;
    job->panel = leaf->panel;
    FW_TRY(fw_visit_nodes(rule, leaf->panel, 60 * (double)(count * width) * (double)width, respond,
                          job));
    FW_NEW_RAW(job->pool, leaf->coefficients, 2 * count * width);
    double size = 0;
    for (size_t side = 0; side < 2; side++) {
        fw_complex *out = leaf->coefficients + side * count * width;
        fw_gemm(rule->dense, FW_SET, FW_PLAIN, FW_PLAIN, 2 * width, count, count,
                &job->values[side * count * width].re, 2 * width, rule->basis.transform, count,
                &out->re, 2 * width);
        size += largest(2 * width, out) / 2;
        leaf->tail = fw_max(leaf->tail, largest(FW_TAIL * width, out + (count - FW_TAIL) * width));
    }
    const double weight = weight_of(job, leaf->panel);
    leaf->mass = weight * size;
    leaf->mean = leaf->panel->q->count ? fw_min(leaf->mass, mean_of(job, leaf->panel)) : leaf->mass;
    leaf->error = fw_max(0, weight * leaf->tail - (job->readout ? job->readout->noise : 0));
    return FURROW_OK;
}

/* Whether a panel is far wider than the band of xi from `low` to `high`, and meets it. */
static bool dwarfs(const fw_panel *panel, double low, double high, double times)
{
    const double a = fw_momentum_xi(fw_sector_momentum(panel->sector, panel->span.from), 0);
    const double b = fw_momentum_xi(fw_sector_momentum(panel->sector, panel->span.to), 0);
    if (fabs(b - a) <= times * (high - low))
        return false;
    for (int sign = -1; sign <= 1; sign += 2) {
        const double first = ((sign > 0 ? low : -high) - fw_max(a, b)) / (2 * FW_PI);
        const double last = ((sign > 0 ? high : -low) - fw_min(a, b)) / (2 * FW_PI);
        if (ceil(first) <= floor(last))
            return true;
    }
    return false;
}

/* A narrow beam, or a narrow feature of a density, could fall between the nodes unseen. */
static bool could_miss_load(const fw_spectrum *spectrum, const fw_panel *panel)
{
    const fw_incident *incident = spectrum->load.incident;
    const double k = spectrum->rule->floquet->edges[FW_UP].beyond->outer.k.re;
    if (incident && incident->kind == FURROW_BEAM) {
        const double centre = k * fw_sin(incident->angle * (FW_PI / 180));
        const double reach = FW_BEAM_REACH / incident->waist;
        return dwarfs(panel, centre - reach, centre + reach, 0.8);
    }
    if (!incident || incident->kind != FURROW_HERGLOTZ || !panel->sector->leaks)
        return false;
    const double *angle = incident->density.breaks;
    for (size_t i = 0; i < incident->density.count; i++)
        if (angle[i + 1] - angle[i] > 1e-5 &&
            dwarfs(panel, k * fw_sin(angle[i]), k * fw_sin(angle[i + 1]), 8))
            return true;
    return false;
}

static bool wants_split(const fw_spectrum *spectrum, const fw_leaf *leaf)
{
    if (leaf->panel->span.to - leaf->panel->span.from < NARROWEST)
        return false;
    if (leaf->coefficients &&
        fw_panel_has_stalled(leaf->panel, leaf->error / leaf->mass, leaf->before / leaf->mass))
        return false;
    return leaf->coefficients ? leaf->error > spectrum->rule->accuracy * spectrum->scale
                              : could_miss_load(spectrum, leaf->panel);
}

/* Replace each leaf that wants it by its halves, not yet filled. */
static fw_status split_leaves(resolver *job, bool *any)
{
    fw_spectrum *spectrum = job->spectrum;
    size_t splits = 0;
    for (size_t i = 0; i < spectrum->count; i++)
        splits += wants_split(spectrum, spectrum->leaves + i);
    *any = splits > 0 && spectrum->count + splits <= MOST_LEAVES;
    if (!*any)
        return FURROW_OK;
    fw_leaf *leaves = NULL;
    size_t count = 0;
    FW_NEW(job->pool, leaves, spectrum->count + splits);
    for (size_t i = 0; i < spectrum->count; i++) {
        const fw_leaf *leaf = spectrum->leaves + i;
        if (!wants_split(spectrum, leaf)) {
            leaves[count++] = *leaf;
            continue;
        }
        FW_TRY(fw_panel_split(spectrum->rule, leaf->panel));
        fw_free(leaf->coefficients);
        leaves[count].before = leaves[count + 1].before = leaf->error;
        leaves[count++].panel = leaf->panel->halves;
        leaves[count++].panel = leaf->panel->halves + 1;
    }
    fw_free(spectrum->leaves);
    spectrum->leaves = leaves;
    spectrum->count = count;
    return FURROW_OK;
}

static fw_status fill_leaves(resolver *job)
{
    fw_spectrum *spectrum = job->spectrum;
    spectrum->scale = 0;
    for (size_t i = 0; i < spectrum->count; i++) {
        fw_leaf *leaf = spectrum->leaves + i;
        if (!leaf->coefficients) {
            FW_TRY(
                fw_progress(job->pool->context, "spectrum", (double)i / (double)spectrum->count));
            FW_TRY(fill_leaf(job, leaf));
        }
        spectrum->scale += leaf->mean;
    }
    return FURROW_OK;
}

static fw_status resolve(resolver *job)
{
    fw_spectrum *spectrum = job->spectrum;
    const fw_rule *rule = spectrum->rule;
    job->stride = 2 * rule->floquet->width + spectrum->load.cells;
    FW_NEW_RAW(job->scratch, job->work, job->stride * fw_thread_count(job->pool->context));
    FW_NEW_RAW(job->scratch, job->values, 2 * rule->basis.count * spectrum->width);
    FW_NEW(job->pool, spectrum->leaves, rule->base_count);
    for (; spectrum->count < rule->base_count; spectrum->count++)
        spectrum->leaves[spectrum->count].panel = rule->base[spectrum->count];
    for (bool any = true; any;)
        FW_TRY(split_leaves(job, &any));
    for (bool any = true; any;) {
        FW_TRY(fill_leaves(job));
        FW_TRY(split_leaves(job, &any));
    }
    for (size_t i = 0; i < spectrum->count; i++)
        if (!(spectrum->leaves[i].error <= rule->accuracy * spectrum->scale))
            spectrum->error += spectrum->leaves[i].error / spectrum->scale;
    return FURROW_OK;
}

fw_status fw_spectrum_new(fw_pool *pool, fw_rule *rule, const fw_load *load,
                          const fw_readout *readout, fw_spectrum *spectrum)
{
    *spectrum = (fw_spectrum){0};
    spectrum->rule = rule;
    spectrum->load = *load;
    spectrum->width = readout ? readout->width : rule->floquet->width;
    fw_pool scratch = {pool->context, NULL};
    resolver job = {.pool = pool, .scratch = &scratch, .spectrum = spectrum, .readout = readout};
    return fw_pool_end(&scratch, resolve(&job));
}
