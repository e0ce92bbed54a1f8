#include "linalg/gmres.h"

#include "base/elementary.h"
#include "base/pool.h"

#include <string.h>

#define DEFAULT_TOLERANCE 1e-6
#define DEFAULT_RESTART 50
#define DEFAULT_ITERATIONS 10000

/* The iteration has stalled when so many steps leave more than this share of the residual. */
#define STALL_STEPS 100
#define STALL_SHARE 0.9

/* Under a memory limit a cycle may end early, but not before so many steps. */
#define SHORTEST_CYCLE 8

/* Step j of a cycle. */
typedef struct step {
    fw_complex *vector; /* of the orthonormal basis; allocated when first needed */
    fw_complex *column; /* of the Hessenberg matrix, rotated to a triangle; j + 2 entries */
    double sine;
    fw_complex cosine, load;
} step;

typedef struct krylov {
    fw_pool pool;
    const fw_operator *a;
    furrow_iteration *report;
    size_t restart, most;
    bool impatient;
    double tolerance, b_norm;
    step *steps;
    fw_complex *work; /* only with a preconditioner */
} krylov;

static double norm(size_t n, const fw_complex *x)
{
    double sum = 0, largest = 0;
    for (size_t i = 0; i < n; i++)
        sum += fw_cnorm(x[i]);
    if (!(sum < 1e-280 || sum > 1e280))
        return sqrt(sum);
    for (size_t i = 0; i < n; i++)
        largest = fw_max(largest, fw_max(fabs(x[i].re), fabs(x[i].im)));
    sum = 0;
    for (size_t i = 0; i < n && largest > 0; i++)
        sum += fw_cnorm(fw_c(x[i].re / largest, x[i].im / largest));
    return largest * sqrt(sum);
}

static fw_complex dot(size_t n, const fw_complex *x, const fw_complex *y)
{
    fw_complex sum = {0, 0};
    for (size_t i = 0; i < n; i++)
        sum = fw_cmadd(sum, fw_conj(x[i]), y[i]);
    return sum;
}

static void add_multiple(size_t n, fw_complex factor, const fw_complex *x, fw_complex *y)
{
    for (size_t i = 0; i < n; i++)
        y[i] = fw_cmadd(y[i], factor, x[i]);
}

static void divide(size_t n, double divisor, fw_complex *x)
{
    for (size_t i = 0; i < n; i++)
        x[i] = fw_c(x[i].re / divisor, x[i].im / divisor);
}

/* The vector and the column of step j. */
static size_t step_entries(size_t size, size_t j)
{
    return size + j + 2;
}

double fw_gmres_bytes(size_t size, size_t steps, bool preconditioned)
{
    const double mean = ((double)step_entries(size, 0) + (double)step_entries(size, steps)) / 2;
    return (double)(steps + 1) * (mean * sizeof(fw_complex) + sizeof(step)) +
           (preconditioned ? (double)size * sizeof(fw_complex) : 0);
}

static fw_status reserve_step(krylov *k, size_t j)
{
    step *s = &k->steps[j];
    if (!s->vector) {
        FW_NEW_RAW(&k->pool, s->vector, step_entries(k->a->size, j));
        s->column = s->vector + k->a->size;
    }
    return FURROW_OK;
}

/* Leaves b - A x in the first basis vector. */
static fw_status measure_residual(krylov *k, const fw_complex *b, const fw_complex *x)
{
    const size_t n = k->a->size;
    fw_complex *r = k->steps[0].vector;
    if (norm(n, x) == 0) {
        memcpy(r, b, n * sizeof *r);
    } else {
        FW_TRY(k->a->apply(k->a->user, x, r));
        for (size_t i = 0; i < n; i++)
            r[i] = fw_csub(b[i], r[i]);
    }
    k->report->residual = norm(n, r) / k->b_norm;
    return FURROW_OK;
}

