/* One cell's matrix K - k^2 M, condensed onto its outer unknowns: first the interior of each
 * triangle, then the skeleton that is left, assembled as CSR. */
#ifndef FW_CELL_H
#define FW_CELL_H

#include "fem/space.h"
#include "linalg/sparse/condense.h"

/* A triangle with its interior eliminated. */
typedef struct fw_member {
    size_t eliminated;
    size_t *functions; /* in the order of elimination, the skeleton's last */
    double *factor;    /* as fw_eliminate left it */
} fw_member;

typedef struct fw_cell {
    const fw_space *space;
    size_t count;
    const size_t *triangles;
    fw_member *members;
    fw_connectivity skeleton; /* the cell's own numbers for each member's remaining functions */
    size_t size;              /* of the skeleton */
    size_t kept;              /* its first unknowns, which are outer ones of the space: */
    size_t *outer;            /* these, ascending */
    fw_condensed condensed;
} fw_cell;

fw_status fw_cell_new(fw_pool *pool, const fw_space *space, size_t index, fw_cell *cell);

/* Eliminate the interior from a member's load, in place, and add the rest to the skeleton's. */
void fw_cell_spread(const fw_cell *cell, const fw_dense *dense, size_t member, fw_complex *load,
                    fw_complex *work, fw_complex *skeleton);

/* A member's coefficients from the skeleton's, and from what fw_cell_spread left of its load unless
 * that is NULL. In both, `work` is as long as the element has functions. */
void fw_cell_gather(const fw_cell *cell, const fw_dense *dense, size_t member,
                    const fw_complex *skeleton, const fw_complex *load, fw_complex *work,
                    fw_complex *coefficients);

#endif
