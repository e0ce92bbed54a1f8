/* The grating's response in a row of cells to loads on the same cells. Its block for a distance of
 * d cells is the integral of exp(i alpha d) A(alpha)^-1. This block Toeplitz matrix is never
 * formed: it is held as the diagonal blocks of the circulant that contains it. */
#ifndef FW_TOEPLITZ_H
#define FW_TOEPLITZ_H

#include "floquet/rule.h"

typedef struct fw_toeplitz {
    fw_pool *pool;
    size_t size, cells;
    size_t count;        /* of frequencies: 2 cells - 1 */
    fw_complex *fourier; /* cells by count: exp(-2 pi i m l / count) */
    fw_complex *blocks;  /* size by size for each frequency */
} fw_toeplitz;

/* Build it by passing fw_toeplitz_add to fw_rule_new, and then calling fw_toeplitz_finish. */
fw_status fw_toeplitz_new(fw_pool *pool, size_t size, size_t cells, fw_toeplitz *toeplitz);
fw_status fw_toeplitz_add(void *toeplitz, const fw_rule *rule, const fw_panel *panel);
void fw_toeplitz_finish(fw_toeplitz *toeplitz);

double fw_toeplitz_bytes(size_t size, size_t cells);

/* out = the response to `in`. `work` holds 2 size count. */
fw_status fw_toeplitz_apply(const fw_toeplitz *toeplitz, const fw_dense *dense,
                            const fw_complex *in, fw_complex *work, fw_complex *out);

#endif
