/* A(alpha)^-1 as an action, from its entries or from LU factors. */
#ifndef FW_INVERSE_H
#define FW_INVERSE_H

#include "linalg/dense/dense.h"

#include <string.h>

typedef struct fw_inverse {
    const fw_dense *dense; /* of the thread that uses it */
    size_t size;
    const fw_complex *entries;
    const size_t *pivots; /* NULL unless the entries are factors */
} fw_inverse;

/* If `mirrored`, that of -alpha, which is the transpose. */
static inline void fw_inverse_apply(const fw_inverse *inverse, bool mirrored,
                                    const fw_complex *load, fw_complex *vector)
{
    const size_t n = inverse->size;
    const fw_op op = mirrored ? FW_TRANSPOSE : FW_PLAIN;
    if (!inverse->pivots) {
        fw_cgemv(inverse->dense->kernel, FW_SET, op, n, n, inverse->entries, n, load, vector);
        return;
    }
    memcpy(vector, load, n * sizeof *vector);
    fw_clu_solve(inverse->dense, op, n, inverse->entries, n, inverse->pivots, 1, vector, n);
}

#endif
