/* The plot of one solve: the far fields and the orders' efficiencies, against the angle. */
#ifndef CLI_SOLVE_PLOT_H
#define CLI_SOLVE_PLOT_H

#include "cli/base/results.h"
#include "cli/base/session.h"

/* `is_log` makes the vertical axes logarithmic. */
int plot_solution(const char *path, int is_log, session *work, const results *found);

#endif
