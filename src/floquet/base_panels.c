#include "floquet/base_panels.h"

#include "base/elementary.h"
#include "floquet/sketch.h"

#define MOST_BASE_PANELS 300 /* and one more for each fringe of thick flat layers, */
#define MOST_FRINGES 3000    /* up to this many */
#define SPARE_PANELS 6       /* kept beyond those: fresh memory costs about as much as an inverse */
#define DEEPEST 36
#define ROUNDING 1e-13           /* of A^-1 where it has its usual size; it grows with that size */
#define STRONG_POLE 300          /* times that size */
#define QUADRATIC_ROUNDING 2e-15 /* measured at the band edge of a hard sinusoid */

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

typedef struct sketching {
    const search *work;
    const fw_panel *panel;
} sketching;

static void sketch_node(const void *data, size_t node, size_t thread, const fw_complex *table,
                        const fw_inverse *inverse)
{
    const sketching *job = data;
    fw_sketch_node(job->work->sketcher, node, thread,
                   fw_panel_momentum(job->work->rule, job->panel, node), inverse->entries, table);
}

/* Returns the largest size of the inverse in the sketch. */
static double take_sizes(search *work)
{
    double peak = 0;
    for (size_t node = 0; node < work->rule->basis.count; node++) {
        const double size = work->sketcher->sizes[node];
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
    if (!fw_panel_keep(rule, panel))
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
        return fw_panel_split_at(rule, panel, -0.6371);
    if (turns_too_far(rule, panel))
        return fw_panel_split(rule, panel);
    panel->inverses = work->vacant;
    work->vacant = NULL;
    FW_TRY(fw_panel_open(rule, panel, sketch_node, &(sketching){work, panel}));
    const double peak = take_sizes(work) / work->scale;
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
    rule->spare = fw_smaller(rule->spare, fw_product(SPARE_PANELS, fw_panel_bytes(rule)));
    return FURROW_OK;
}

fw_status fw_rule_new(fw_pool *pool, const fw_floquet *floquet, fw_rule_plan plan, size_t spare,
                      fw_panel_visit visit, void *data, fw_rule *rule)
{
    FW_TRY(fw_rule_begin(pool, floquet, plan, spare, rule));
    fw_pool scratch = {pool->context, NULL};
    search work = {.rule = rule, .visit = visit, .data = data, .scale = HUGE_VAL};
    work.most_panels = MOST_BASE_PANELS;
    for (size_t way = 0; way < floquet->edge_count; way++)
        work.most_panels += (size_t)fw_min(fw_fringes(floquet->edges[way].beyond), MOST_FRINGES);
    return fw_pool_end(&scratch, resolve(&scratch, &work));
}
