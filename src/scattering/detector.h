/* The power that crosses a straight line: the integral of Im (conj(u) a du/dn) along it. */
#ifndef FW_DETECTOR_H
#define FW_DETECTOR_H

#include "scattering/solution.h"

/* In units of fw_unit_flux. *gross gets the same with |u| |a du/dn| in place of the flux, which is
 * what its rounding is relative to. */
fw_status fw_detector_power(const fw_solution *solution, fw_detector detector, double *power,
                            double *gross);

#endif
