/* The rules by which arcs are cut. */
#ifndef FW_REFINE_H
#define FW_REFINE_H

#include "mesh/boundary/boundary.h"

/* Make the cuts that are marked, and go on until every arc is short enough for the wave and follows
 * its curve. */
fw_status fw_boundaries_fit(size_t count, fw_boundary *boundaries);

/* The same, and until they are graded and suit the corners and the thin gaps. */
fw_status fw_boundaries_refine(size_t count, fw_boundary *boundaries);

#endif
