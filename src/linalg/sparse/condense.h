/* Elimination of the interior of a real or complex symmetric, indefinite finite element matrix by
 * nested dissection, which leaves a dense Schur complement. */
#ifndef FW_CONDENSE_H
#define FW_CONDENSE_H

#include "linalg/sparse/fronts.h"
#include "linalg/sparse/groups.h"

/* A matrix that is a sum over elements. It is never assembled as a whole. */
typedef struct fw_element_sum {
    size_t parts, size;
    fw_connectivity elements;
    const double *centres; /* x and z of each element, which guide the dissection */
    /* An element's whole matrix, by columns. It must last until the same thread asks again. */
    const double *(*matrix)(const void *data, size_t element, size_t thread);
    const void *data;
} fw_element_sum;

/* Eliminate all but the first `kept` unknowns. Only a solve needs the factors, and `schur` has the
 * same bits with or without them. The result lives in `pool` and refers to no argument. */
fw_status fw_condense(fw_pool *pool, const fw_element_sum *matrix, size_t kept, bool keeps_factors,
                      fw_condensed *condensed);

/* Make the factors that were not kept, from the same arguments. */
bool fw_condensed_has_factors(const fw_condensed *condensed);
fw_status fw_condense_again(fw_pool *pool, const fw_element_sum *matrix, size_t kept,
                            const fw_condensed *condensed);

/* An estimate of the bytes that fw_condense keeps, for a mesh of triangles with one unknown at each
 * vertex and degree - 1 on each edge. `peak` gets the most that is held on the way. */
double fw_condense_bytes(const fw_context *context, size_t parts, size_t triangles, size_t degree,
                         size_t kept, bool keeps_factors, double *peak);

#endif
