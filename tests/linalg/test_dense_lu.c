/* The complex LU factorisation and the inverse, by their residuals. */
#include "kernels.h"

static const size_t sizes[] = {0, 1, 2, 3, 4, 5, 7, 8, 9, 13, 16, 17, 31, 33, 50, 67, 165};

/* The largest entry of op(A) X - B over the largest of X. B is the identity if NULL. */
static double residual(fw_op op, size_t n, size_t count, size_t ld, const fw_complex *a,
                       const fw_complex *x, const fw_complex *b)
{
    double error = 0, size = 1e-300;
    for (size_t j = 0; j < count; j++) {
        for (size_t i = 0; i < n; i++) {
            fw_complex sum = {0, 0};
            for (size_t p = 0; p < n; p++)
                sum = fw_cmadd(sum, op_entry(op, a, ld, i, p), x[p + j * ld]);
            error = worse(error, distance(sum, b ? b[i + j * ld] : fw_c(i == j, 0)));
            size = worse(size, distance(x[i + j * ld], fw_c(0, 0)));
        }
    }
    return error / size;
}

static void check_solve(trial *t, fw_op op, size_t n, size_t count, const fw_complex *a,
                        const fw_complex *lu, const size_t *pivots)
{
    const size_t ld = n + 1;
    fw_complex *b = random_doubles(t, 2 * ld * count), *x = copy_doubles(t, 2 * ld * count, b);
    fw_clu_solve(&t->work, op, n, lu, ld, pivots, count, x, ld);
    CHECK_AT_MOST(residual(op, n, count, ld, a, x, b), 2e-15 * (double)n);
    record(t, 2 * ld * count, x);
    free(b);
    free(x);
}

static void solves(trial *t)
{
    static const size_t counts[] = {0, 1, 5, 63};
    for (size_t s = 0; s < sizeof sizes / sizeof *sizes; s++) {
        const size_t n = sizes[s], ld = n + 1;
        size_t pivots[165];
        fw_complex *a = random_doubles(t, 2 * ld * n), *lu = copy_doubles(t, 2 * ld * n, a);
        if (CHECK(fw_clu(&t->work, n, lu, ld, pivots)))
            for (size_t v = 0; v < 12; v++)
                check_solve(t, (fw_op)(v % 3), n, counts[v / 3], a, lu, pivots);
        record(t, 2 * ld * n, lu);
        free(a);
        free(lu);
    }
}

static void inverses(trial *t)
{
    for (size_t s = 0; s < sizeof sizes / sizeof *sizes; s++) {
        const size_t n = sizes[s], ld = n + 1;
        size_t pivots[165];
        fw_complex *a = random_doubles(t, 2 * ld * n);
        for (size_t i = 0; n > 1 && i < n; i++)
            a[i + i * ld] = fw_c(0, 0);
        fw_complex *x = copy_doubles(t, 2 * ld * n, a);
        CHECK(fw_cinvert(&t->work, n, x, ld, pivots));
        CHECK_AT_MOST(residual(FW_PLAIN, n, n, ld, a, x, NULL), 4e-15 * (double)n);
        for (size_t j = 0; j < n; j++)
            CHECK_CLOSE(x[n + j * ld], a[n + j * ld], 0);
        record(t, 2 * ld * n, x);
        free(a);
        free(x);
    }
}

enum {
    N = 11,
    DOUBLES = 2 * N * N
};

static void check_refused(trial *t, const double *a)
{
    size_t pivots[N];
    fw_complex copy[N * N];
    CHECK(!fw_clu(&t->work, N, memcpy(copy, a, sizeof copy), N, pivots));
    CHECK(!fw_cinvert(&t->work, N, memcpy(copy, a, sizeof copy), N, pivots));
}

static void refusals(trial *t)
{
    double *a = random_doubles(t, DOUBLES);
    for (size_t i = 0; i < DOUBLES; i++) {
        const double kept = a[i];
        a[i] = NAN;
        check_refused(t, a);
        a[i] = INFINITY;
        check_refused(t, a);
        a[i] = kept;
    }
    for (size_t i = 0; i < 2 * N; i++)
        a[i + 2 * N * 6] = 0;
    check_refused(t, a);
    free(a);
}

/* The squares of these entries overflow or vanish. */
static void extreme_scales(trial *t)
{
    for (int exponent = -700; exponent <= 700; exponent += 1400) {
        size_t pivots[N];
        fw_complex *a = random_doubles(t, DOUBLES), x[N * N];
        for (size_t i = 0; i < N * N; i++)
            x[i] = fw_cscale(ldexp(1, exponent), a[i]);
        CHECK(fw_cinvert(&t->work, N, x, N, pivots));
        for (size_t i = 0; i < N * N; i++)
            x[i] = fw_cscale(ldexp(1, exponent), x[i]);
        CHECK_AT_MOST(residual(FW_PLAIN, N, N, N, a, x, NULL), 4e-15 * N);
        record(t, DOUBLES, x);
        free(a);
    }
}

static void test_solves(void)
{
    on_every_kernel(solves);
}

static void test_inverses(void)
{
    on_every_kernel(inverses);
}

static void test_singular_and_non_finite_matrices_are_refused(void)
{
    on_every_kernel(refusals);
}

static void test_extreme_scales(void)
{
    on_every_kernel(extreme_scales);
}

static void test_threads_share_a_factorisation(void)
{
    const size_t n = 450;
    const furrow_options options = {.size = sizeof options, .threads = 3};
    fw_pool pool = {NULL, NULL};
    fw_dense *work = NULL;
    trial t = {.seed = 1};
    size_t pivots[2][450];
    bool regular = false;
    REQUIRE(!furrow_context_new(&options, &pool.context) && !fw_dense_new(&pool, &work));
    fw_complex *a = random_doubles(&t, 2 * n * n), *b = copy_doubles(&t, 2 * n * n, a);
    CHECK(fw_clu(work, n, a, n, pivots[0]));
    CHECK(!fw_clu_shared(pool.context, work, n, b, n, pivots[1], &regular) && regular);
    CHECK(!memcmp(pivots[0], pivots[1], sizeof *pivots));
    for (size_t i = 0; i < n * n; i++)
        regular = regular && a[i].re == b[i].re && a[i].im == b[i].im;
    CHECK(regular);
    memset(b + 300 * n, 0, n * sizeof *b);
    CHECK(!fw_clu_shared(pool.context, work, n, b, n, pivots[1], &regular) && !regular);
    free(a);
    free(b);
    fw_pool_clear(&pool);
    furrow_context_free(pool.context);
}

int main(void)
{
    RUN(test_solves);
    RUN(test_inverses);
    RUN(test_singular_and_non_finite_matrices_are_refused);
    RUN(test_extreme_scales);
    RUN(test_threads_share_a_factorisation);
    return finish();
}
