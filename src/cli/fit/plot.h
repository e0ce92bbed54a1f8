/* The plot of a fit: a free defect, the data against the model, and the residuals. */
#ifndef CLI_FIT_PLOT_H
#define CLI_FIT_PLOT_H

#include "furrow.h"

int plot_fit(const char *path, const furrow_fit *fit, const furrow_fit_result *result);

#endif
