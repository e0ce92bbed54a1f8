/* The inverse of a complex matrix by Gauss-Jordan elimination in place. Eliminating a set J of
 * columns multiplies the matrix by one that differs from the identity only in the columns J, and
 * those take the place of the eliminated ones. So every update is a product of full height. */
#include "linalg/dense_pivot.h"
#include "linalg/dense_product.h"

enum {
    BLOCK = 32 /* columns eliminated before the whole matrix is updated */
};

typedef struct inversion {
    const fw_dense *work;
    size_t n;
    fw_complex *a;
    size_t lda;
    size_t *pivots;
} inversion;

/* Apply the elimination of the columns from `first` to `end` to those from `from` to `to`. */
static void apply(const inversion *s, size_t first, size_t end, size_t from, size_t to)
{
    const size_t depth = end - first, lda = s->lda;
    const size_t width = FW_SPARE_SIZE / 2 / BLOCK / FW_TILE_COLUMNS * FW_TILE_COLUMNS;
    fw_complex *rows = (fw_complex *)fw_dense_spare(s->work);
    for (; from < to; from += width) {
        const size_t count = fw_smaller(width, to - from);
        fw_complex *columns = s->a + from * lda;
        for (size_t j = 0; j < count; j++) {
            fw_complex *column = columns + j * lda;
            for (size_t i = first; i < end; i++) {
                rows[i - first + j * depth] = column[s->pivots[i]];
                column[s->pivots[i]] = column[i];
                column[i] = fw_c(0, 0);
            }
        }
        fw_cgemm(s->work, FW_ADD, FW_PLAIN, FW_PLAIN, s->n, count, depth, s->a + first * lda, lda,
                 rows, depth, columns, lda);
    }
}

static bool eliminate_column(const inversion *s, size_t j)
{
    const fw_kernel *kernel = s->work->kernel;
    fw_complex *column = s->a + j * s->lda, inverse;
    s->pivots[j] = j + fw_find_pivot(kernel, s->n - j, column + j);
    if (!fw_invert_pivot(column[s->pivots[j]], &inverse))
        return false;
    column[s->pivots[j]] = column[j];
    const fw_complex factor = fw_cscale(-1, inverse);
    const fw_multiplication divide =
        fw_complex_job(FW_SET, FW_PLAIN, s->n, 1, 1, column, s->lda, &factor, 1, column, s->lda);
    kernel->multiply(&divide);
    column[j] = inverse;
    return true;
}

/* Eliminate at most BLOCK columns and update only those, by halves. */
// NOLINTNEXTLINE(misc-no-recursion)
static bool eliminate_columns(const inversion *s, size_t first, size_t end)
{
    if (end - first <= FW_LEAF) {
        for (size_t j = first; j < end; j++) {
            if (!eliminate_column(s, j))
                return false;
            apply(s, j, j + 1, j + 1, end);
            apply(s, j, j + 1, first, j);
        }
        return true;
    }
    const size_t middle = first + fw_first_half(end - first);
    if (!eliminate_columns(s, first, middle))
        return false;
    apply(s, first, middle, middle, end);
    if (!eliminate_columns(s, middle, end))
        return false;
    apply(s, middle, end, first, middle);
    return true;
}

bool fw_cinvert(const fw_dense *work, size_t n, fw_complex *a, size_t lda, size_t *pivots)
{
    const inversion s = {work, n, a, lda, pivots};
    for (size_t first = 0; first < n; first += BLOCK) {
        const size_t end = fw_smaller(first + BLOCK, n);
        if (!eliminate_columns(&s, first, end))
            return false;
        apply(&s, first, end, 0, first);
        apply(&s, first, end, end, n);
    }
    for (size_t j = n; j-- > 0;)
        for (size_t i = 0; pivots[j] != j && i < n; i++)
            fw_cswap(a + i + j * lda, a + i + pivots[j] * lda);
    return true;
}
