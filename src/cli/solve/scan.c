#include "cli/solve/scan.h"

#include "cli/base/record.h"
#include "cli/base/report.h"
#include "cli/solve/scenery.h"

#include <math.h>
#include <stdlib.h>

#define MOST_MARKED_SAMPLES 100

plot_series outline_series(const outline *lines, const char *label, unsigned style, size_t hue)
{
    return (plot_series){.label = lines->count ? label : NULL,
                         .count = lines->count,
                         .x = lines->xz,
                         .y = lines->count ? lines->xz + 1 : NULL,
                         .style = style,
                         .colour = hue,
                         .is_paired = 1};
}

void include_outline(window *edges, const outline *lines)
{
    for (const double *at = lines->xz; at && at < lines->xz + 2 * lines->count; at += 2)
        *edges = (window){fmin(edges->x0, at[0]), fmax(edges->x1, at[0]), fmin(edges->z0, at[1]),
                          fmax(edges->z1, at[1])};
}

/* The record holds the samples as they are used. */
static int read_profile(session *work, const char *key, outline *lines)
{
    const char *record = NULL;
    const int code = session_text(work, FURROW_TEXT_RECORD, &record);
    if (code)
        return code;
    lines->xz = calloc(record_numbers(record, key, NULL) + 1, sizeof *lines->xz);
    if (!lines->xz)
        return fail_memory();
    lines->count = record_numbers(record, key, lines->xz) / 2;
    return EXIT_OK;
}

static plot_panel describe(scan_figure *figure, size_t which, const char *title)
{
    const outline *lines = &figure->lines[which];
    window edges = {HUGE_VAL, -HUGE_VAL, HUGE_VAL, -HUGE_VAL};
    include_outline(&edges, lines);
    const double margin = 0.06 * (edges.z1 - edges.z0);
    const unsigned marks = lines->count <= MOST_MARKED_SAMPLES ? PLOT_MARKERS : PLOT_THIN;
    figure->series[which] = outline_series(lines, NULL, PLOT_LINE | marks, which);
    return (plot_panel){.title = title,
                        .x = {.label = "x"},
                        .y = {.label = "z", .from = edges.z0 - margin, .to = edges.z1 + margin},
                        .series_count = 1,
                        .series = &figure->series[which]};
}

int add_scan(scan_figure *figure, session *work, int is_defect, plot_panel *panels, size_t *count)
{
    static const char *const titles[2][2] = {
        {"The surface's scan as read", "The period made from it"},
        {"The defect's scan as read", "The defect made from it"}};
    int code = read_outline(work, is_defect ? FURROW_LINES_DEFECT_SCAN : FURROW_LINES_SURFACE_SCAN,
                            NULL, &figure->lines[0]);
    if (code || figure->lines[0].count == 0)
        return code;
    code = read_profile(work, is_defect ? "defect_points" : "surface_points", &figure->lines[1]);
    for (size_t which = 0; !code && which < 2; which++)
        panels[(*count)++] = describe(figure, which, titles[is_defect][which]);
    return code;
}

void scan_free(scan_figure *figure)
{
    free(figure->lines[0].xz);
    free(figure->lines[1].xz);
}
