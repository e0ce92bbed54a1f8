/* The map Phi_p from the unperturbed cell onto the one with the defect,
 *
 *     Phi_p(x, z) = (x, z + ((H - z) / (H - zeta))^3 (zeta_p - zeta)),
 *
 * with both surfaces as the mesh has them: straight from line to line. */
#ifndef FW_PAPER_MAP_H
#define FW_PAPER_MAP_H

#include "paper/grid.h"

fw_point fw_paper_map(const fw_paper_grid *grid, fw_point point);

/* A point under the mesh's surface goes to the surface. */
fw_point fw_paper_map_inverse(const fw_paper_grid *grid, fw_point point);

/* What the map makes of the identity and of 1 in the Helmholtz form: A_p, and c_p as `mass`. */
fw_form fw_paper_coefficients(const fw_paper_grid *grid, fw_point point);

#endif
