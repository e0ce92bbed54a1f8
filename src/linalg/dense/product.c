/* Matrix products. A panel of A, one tile high, stays in the first-level cache while a block of B
 * streams past it. B is only ever read one number at a time, so it needs no packing. */
#include "linalg/dense/product.h"

#include "base/elementary.h"

enum {
    BLOCK_COLUMNS = 80 * FW_TILE_COLUMNS, /* of B, to stay in the second-level cache */
    FEW_COLUMNS = 4 * FW_TILE_COLUMNS,    /* too few uses of a panel to repay packing it */
    CACHED_DOUBLES = 4096,                /* an A this small is as good as packed */
    STREAMS = 16,                         /* columns that a matrix-vector product reads at once */
    DOTS = 32                             /* dot products in one call of the kernel */
};

fw_status fw_dense_new(fw_pool *pool, fw_dense **work)
{
    const size_t threads = fw_thread_count(pool->context);
    fw_dense *all = NULL;
    double *panels = NULL;
    FW_NEW_RAW(pool, all, threads);
    FW_NEW_RAW(pool, panels, fw_product(threads, FW_WORKSPACE_SIZE));
    for (size_t t = 0; t < threads; t++) {
        all[t].kernel = pool->context->kernel;
        all[t].panels = panels + t * FW_WORKSPACE_SIZE;
    }
    *work = all;
    return FURROW_OK;
}

double fw_dense_bytes(const fw_context *context)
{
    return (double)(fw_thread_count(context) *
                    (sizeof(fw_dense) + FW_WORKSPACE_SIZE * sizeof(double)));
}

/* A product no deeper than a panel. */
static void multiply_block(const fw_dense *work, bool transposed, const fw_multiplication *block)
{
    static const double one = 1;
    const fw_kernel *kernel = work->kernel;
    if (!transposed && (block->n <= FEW_COLUMNS || block->lda * block->k <= CACHED_DOUBLES)) {
        kernel->multiply(block);
        return;
    }
    const size_t height = kernel->tile_rows;
    for (size_t i = 0; i < block->m; i += height) {
        fw_multiplication job = *block;
        job.m = fw_smaller(height, block->m - i);
        if (transposed) {
            job.a += (job.is_complex ? i / 2 : i) * job.lda;
            kernel->transpose(job.m, job.k, job.is_complex, job.a, job.lda, work->panels, height);
        } else {
            kernel->scale(job.m, job.k, false, &one, 0, job.a + i, job.lda, work->panels, height);
        }
        job.a = work->panels;
        job.lda = height;
        job.c += i;
        kernel->multiply(&job);
    }
}

static void multiply_blocks(const fw_dense *work, bool transposed, const fw_multiplication *whole)
{
    if (whole->m == 0 || whole->n == 0)
        return;
    if (whole->k == 0) {
        if (!whole->adds)
            work->kernel->multiply(whole);
        return;
    }
    const size_t a_step = !transposed ? whole->lda : whole->is_complex ? 2 : 1;
    for (size_t j = 0; j < whole->n; j += BLOCK_COLUMNS) {
        for (size_t p = 0; p < whole->k; p += FW_PANEL_DEPTH) {
            fw_multiplication block = *whole;
            block.n = fw_smaller(BLOCK_COLUMNS, whole->n - j);
            block.k = fw_smaller(FW_PANEL_DEPTH, whole->k - p);
            block.a += p * a_step;
            block.b += p * block.b_row + j / 2 * block.b_pair;
            block.c += (block.is_complex ? j / 2 : j) * block.ldc;
            block.adds = block.adds || p > 0;
            multiply_block(work, transposed, &block);
        }
    }
}

void fw_multiply(const fw_dense *work, size_t parts, fw_update update, fw_op op_a, fw_op op_b,
                 size_t m, size_t n, size_t k, const double *a, size_t lda, const double *b,
                 size_t ldb, double *c, size_t ldc)
{
    fw_multiplication job = fw_product_job(parts, update, op_b, m, n, k, a, lda, b, ldb, c, ldc);
    job.signs = fw_signs(update, op_a, op_b);
    multiply_blocks(work, op_a != FW_PLAIN, &job);
}

void fw_gemm(const fw_dense *work, fw_update update, fw_op op_a, fw_op op_b, size_t m, size_t n,
             size_t k, const double *a, size_t lda, const double *b, size_t ldb, double *c,
             size_t ldc)
{
    fw_multiply(work, 1, update, op_a, op_b, m, n, k, a, lda, b, ldb, c, ldc);
}

void fw_cgemm(const fw_dense *work, fw_update update, fw_op op_a, fw_op op_b, size_t m, size_t n,
              size_t k, const fw_complex *a, size_t lda, const fw_complex *b, size_t ldb,
              fw_complex *c, size_t ldc)
{
    fw_multiply(work, 2, update, op_a, op_b, m, n, k, (const double *)a, lda, (const double *)b,
                ldb, (double *)c, ldc);
}

static void combine_columns(const fw_kernel *kernel, fw_update update, fw_op op, size_t m, size_t n,
                            const fw_complex *a, size_t lda, const fw_complex *x, fw_complex *y)
{
    for (size_t j = 0; j < n; j += STREAMS) {
        fw_multiplication job =
            fw_product_job(2, update, FW_PLAIN, m, 1, fw_smaller(STREAMS, n - j), &a[j * lda].re,
                           lda, &x[j].re, n, &y->re, m);
        job.signs = fw_signs(update, op == FW_PLAIN ? op : FW_ADJOINT, FW_PLAIN);
        job.adds = job.adds || j > 0;
        kernel->multiply(&job);
    }
}

static void dot_columns(const fw_kernel *kernel, fw_update update, fw_op op, size_t m, size_t n,
                        const fw_complex *a, size_t lda, const fw_complex *x, fw_complex *y)
{
    const double *signs = fw_signs(update, op, FW_PLAIN);
    for (size_t first = 0; first < n; first += DOTS) {
        const size_t count = fw_smaller(DOTS, n - first);
        double sums[4 * DOTS];
        kernel->dots(2 * m, count, (const double *)(a + first * lda), 2 * lda, (const double *)x,
                     sums);
        for (size_t j = 0; j < count; j++) {
            const double *s = sums + 4 * j;
            const fw_complex value =
                fw_c(signs[0] * s[0] + signs[2] * s[1], signs[3] * s[2] + signs[1] * s[3]);
            y[first + j] = update == FW_SET ? value : fw_cadd(y[first + j], value);
        }
    }
}

void fw_cgemv(const fw_kernel *kernel, fw_update update, fw_op op, size_t m, size_t n,
              const fw_complex *a, size_t lda, const fw_complex *x, fw_complex *y)
{
    const bool upright = op == FW_PLAIN || op == FW_CONJUGATE;
    if (m == 0 || n == 0) {
        for (size_t i = 0; update == FW_SET && i < (upright ? m : n); i++)
            y[i] = fw_c(0, 0);
    } else if (upright) {
        combine_columns(kernel, update, op, m, n, a, lda, x, y);
    } else {
        dot_columns(kernel, update, op, m, n, a, lda, x, y);
    }
}
