/* The inverse of a complex matrix by Gauss-Jordan elimination in place. Eliminating a set J of
 * columns multiplies the matrix by one that differs from the identity only in the columns J, and
 * those take the place of the eliminated ones. So every update is a product of full height. */
#include "linalg/dense/pivot.h"
#include "linalg/dense/product.h"

#include <string.h>

enum {
    BLOCK = 48 /* columns eliminated before the whole matrix is updated */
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

/* Eliminate column j of a leaf, and update the leaf. */
static bool eliminate_column(const inversion *s, size_t first, size_t end, size_t j)
{
    const fw_kernel *kernel = s->work->kernel;
    const size_t lda = s->lda, pivot = j + fw_find_pivot(kernel, s->n - j, s->a + j + j * lda);
    fw_complex *leaf = s->a + first * lda, inverse, row[FW_LEAF], factors[FW_LEAF];
    s->pivots[j] = pivot;
    if (!fw_invert_pivot(s->a[pivot + j * lda], &inverse))
        return false;
    for (size_t c = 0; c < end - first; c++) {
        row[c] = first + c == j ? inverse : fw_cmul(inverse, leaf[pivot + c * lda]);
        factors[c] = fw_cscale(-1, row[c]);
    }
    kernel->rank_one(2 * s->n, end - first, j - first, factors, (double *)leaf, 2 * lda);
    for (size_t c = 0; c < end - first; c++) {
        leaf[pivot + c * lda] = leaf[j + c * lda];
        leaf[j + c * lda] = row[c];
    }
    return true;
}

/* Eliminate at most BLOCK columns and update only those, by halves. */
static bool eliminate_columns(const inversion *s, size_t first, size_t end)
{
    if (end - first <= FW_LEAF) {
        for (size_t j = first; j < end; j++)
            if (!eliminate_column(s, first, end, j))
                return false;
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

static void swap_columns(const inversion *s, fw_complex *a, fw_complex *b)
{
    double *kept = fw_dense_spare(s->work);
    for (size_t i = 0; i < s->n; i += FW_SPARE_SIZE / 2) {
        const size_t bytes = fw_smaller(FW_SPARE_SIZE / 2, s->n - i) * sizeof *a;
        memcpy(kept, a + i, bytes);
        memcpy(a + i, b + i, bytes);
        memcpy(b + i, kept, bytes);
    }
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
        if (pivots[j] != j)
            swap_columns(&s, a + j * lda, a + pivots[j] * lda);
    return true;
}
