/* A cell's skeleton: the unknowns that are left when the interior of each triangle is eliminated.
 *
 * The outer ones come first, then any samples, then the rest. An element's slots are those of the
 * pieces of reduced trace bases that it is linked to; then the samples; and last
 * its own remaining functions, of which the linked ones have FW_NONE. */
#ifndef FW_SKELETON_H
#define FW_SKELETON_H

#include "fem/cell_element.h"
#include "linalg/sparse/condense.h"

typedef struct fw_cell {
    fw_pool *pool;
    const fw_space *space;
    size_t index, count;
    const size_t *triangles;
    fw_condensed_element *elements;
    fw_connectivity skeleton; /* the cell's own numbers for each element's slots */
    size_t size;              /* of the skeleton */
    size_t kept;              /* its first unknowns, which are outer ones of the space: */
    size_t *outer;            /* these, ascending */
    size_t samples;           /* 0, or FW_SAMPLES in a large cell; see excitation.h */
    fw_condensed condensed;
} fw_cell;

/* Fill in from `skeleton` to `outer`, once the elements are condensed. */
fw_status fw_skeleton_number(fw_pool *scratch, fw_cell *cell);

/* The functions that are left of an element. */
static inline size_t fw_remaining(const fw_cell *cell, size_t element)
{
    return cell->space->element->size - cell->elements[element].eliminated;
}

/* Their values from the skeleton's, in the signs of the space; and the transpose, for loads. */
void fw_skeleton_values(const fw_cell *cell, size_t element, const fw_complex *skeleton,
                        fw_complex *values);
void fw_skeleton_add(const fw_cell *cell, size_t element, const fw_complex *loads,
                     fw_complex *skeleton);

/* Fill the rows and columns of the linked slots of an element's matrix from its others. `work`
 * holds degree + 1 of its columns and as many rows of the basis. */
void fw_skeleton_link(const fw_cell *cell, const fw_dense *dense, size_t element, size_t parts,
                      double *work, double *matrix);

#endif
