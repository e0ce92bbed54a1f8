/* Plots as SVG. */
#ifndef CLI_FORMATS_SVG_H
#define CLI_FORMATS_SVG_H

#include "cli/formats/plot.h"

#include <stdio.h>

/* Panels are stacked. Returns 0 if memory ran out. */
int svg_plot(FILE *file, size_t count, const plot_panel *panels);

#endif
