/* How fine the discretisation of each level is. Each is finer than the one before in every respect,
 * so that their difference measures the whole error. */
#ifndef FW_LEVEL_H
#define FW_LEVEL_H

#include "adapt/layout.h"
#include "scattering/discretisation.h"

#define FW_LEVELS 12
#define FW_LAST_DETAIL 2 /* the last level that may spend more arcs on a rough surface */

/* The finest level has the same degree at any tolerance, so a looser one has more before it. */
size_t fw_level_count(const fw_layout *layout);

/* The plan refers to the layout. */
fw_plan fw_level_plan(const fw_layout *layout, const fw_survey *survey, const fw_strip *strip,
                      size_t level);

/* The usual relative error from what a discretisation's arcs miss of the curves. */
double fw_roughness_error(const fw_layout *layout, const fw_discretisation *discrete);

#endif
