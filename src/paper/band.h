/* Integrals over a band of horizontal wavenumbers xi, as sums of waves. The rule is Gauss's in t,
 * with xi = k sin t or k cosh t, in which beta has no branch points and d xi / beta is smooth. */
#ifndef FW_PAPER_BAND_H
#define FW_PAPER_BAND_H

#include "problem/waves.h"

#define FW_BAND_NODES (4 + 8 + 16)

/* A wave that has decayed by this exponent is left out. */
#define FW_BAND_DECAY 28.0

typedef struct fw_paper_band {
    double k;
    double reach;  /* the most |x| + |z| at which the waves will be summed */
    double detail; /* how fast their amplitudes vary besides, as radians for each unit of t */
    double nodes[FW_BAND_NODES], weights[FW_BAND_NODES];
} fw_paper_band;

void fw_paper_band_new(double k, double reach, fw_paper_band *band);

/* Append waves whose sum is the integral of amplitude exp(i xi x + i beta z) from `from`
 * to `to`. */
fw_status fw_paper_band_append(const fw_paper_band *band, double from, double to,
                               fw_complex amplitude, fw_waves *waves);

#endif