/* The next basis vector and column j, by modified Gram-Schmidt. */
static fw_status extend_basis(krylov *k, size_t j)
{
    const fw_operator *a = k->a;
    fw_complex *next = k->steps[j + 1].vector, *column = k->steps[j].column;
    if (a->precondition)
        FW_TRY(a->precondition(a->user, k->steps[j].vector, k->work));
    FW_TRY(a->apply(a->user, a->precondition ? k->work : k->steps[j].vector, next));
    for (size_t i = 0; i <= j; i++) {
        column[i] = dot(a->size, k->steps[i].vector, next);
        add_multiple(a->size, fw_cscale(-1, column[i]), k->steps[i].vector, next);
    }
    column[j + 1] = fw_c(norm(a->size, next), 0);
    if (column[j + 1].re > 0)
        divide(a->size, column[j + 1].re, next);
    return FURROW_OK;
}

static void rotate(const step *s, fw_complex *upper, fw_complex *lower)
{
    const fw_complex first = fw_caxpy(fw_cmul(fw_conj(s->cosine), *upper), s->sine, *lower);
    *lower = fw_caxpy(fw_cmul(s->cosine, *lower), -s->sine, *upper);
    *upper = first;
}

/* Bring column j into the triangle. False if it adds nothing, or is not finite. */
static bool triangulate(krylov *k, size_t j)
{
    step *s = &k->steps[j];
    fw_complex *column = s->column;
    for (size_t i = 0; i < j; i++)
        rotate(&k->steps[i], &column[i], &column[i + 1]);
    const double length = norm(2, column + j);
    if (!(length > 1e-15 * norm(j, column) && length < HUGE_VAL))
        return false;
    divide(2, length, column + j);
    s->cosine = column[j];
    s->sine = column[j + 1].re;
    column[j] = fw_c(length, 0);
    s[1].load = fw_c(0, 0);
    rotate(s, &s->load, &s[1].load);
    return true;
}

/* Add the best combination of the first `count` basis vectors to x. */
static fw_status correct(krylov *k, size_t count, fw_complex *x)
{
    const fw_operator *a = k->a;
    fw_complex *sum = a->precondition ? k->work : x;
    if (a->precondition)
        memset(sum, 0, a->size * sizeof *sum);
    for (size_t j = count; j-- > 0;) {
        step *s = &k->steps[j];
        divide(1, s->column[j].re, &s->load);
        for (size_t i = 0; i < j; i++)
            k->steps[i].load = fw_csub(k->steps[i].load, fw_cmul(s->column[i], s->load));
        add_multiple(a->size, s->load, s->vector, sum);
    }
    if (a->precondition && count) {
        FW_TRY(a->precondition(a->user, sum, k->steps[0].vector));
        add_multiple(a->size, fw_c(1, 0), k->steps[0].vector, x);
    }
    return FURROW_OK;
}

/* One cycle from the residual in the first basis vector. `exhausted` tells that it ended of its own
 * accord, not for want of steps. */
static fw_status run_cycle(krylov *k, fw_complex *x, bool *exhausted)
{
    fw_context *context = k->pool.context;
    double estimate = k->report->residual;
    k->steps[0].load = fw_c(estimate * k->b_norm, 0);
    divide(k->a->size, k->steps[0].load.re, k->steps[0].vector);
    size_t j = 0;
    for (*exhausted = false; j < k->restart && k->report->iterations < k->most && !*exhausted;) {
        const double done = estimate < 1 ? fw_log(estimate) / fw_log(k->tolerance) : 0;
        FW_TRY(fw_progress(context, "iterating", done));
        if (reserve_step(k, j + 1) != FURROW_OK) {
            if (j < SHORTEST_CYCLE || context->in_parallel || !context->over_limit)
                return FURROW_NO_MEMORY;
            k->restart = j;
            break;
        }
        FW_TRY(extend_basis(k, j));
        k->report->iterations++;
        *exhausted = !triangulate(k, j);
        if (!*exhausted) {
            estimate = norm(1, &k->steps[++j].load) / k->b_norm;
            *exhausted = estimate <= k->tolerance;
        }
    }
    return correct(k, j, x);
}

