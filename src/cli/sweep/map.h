/* A chart's traces over two keys, each as a map in colours. */
#ifndef CLI_SWEEP_MAP_H
#define CLI_SWEEP_MAP_H

#include "cli/sweep/chart.h"

/* `log_axes` combines LOG_X, LOG_Y and LOG_COLOUR. */
int plot_maps(const char *path, const chart *plot, int log_axes);

#endif
