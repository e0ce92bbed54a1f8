/* The plot of a sweep file: curves against one varied key, or maps over two. */
#ifndef CLI_SWEEP_PLOT_H
#define CLI_SWEEP_PLOT_H

#include "cli/base/options.h"
#include "cli/sweep/chart.h"

/* clang-format off */
#define SWEEP_PLOT_OPTIONS                                                                         \
    {"--plot", "FILE.svg", "plot the results against the varied keys"},                            \
    {"--plot-as", "KIND", "curves or map (default: a map if two keys suit it)"},                   \
    {"--log", "AXES", "logarithmic axes: any of x,y,colour, or none"}
/* clang-format on */

typedef struct plot_request {
    const char *path; /* NULL for no plot */
    chart_kind kind;
    int log_axes; /* of LOG_X, LOG_Y and LOG_COLOUR, or -1 to follow the steps of the keys */
} plot_request;

/* Before the work: read the options, and find out whether the plot can be made and written. */
int read_plot_request(plot_request *request, const arguments *line);

/* The file is read from its start, several times. */
int plot_sweep(const plot_request *request, FILE *file);

#endif
