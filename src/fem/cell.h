/* One cell's matrix, condensed onto its outer unknowns: first the interior of each triangle, then
 * the skeleton that is left. It is symmetric, and real if nothing absorbs. */
#ifndef FW_CELL_H
#define FW_CELL_H

#include "base/bytes.h"
#include "fem/skeleton.h"

/* A large cell keeps no factors, unless the space needs the inside or it has several absorbers. */
fw_status fw_cell_new(fw_pool *pool, const fw_space *space, size_t index, fw_cell *cell);

/* Make the factors unless they exist, in the pool that the cell came from. The last three functions
 * here need them, as does a solve with `condensed`. */
fw_status fw_cell_factorise(const fw_cell *cell);

/* What fw_cell_new would take for a cell with so many outer unknowns. */
fw_bytes fw_cell_bytes(const fw_context *context, const fw_space *space, size_t index,
                       size_t outer);

/* The parts of the entries of a cell's matrices. */
size_t fw_cell_parts(const fw_space *space, size_t index);

/* Eliminate the interior from an element's load, in place, and add the rest to the skeleton's. */
void fw_cell_spread(const fw_cell *cell, const fw_dense *dense, size_t element, fw_complex *load,
                    fw_complex *work, fw_complex *skeleton);

/* An element's coefficients from the skeleton's, and from what fw_cell_spread left of its load
 * unless that is NULL. In both, `work` is as long as the element has functions. */
void fw_cell_gather(const fw_cell *cell, const fw_dense *dense, size_t element,
                    const fw_complex *skeleton, const fw_complex *load, fw_complex *work,
                    fw_complex *coefficients);

/* The only one of a cell's regions that absorbs, where the walls count as one after the last.
 * FW_NONE if there are none or several. */
size_t fw_sole_absorber(const fw_space *space, size_t index);

/* Add the power that a field absorbs in each region, and after them that in the walls. */
void fw_cell_absorption(const fw_cell *cell, const fw_complex *skeleton, double *powers);

#endif
