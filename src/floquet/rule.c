#include "floquet/rule.h"

#include "base/elementary.h"

#define WIDE_BYTES 1e8 /* of a panel: few could be kept, and LU costs a third of an inverse */

typedef struct node_job {
    const fw_rule *rule;
    const fw_panel *panel;
    fw_node_visit visit;
    const void *data;
} node_job;

fw_momentum fw_panel_momentum(const fw_rule *rule, const fw_panel *panel, size_t node)
{
    return fw_sector_momentum(panel->sector, fw_interval_at(panel->span, rule->basis.node[node]));
}

static void fill_node(const node_job *job, size_t node, size_t thread, fw_complex *table,
                      fw_complex *a)
{
    const fw_rule *rule = job->rule;
    fw_floquet_matrix(rule->floquet, rule->dense + thread,
                      fw_panel_momentum(rule, job->panel, node),
                      rule->work + thread * fw_floquet_workspace(rule->floquet), table, a);
}

static fw_status visit_inverse(void *data, size_t node, size_t thread)
{
    const node_job *job = data;
    const size_t n = job->rule->floquet->size;
    const fw_inverse inverse = {job->rule->dense + thread, n, job->panel->inverses + node * n * n,
                                NULL};
    job->visit(job->data, node, thread, job->panel->tables + node * job->rule->floquet->table_size,
               &inverse);
    return FURROW_OK;
}

static fw_status invert_node(void *data, size_t node, size_t thread)
{
    const node_job *job = data;
    const fw_rule *rule = job->rule;
    const size_t n = rule->floquet->size;
    fw_complex *a = job->panel->inverses + node * n * n;
    fill_node(job, node, thread, job->panel->tables + node * rule->floquet->table_size, a);
    return fw_cinvert(rule->dense + thread, n, a, n, rule->pivots + thread * n)
               ? visit_inverse(data, node, thread)
               : fw_singular(rule->pool->context);
}

static size_t entries_of(size_t nodes, size_t size, size_t table_size)
{
    return fw_product(nodes, size * size + table_size);
}

static size_t panel_entries(const fw_rule *rule)
{
    return entries_of(rule->basis.count, rule->floquet->size, rule->floquet->table_size);
}

size_t fw_panel_bytes(const fw_rule *rule)
{
    return fw_product(panel_entries(rule), sizeof(fw_complex));
}

fw_bytes fw_rule_bytes(fw_rule_plan plan, size_t size, size_t table_size)
{
    return (fw_bytes){0, (double)entries_of(plan.nodes, size, table_size) * sizeof(fw_complex)};
}

static void forget(fw_panel *panel)
{
    fw_free(panel->inverses);
    panel->inverses = panel->tables = NULL;
}

static double inversion_flops(const fw_rule *rule)
{
    const size_t n = rule->floquet->size;
    return 16 * (double)(rule->basis.count * n) * (double)(n * n);
}

fw_status fw_panel_open(fw_rule *rule, fw_panel *panel, fw_node_visit visit, const void *data)
{
    const size_t n = rule->floquet->size;
    if (!panel->inverses)
        FW_NEW_RAW(rule->pool, panel->inverses, panel_entries(rule));
    panel->tables = panel->inverses + rule->basis.count * n * n;
    node_job job = {rule, panel, visit, data};
    return fw_parallel(rule->pool->context, rule->basis.count, inversion_flops(rule), invert_node,
                       &job);
}

bool fw_panel_keep(fw_rule *rule, fw_panel *panel)
{
    const size_t bytes = fw_panel_bytes(rule);
    if (!panel->kept && !rule->wide && bytes <= rule->spare) {
        rule->spare -= bytes;
        panel->kept = true;
    }
    return panel->kept;
}

static fw_status visit_factors(void *data, size_t node, size_t thread)
{
    const node_job *job = data;
    const fw_rule *rule = job->rule;
    const size_t n = rule->floquet->size;
    size_t *pivots = rule->pivots + thread * n;
    fw_complex *a = NULL;
    FW_NEW_RAW(rule->pool, a, entries_of(1, n, rule->floquet->table_size));
    fill_node(job, node, thread, a + n * n, a);
    const bool regular = fw_clu(rule->dense + thread, n, a, n, pivots);
    if (regular)
        job->visit(job->data, node, thread, a + n * n,
                   &(fw_inverse){rule->dense + thread, n, a, pivots});
    fw_free(a);
    return regular ? FURROW_OK : fw_singular(rule->pool->context);
}

