/* Thin gaps between two curves: a coating, a neck between bodies, the way into a cusp. */
#ifndef FW_GAPS_H
#define FW_GAPS_H

#include "mesh/boundary/boundary.h"

/* Mark arcs at the feet of the vertices that face them. Between nearly parallel curves this leaves
 * long thin triangles with no angle near 180 degrees. */
fw_status fw_mark_unpaired(fw_boundary *boundary);

/* Mark arcs that are too long for the field in a gap: it crowds into a neck, and between metals or
 * reactive walls it travels as a wave that is the slower, the thinner the gap. */
fw_status fw_mark_gaps(fw_boundary *boundary);

/* How near the tip of a cusp between two arcs a plasmon comes before it has died out. It is 0 if
 * there is none, or if the cusp is wide enough for its exponent to stand for it. */
double fw_plasmon_reach(const fw_boundary *boundary, const fw_arc *const arcs[2], size_t region,
                        double angle, double opening);

#endif
