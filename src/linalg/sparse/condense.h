/* Elimination of the interior of a real or complex symmetric, indefinite finite element matrix by
 * nested dissection, which leaves a dense Schur complement. */
#ifndef FW_CONDENSE_H
#define FW_CONDENSE_H

#include "linalg/dense/dense.h"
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

struct fw_fronts;

typedef struct fw_condensed {
    /* The unknowns that remain: 0 to kept - 1 in order, then any that had no safe pivot because
     * the interior is near a resonance. */
    size_t size;
    size_t *unknown;
    double *schur; /* size by size, both triangles */
    size_t parts;  /* as in the matrix */
    struct fw_fronts *fronts;
} fw_condensed;

/* Eliminate all but the first `kept` unknowns. Only a solve needs the factors, and `schur` has the
 * same bits with or without them. The result lives in `pool` and refers to none of
 * the arguments. */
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

/* The two halves of a solve with the factors, in place on `count` doubles for each unknown, as in
 * fw_eliminate_forward. Forward
 * turns loads into loads on the remaining unknowns. Put the solution there, and backward fills in
 * the rest; without interior loads, skip forward and start from zeros. If `wanted` is not NULL,
 * only unknowns marked in it need come out right. Several threads may solve at once. */
fw_status fw_condensed_forward(fw_context *context, const fw_condensed *condensed, size_t count,
                               double *x);
fw_status fw_condensed_backward(fw_context *context, const fw_condensed *condensed,
                                const bool *wanted, size_t count, double *x);

#endif