static fw_status give_up(const krylov *k, const char *reason)
{
    return fw_fail(k->pool.context, FURROW_NOT_CONVERGED,
                   "GMRES %s: the residual is %.2g after %zu steps, and %.2g was asked for", reason,
                   k->report->residual, k->report->iterations, k->tolerance);
}

/* The residual was `before` so many steps ago. */
static bool is_too_slow(const krylov *k, double before, size_t steps)
{
    const double share = k->report->residual / before;
    const double left = (double)(k->most - k->report->iterations) / (double)steps;
    return share > STALL_SHARE ||
           (k->impatient && k->report->residual * fw_pow(share, left) > k->tolerance);
}

static fw_status iterate(krylov *k, const fw_complex *b, fw_complex *x)
{
    furrow_iteration *report = k->report;
    FW_NEW(&k->pool, k->steps, k->restart + 1);
    if (k->a->precondition)
        FW_NEW_RAW(&k->pool, k->work, k->a->size);
    FW_TRY(reserve_step(k, 0));
    FW_TRY(measure_residual(k, b, x));
    double marked = report->residual;
    size_t marked_at = 0;
    for (bool stalled = false; !(report->residual <= k->tolerance);) {
        if (!(report->residual < HUGE_VAL))
            return give_up(k, "met a number that is not finite");
        if (stalled)
            return give_up(k, "stalled");
        if (report->iterations >= k->most)
            return give_up(k, "ran out of steps");
        const double before = report->residual;
        bool exhausted = false;
        FW_TRY(run_cycle(k, x, &exhausted));
        FW_TRY(measure_residual(k, b, x));
        stalled = exhausted && report->residual > STALL_SHARE * before;
        if (report->iterations >= marked_at + STALL_STEPS) {
            stalled = stalled || is_too_slow(k, marked, report->iterations - marked_at);
            marked = report->residual;
            marked_at = report->iterations;
        }
    }
    return FURROW_OK;
}

furrow_iteration fw_gmres_settings(const furrow_iteration *asked)
{
    return (furrow_iteration){
        .tolerance = asked->tolerance > 0 ? asked->tolerance : DEFAULT_TOLERANCE,
        .restart = asked->restart ? asked->restart : DEFAULT_RESTART,
        .max_iterations = asked->max_iterations ? asked->max_iterations : DEFAULT_ITERATIONS};
}

static fw_status run(fw_context *context, const fw_operator *a, bool impatient, const fw_complex *b,
                     fw_complex *x, furrow_iteration *iteration)
{
    krylov k = {.pool = {context, NULL}, .a = a, .report = iteration, .impatient = impatient};
    const furrow_iteration settings = fw_gmres_settings(iteration);
    k.tolerance = settings.tolerance;
    k.most = settings.max_iterations;
    k.restart = fw_smaller(settings.restart, fw_smaller(k.most, a->size));
    k.b_norm = norm(a->size, b);
    iteration->iterations = 0;
    iteration->residual = k.b_norm == 0 ? 0 : NAN;
    if (k.b_norm == 0) {
        for (size_t i = 0; i < a->size; i++)
            x[i] = fw_c(0, 0);
        return FURROW_OK;
    }
    return fw_pool_end(&k.pool, iterate(&k, b, x));
}

fw_status fw_gmres(fw_context *context, const fw_operator *a, const fw_complex *b, fw_complex *x,
                   furrow_iteration *iteration)
{
    return run(context, a, false, b, x, iteration);
}

fw_status fw_gmres_impatient(fw_context *context, const fw_operator *a, const fw_complex *b,
                             fw_complex *x, furrow_iteration *iteration)
{
    return run(context, a, true, b, x, iteration);
}
