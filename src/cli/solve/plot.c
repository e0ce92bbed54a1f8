#include "cli/solve/plot.h"

#include "cli/base/arithmetic.h"
#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/formats/svg.h"
#include "cli/solve/results.h"

#include <stdlib.h>

#define CURVE_POINTS 1799 /* every tenth of a degree */
#define MOST_LABELLED_ORDERS 31
#define MOST_MARKED_ANGLES 60

typedef struct figure {
    double curve_angles[CURVE_POINTS], curve[CURVE_POINTS];
    furrow_complex far_field[CURVE_POINTS];
    double marked_angles[MOST_MARKED_ANGLES], marked[MOST_MARKED_ANGLES];
    char order_names[MOST_LABELLED_ORDERS][24];
    const char *order_labels[MOST_LABELLED_ORDERS];
    plot_series stems, far_series[2];
    size_t panel_count;
    plot_panel panels[2];
    double orders[]; /* their angles, then their efficiencies */
} figure;

static void add_panel(figure *plot, const char *title, const char *y_label, size_t series_count,
                      const plot_series *series)
{
    plot->panels[plot->panel_count++] = (plot_panel){.title = title,
                                                     .x_label = "angle from the normal (degrees)",
                                                     .y_label = y_label,
                                                     .x_from = -90,
                                                     .x_to = 90,
                                                     .x_step = 30,
                                                     .series_count = series_count,
                                                     .series = series};
}

static void add_orders(figure *plot, const furrow_solver *solver, size_t count)
{
    const int labelled = count <= MOST_LABELLED_ORDERS;
    for (size_t i = 0; i < count; i++) {
        const furrow_item item = result_item(solver, FURROW_ORDERS, i);
        plot->orders[i] = item.angle;
        plot->orders[count + i] = item.efficiency;
        if (labelled) {
            snprintf(plot->order_names[i], sizeof plot->order_names[i], "%ld", item.order);
            plot->order_labels[i] = plot->order_names[i];
        }
    }
    plot->stems = (plot_series){.count = count,
                                .x = plot->orders,
                                .y = plot->orders + count,
                                .style = PLOT_STEMS | PLOT_MARKERS,
                                .colour = 1,
                                .labels = labelled ? plot->order_labels : NULL};
    add_panel(plot, "Orders of the grating without a defect", "efficiency", 1, &plot->stems);
}

/* The whole pattern, with rings at the case's own angles if they are few. */
static int add_far_field(figure *plot, session *work, const furrow_summary *summary)
{
    static const char *const titles[] = {
        "Far field that the defect adds", "Far field of the total field",
        "Far field of the scattered field", "Far field of the scattered field"};
    fill_evenly(-89.9, 89.9, CURVE_POINTS, plot->curve_angles);
    const furrow_status status =
        furrow_far_field(work->solver, CURVE_POINTS, plot->curve_angles, plot->far_field);
    if (status)
        return library_outcome(work->context, status);
    for (size_t i = 0; i < CURVE_POINTS; i++)
        plot->curve[i] = magnitude(plot->far_field[i]);
    const size_t marks = summary->angles <= MOST_MARKED_ANGLES ? summary->angles : 0;
    for (size_t i = 0; i < marks; i++) {
        const furrow_item item = result_item(work->solver, FURROW_FAR_FIELD, i);
        plot->marked_angles[i] = item.angle;
        plot->marked[i] = magnitude(item.value);
    }
    plot->far_series[0] = (plot_series){
        .count = CURVE_POINTS, .x = plot->curve_angles, .y = plot->curve, .style = PLOT_LINE};
    plot->far_series[1] = (plot_series){
        .count = marks, .x = plot->marked_angles, .y = plot->marked, .style = PLOT_RINGS};
    add_panel(plot, titles[summary->incident], "|F|", 2, plot->far_series);
    return EXIT_OK;
}

int plot_solution(const char *path, session *work)
{
    const furrow_summary summary = result_summary(work->solver);
    figure *plot = calloc(1, sizeof *plot + 2 * summary.orders * sizeof(double));
    if (!plot)
        return fail_memory();
    int code = EXIT_OK;
    if (summary.has_defect || summary.orders == 0)
        code = add_far_field(plot, work, &summary);
    if (summary.orders > 0)
        add_orders(plot, work->solver, summary.orders);
    if (!code)
        code = output_plot(path, plot->panel_count, plot->panels);
    free(plot);
    return code;
}
