/* Dense products against plain loops. */
#include "kernels.h"

typedef struct product {
    fw_update update;
    fw_op op_a, op_b;
    size_t m, n, k;
} product;

static size_t stored_rows(fw_op op, size_t rows, size_t columns)
{
    return op == FW_PLAIN ? rows : columns;
}

static double updated(fw_update update, double old, double value)
{
    if (update == FW_SET)
        return value;
    return update == FW_ADD ? old + value : old - value;
}

/* C has a spare row, which must stay as it is. What FW_SET replaces is NaN. */
static void *new_result(trial *t, product p, size_t doubles_each)
{
    const size_t ldc = doubles_each * (p.m + 1);
    double *c = random_doubles(t, ldc * p.n);
    for (size_t i = 0; p.update == FW_SET && i < ldc * p.n; i++)
        if (i % ldc < doubles_each * p.m)
            c[i] = NAN;
    return c;
}

static void check_real(trial *t, product p)
{
    const size_t lda = stored_rows(p.op_a, p.m, p.k) + 3, ldb = stored_rows(p.op_b, p.k, p.n);
    const size_t ldc = p.m + 1;
    double *a = random_doubles(t, lda * stored_rows(p.op_a, p.k, p.m));
    double *b = random_doubles(t, p.k * p.n);
    double *c = new_result(t, p, 1), *old = copy_doubles(t, ldc * p.n, c), error = 0;
    fw_gemm(&t->work, p.update, p.op_a, p.op_b, p.m, p.n, p.k, a, lda, b, ldb, c, ldc);
    for (size_t j = 0; j < p.n; j++) {
        for (size_t i = 0; i < p.m; i++) {
            double sum = 0;
            for (size_t q = 0; q < p.k; q++)
                sum += a[p.op_a == FW_PLAIN ? i + q * lda : q + i * lda] *
                       b[p.op_b == FW_PLAIN ? q + j * ldb : j + q * ldb];
            error = worse(error, fabs(c[i + j * ldc] - updated(p.update, old[i + j * ldc], sum)));
        }
        CHECK(c[p.m + j * ldc] == old[p.m + j * ldc]);
    }
    CHECK_AT_MOST(error, 1e-15 * (double)p.k);
    record(t, ldc * p.n, c);
    free(a);
    free(b);
    free(c);
    free(old);
}

static void check_complex_by(trial *t, product p, bool as_vector)
{
    const size_t lda = stored_rows(p.op_a, p.m, p.k) + 3, ldb = stored_rows(p.op_b, p.k, p.n);
    const size_t ldc = p.m + 1, a_columns = stored_rows(p.op_a, p.k, p.m);
    fw_complex *a = random_doubles(t, 2 * lda * a_columns), *b = random_doubles(t, 2 * p.k * p.n);
    fw_complex *c = new_result(t, p, 2), *old = copy_doubles(t, 2 * ldc * p.n, c);
    double error = 0;
    if (as_vector)
        fw_cgemv(t->work.kernel, p.update, p.op_a, lda - 3, a_columns, a, lda, b, c);
    else
        fw_cgemm(&t->work, p.update, p.op_a, p.op_b, p.m, p.n, p.k, a, lda, b, ldb, c, ldc);
    for (size_t j = 0; j < p.n; j++) {
        for (size_t i = 0; i < p.m; i++) {
            fw_complex sum = {0, 0};
            for (size_t q = 0; q < p.k; q++)
                sum = fw_cmadd(sum, op_entry(p.op_a, a, lda, i, q), op_entry(p.op_b, b, ldb, q, j));
            sum.re = updated(p.update, old[i + j * ldc].re, sum.re);
            sum.im = updated(p.update, old[i + j * ldc].im, sum.im);
            error = worse(error, distance(c[i + j * ldc], sum));
        }
        CHECK_CLOSE(c[p.m + j * ldc], old[p.m + j * ldc], 0);
    }
    CHECK_AT_MOST(error, 2e-15 * (double)p.k);
    record(t, 2 * ldc * p.n, c);
    free(a);
    free(b);
    free(c);
    free(old);
}

static void check_complex(trial *t, product p)
{
    check_complex_by(t, p, false);
}

/* Every size of tile, then sizes past each block, with the 27 variants in turn. */
static void for_all_shapes(trial *t, void (*check)(trial *, product))
{
    static const size_t sizes[][3] = {{0, 3, 2},     {3, 0, 2},   {5, 4, 0},    {3, 3, 12},
                                      {37, 29, 131}, {3, 500, 3}, {300, 3, 16}, {9, 2, 300}};
    for (size_t v = 0; v < 27; v++)
        for (size_t s = 0; s < sizeof sizes / sizeof *sizes; s++)
            check(t, (product){(fw_update)(v % 3), (fw_op)(v / 3 % 3), (fw_op)(v / 9), sizes[s][0],
                               sizes[s][1], sizes[s][2]});
    for (size_t m = 1, v = 0; m <= FW_TILE_ROWS + 2; m++)
        for (size_t n = 1; n <= 2 * FW_TILE_COLUMNS + 1; n++, v++)
            check(t, (product){(fw_update)(v % 3), (fw_op)(v / 3 % 3), (fw_op)(v / 9 % 3), m, n,
                               1 + v % 11});
}

static void real_products(trial *t)
{
    for_all_shapes(t, check_real);
}

static void complex_products(trial *t)
{
    for_all_shapes(t, check_complex);
}

static void vector_products(trial *t)
{
    static const size_t sizes[] = {0, 1, 2, 3, 4, 7, 17, 34, 101};
    const size_t count = sizeof sizes / sizeof *sizes;
    for (size_t v = 0; v < 9; v++)
        for (size_t s = 0; s < count * count; s++)
            check_complex_by(t,
                             (product){(fw_update)(v % 3), (fw_op)(v / 3), FW_PLAIN,
                                       sizes[s / count], 1, sizes[s % count]},
                             true);
}

static void test_real_products(void)
{
    on_every_kernel(real_products);
}

static void test_complex_products(void)
{
    on_every_kernel(complex_products);
}

static void test_vector_products(void)
{
    on_every_kernel(vector_products);
}

static void test_kernels_are_found_by_name(void)
{
    const fw_kernel *fastest = fw_kernel_find(NULL);
    REQUIRE(fastest && fw_kernel_find("portable"));
    CHECK(fw_kernel_find(fw_kernel_name(fastest)) == fastest);
    CHECK(!fw_kernel_find("abacus"));
    CHECK(!fw_kernel_find("avx2") || !fw_kernel_find("neon"));
#ifdef FW_NEON_KERNEL
    CHECK(fastest == &fw_kernel_neon);
#endif
}

int main(void)
{
    RUN(test_real_products);
    RUN(test_complex_products);
    RUN(test_vector_products);
    RUN(test_kernels_are_found_by_name);
    return finish();
}
