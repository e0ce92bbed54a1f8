/* A complex symmetric matrix that is a sum of dense blocks in a row, each sharing unknowns with its
 * neighbours, factorised in one sweep. Time and memory grow linearly with the row. */
#ifndef FW_CHAIN_H
#define FW_CHAIN_H

#include "linalg/dense/dense.h"

/* A dense symmetric matrix on some entries of a longer vector. One of the two is NULL. */
typedef struct fw_patch {
    size_t size;
    const size_t *index;
    const double *real;
    const fw_complex *complex_values;
} fw_patch;

typedef struct fw_link {
    size_t eliminated, remaining;
    size_t *index;        /* the eliminated unknowns first */
    fw_complex *inverse;  /* of their block */
    fw_complex *coupling; /* that inverse times their block with the remaining */
} fw_link;

typedef struct fw_chain {
    const fw_kernel *kernel;
    size_t count, widest;
    fw_link *links;
} fw_chain;

/* Each of `count` links adds `per_link` blocks; their indices are below `size`. */
fw_status fw_chain_new(fw_pool *pool, size_t size, size_t count, size_t per_link,
                       const fw_patch *blocks, fw_chain *chain);

/* Solve in place; entries in no block stay as they are. `work` holds 2 chain->widest. */
void fw_chain_solve(const fw_chain *chain, fw_complex *work, fw_complex *x);

#endif
