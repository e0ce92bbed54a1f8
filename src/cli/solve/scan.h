/* Panels that show a scan as it was read, and then the profile that was made from it. */
#ifndef CLI_SOLVE_SCAN_H
#define CLI_SOLVE_SCAN_H

#include "cli/base/session.h"
#include "cli/formats/plot.h"
#include "cli/picture/outline.h"

typedef struct scan_figure {
    outline lines[2];
    plot_series series[2];
} scan_figure;

/* Add two panels at panels[*count], or none if the surface or the defect comes from no file. Start
 * from a zeroed figure, and free it whatever this returns. */
int add_scan(scan_figure *figure, session *work, int is_defect, plot_panel *panels, size_t *count);
void scan_free(scan_figure *figure);

/* The lines as a curve of a plot. */
plot_series outline_series(const outline *lines, const char *label, unsigned style, size_t hue);

/* Widen a window until it holds the lines. */
void include_outline(window *edges, const outline *lines);

#endif
