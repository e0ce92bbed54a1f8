/* The plot of one solve: the orders' efficiencies and the far field, against the angle. */
#ifndef CLI_SOLVE_PLOT_H
#define CLI_SOLVE_PLOT_H

#include "cli/base/session.h"

int plot_solution(const char *path, session *work);

#endif
