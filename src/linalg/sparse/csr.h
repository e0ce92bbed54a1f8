/* Real sparse matrices in compressed rows, and their assembly from elements. */
#ifndef FW_CSR_H
#define FW_CSR_H

#include "linalg/sparse/groups.h"

typedef struct fw_csr {
    size_t size;
    size_t *start;    /* size + 1 */
    uint32_t *column; /* ascending in each row */
    double *value;
} fw_csr;

/* The sum of the element matrices, each square, whole and stored by columns. */
fw_status fw_csr_assemble(fw_pool *pool, size_t size, const fw_connectivity *elements,
                          const double *const *matrices, fw_csr *matrix);

#endif
