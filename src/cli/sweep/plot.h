/* The plot of a sweep file: efficiencies, probes and far field against the first varied key. */
#ifndef CLI_SWEEP_PLOT_H
#define CLI_SWEEP_PLOT_H

/* Before the work: whether the plot can be made, and written. A NULL `path` passes. */
int check_sweep_plot(const char *path, const char *sweep_path);

int plot_sweep(const char *path, const char *sweep_path);

#endif
