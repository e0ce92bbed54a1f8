/* The power that crosses a straight line: the integral of Im (conj(u) a du/dn) along it. */
#ifndef FW_DETECTOR_H
#define FW_DETECTOR_H

#include "scattering/solution.h"

/* The flux along a detector, times three Legendre polynomials and the period's cosine and sine.
 * Moment 0 is the power; two levels may agree on that one number by chance, but hardly on all. */
#define FW_MOMENTS 5

typedef struct fw_flux {
    double moments[FW_MOMENTS];
    double gross; /* the integral of |u| |a du/dn|, by which rounding is judged */
} fw_flux;

/* In units of fw_unit_flux. */
fw_status fw_detector_flux(const fw_solution *solution, fw_detector detector, fw_flux *flux);

#endif
