/* The Dirichlet-to-Neumann map T_j of periodic functions, averaged over interval j. */
#ifndef FW_PAPER_MEAN_DTN_H
#define FW_PAPER_MEAN_DTN_H

#include "base/complex.h"
#include "base/pool.h"

/* The mean of beta(xi) from `from` to `to`, in closed form. */
fw_complex fw_paper_mean_beta(double k, double from, double to);

/* The top edge has equal parts, so T_j is circulant: its entry for the top nodes of lines l and m
 * is stencil[j columns + (l - m) mod columns]. The series has the modes -columns to columns. */
fw_status fw_paper_mean_dtn(fw_context *context, double k, size_t intervals, size_t columns,
                            fw_complex *stencil);

#endif
