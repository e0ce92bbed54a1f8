/* What leaves the surface: a plane wave's Rayleigh orders, and the far field. */
#ifndef FW_FAR_FIELD_H
#define FW_FAR_FIELD_H

#include "scattering/solution.h"

/* The orders that propagate in the cover or in the substrate. There are none unless the incident
 * field is a plane wave and that medium is transparent. */
fw_status fw_solution_orders(fw_pool *pool, const fw_solution *solution, fw_way way, size_t *count,
                             furrow_item **orders);

/* The rule in alpha is made for integrals, and near a pole one direction may be far less accurate.
 * Unless it is NULL, `error` gets an estimate for the worst. */
fw_status fw_solution_far_field(const fw_solution *solution, fw_way way, size_t count,
                                const double *angles, fw_complex *values, double *error);

/* beta times the outgoing amplitude at a face, for each unit of xi, that the incident field has
 * beside the extension of the face's values: its mirror image, and a source's own field. */
fw_complex fw_direct_amplitude(const fw_solution *solution, fw_way way, double xi, double beta);

#endif
