/* Sparse matrices in compressed rows, and their assembly from elements. */
#ifndef FW_CSR_H
#define FW_CSR_H

#include "base/pool.h"

#include <stdint.h>

typedef struct fw_csr {
    size_t size;
    size_t *start;    /* size + 1 */
    uint32_t *column; /* ascending in each row */
    double *value;
    size_t parts; /* doubles in each value: 1, or 2 for a complex one */
} fw_csr;

/* Element e touches unknown[start[e]] to unknown[start[e + 1] - 1]; FW_NONE entries are skipped. */
typedef struct fw_connectivity {
    size_t count;
    const size_t *start, *unknown;
} fw_connectivity;

/* The sum of the element matrices, each square, whole, of that kind and stored by columns. */
fw_status fw_csr_assemble(fw_pool *pool, size_t parts, size_t size, const fw_connectivity *elements,
                          const double *const *matrices, fw_csr *matrix);

#endif
