/* What is done to the triangulation of a boundary, in this order. Each stage may note faults in the
 * draft, and the next must then not run. */
#ifndef FW_STAGES_H
#define FW_STAGES_H

#include "mesh/interior/draft.h"

/* Give each triangle the region of the arcs around it. */
fw_status fw_draft_flood(fw_draft *draft);

/* Insert the nodes of each region's square lattice, whose spacing is halved again and again around
 * short arcs and watched points. */
fw_status fw_draft_lattice(fw_draft *draft);

/* Curve the diagonals of thin layers, and blame the arcs of triangles that remain distorted. */
fw_status fw_draft_curve_layers(fw_draft *draft);

/* Grade the mesh geometrically toward corners. */
fw_status fw_draft_corner_layers(fw_draft *draft);

/* Cut thin layers under the interfaces of media with a skin. */
fw_status fw_draft_skins(fw_draft *draft);

/* Copy what is not solid into `pool`. */
fw_status fw_draft_finish(const fw_draft *draft, fw_pool *pool, fw_mesh *mesh);

#endif
