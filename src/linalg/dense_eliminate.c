/* Partial L D L^T with threshold pivoting on the diagonal. Within a block, each column is brought
 * up to date just before it is tried; the rest of the matrix is updated once a block. */
#include "base/elementary.h"
#include "linalg/dense_product.h"

#include <float.h>

enum {
    BLOCK = 48
};

typedef struct front {
    const fw_dense *work;
    size_t n;
    double *a;
    size_t lda;
} front;

static double *at(const front *f, size_t i, size_t j)
{
    return f->a + i + j * f->lda;
}

static void swap(double *a, double *b)
{
    const double kept = *a;
    *a = *b;
    *b = kept;
}

/* Exchange the unknowns i < j. */
static void swap_unknowns(const front *f, size_t i, size_t j, size_t *labels)
{
    for (size_t p = 0; p < i; p++)
        swap(at(f, i, p), at(f, j, p));
    swap(at(f, i, i), at(f, j, j));
    for (size_t p = i + 1; p < j; p++)
        swap(at(f, p, i), at(f, j, p));
    for (size_t p = j + 1; p < f->n; p++)
        swap(at(f, p, i), at(f, p, j));
    const size_t label = labels[i];
    labels[i] = labels[j];
    labels[j] = label;
}

/* Subtract from column j what the pivots from `first` up to j contribute. */
static void update_column(const front *f, size_t first, size_t j)
{
    double row[BLOCK];
    for (size_t p = first; p < j; p++)
        row[p - first] = *at(f, j, p) * *at(f, p, p);
    const fw_multiplication job =
        fw_real_job(FW_SUBTRACT, FW_PLAIN, f->n - j, 1, j - first, at(f, j, first), f->lda, row,
                    BLOCK, at(f, j, j), f->lda);
    f->work->kernel->multiply(&job);
}

/* The same for the pivots from `first` to `end` and all columns from `from`. Tiles on the diagonal
 * spill over it. */
static void update_rest(const front *f, size_t first, size_t end, size_t from)
{
    const fw_kernel *kernel = f->work->kernel;
    const size_t height = kernel->tile_rows, depth = end - first, lda = f->lda;
    double *panel = f->work->panels;
    for (size_t i = from; depth > 0 && i < f->n; i += height) {
        const size_t rows = fw_smaller(height, f->n - i);
        kernel->scale(rows, depth, at(f, first, first), lda + 1, at(f, i, first), lda, panel,
                      height);
        for (size_t j = from; j < i + rows;) {
            const size_t skipped = j > i ? j - i : 0;
            const size_t left = j < i ? (i - j) / FW_TILE_COLUMNS * FW_TILE_COLUMNS : 0;
            const size_t width = fw_smaller(left + FW_TILE_COLUMNS, i + rows - j);
            const fw_multiplication job = fw_real_job(
                FW_SUBTRACT, FW_TRANSPOSE, rows - skipped, width, depth, panel + skipped, height,
                at(f, j, first), lda, at(f, i + skipped, j), lda);
            kernel->multiply(&job);
            j += width;
        }
    }
}

/* Make column j a column of L if its diagonal entry is a good pivot. */
static bool try_pivot(const front *f, size_t j, double threshold)
{
    const fw_kernel *kernel = f->work->kernel;
    double *diagonal = at(f, j, j);
    const size_t below = f->n - j - 1;
    const double size = fabs(*diagonal);
    if (!(size >= DBL_MIN && size <= DBL_MAX &&
          size >= threshold * kernel->largest(below, diagonal + 1)))
        return false;
    const double inverse = 1 / *diagonal;
    kernel->scale(below, 1, &inverse, 0, diagonal + 1, 0, diagonal + 1, 0);
    return true;
}

/* Eliminate from `first` until `end` or a pivot that fails, update the rest, and return where that
 * was. */
static size_t eliminate_block(const front *f, size_t first, size_t end, double threshold)
{
    for (size_t j = first; j < end; j++) {
        if (j > first)
            update_column(f, first, j);
        if (!try_pivot(f, j, threshold)) {
            update_rest(f, first, j, j + 1);
            return j;
        }
    }
    update_rest(f, first, end, end);
    return end;
}

size_t fw_eliminate(const fw_dense *work, size_t n, size_t candidates, double threshold, double *a,
                    size_t lda, size_t *labels)
{
    const front f = {work, n, a, lda};
    size_t done = 0, before = FW_NONE;
    /* A failed candidate moves behind the untried ones, and gets another turn in the next round. */
    while (done < candidates && done != before) {
        before = done;
        for (size_t untried = candidates; done < untried;) {
            const size_t end = fw_smaller(done + BLOCK, untried);
            done = eliminate_block(&f, done, end, threshold);
            if (done < end && done < --untried)
                swap_unknowns(&f, done, untried, labels);
        }
    }
    return done;
}
