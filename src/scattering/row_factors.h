/* Frontal factorisation of a complex symmetric matrix that is a sum of dense blocks along a row of
 * cells, each sharing unknowns with its neighbours. It is good to about 1e-5, as a preconditioner.
 * Time and memory grow linearly with the row. */
#ifndef FW_ROW_FACTORS_H
#define FW_ROW_FACTORS_H

#include "linalg/dense/dense.h"

/* A dense symmetric matrix on some entries of a longer vector. */
typedef struct fw_dense_block {
    size_t size;
    const size_t *index;
    size_t parts; /* of an entry: 1 if real, 2 if complex */
    const double *values;
} fw_dense_block;

typedef struct fw_row_front {
    size_t eliminated, remaining;
    size_t *index;        /* the eliminated unknowns first */
    fw_complex *inverse;  /* of their block */
    fw_complex *coupling; /* that inverse times their block with the remaining */
} fw_row_front;

typedef struct fw_row_factors {
    const fw_kernel *kernel;
    size_t count, widest;
    fw_row_front *fronts;
} fw_row_factors;

/* Each of `count` fronts adds `per_front` blocks; their indices are below `size`. */
fw_status fw_row_factors_new(fw_pool *pool, size_t size, size_t count, size_t per_front,
                             const fw_dense_block *blocks, fw_row_factors *factors);

/* Solve in place; entries in no block stay as they are. `work` holds 2 factors->widest. */
void fw_row_factors_solve(const fw_row_factors *factors, fw_complex *work, fw_complex *x);

#endif
