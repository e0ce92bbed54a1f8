/* Functions that are constant on N intervals in alpha, and the weights g_j of their inverse Bloch
 * transform. The period is 1, so an interval is delta = 2 pi / N long; j counts from 0. */
#ifndef FW_PAPER_WEIGHTS_H
#define FW_PAPER_WEIGHTS_H

#include "base/complex.h"

double fw_paper_delta(size_t intervals);

/* The middle of interval j. Intervals j and N - 1 - j have exactly opposite ones. */
double fw_paper_alpha(size_t intervals, size_t j);

/* g_j(x) / delta, the mean of exp(-i alpha x) over interval j: exp(-i alpha_j x) times the taper
 * sin(delta x / 2) / (delta x / 2). */
fw_complex fw_paper_weight(size_t intervals, size_t j, double x);
double fw_paper_taper(size_t intervals, double x);

/* The field at x, in any cell, from one node's values w[j stride]: the mean over j of the weight
 * times the value. */
fw_complex fw_paper_inverse_transform(size_t intervals, double x, const fw_complex *w,
                                      size_t stride);

#endif
