/* Partial L D L^T with threshold pivoting on the diagonal. Pivots are tried a leaf at a time.
 * Within a block, a leaf is brought up to date just before that; the rest is updated once
 * a block. */
#include "base/elementary.h"
#include "linalg/dense/entry.h"
#include "linalg/dense/product.h"

enum {
    BLOCK = 16 * FW_LEAF,
    STRIP = 12 * FW_TILE_COLUMNS /* doubles of a row that are updated at once; BLOCK such rows fit
                                    into the spare workspace */
};

typedef struct front {
    const fw_dense *work;
    size_t parts, n, candidates;
    double *a;
    size_t lda;
} front;

static double *at(const front *f, size_t i, size_t j)
{
    return f->a + f->parts * (i + j * f->lda);
}

static void swap(const front *f, double *a, double *b)
{
    const fw_complex kept = fw_entry(f->parts, a);
    fw_entry_store(f->parts, a, fw_entry(f->parts, b));
    fw_entry_store(f->parts, b, kept);
}

/* Exchange the unknowns i < j. */
static void swap_unknowns(const front *f, size_t i, size_t j, size_t *labels)
{
    for (size_t p = 0; p < i; p++)
        swap(f, at(f, i, p), at(f, j, p));
    swap(f, at(f, i, i), at(f, j, j));
    for (size_t p = i + 1; p < j; p++)
        swap(f, at(f, p, i), at(f, j, p));
    for (size_t p = j + 1; p < f->n; p++)
        swap(f, at(f, p, i), at(f, p, j));
    const size_t label = labels[i];
    labels[i] = labels[j];
    labels[j] = label;
}

/* Subtract what the pivots from `first` to `end` contribute to the columns from `from` to `to`, a
 * strip at a time: first next to the diagonal, where tiles spill over it, then the rows below. */
static void update(const front *f, size_t first, size_t end, size_t from, size_t to)
{
    const fw_kernel *kernel = f->work->kernel;
    const size_t parts = f->parts, depth = end - first, lda = f->lda;
    const size_t tile = parts == 2 ? FW_TILE_COLUMNS / 2 : FW_TILE_COLUMNS;
    const size_t strip = STRIP / FW_TILE_COLUMNS * tile;
    double *rows = fw_dense_spare(f->work);
    for (size_t left = from; depth > 0 && left < to; left += strip) {
        const size_t width = fw_smaller(strip, to - left);
        const size_t below = width == strip && f->n > left + 3 * strip ? left + strip : f->n;
        kernel->scale(parts * width, depth, parts == 2, at(f, first, first), parts * (lda + 1),
                      at(f, left, first), parts * lda, rows, STRIP);
        for (size_t j = left; j < left + width; j += tile) {
            const fw_multiplication job = fw_product_job(
                parts, FW_SUBTRACT, FW_TRANSPOSE, below - j, fw_smaller(tile, to - j), depth,
                at(f, j, first), lda, rows + parts * (j - left), strip, at(f, j, j), lda);
            kernel->multiply(&job);
        }
        if (below < f->n)
            fw_multiply(f->work, parts, FW_SUBTRACT, FW_PLAIN, FW_TRANSPOSE, f->n - below, width,
                        depth, at(f, below, first), lda, rows, strip, at(f, below, left), lda);
    }
}

/* Factorise the diagonal block of leaf->n columns at `corner` into `leaf` and `pivots`. False if a
 * pivot cannot be inverted or an entry of L is above `limit`. */
