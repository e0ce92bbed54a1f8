/* P A = L U for a complex matrix, and solves with it. Both halve their problem, so that nearly all
 * the work is in products; the recursion is log2(n) deep. */
#include "linalg/dense/pivot.h"
#include "linalg/dense/product.h"

enum {
    LEAF_COLUMNS = 60,       /* right-hand sides that a leaf solves at once */
    PANEL = 32 * FW_LEAF,    /* columns that one thread factorises while the others wait */
    STRIP = 2 * LEAF_COLUMNS /* columns that a thread updates in one step */
};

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

/* Substitution in the n <= FW_LEAF rows from `first`, on a copy that has them as columns. */
static void solve_leaf(const fw_dense *work, const triangle *t, size_t first, size_t n,
                       size_t count, fw_complex *b, size_t ldb)
{
    const fw_kernel *kernel = work->kernel;
    const size_t ld = 2 * LEAF_COLUMNS;
    double *copy = fw_dense_spare(work);
    kernel->transpose(2 * count, n, true, (double *)(b + first), 2 * ldb, copy, ld);
    for (size_t step = 0; step < n; step++) {
        const size_t pivot = is_lower(t) ? step : n - 1 - step, from = is_lower(t) ? step : 0;
        fw_complex inverse = {1, 0}, factors[FW_LEAF];
        if (!t->is_l)
            (void)fw_invert_pivot(entry(t, first + pivot, first + pivot), &inverse);
        for (size_t i = 0; i < n - step; i++)
            factors[i] = fw_cmul(fw_cscale(-1, inverse), entry(t, first + from + i, first + pivot));
        factors[pivot - from] = inverse;
        kernel->rank_one(2 * count, n - step, pivot - from, factors, copy + from * ld, ld);
    }
    kernel->transpose(2 * n, count, true, copy, ld, (double *)(b + first), 2 * ldb);
}

/* Solve with the diagonal block of n rows from `first`, in the same rows of B. */
static void solve_triangle(const fw_dense *work, const triangle *t, size_t first, size_t n,
                           size_t count, fw_complex *b, size_t ldb)
{
    if (n <= FW_LEAF) {
        for (size_t j = 0; j < count; j += LEAF_COLUMNS)
            solve_leaf(work, t, first, n, fw_smaller(LEAF_COLUMNS, count - j), b + j * ldb, ldb);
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
        fw_complex factors[FW_LEAF];
        factors[0] = inverse;
        for (size_t c = 1; c < end - j; c++)
            factors[c] = fw_cmul(fw_cscale(-1, inverse), diagonal[c * lda]);
        kernel->rank_one(2 * (n - j - 1), end - j, 0, factors, (double *)(diagonal + 1), 2 * lda);
    }
    return true;
}

/* Apply the factorised columns from `first` to `end` to those from `from` to `to`. */
static void update_columns(const fw_dense *work, size_t n, size_t first, size_t end, size_t from,
                           size_t to, fw_complex *a, size_t lda, const size_t *pivots)
{
    const triangle l = {a, lda, FW_PLAIN, true};
    fw_complex *right = a + from * lda;
    fw_swap_rows(pivots, first, end, to - from, right, lda);
    solve_triangle(work, &l, first, end - first, to - from, right, lda);
    fw_cgemm(work, FW_SUBTRACT, FW_PLAIN, FW_PLAIN, n - end, to - from, end - first,
             a + end + first * lda, lda, right + first, lda, right + end, lda);
}

/* Factorise the columns from `first` to `end`, swapping rows in those columns only. */
static bool factor_columns(const fw_dense *work, size_t n, size_t first, size_t end, fw_complex *a,
                           size_t lda, size_t *pivots)
{
    if (end - first <= FW_LEAF)
        return factor_leaf(work->kernel, n, first, end, a, lda, pivots);
    const size_t middle = first + fw_first_half(end - first);
    if (!factor_columns(work, n, first, middle, a, lda, pivots))
        return false;
    update_columns(work, n, first, middle, middle, end, a, lda, pivots);
    if (!factor_columns(work, n, middle, end, a, lda, pivots))
        return false;
    fw_swap_rows(pivots, middle, end, middle - first, a + first * lda, lda);
    return true;
}

bool fw_clu(const fw_dense *work, size_t n, fw_complex *a, size_t lda, size_t *pivots)
{
    return factor_columns(work, n, 0, n, a, lda, pivots);
}

typedef struct shared_lu {
    fw_context *context;
    const fw_dense *work;
    size_t n;
    fw_complex *a;
    size_t lda;
    size_t *pivots;
    size_t first, middle, end; /* of the update in hand */
    bool regular;
} shared_lu;

static fw_status update_strip(void *data, size_t index, size_t thread)
{
    const shared_lu *s = data;
    const size_t from = s->middle + index * STRIP;
    update_columns(s->work + thread, s->n, s->first, s->middle, from,
                   fw_smaller(from + STRIP, s->end), s->a, s->lda, s->pivots);
    return FURROW_OK;
}

/* factor_columns, with its wide updates cut into strips. */
static fw_status share_columns(shared_lu *s, size_t first, size_t end)
{
    if (end - first <= PANEL) {
        s->regular =
            s->regular && factor_columns(s->work, s->n, first, end, s->a, s->lda, s->pivots);
        return FURROW_OK;
    }
    const size_t middle = first + fw_first_half(end - first), width = end - middle;
    FW_TRY(share_columns(s, first, middle));
    if (!s->regular)
        return FURROW_OK;
    s->first = first;
    s->middle = middle;
    s->end = end;
    FW_TRY(fw_parallel(s->context, (width + STRIP - 1) / STRIP,
                       8 * (double)(s->n - first) * (double)(middle - first) * (double)width,
                       update_strip, s));
    FW_TRY(share_columns(s, middle, end));
    if (s->regular)
        fw_swap_rows(s->pivots, middle, end, middle - first, s->a + first * s->lda, s->lda);
    return FURROW_OK;
}

fw_status fw_clu_shared(fw_context *context, const fw_dense *work, size_t n, fw_complex *a,
                        size_t lda, size_t *pivots, bool *regular)
{
    shared_lu s = {context, work, n, a, lda, pivots, 0, 0, 0, true};
    const fw_status status = share_columns(&s, 0, n);
    *regular = s.regular;
    return status;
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
