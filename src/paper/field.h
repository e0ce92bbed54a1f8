/* The field of a solution vector x: the total field for a case, and for an example the
 * approximation to the half-space Green's function. Coordinates are the scene's, in periods. */
#ifndef FW_PAPER_FIELD_H
#define FW_PAPER_FIELD_H

#include "paper/arrow.h"

/* At points in any cell and at any height, none of them in the solid or on the source. */
fw_status fw_paper_field(const fw_paper_arrow *arrow, const fw_complex *x, size_t count,
                         const fw_point *points, fw_complex *values);

/* The same on a grid above the artificial boundary, values[j nx + i]. */
fw_status fw_paper_field_grid(const fw_paper_arrow *arrow, const fw_complex *x, size_t nx,
                              const double *along, size_t nz, const double *up, fw_complex *values);

/* Angles are in degrees. */
fw_status fw_paper_far_field(const fw_paper_arrow *arrow, const fw_complex *x, size_t count,
                             const double *angles, fw_complex *values);

/* For an example: |U - G o Phi_p| / |G o Phi_p| in L2 of the cell. */
fw_status fw_paper_error(const fw_paper_arrow *arrow, const fw_complex *x, double *error);

#endif
