/* Solves with the columns that fw_eliminate left. By columns, X is a matrix of `count` rows with
 * one column for each unknown, so L multiplies it from the right. */
#include "base/elementary.h"
#include "linalg/dense_product.h"

/* Substitution among the unknowns from `first` to `end`: with L, or in reverse with L^T. */
static void solve_leaf(const fw_kernel *kernel, bool reverse, size_t first, size_t end,
                       const double *l, size_t ldl, size_t count, double *x)
{
    const size_t start = reverse ? end - 1 : first;
    const double *corner = l + start + start * ldl;
    const ptrdiff_t down = reverse ? -(ptrdiff_t)ldl : 1, across = reverse ? -1 : (ptrdiff_t)ldl;
    fw_substitution leaf;
    leaf.m = count;
    leaf.n = end - first;
    leaf.x = x + start * count;
    leaf.ldx = reverse ? -(ptrdiff_t)count : (ptrdiff_t)count;
    for (size_t i = 0; i < leaf.n; i++) {
        leaf.scales[i] = 1;
        for (size_t j = 0; j < i; j++)
            leaf.l[i][j] = corner[(ptrdiff_t)i * down + (ptrdiff_t)j * across];
    }
    kernel->substitute(&leaf);
}

void fw_eliminate_forward(const fw_dense *work, size_t n, size_t e, const double *l, size_t ldl,
                          size_t count, double *x)
{
    if (e == 0 || count == 0)
        return;
    for (size_t first = 0; first < e; first += FW_LEAF) {
        const size_t end = fw_smaller(first + FW_LEAF, e);
        fw_gemm(work, FW_SUBTRACT, FW_PLAIN, FW_TRANSPOSE, count, end - first, first, x, count,
                l + first, ldl, x + first * count, count);
        solve_leaf(work->kernel, false, first, end, l, ldl, count, x);
    }
    fw_gemm(work, FW_SUBTRACT, FW_PLAIN, FW_TRANSPOSE, count, n - e, e, x, count, l + e, ldl,
            x + e * count, count);
    double *inverses = fw_dense_spare(work);
    for (size_t first = 0; first < e; first += FW_SPARE_SIZE) {
        const size_t width = fw_smaller(FW_SPARE_SIZE, e - first);
        for (size_t j = 0; j < width; j++)
            inverses[j] = 1 / l[(first + j) * (ldl + 1)];
        work->kernel->scale(count, width, inverses, 1, x + first * count, count, x + first * count,
                            count);
    }
}

void fw_eliminate_backward(const fw_dense *work, size_t n, size_t e, const double *l, size_t ldl,
                           size_t count, double *x)
{
    for (size_t end = count > 0 ? e : 0; end > 0;) {
        const size_t first = end - fw_smaller(FW_LEAF, end);
        fw_gemm(work, FW_SUBTRACT, FW_PLAIN, FW_PLAIN, count, end - first, n - end, x + end * count,
                count, l + end + first * ldl, ldl, x + first * count, count);
        solve_leaf(work->kernel, true, first, end, l, ldl, count, x);
        end = first;
    }
}