fw_status fw_visit_nodes(fw_rule *rule, fw_panel *panel, double flops, fw_node_visit visit,
                         const void *data)
{
    fw_context *context = rule->pool->context;
    node_job job = {rule, panel, visit, data};
    if (rule->wide)
        return fw_parallel(context, rule->basis.count, inversion_flops(rule) / 3, visit_factors,
                           &job);
    if (panel->kept)
        return fw_parallel(context, rule->basis.count, flops, visit_inverse, &job);
    FW_TRY(fw_panel_open(rule, panel, visit, data));
    if (!fw_panel_keep(rule, panel))
        forget(panel);
    return FURROW_OK;
}

fw_status fw_panel_split_at(fw_rule *rule, fw_panel *panel, double u)
{
    const double cut = fw_interval_at(panel->span, u);
    FW_NEW(rule->pool, panel->halves, 2);
    for (size_t i = 0; i < 2; i++) {
        panel->halves[i].sector = panel->sector;
        panel->halves[i].q = panel->q;
        panel->halves[i].noise = panel->noise;
        panel->halves[i].span = (fw_interval){i ? cut : panel->span.from, i ? panel->span.to : cut};
    }
    return FURROW_OK;
}

/* A little off the centre, so that no round input puts a pole on the cut. */
fw_status fw_panel_split(fw_rule *rule, fw_panel *panel)
{
    return panel->halves ? FURROW_OK : fw_panel_split_at(rule, panel, -0.0371);
}

bool fw_panel_has_stalled(const fw_panel *panel, double error, double before)
{
    return before > 0 && error > before / 2 &&
           (error < panel->noise || (error < 1e-4 && fw_has_sharp_pole(panel->q, panel->span)));
}

void fw_panel_moments(const fw_rule *rule, const fw_panel *panel, double distance,
                      fw_complex *moments)
{
    const size_t count = rule->basis.count;
    const fw_interval span = panel->span;
    const size_t parts =
        fw_zone_parts(panel->sector, panel->q, span.to - span.from, 0, fabs(distance), 0);
    for (size_t j = 0; j < 2 * count; j++)
        moments[j] = fw_c(0, 0);
    for (size_t part = 0; part < parts; part++) {
        fw_zone_rule fine;
        fw_zone_rule_fill(&rule->gauss, panel->sector, panel->q, span.from, span.to, part, parts,
                          &fine);
        for (size_t i = 0; i < FW_ZONE_NODES; i++) {
            const fw_complex phase = fw_cis(fw_momentum_xi(fine.alpha[i], 0) * distance);
            const fw_complex ahead = fw_cmul(fine.weight[i], phase);
            const fw_complex back = fw_cmul(fine.weight[i], fw_conj(phase));
            double chebyshev[FW_MOST_NODES];
            fw_chebyshev_at(count, fw_interval_local(span, fine.s[i]), chebyshev);
            for (size_t j = 0; j < count; j++) {
                moments[j] = fw_caxpy(moments[j], chebyshev[j], ahead);
                moments[count + j] = fw_caxpy(moments[count + j], chebyshev[j], back);
            }
        }
    }
}

fw_status fw_rule_begin(fw_pool *pool, const fw_floquet *floquet, fw_rule_plan plan, size_t spare,
                        fw_rule *rule)
{
    const size_t threads = fw_thread_count(pool->context);
    rule->pool = pool;
    rule->floquet = floquet;
    rule->accuracy = plan.accuracy;
    rule->path = plan.path;
    rule->spare = spare;
    fw_floquet_zone(floquet, &rule->zone);
    fw_interpolation_fill(plan.nodes, &rule->basis);
    fw_gauss_rule_fill(&rule->gauss);
    rule->wide = (double)fw_panel_bytes(rule) > WIDE_BYTES;
    FW_TRY(fw_dense_new(pool, &rule->dense));
    FW_NEW_RAW(pool, rule->work, threads * fw_floquet_workspace(floquet));
    FW_NEW_RAW(pool, rule->pivots, threads * floquet->size);
    return FURROW_OK;
}
