/* One cell's matrix, condensed onto its outer unknowns: first the interior of each triangle, then
 * the skeleton that is left, assembled as CSR. It is symmetric, and real if nothing absorbs. */
#ifndef FW_CELL_H
#define FW_CELL_H

#include "base/bytes.h"
#include "fem/cell_element.h"
#include "linalg/sparse/condense.h"

typedef struct fw_cell {
    const fw_space *space;
    size_t count;
    const size_t *triangles;
    fw_condensed_element *elements;
    fw_connectivity skeleton; /* the cell's own numbers for each element's remaining functions */
    size_t size;              /* of the skeleton */
    size_t kept;              /* its first unknowns, which are outer ones of the space: */
    size_t *outer;            /* these, ascending */
    fw_condensed condensed;
} fw_cell;

fw_status fw_cell_new(fw_pool *pool, const fw_space *space, size_t index, fw_cell *cell);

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

/* Add the power that a field absorbs in each region, and after them that in the walls. */
void fw_cell_absorption(const fw_cell *cell, const fw_complex *skeleton, double *powers);

#endif
