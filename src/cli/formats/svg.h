/* Plots of curves as SVG. Zero what is not needed. */
#ifndef CLI_FORMATS_SVG_H
#define CLI_FORMATS_SVG_H

#include <stdio.h>

#define PLOT_COLOURS 10

/* These combine. */
enum {
    PLOT_LINE = 1,
    PLOT_DASHED = 2,
    PLOT_MARKERS = 4,
    PLOT_RINGS = 8, /* open markers */
    PLOT_STEMS = 16
};

/* A point that is not finite, or not positive on a logarithmic axis, leaves a gap. */
typedef struct plot_series {
    const char *label; /* for the legend; NULL for none */
    size_t count;
    const double *x, *y;
    unsigned style;
    size_t colour;             /* an index, taken modulo PLOT_COLOURS */
    const char *const *labels; /* one above each point, or NULL */
} plot_series;

typedef struct plot_panel {
    const char *title, *x_label, *y_label;
    int log_x, log_y;
    double x_from, x_to, x_step; /* a fixed linear axis, if x_step is not 0 */
    size_t series_count;
    const plot_series *series;
} plot_panel;

/* Panels are stacked. A linear y axis includes zero. */
void svg_plot(FILE *file, size_t count, const plot_panel *panels);

#endif
