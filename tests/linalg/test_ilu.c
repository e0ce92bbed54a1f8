#include "check.h"

#include "linalg/sparse/ilu.h"

#define N 24

static size_t start[N + 1];
static uint32_t column[N * N];
static fw_complex matrix[N * N], factor[N * N];
static const fw_csr pattern = {N, start, column, NULL};

/* `density` of the entries off the diagonal are present. */
static void draw_matrix(uint64_t seed, double density)
{
    size_t count = 0;
    for (uint32_t i = 0; i < N; i++) {
        for (uint32_t j = 0; j < N; j++) {
            if (i != j && draw(&seed, 0, 1) >= density)
                continue;
            const double real = draw(&seed, -1, 1);
            column[count] = j;
            matrix[count++] = fw_c(real + (i == j ? 5 : 0), draw(&seed, -1, 1));
        }
        start[i + 1] = count;
    }
    memcpy(factor, matrix, sizeof factor);
}

static fw_complex stored(size_t i, size_t j)
{
    for (size_t at = start[i]; at < start[i + 1]; at++)
        if (column[at] == j)
            return factor[at];
    return fw_c(0, 0);
}

static fw_complex product_entry(size_t i, size_t j)
{
    fw_complex sum = {0, 0};
    for (size_t p = 0; p <= i && p <= j; p++)
        sum = fw_cmadd(sum, p == i ? fw_c(1, 0) : stored(i, p),
                       p == j ? fw_cdiv(fw_c(1, 0), stored(p, p)) : stored(p, j));
    return sum;
}

static void is_exact_on_its_pattern(void)
{
    for (uint64_t seed = 0; seed < 5; seed++) {
        draw_matrix(seed, 0.25 * (double)seed);
        REQUIRE(fw_ilu_factor(&pattern, factor));
        for (size_t i = 0; i < N; i++)
            for (size_t at = start[i]; at < start[i + 1]; at++)
                CHECK_CLOSE(product_entry(i, column[at]), matrix[at], 1e-13);
    }
}

static void solves_with_the_product(void)
{
    fw_complex x[N] = {{0, 0}};
    draw_matrix(7, 0.2);
    REQUIRE(fw_ilu_factor(&pattern, factor));
    for (size_t i = 0; i < N; i++)
        for (size_t j = 0; j < N; j++)
            x[i] = fw_cmadd(x[i], product_entry(i, j), fw_c((double)j, 1));
    fw_ilu_solve(&pattern, factor, x);
    for (size_t i = 0; i < N; i++)
        CHECK_CLOSE(x[i], fw_c((double)i, 1), 1e-12);
}

static void refuses_a_bad_pivot(void)
{
    draw_matrix(1, 0.2);
    factor[0] = fw_c(0, 0);
    CHECK(!fw_ilu_factor(&pattern, factor));
    draw_matrix(1, 0.2);
    factor[0] = fw_c(NAN, 0);
    CHECK(!fw_ilu_factor(&pattern, factor));
}

int main(void)
{
    RUN(is_exact_on_its_pattern);
    RUN(solves_with_the_product);
    RUN(refuses_a_bad_pivot);
    return finish();
}
