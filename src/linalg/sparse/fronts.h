/* What a condensation leaves: a Schur complement, and one front of factors for each subdomain. */
#ifndef FW_FRONTS_H
#define FW_FRONTS_H

#include "linalg/dense/dense.h"

typedef struct fw_front {
    size_t parent;
    size_t size, eliminated;
    size_t *unknown; /* the eliminated first */
    double *factor;  /* size by eliminated, as fw_eliminate leaves it */
} fw_front;

struct fw_fronts {
    size_t parts, count;
    fw_front *front; /* each before its children; NULL if they were not kept */
    size_t largest;
};

typedef struct fw_condensed {
    /* The unknowns that remain: 0 to kept - 1 in order, then any that had no safe pivot because
     * the interior is near a resonance. */
    size_t size;
    size_t *unknown;
    double *schur; /* size by size, both triangles */
    size_t parts;  /* as in the matrix */
    struct fw_fronts *fronts;
} fw_condensed;

/* The two halves of a solve with the factors, in place on `count` doubles for each unknown, as in
 * fw_eliminate_forward. Forward turns loads into loads on the remaining unknowns. Put the solution
 * there, and backward fills in the rest; without interior loads, skip forward and start from zeros.
 * If `wanted` is not NULL, only unknowns marked in it need come out right. Several threads may
 * solve at once. */
fw_status fw_condensed_forward(fw_context *context, const fw_condensed *condensed, size_t count,
                               double *x);
fw_status fw_condensed_backward(fw_context *context, const fw_condensed *condensed,
                                const bool *wanted, size_t count, double *x);

#endif