static inline bool factor_corner(size_t parts, const double *corner, size_t lda, double limit,
                                 fw_substitution *leaf, fw_complex *pivots)
{
    for (size_t i = 0; i < leaf->n; i++) {
        fw_complex y[FW_LEAF], pivot = fw_entry(parts, corner + parts * (i + i * lda));
        for (size_t j = 0; j < i; j++) {
            fw_complex sum = fw_entry(parts, corner + parts * (i + j * lda));
            for (size_t p = 0; p < j; p++)
                sum = fw_entry_less(parts, sum, leaf->l[j][p], y[p]);
            const fw_complex l = fw_entry_times(parts, leaf->scales[j], sum);
            y[j] = sum;
            leaf->l[i][j] = l;
            pivot = fw_entry_less(parts, pivot, l, sum);
            if (fabs(l.re) > limit || fabs(l.im) > limit)
                return false;
        }
        if (!fw_entry_invert(parts, pivot, &leaf->scales[i]))
            return false;
        pivots[i] = pivot;
    }
    return true;
}

/* Eliminate `width` columns from `first`, or leave them as they are if that would put an entry
 * above `limit` in L. */
static bool try_leaf(const front *f, size_t first, size_t width, double limit)
{
    const fw_kernel *kernel = f->work->kernel;
    const size_t parts = f->parts, lda = f->lda;
    double *corner = at(f, first, first);
    fw_complex pivots[FW_LEAF] = {{0, 0}};
    fw_substitution leaf;
    leaf.m = parts * (f->n - first - width);
    leaf.n = width;
    leaf.is_complex = parts == 2;
    leaf.x = corner + parts * width;
    leaf.ldx = (ptrdiff_t)(parts * lda);
    const bool is_safe = parts == 2 ? factor_corner(2, corner, lda, limit, &leaf, pivots)
                                    : factor_corner(1, corner, lda, limit, &leaf, pivots);
    if (!is_safe || kernel->largest_result(&leaf) > limit)
        return false;
    kernel->substitute(&leaf);
    for (size_t i = 0; i < width; i++) {
        for (size_t j = 0; j < i; j++)
            fw_entry_store(parts, corner + parts * (i + j * lda), leaf.l[i][j]);
        fw_entry_store(parts, corner + parts * (i + i * lda), pivots[i]);
    }
    return true;
}

/* Eliminate from `first` until `end` or a pivot that fails, update the other candidates, and
 * return where that was. */
static size_t eliminate_block(const front *f, size_t first, size_t end, double limit)
{
    for (size_t j = first; j < end; j += FW_LEAF) {
        const size_t next = fw_smaller(j + FW_LEAF, end);
        size_t good = next;
        update(f, first, j, j, next);
        while (good > j && !try_leaf(f, j, good - j, limit))
            good--;
        if (good < next) {
            update(f, j, good, good, next);
            update(f, first, good, next, f->candidates);
            return good;
        }
    }
    update(f, first, end, end, f->candidates);
    return end;
}

size_t fw_eliminate_panel(const fw_dense *work, size_t parts, size_t n, size_t candidates,
                          double threshold, double *a, size_t lda, size_t *labels)
{
    const front f = {work, parts, n, candidates, a, lda};
    const double limit = threshold > 0 ? 1 / threshold : DBL_MAX;
    size_t done = 0, before = FW_NONE;
    /* A failed candidate moves behind the untried ones, and gets another turn in the next round. */
    while (done < candidates && done != before) {
        before = done;
        for (size_t untried = candidates; done < untried;) {
            const size_t end = fw_smaller(done + BLOCK, untried);
            done = eliminate_block(&f, done, end, limit);
            if (done < end && done < --untried)
                swap_unknowns(&f, done, untried, labels);
        }
    }
    return done;
}

void fw_eliminate_update(const fw_dense *work, size_t parts, size_t n, size_t e, size_t from,
                         size_t to, double *a, size_t lda)
{
    const front f = {work, parts, n, e, a, lda};
    for (size_t first = 0; first < e; first += BLOCK)
        update(&f, first, fw_smaller(first + BLOCK, e), from, to);
}

size_t fw_eliminate(const fw_dense *work, size_t parts, size_t n, size_t candidates,
                    double threshold, double *a, size_t lda, size_t *labels)
{
    const size_t e = fw_eliminate_panel(work, parts, n, candidates, threshold, a, lda, labels);
    fw_eliminate_update(work, parts, n, e, candidates, n, a, lda);
    return e;
}
