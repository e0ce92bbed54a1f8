/* Solves with the columns that fw_eliminate left. By columns, X is a matrix of `count` rows with
 * one column for each unknown, so L multiplies it from the right. */
#include "base/elementary.h"
#include "linalg/dense_product.h"

enum {
    BLOCK = FW_TILE_COLUMNS
};

static void subtract_multiple(size_t count, double factor, const double *from, double *to)
{
    for (size_t r = 0; r < count; r++)
        to[r] -= factor * from[r];
}

void fw_eliminate_forward(const fw_dense *work, size_t n, size_t e, const double *l, size_t ldl,
                          size_t count, double *x)
{
    if (e == 0 || count == 0)
        return;
    for (size_t first = 0; first < e; first += BLOCK) {
        const size_t end = fw_smaller(first + BLOCK, e);
        fw_gemm(work, FW_SUBTRACT, FW_PLAIN, FW_TRANSPOSE, count, end - first, first, x, count,
                l + first, ldl, x + first * count, count);
        for (size_t j = first; j < end; j++)
            for (size_t i = j + 1; i < end; i++)
                subtract_multiple(count, l[i + j * ldl], x + j * count, x + i * count);
    }
    fw_gemm(work, FW_SUBTRACT, FW_PLAIN, FW_TRANSPOSE, count, n - e, e, x, count, l + e, ldl,
            x + e * count, count);
    for (size_t j = 0; j < e; j++) {
        const double inverse = 1 / l[j + j * ldl];
        work->kernel->scale(count, 1, &inverse, 0, x + j * count, 0, x + j * count, 0);
    }
}

void fw_eliminate_backward(const fw_dense *work, size_t n, size_t e, const double *l, size_t ldl,
                           size_t count, double *x)
{
    for (size_t end = count > 0 ? e : 0; end > 0;) {
        const size_t first = end - fw_smaller(BLOCK, end);
        fw_gemm(work, FW_SUBTRACT, FW_PLAIN, FW_PLAIN, count, end - first, n - end, x + end * count,
                count, l + end + first * ldl, ldl, x + first * count, count);
        for (size_t i = end; i-- > first;)
            for (size_t j = first; j < i; j++)
                subtract_multiple(count, l[i + j * ldl], x + i * count, x + j * count);
        end = first;
    }
}
