/* What the dense routines share: the layout of the workspace, and products for the kernels. */
#ifndef FW_DENSE_PRODUCT_H
#define FW_DENSE_PRODUCT_H

#include "linalg/dense/kernel.h"

/* The workspace holds one packed panel of A, a tile high, and then room that products leave alone.
 * Sums are cut every FW_PANEL_DEPTH terms, so changing it changes the bits. */
enum {
    FW_PANEL_DEPTH = 128,
    FW_PANEL_SIZE = FW_TILE_ROWS * FW_PANEL_DEPTH,
    FW_SPARE_SIZE = 8192,
    FW_WORKSPACE_SIZE = FW_PANEL_SIZE + FW_SPARE_SIZE
};

static inline double *fw_dense_spare(const fw_dense *work)
{
    return work->panels + FW_PANEL_SIZE;
}

/* The signs of an fw_multiplication. A real one reads only the first. */
static inline const double *fw_signs(fw_update update, fw_op op_a, fw_op op_b)
{
    static const double signs[2][2][2][4] = {
        {{{1, 1, -1, 1}, {1, 1, 1, -1}}, {{1, -1, 1, 1}, {1, -1, -1, -1}}},
        {{{-1, -1, 1, -1}, {-1, -1, -1, 1}}, {{-1, 1, -1, -1}, {-1, 1, 1, 1}}},
    };
    return signs[update == FW_SUBTRACT][op_a == FW_ADJOINT][op_b == FW_ADJOINT];
}

/* The product A op(B), with the arguments of fw_multiply. */
static inline fw_multiplication fw_product_job(size_t parts, fw_update update, fw_op op_b, size_t m,
                                               size_t n, size_t k, const double *a, size_t lda,
                                               const double *b, size_t ldb, double *c, size_t ldc)
{
    const size_t b_column = op_b == FW_PLAIN ? ldb : 1;
    const fw_multiplication job = {.m = parts * m,
                                   .n = parts * n,
                                   .k = k,
                                   .a = a,
                                   .lda = parts * lda,
                                   .b = b,
                                   .b_row = parts * (op_b == FW_PLAIN ? 1 : ldb),
                                   .b_pair = 2 * b_column,
                                   .b_odd = parts == 2 ? 1 : b_column,
                                   .c = c,
                                   .ldc = parts * ldc,
                                   .signs = fw_signs(update, FW_PLAIN, op_b),
                                   .is_complex = parts == 2,
                                   .adds = update != FW_SET};
    return job;
}

#endif
