/* Solves with the columns that fw_eliminate left. By columns, X is a matrix with one column of
 * `count` doubles for each unknown, so L multiplies it from the right. */
#include "base/elementary.h"
#include "linalg/dense/entry.h"
#include "linalg/dense/product.h"

/* Substitution among the unknowns from `first` to `end`: with L, or in reverse with L^T. */
static void solve_leaf(const fw_kernel *kernel, size_t parts, bool reverse, size_t first,
                       size_t end, const double *l, size_t ldl, size_t count, double *x)
{
    const size_t start = reverse ? end - 1 : first;
    const double *corner = l + parts * (start + start * ldl);
    const ptrdiff_t row = (ptrdiff_t)parts, column = (ptrdiff_t)(parts * ldl);
    const ptrdiff_t down = reverse ? -column : row, across = reverse ? -row : column;
    fw_substitution leaf;
    leaf.m = count;
    leaf.n = end - first;
    leaf.is_complex = parts == 2;
    leaf.x = x + start * count;
    leaf.ldx = reverse ? -(ptrdiff_t)count : (ptrdiff_t)count;
    for (size_t i = 0; i < leaf.n; i++) {
        leaf.scales[i] = fw_c(1, 0);
        for (size_t j = 0; j < i; j++)
            leaf.l[i][j] = fw_entry(parts, corner + (ptrdiff_t)i * down + (ptrdiff_t)j * across);
    }
    kernel->substitute(&leaf);
}

static void divide_by_pivots(const fw_dense *work, size_t parts, size_t e, const double *l,
                             size_t ldl, size_t count, double *x)
{
    fw_complex *inverses = (fw_complex *)fw_dense_spare(work);
    for (size_t first = 0; first < e; first += FW_SPARE_SIZE / 2) {
        const size_t width = fw_smaller(FW_SPARE_SIZE / 2, e - first);
        for (size_t j = 0; j < width; j++)
            (void)fw_entry_invert(parts, fw_entry(parts, l + parts * (first + j) * (ldl + 1)),
                                  &inverses[j]);
        work->kernel->scale(count, width, parts == 2, &inverses->re, 2, x + first * count, count,
                            x + first * count, count);
    }
}

/* y -= x op(l). One complex vector would leave most of a tile of the product empty. */
static void subtract(const fw_dense *work, size_t parts, fw_op op, size_t rows, size_t n, size_t k,
                     const double *x, const double *l, size_t ldl, double *y)
{
    if (parts == 2 && rows == 1)
        fw_cgemv(work->kernel, FW_SUBTRACT, op == FW_PLAIN ? FW_TRANSPOSE : FW_PLAIN,
                 op == FW_PLAIN ? k : n, op == FW_PLAIN ? n : k, (const fw_complex *)l, ldl,
                 (const fw_complex *)x, (fw_complex *)y);
    else
        fw_multiply(work, parts, FW_SUBTRACT, FW_PLAIN, op, rows, n, k, x, rows, l, ldl, y, rows);
}

void fw_eliminate_forward(const fw_dense *work, size_t parts, size_t n, size_t e, const double *l,
                          size_t ldl, size_t count, double *x)
{
    if (e == 0 || count == 0)
        return;
    const size_t rows = count / parts;
    for (size_t first = 0; first < e; first += FW_LEAF) {
        const size_t end = fw_smaller(first + FW_LEAF, e);
        subtract(work, parts, FW_TRANSPOSE, rows, end - first, first, x, l + parts * first, ldl,
                 x + first * count);
        solve_leaf(work->kernel, parts, false, first, end, l, ldl, count, x);
    }
    subtract(work, parts, FW_TRANSPOSE, rows, n - e, e, x, l + parts * e, ldl, x + e * count);
    divide_by_pivots(work, parts, e, l, ldl, count, x);
}

void fw_eliminate_backward(const fw_dense *work, size_t parts, size_t n, size_t e, const double *l,
                           size_t ldl, size_t count, double *x)
{
    const size_t rows = count / parts;
    for (size_t end = count > 0 ? e : 0; end > 0;) {
        const size_t first = end - fw_smaller(FW_LEAF, end);
        subtract(work, parts, FW_PLAIN, rows, end - first, n - end, x + end * count,
                 l + parts * (end + first * ldl), ldl, x + first * count);
        solve_leaf(work->kernel, parts, true, first, end, l, ldl, count, x);
        end = first;
    }
}
