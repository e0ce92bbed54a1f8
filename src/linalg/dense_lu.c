/* P A = L U for a complex matrix, and solves with it. Both halve their problem, so that nearly all
 * the work is in products; the recursion is log2(n) deep. */
#include "linalg/dense_pivot.h"
#include "linalg/dense_product.h"

/* op(L) or op(U) from a factorisation. */
typedef struct triangle {
    const fw_complex *lu;
    size_t lda;
    fw_op op;
    bool is_l;
} triangle;

static bool is_lower(const triangle *t)
{
    return t->is_l == (t->op == FW_PLAIN);
}

static const fw_complex *address(const triangle *t, size_t i, size_t j)
{
    return t->op == FW_PLAIN ? t->lu + i + j * t->lda : t->lu + j + i * t->lda;
}

static fw_complex entry(const triangle *t, size_t i, size_t j)
{
    return t->op == FW_ADJOINT ? fw_conj(*address(t, i, j)) : *address(t, i, j);
}

/* Substitution in the n <= FW_LEAF rows from `first`. */
static void solve_leaf(const triangle *t, size_t first, size_t n, size_t count, fw_complex *b,
                       size_t ldb)
{
    for (size_t step = 0; step < n; step++) {
        const size_t i = is_lower(t) ? first + step : first + n - 1 - step;
        for (size_t earlier = 0; earlier < step; earlier++) {
            const size_t p = is_lower(t) ? first + earlier : first + n - 1 - earlier;
            const fw_complex factor = entry(t, i, p);
            for (size_t j = 0; j < count; j++)
                b[i + j * ldb] = fw_csub(b[i + j * ldb], fw_cmul(factor, b[p + j * ldb]));
        }
        if (!t->is_l) {
            fw_complex inverse;
            (void)fw_invert_pivot(entry(t, i, i), &inverse);
            for (size_t j = 0; j < count; j++)
                b[i + j * ldb] = fw_cmul(inverse, b[i + j * ldb]);
        }
    }
}

/* Solve with the diagonal block of n rows from `first`, in the same rows of B. */
// NOLINTNEXTLINE(misc-no-recursion)
static void solve_triangle(const fw_dense *work, const triangle *t, size_t first, size_t n,
                           size_t count, fw_complex *b, size_t ldb)
{
    if (n <= FW_LEAF) {
        solve_leaf(t, first, n, count, b, ldb);
        return;
    }
    const size_t half = fw_first_half(n);
    const size_t early = is_lower(t) ? first : first + half,
                 n_early = is_lower(t) ? half : n - half;
    const size_t late = is_lower(t) ? first + half : first, n_late = n - n_early;
    solve_triangle(work, t, early, n_early, count, b, ldb);
    fw_cgemm(work, FW_SUBTRACT, t->op, FW_PLAIN, n_late, count, n_early, address(t, late, early),
             t->lda, b + early, ldb, b + late, ldb);
    solve_triangle(work, t, late, n_late, count, b, ldb);
}

static bool factor_leaf(const fw_kernel *kernel, size_t n, size_t first, size_t end, fw_complex *a,
                        size_t lda, size_t *pivots)
{
    for (size_t j = first; j < end; j++) {
        fw_complex *diagonal = a + j + j * lda, inverse;
        pivots[j] = j + fw_find_pivot(kernel, n - j, diagonal);
        fw_swap_rows(pivots, j, j + 1, end - first, a + first * lda, lda);
        if (!fw_invert_pivot(*diagonal, &inverse))
            return false;
        const fw_multiplication divide = fw_complex_job(
            FW_SET, FW_PLAIN, n - j - 1, 1, 1, diagonal + 1, lda, &inverse, 1, diagonal + 1, lda);
        kernel->multiply(&divide);
        if (j + 1 < end) {
            const fw_multiplication update =
                fw_complex_job(FW_SUBTRACT, FW_PLAIN, n - j - 1, end - j - 1, 1, diagonal + 1, lda,
                               diagonal + lda, lda, diagonal + 1 + lda, lda);
            kernel->multiply(&update);
        }
    }
    return true;
}

/* Factorise the columns from `first` to `end`, swapping rows in those columns only. */
// NOLINTNEXTLINE(misc-no-recursion)
static bool factor_columns(const fw_dense *work, size_t n, size_t first, size_t end, fw_complex *a,
                           size_t lda, size_t *pivots)
{
    if (end - first <= FW_LEAF)
        return factor_leaf(work->kernel, n, first, end, a, lda, pivots);
    const size_t half = fw_first_half(end - first), middle = first + half;
    const triangle l = {a, lda, FW_PLAIN, true};
    fw_complex *left = a + first * lda, *right = a + middle * lda;
    if (!factor_columns(work, n, first, middle, a, lda, pivots))
        return false;
    fw_swap_rows(pivots, first, middle, end - middle, right, lda);
    solve_triangle(work, &l, first, half, end - middle, right, lda);
    fw_cgemm(work, FW_SUBTRACT, FW_PLAIN, FW_PLAIN, n - middle, end - middle, half, left + middle,
             lda, right + first, lda, right + middle, lda);
    if (!factor_columns(work, n, middle, end, a, lda, pivots))
        return false;
    fw_swap_rows(pivots, middle, end, half, left, lda);
    return true;
}

bool fw_clu(const fw_dense *work, size_t n, fw_complex *a, size_t lda, size_t *pivots)
{
    return factor_columns(work, n, 0, n, a, lda, pivots);
}

void fw_clu_solve(const fw_dense *work, fw_op op, size_t n, const fw_complex *lu, size_t lda,
                  const size_t *pivots, size_t count, fw_complex *b, size_t ldb)
{
    if (count == 0)
        return;
    const triangle lower = {lu, lda, op, op == FW_PLAIN}, upper = {lu, lda, op, op != FW_PLAIN};
    if (op == FW_PLAIN)
        fw_swap_rows(pivots, 0, n, count, b, ldb);
    solve_triangle(work, &lower, 0, n, count, b, ldb);
    solve_triangle(work, &upper, 0, n, count, b, ldb);
    if (op != FW_PLAIN)
        for (size_t i = n; i-- > 0;)
            fw_swap_rows(pivots, i, i + 1, count, b, ldb);
}
