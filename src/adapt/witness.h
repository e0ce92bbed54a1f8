/* The error in a triangle swings about zero, so two levels may agree at one point by chance. A few
 * probes in the mesh therefore get witnesses: points nearby, where the levels are compared too. */
#ifndef FW_WITNESS_H
#define FW_WITNESS_H

#include "problem/problem.h"
#include "scattering/discretisation.h"

#define FW_MOST_WITNESSES 32

/* They are the same on every level. Returns how many there are. */
size_t fw_place_witnesses(const fw_problem *problem, const fw_plan *plan, fw_point *points);

#endif
