/* The published scheme's arrow system, solved by an iteration of the caller's own. Furrow supplies
 * the action, the right-hand side and a preconditioner; the matrix is never formed. The iteration
 * is the minimal residual method: each step goes as far along one direction as helps most. */
#include <furrow.h>

#include <math.h>
#include <stdio.h>

#define TOLERANCE 1e-10
#define MOST_STEPS 50

/* The sum of conj(a) b. */
static furrow_complex dot(size_t n, const furrow_complex *a, const furrow_complex *b)
{
    furrow_complex sum = {0, 0};
    for (size_t i = 0; i < n; i++) {
        sum.re += a[i].re * b[i].re + a[i].im * b[i].im;
        sum.im += a[i].re * b[i].im - a[i].im * b[i].re;
    }
    return sum;
}

/* y += scale factor x */
static void add(size_t n, double scale, furrow_complex factor, const furrow_complex *x,
                furrow_complex *y)
{
    for (size_t i = 0; i < n; i++) {
        y[i].re += scale * (factor.re * x[i].re - factor.im * x[i].im);
        y[i].im += scale * (factor.re * x[i].im + factor.im * x[i].re);
    }
}

/* From x = 0. */
static furrow_status iterate(furrow_system *system, furrow_complex *x, furrow_complex *residual,
                             furrow_complex *direction, furrow_complex *image)
{
    const size_t n = furrow_system_size(system);
    furrow_status status = furrow_system_rhs(system, residual);
    const double start = dot(n, residual, residual).re;
    for (int step = 1; status == FURROW_OK && step <= MOST_STEPS; step++) {
        status = furrow_system_precondition(system, FURROW_CONDENSED, residual, direction);
        if (status == FURROW_OK)
            status = furrow_system_apply(system, direction, image);
        if (status != FURROW_OK)
            break;
        const furrow_complex along = dot(n, image, residual);
        const double scale = 1 / dot(n, image, image).re;
        add(n, scale, along, direction, x);
        add(n, -scale, along, image, residual);
        const double left = sqrt(dot(n, residual, residual).re / start);
        printf("step %d: residual %.1e\n", step, left);
        if (left <= TOLERANCE)
            return FURROW_OK;
    }
    return status == FURROW_OK ? FURROW_NOT_CONVERGED : status;
}

static furrow_status solve(furrow_system *system)
{
    const double x = 0.3;
    const double z = 2.4;
    furrow_complex *vectors[4] = {NULL};
    furrow_complex field = {0, 0};
    double error = 0;
    furrow_status status = FURROW_OK;
    printf("%zu unknowns on %zu nodes\n", furrow_system_size(system), furrow_system_nodes(system));
    for (size_t i = 0; status == FURROW_OK && i < 4; i++)
        status = furrow_system_vector(system, &vectors[i]);
    if (status == FURROW_OK)
        status = iterate(system, vectors[0], vectors[1], vectors[2], vectors[3]);
    if (status == FURROW_OK)
        status = furrow_system_error(system, vectors[0], &error);
    if (status == FURROW_OK)
        status = furrow_system_field(system, vectors[0], 1, &x, &z, &field);
    if (status == FURROW_OK)
        printf("relative L2 error %.2e\nfield at (%g, %g): %.4f%+.4fi\n", error, x, z, field.re,
               field.im);
    return status;
}

int main(void)
{
    furrow_context *context = NULL;
    furrow_system *system = NULL;
    furrow_status status = furrow_context_new(NULL, &context);
    if (status == FURROW_OK)
        status = furrow_system_example(context, 3, 20, 0.16, &system);
    if (status == FURROW_OK)
        status = solve(system);
    if (status != FURROW_OK)
        fprintf(stderr, "%s\n",
                status == FURROW_NOT_CONVERGED ? "no convergence" : furrow_message(context));
    furrow_system_free(system);
    furrow_context_free(context);
    return (int)status;
}
