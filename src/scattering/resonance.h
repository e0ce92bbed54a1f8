/* How close a case is to a resonance, whether or not its incident field excites it.
 *
 * A resonance that is narrower than either level's error in its frequency leaves no trace in their
 * results. So each level also takes one step of inverse iteration from an irregular load. Near an
 * eigenvalue, the load over the response is about the distance from it. */
#ifndef FW_RESONANCE_H
#define FW_RESONANCE_H

#include "scattering/solution.h"

/* That ratio over k^2: the smaller of the grating's at a plane wave's alpha, and the defect's. */
fw_status fw_detuning(const fw_solution *solution, double *detuning);

/* Whether a detuning is small enough to be the distance from an eigenvalue. */
bool fw_is_near_resonance(double detuning);

/* Whether a resonance is close enough to amplify errors a hundred times. */
bool fw_is_resonant(double detuning);

/* Whether a resonance has come closer between two levels by well over the distance that is left. */
bool fw_is_unsettled(double coarse, double fine);

#endif
