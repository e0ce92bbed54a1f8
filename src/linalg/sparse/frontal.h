/* One front while it is worked on: a dense matrix on the unknowns that its children could not
 * eliminate, its subdomain's own unknowns and its subdomain's border, in that order. What is left
 * of it after elimination is its update, which goes to the parent as a lower triangle, column after
 * column. Threads that are free share the columns of a large front. */
#ifndef FW_FRONTAL_H
#define FW_FRONTAL_H

#include "linalg/sparse/fronts.h"

/* Of one entry of a front, in the operations of a matrix product. */
#define FW_COST_OF_A_MOVE 100.0

typedef struct fw_frontal {
    fw_context *context;
    size_t parts;
    fw_front *front;
    double *a; /* the lower triangle of a square matrix */
    const fw_csr *matrix;
    size_t rows_from, rows_to; /* the columns that get a row of it */
    const uint32_t *span;      /* of the group that starts at each unknown */
    const uint32_t *place;     /* of each unknown that is in the front; of others, anything */
    const double *update[2];   /* of the children */
    size_t update_size[2];
    const uint32_t *map; /* the place of each row of the two updates */
    /* Used by the functions below. */
    const fw_dense *dense;
    double *target;
    size_t candidates, kept;
    fw_condensed *result;
} fw_frontal;

static inline size_t fw_triangle_size(size_t n)
{
    return n % 2 ? n * ((n + 1) / 2) : n / 2 * (n + 1);
}

fw_status fw_frontal_assemble(fw_frontal *f);

/* `dense` is the calling thread's workspace; those of any free threads follow it. */
fw_status fw_frontal_eliminate(fw_frontal *f, const fw_dense *dense, size_t candidates);

/* Copy out the update. If `overlaps`, the target may reach into the front from below. */
fw_status fw_frontal_pack(fw_frontal *f, double *target, bool overlaps);

/* For the root: make its update the result's Schur complement. */
fw_status fw_frontal_finish(fw_pool *pool, fw_frontal *f, size_t kept, fw_condensed *result);

#endif
