#include "floquet/rule.h"

#include "base/elementary.h"
#include "floquet/sketch.h"

#define MOST_BASE_PANELS 300 /* and one more for each fringe of thick flat layers, */
#define MOST_FRINGES 3000    /* up to this many */
#define SPARE_PANELS 6       /* kept beyond those: fresh memory costs about as much as an inverse */
#define WIDE_BYTES 1e8       /* of a panel: few could be kept, and LU costs a third of an inverse */
#define DEEPEST 36
#define ROUNDING 1e-13           /* of A^-1 where it has its usual size; it grows with that size */
#define STRONG_POLE 300          /* times that size */
#define QUADRATIC_ROUNDING 2e-15 /* measured at the band edge of a hard sinusoid */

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

static fw_status invert_node(void *data, size_t node, size_t thread)
{
    const node_job *job = data;
    const fw_rule *rule = job->rule;
    const size_t n = rule->floquet->size;
    fw_complex *a = job->panel->inverses + node * n * n;
    fill_node(job, node, thread, job->panel->tables + node * rule->floquet->table_size, a);
    return fw_cinvert(rule->dense + thread, n, a, n, rule->pivots + thread * n)
               ? FURROW_OK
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

/* Fill in the inverses and tables, in the room that the panel has or else in new. */
static fw_status open_panel(fw_rule *rule, fw_panel *panel)
{
    const size_t n = rule->floquet->size;
    if (!panel->inverses)
        FW_NEW_RAW(rule->pool, panel->inverses, panel_entries(rule));
    panel->tables = panel->inverses + rule->basis.count * n * n;
    node_job job = {.rule = rule, .panel = panel};
    return fw_parallel(rule->pool->context, rule->basis.count, inversion_flops(rule), invert_node,
                       &job);
}

/* Returns whether an open panel stays so. */
static bool keep(fw_rule *rule, fw_panel *panel)
{
    const size_t bytes = panel_entries(rule) * sizeof(fw_complex);
    if (!panel->kept && !rule->wide && bytes <= rule->spare) {
        rule->spare -= bytes;
        panel->kept = true;
    }
    return panel->kept;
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
    if (!panel->kept)
        FW_TRY(open_panel(rule, panel));
    FW_TRY(fw_parallel(context, rule->basis.count, flops, visit_inverse, &job));
    if (!keep(rule, panel))
        forget(panel);
    return FURROW_OK;
}

static fw_status split_at(fw_rule *rule, fw_panel *panel, double u)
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
    return panel->halves ? FURROW_OK : split_at(rule, panel, -0.0371);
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

/* The search for the base panels. */
typedef struct search {
    fw_rule *rule;
    fw_panel_visit visit;
    void *data;
    fw_sketcher *sketcher;
    double scale;
    size_t most_panels;
    fw_complex *vacant; /* a panel's room, which the next takes over; or NULL */
} search;

static void vacate(search *work, fw_panel *panel)
{
    work->vacant = panel->inverses;
    panel->inverses = panel->tables = NULL;
}

/* Returns the largest size of the inverse. */
static double take_sketch(search *work, const fw_panel *panel)
{
    const fw_floquet *floquet = work->rule->floquet;
    double peak = 0;
    for (size_t node = 0; node < work->rule->basis.count; node++) {
        const double size =
            fw_sketch_node(work->sketcher, node, fw_panel_momentum(work->rule, panel, node),
                           panel->inverses + node * floquet->size * floquet->size,
                           panel->tables + node * floquet->table_size);
        work->scale = fw_min(work->scale, size); /* the least, which no pole has raised */
        peak = fw_max(peak, size);
    }
    return peak;
}

/* Two poles a distance d apart are the roots of a quadratic, whose rounding moves them by its size
 * over d. Only a pair that dominates A^-1 counts. */
static double band_edge_error(const fw_panel *panel, const fw_denominator *q)
{
    double error = 0;
    for (size_t i = 0; panel->noise > STRONG_POLE * ROUNDING && i < q->count; i++)
        for (size_t j = 0; j < i; j++) {
            const fw_complex s = q->poles[i].s;
            const double d = fw_cabs(fw_csub(s, q->poles[j].s)) * fabs(panel->sector->span);
            if (s.re > 0.1 && fabs(fw_interval_local(panel->span, s.re)) < 1.02)
                error = fw_max(error, QUADRATIC_ROUNDING / (d * d));
        }
    return error;
}

static fw_status accept(search *work, fw_panel *panel, const fw_denominator *q)
{
    fw_rule *rule = work->rule;
    fw_denominator *own = NULL;
    FW_NEW(rule->pool, own, 1);
    *own = *q;
    panel->q = own;
    rule->band_edge = fw_max(rule->band_edge, band_edge_error(panel, q));
    FW_GROW(rule->pool, rule->base, rule->base_capacity, rule->base_count + 1);
    rule->base[rule->base_count++] = panel;
    if (work->visit)
        FW_TRY(work->visit(work->data, rule, panel));
    if (!keep(rule, panel))
        vacate(work, panel);
    return FURROW_OK;
}

/* Next to an anomaly, or with weak loss, a second branch point lies just behind the first. Nodes
 * further out than that would not see it, though it changes the integral by up to its distance. */
static bool hides_branch_point(const fw_rule *rule, const fw_panel *panel)
{
    const double hidden = panel->sector->hidden;
    return panel->span.from == 0 && panel->span.to > 3 * hidden && hidden > 0.01 * rule->accuracy;
}

/* A panel's nodes resolve about a radian each, so in a tall cell some panels need no trial. */
static bool turns_too_far(const fw_rule *rule, const fw_panel *panel)
{
    const fw_open_edge *top = rule->floquet->edges + FW_UP;
    const fw_momentum from = fw_sector_momentum(panel->sector, panel->span.from);
    const fw_momentum to = fw_sector_momentum(panel->sector, panel->span.to);
    double change = 0;
    for (size_t i = 0; i < top->modes; i++)
        change = fw_max(change, fabs(fw_outer_beta(top, from, fw_mode_order(top, i)).re -
                                     fw_outer_beta(top, to, fw_mode_order(top, i)).re));
    return change * rule->path > (double)rule->basis.count;
}

/* Returns with the panel accepted, or split and with its error in *before. */
static fw_status examine(search *work, fw_panel *panel, size_t pending, double *before)
{
    fw_rule *rule = work->rule;
    if (hides_branch_point(rule, panel))
        return split_at(rule, panel, -0.6371);
    if (turns_too_far(rule, panel))
        return fw_panel_split(rule, panel);
    panel->inverses = work->vacant;
    work->vacant = NULL;
    FW_TRY(open_panel(rule, panel));
    const double peak = take_sketch(work, panel) / work->scale;
    panel->noise = ROUNDING * peak;
    fw_denominator q;
    const double error = fw_rational_fit(&rule->basis, panel->sector, panel->span,
                                         &work->sketcher->sketch, work->scale, rule->accuracy, &q);
    /* Rounding grows toward a pole, so closing in on one would never end. */
    const double width = panel->span.to - panel->span.from;
    const bool stalled =
        error > *before / 2 && (error < panel->noise * peak * width ||
                                (error < 1e-8 && fw_has_sharp_pole(&q, panel->span)));
    const bool exhausted =
        pending + 2 > DEEPEST || rule->base_count + pending >= work->most_panels || width < 1e-10;
    if (error <= fw_max(fw_rational_bound(&q, panel->span, rule->accuracy), 1e-13) || stalled ||
        exhausted) {
        rule->error += error <= rule->accuracy ? 0 : error;
        return accept(work, panel, &q);
    }
    vacate(work, panel);
    *before = error;
    return fw_panel_split(rule, panel);
}

static fw_status resolve_sector(search *work, fw_panel *root)
{
    fw_rule *rule = work->rule;
    fw_panel *pending[DEEPEST + 1] = {root};
    double before[DEEPEST + 1] = {HUGE_VAL}; /* the error of each one's parent */
    for (size_t count = 1; count;) {
        fw_panel *panel = pending[--count];
        FW_TRY(fw_progress(rule->pool->context, "Bloch transform", 1 - panel->span.to));
        FW_TRY(examine(work, panel, count, before + count));
        if (!panel->halves)
            continue;
        before[count + 1] = before[count];
        pending[count++] =
            panel->halves; /* the outer half first, where A^-1 is of its usual size */
        pending[count++] = panel->halves + 1;
    }
    return FURROW_OK;
}

static fw_status resolve(fw_pool *scratch, search *work)
{
    fw_rule *rule = work->rule;
    fw_panel *roots = NULL;
    FW_NEW(rule->pool, roots, rule->zone.count);
    FW_TRY(fw_sketcher_new(scratch, rule->floquet, &work->sketcher));
    for (size_t i = 0; i < rule->zone.count; i++) {
        roots[i].sector = rule->zone.sectors + i;
        roots[i].span = (fw_interval){0, 1};
        const size_t first = rule->base_count;
        FW_TRY(resolve_sector(work, roots + i));
        for (size_t low = first, high = rule->base_count - 1; low < high; low++, high--) {
            fw_panel *panel = rule->base[low];
            rule->base[low] = rule->base[high];
            rule->base[high] = panel;
        }
    }
    fw_free(work->vacant);
    rule->spare =
        fw_smaller(rule->spare, fw_product(SPARE_PANELS * sizeof(fw_complex), panel_entries(rule)));
    return FURROW_OK;
}

fw_status fw_rule_new(fw_pool *pool, const fw_floquet *floquet, fw_rule_plan plan, size_t spare,
                      fw_panel_visit visit, void *data, fw_rule *rule)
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
    rule->wide = (double)panel_entries(rule) * sizeof(fw_complex) > WIDE_BYTES;
    FW_TRY(fw_dense_new(pool, &rule->dense));
    FW_NEW_RAW(pool, rule->work, threads * fw_floquet_workspace(floquet));
    FW_NEW_RAW(pool, rule->pivots, threads * floquet->size);
    fw_pool scratch = {pool->context, NULL};
    search work = {.rule = rule, .visit = visit, .data = data, .scale = HUGE_VAL};
    work.most_panels = MOST_BASE_PANELS;
    for (size_t way = 0; way < floquet->edge_count; way++)
        work.most_panels += (size_t)fw_min(fw_fringes(floquet->edges[way].beyond), MOST_FRINGES);
    return fw_pool_end(&scratch, resolve(&scratch, &work));
}
