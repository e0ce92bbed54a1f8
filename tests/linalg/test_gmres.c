#include "check.h"

#include "linalg/gmres.h"

#define N 200

static furrow_context *context;
static fw_complex b[N], x[N];

static fw_complex diagonal(size_t i)
{
    return fw_c(2 + (double)i, 1);
}

static fw_status banded(void *user, const fw_complex *in, fw_complex *out)
{
    for (size_t i = 0; i < N; i++) {
        out[i] = fw_cmadd(fw_cmul(diagonal(i), in[i]), fw_c(0.5, -1), in[(i + 1) % N]);
        out[i] = fw_cscale(*(const double *)user, out[i]);
    }
    return FURROW_OK;
}

static fw_status jacobi(void *user, const fw_complex *in, fw_complex *out)
{
    (void)user;
    for (size_t i = 0; i < N; i++)
        out[i] = fw_cdiv(in[i], diagonal(i));
    return FURROW_OK;
}

/* No cycle shorter than N gains anything on a unit vector. */
static fw_status rotation(void *user, const fw_complex *in, fw_complex *out)
{
    (void)user;
    for (size_t i = 0; i < N; i++)
        out[i] = in[(i + 1) % N];
    return FURROW_OK;
}

static fw_status solve(furrow_action apply, furrow_action precondition, double scale,
                       furrow_iteration *iteration)
{
    const fw_operator a = {N, apply, precondition, &scale};
    memset(x, 0, sizeof x);
    return fw_gmres(context, &a, b, x, iteration);
}

static void converges_and_reports_the_true_residual(void)
{
    const double scales[] = {1, 1e200, 1e-200};
    for (size_t run = 0; run < 6; run++) {
        double scale = scales[run / 2], error = 0, size = 0;
        uint64_t seed = 1;
        for (size_t i = 0; i < N; i++)
            b[i] = fw_c(draw(&seed, -1, 1), 1);
        furrow_iteration iteration = {.tolerance = 1e-9, .restart = 12};
        REQUIRE(solve(banded, run % 2 ? jacobi : NULL, scale, &iteration) == FURROW_OK);
        fw_complex product[N];
        banded(&scale, x, product);
        for (size_t i = 0; i < N; i++) {
            error += fw_cnorm(fw_csub(b[i], product[i]));
            size += fw_cnorm(b[i]);
        }
        CHECK_AT_MOST(iteration.residual, 1e-9);
        CHECK_NEAR(iteration.residual, sqrt(error / size), 1e-15);
        CHECK(run % 2 ? iteration.iterations < 15 : iteration.iterations > 50);
    }
}

static void says_when_it_cannot_converge(void)
{
    memset(b, 0, sizeof b);
    furrow_iteration iteration = {0};
    CHECK(solve(banded, NULL, 1, &iteration) == FURROW_OK && iteration.residual == 0);
    b[0] = fw_c(1, 0);
    CHECK(solve(rotation, NULL, 1, &iteration) == FURROW_NOT_CONVERGED);
    CHECK_CONTAINS(furrow_message(context), "stalled");
    CHECK(iteration.iterations == 100 && iteration.residual == 1);
    CHECK(solve(banded, NULL, 0, &iteration) == FURROW_NOT_CONVERGED && iteration.residual == 1);
    CHECK(solve(banded, NULL, NAN, &iteration) == FURROW_NOT_CONVERGED);
    iteration.restart = N;
    CHECK(solve(rotation, NULL, 1, &iteration) == FURROW_OK && iteration.iterations == N);
    iteration = (furrow_iteration){.max_iterations = 3};
    CHECK(solve(banded, NULL, 1, &iteration) == FURROW_NOT_CONVERGED && iteration.iterations == 3);
    for (size_t i = 0; i < N; i++)
        b[i] = fw_c(1, sqrt((double)i));
    iteration = (furrow_iteration){.tolerance = 1e-40};
    CHECK(solve(banded, jacobi, 1, &iteration) == FURROW_NOT_CONVERGED);
    CHECK(iteration.iterations < 500 && iteration.residual < 1e-14);
}

static void an_impatient_iteration_does_not_crawl(void)
{
    double scale = 1;
    const fw_operator a = {N, banded, NULL, &scale};
    for (size_t i = 0; i < N; i++)
        b[i] = fw_c(1, 0);
    furrow_iteration iteration = {.tolerance = 1e-12, .restart = 1, .max_iterations = 500};
    CHECK(solve(banded, NULL, 1, &iteration) == FURROW_NOT_CONVERGED);
    CHECK(iteration.iterations == 500);
    memset(x, 0, sizeof x);
    CHECK(fw_gmres_impatient(context, &a, b, x, &iteration) == FURROW_NOT_CONVERGED);
    CHECK(iteration.iterations <= 200);
}

int main(void)
{
    if (furrow_context_new(NULL, &context) != FURROW_OK)
        return 1;
    RUN(converges_and_reports_the_true_residual);
    RUN(says_when_it_cannot_converge);
    RUN(an_impatient_iteration_does_not_crawl);
    furrow_context_free(context);
    return finish();
}
