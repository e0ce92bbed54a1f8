#include "cli/solve/plot.h"

#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/formats/arithmetic.h"

#include <stdlib.h>

#define CURVE_POINTS 1799 /* every tenth of a degree */
#define MOST_LABELLED_ORDERS 31
#define MOST_MARKED_ANGLES 60

/* What is drawn of the half space above, or of the one below. */
typedef struct half_plot {
    double curve[CURVE_POINTS], marked[2 * MOST_MARKED_ANGLES];
    char order_names[MOST_LABELLED_ORDERS][24];
    const char *order_labels[MOST_LABELLED_ORDERS];
    plot_series stems, far_series[2];
} half_plot;

typedef struct figure {
    int is_log;
    double angles[CURVE_POINTS];
    furrow_complex far_field[CURVE_POINTS];
    half_plot halves[2];
    size_t panel_count;
    plot_panel panels[4];
    double orders[]; /* the angle and the efficiency of each, first of the reflected ones */
} figure;

static void add_panel(figure *plot, int below, const char *title, const char *y_label,
                      size_t series_count, const plot_series *series)
{
    const char *x_label =
        below ? "angle from the downward normal (degrees)" : "angle from the normal (degrees)";
    plot->panels[plot->panel_count++] =
        (plot_panel){.title = title,
                     .x = {.label = x_label, .from = -90, .to = 90, .step = 30},
                     .y = {.label = y_label, .is_log = plot->is_log},
                     .series_count = series_count,
                     .series = series};
}

static void add_orders(figure *plot, const results *found, int below)
{
    const furrow_group group = below ? FURROW_TRANSMITTED : FURROW_ORDERS;
    const size_t count = found->counts[group];
    const int labelled = count <= MOST_LABELLED_ORDERS;
    half_plot *half = &plot->halves[below];
    double *pairs = plot->orders + (below ? 2 * found->counts[FURROW_ORDERS] : 0);
    for (size_t i = 0; i < count; i++) {
        const entry each = result_entry(found, group, i);
        pairs[2 * i] = each.direction;
        pairs[2 * i + 1] = each.power;
        if (labelled) {
            snprintf(half->order_names[i], sizeof half->order_names[i], "%.0f", each.number);
            half->order_labels[i] = half->order_names[i];
        }
    }
    half->stems = (plot_series){.count = count,
                                .x = pairs,
                                .y = pairs + 1,
                                .style = PLOT_STEMS | PLOT_MARKERS,
                                .colour = below ? 2 : 1,
                                .labels = labelled ? half->order_labels : NULL,
                                .is_paired = 1};
    add_panel(plot, below, below ? "Transmitted orders" : "Orders of the grating without a defect",
              "efficiency", 1, &half->stems);
}

/* The whole pattern, with rings at the case's own angles if they are few. */
static int add_far_field(figure *plot, session *work, const results *found, int below)
{
    static const char *const titles[] = {
        "Far field that the defect adds", "Far field of the total field",
        "Far field of the scattered field", "Far field of the scattered field"};
    const furrow_group group = below ? FURROW_FAR_FIELD_BELOW : FURROW_FAR_FIELD;
    half_plot *half = &plot->halves[below];
    const furrow_status status = (below ? furrow_far_field_below : furrow_far_field)(
        work->solver, CURVE_POINTS, plot->angles, plot->far_field);
    if (status)
        return library_outcome(work->context, status);
    for (size_t i = 0; i < CURVE_POINTS; i++)
        half->curve[i] = magnitude(plot->far_field[i]);
    const size_t marks = found->counts[group] <= MOST_MARKED_ANGLES ? found->counts[group] : 0;
    for (size_t i = 0; i < marks; i++) {
        const entry each = result_entry(found, group, i);
        half->marked[2 * i] = each.direction;
        half->marked[2 * i + 1] = each.magnitude;
    }
    half->far_series[0] = (plot_series){
        .count = CURVE_POINTS, .x = plot->angles, .y = half->curve, .style = PLOT_LINE};
    half->far_series[1] = (plot_series){.count = marks,
                                        .x = half->marked,
                                        .y = half->marked + 1,
                                        .style = PLOT_RINGS,
                                        .is_paired = 1};
    add_panel(plot, below, below ? "Far field below" : titles[found->summary.incident], "|F|", 2,
              half->far_series);
    return EXIT_OK;
}

/* Whether waves reach far into the substrate. */
static int is_clear_below(session *work, int *is_clear)
{
    furrow_scene scene;
    furrow_complex index = {0, 0};
    int code = session_scene(work, &scene);
    if (!code)
        code = library_outcome(work->context,
                               furrow_case_index(work->description, scene.layers + 1, &index));
    *is_clear = index.re > 0 && index.im == 0;
    return code;
}

int plot_solution(const char *path, int is_log, session *work, const results *found)
{
    const size_t reflected = found->counts[FURROW_ORDERS];
    const size_t transmitted = found->counts[FURROW_TRANSMITTED];
    figure *plot = calloc(1, sizeof *plot + 2 * (reflected + transmitted) * sizeof(double));
    if (!plot)
        return fail_memory();
    plot->is_log = is_log;
    fill_evenly(-89.9, 89.9, CURVE_POINTS, plot->angles);
    int is_clear = 0, code = is_clear_below(work, &is_clear);
    for (int below = 0; !code && below <= is_clear; below++)
        if (found->summary.has_defect || reflected == 0)
            code = add_far_field(plot, work, found, below);
    if (reflected > 0)
        add_orders(plot, found, 0);
    if (transmitted > 0)
        add_orders(plot, found, 1);
    if (!code)
        code = output_plot(path, plot->panel_count, plot->panels);
    free(plot);
    return code;
}
