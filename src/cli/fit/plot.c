#include "cli/fit/plot.h"

#include "cli/base/heap.h"
#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/fit/curves.h"

#include <stdlib.h>
#include <string.h>

#define MOST_CURVES 6        /* in a panel */
#define PANELS_OF_A_FAMILY 3 /* further curves show only among the residuals */
#define MOST_FAMILIES 19     /* five quantities have two measures, and nine have one */
#define MOST_PANELS (MOST_FAMILIES * PANELS_OF_A_FAMILY + 2)
#define BAND 2 /* standard deviations */
#define LABEL_SIZE 100

typedef struct panel_parts {
    char title[LABEL_SIZE], labels[MOST_CURVES][LABEL_SIZE];
    plot_series series[2 * MOST_CURVES];
} panel_parts;

typedef struct figure {
    size_t count;
    plot_panel panels[MOST_PANELS];
    panel_parts parts[MOST_PANELS];
    double *unused; /* the rest of the numbers */
    double numbers[];
} figure;

static double *take_numbers(figure *plot, size_t count)
{
    plot->unused += count;
    return plot->unused - count;
}

static panel_parts *add_panel(figure *plot, const char *title, const char *x, const char *y)
{
    panel_parts *parts = plot->parts + plot->count;
    snprintf(parts->title, sizeof parts->title, "%s", title);
    plot->panels[plot->count++] = (plot_panel){
        .title = parts->title, .x = {.label = x}, .y = {.label = y}, .series = parts->series};
    return parts;
}

static void add_series(figure *plot, plot_series series)
{
    plot->parts[plot->count - 1].series[plot->panels[plot->count - 1].series_count++] = series;
}

static void add_defect(figure *plot, const furrow_fit_result *result)
{
    const size_t n = result->samples;
    add_panel(plot, "What the defect adds to the surface", "x", "height");
    add_series(plot, (plot_series){.label = "recovered",
                                   .count = n,
                                   .x = result->x,
                                   .y = result->heights,
                                   .style = PLOT_LINE});
    for (int side = -1; side <= 1; side += 2) {
        double *edge = take_numbers(plot, n);
        for (size_t i = 0; i < n; i++)
            edge[i] = result->heights[i] + side * BAND * result->height_deviations[i];
        add_series(plot, (plot_series){.label = side > 0 ? "two deviations" : NULL,
                                       .count = n,
                                       .x = result->x,
                                       .y = edge,
                                       .style = PLOT_DASHED | PLOT_THIN});
    }
}

static void add_curve(figure *plot, const family *kind, size_t first, size_t end)
{
    const size_t n = end - first, slot = plot->panels[plot->count - 1].series_count / 2;
    char *label = plot->parts[plot->count - 1].labels[slot];
    double *x = take_numbers(plot, 3 * n), *measured = x + n, *model = measured + n;
    for (size_t i = 0; i < n; i++) {
        x[i] = point_position(kind, first + i);
        measured[i] = kind->points[first + i].datum.measured;
        model[i] = kind->points[first + i].datum.model;
    }
    name_curve(kind, first, label, LABEL_SIZE);
    add_series(plot, (plot_series){
                         .count = n, .x = x, .y = measured, .style = PLOT_RINGS, .colour = slot});
    add_series(plot, (plot_series){.label = *label ? label : NULL,
                                   .count = n,
                                   .x = x,
                                   .y = model,
                                   .style = PLOT_LINE,
                                   .colour = slot});
}

/* Of too many curves, some are picked at even steps. */
static void add_family(figure *plot, const family *kind)
{
    const size_t room = (size_t)PANELS_OF_A_FAMILY * MOST_CURVES;
    const size_t shown = kind->curves < room ? kind->curves : room;
    const size_t panels = (shown + MOST_CURVES - 1) / MOST_CURVES;
    const size_t each = (shown + panels - 1) / panels;
    const furrow_datum *datum = &kind->points->datum;
    char title[LABEL_SIZE], share[LABEL_SIZE / 2] = "";
    if (shown < kind->curves)
        snprintf(share, sizeof share, ", %zu of %zu curves", shown, kind->curves);
    snprintf(title, sizeof title, "%s: data (rings) and model (lines)%s", datum->quantity, share);
    for (size_t first = 0, curve = 0, drawn = 0; drawn < shown; curve++) {
        const size_t end = curve_end(kind, first);
        if (curve == drawn * kind->curves / shown) {
            if (drawn++ % each == 0)
                add_panel(plot, title, axis_name(kind), datum->measure);
            add_curve(plot, kind, first, end);
        }
        first = end;
    }
}

static void add_residuals(figure *plot, const furrow_fit *fit, const furrow_fit_result *result)
{
    double *pairs = take_numbers(plot, 2 * result->data);
    furrow_datum datum = {.size = sizeof datum};
    for (size_t i = 0; i < result->data && !furrow_fit_get_datum(fit, i, &datum); i++) {
        pairs[2 * i] = (double)datum.line;
        pairs[2 * i + 1] = (datum.measured - datum.model) / datum.deviation;
    }
    panel_parts *parts = add_panel(plot, "", "line of the data", "(datum - model) / deviation");
    snprintf(parts->title, sizeof parts->title, "Residuals: the misfit is %.3g", result->misfit);
    add_series(plot, (plot_series){.count = result->data,
                                   .x = pairs,
                                   .y = pairs + 1,
                                   .style = PLOT_MARKERS,
                                   .colour = PLOT_COLOURS - 2,
                                   .is_paired = 1});
}

static int draw(const char *path, const furrow_fit *fit, const furrow_fit_result *result,
                data_point *points, figure *plot)
{
    const size_t count = gather_points(fit, result, points);
    family kind;
    plot->count = 0;
    plot->unused = plot->numbers;
    if (result->samples > 0)
        add_defect(plot, result);
    for (size_t first = 0; first < count; first += kind.count) {
        find_family(result, points + first, count - first, &kind);
        add_family(plot, &kind);
    }
    add_residuals(plot, fit, result);
    return output_plot(path, plot->count, plot->panels);
}

int plot_fit(const char *path, const furrow_fit *fit, const furrow_fit_result *result)
{
    const size_t point_bytes = result->data * sizeof(data_point);
    const size_t bytes = sizeof(figure) + (5 * result->data + 2 * result->samples) * sizeof(double);
    int code = reserve_memory((double)(point_bytes + bytes), "the plot");
    if (code)
        return code;
    data_point *points = calloc(1, point_bytes);
    figure *plot = calloc(1, bytes);
    code = points && plot ? draw(path, fit, result, points, plot) : fail_memory();
    free(points);
    free(plot);
    return code;
}
