/* The partial L D L^T and its solves, against plain loops. */
#include "kernels.h"

enum {
    MOST = 170
};

typedef struct factors {
    size_t n, e, ld;
    double *l;
} factors;

static double symmetric(const double *a, size_t ld, size_t i, size_t j)
{
    return i > j ? a[i + j * ld] : a[j + i * ld];
}

/* Entry (i, p) of the unit lower triangle that is the identity past column e. */
static double unit_lower(factors f, size_t i, size_t p)
{
    if (i == p)
        return 1;
    return i > p && p < f.e ? f.l[i + p * f.ld] : 0;
}

static void check_factors(factors f, const double *a, const size_t *labels)
{
    double error = 0;
    for (size_t j = 0; j < f.n; j++) {
        for (size_t i = j; i < f.n; i++) {
            double sum = j >= f.e ? f.l[i + j * f.ld] : 0, size = 1 + fabs(sum);
            for (size_t p = 0; p < f.e && p <= j; p++) {
                const double term = unit_lower(f, i, p) * f.l[p + p * f.ld] * unit_lower(f, j, p);
                sum += term;
                size += fabs(term);
            }
            error = worse(error, fabs(sum - symmetric(a, f.ld, labels[i], labels[j])) / size);
        }
    }
    CHECK_AT_MOST(error, 2e-15);
}

/* The eliminated columns meet the threshold, and no other candidate does. */
static void check_pivots(factors f, size_t candidates, double threshold)
{
    for (size_t j = 0; j < candidates; j++) {
        double most = 0;
        for (size_t i = j < f.e ? j + 1 : f.e; i < f.n; i++)
            most = worse(most, fabs(symmetric(f.l, f.ld, i, j)));
        if (j < f.e)
            CHECK_AT_MOST(most * threshold, 1 + 1e-15);
        else
            CHECK(fabs(f.l[j + j * f.ld]) < threshold * most || most == 0);
    }
}

static void check_solves(trial *t, factors f, size_t count)
{
    double *b = random_doubles(t, f.n * count), error = 0;
    double *y = copy_doubles(t, f.n * count, b), *x = copy_doubles(t, f.n * count, b);
    fw_eliminate_forward(&t->work, f.n, f.e, f.l, f.ld, count, y);
    fw_eliminate_backward(&t->work, f.n, f.e, f.l, f.ld, count, x);
    for (size_t at = 0; at < f.n * count; at++) {
        const size_t i = at / count, r = at % count;
        double forward = 0, backward = 0, forward_size = 1, backward_size = 1;
        for (size_t p = 0; p < f.n; p++) {
            const double pivot = p < f.e ? f.l[p + p * f.ld] : 1;
            const double down = unit_lower(f, i, p) * pivot * y[p * count + r];
            const double up = unit_lower(f, p, i) * x[p * count + r];
            forward += down;
            backward += up;
            forward_size += fabs(down);
            backward_size += fabs(up);
        }
        error = worse(error, fabs(forward - b[at]) / forward_size);
        error = worse(error, fabs(backward - b[at]) / backward_size);
    }
    CHECK_AT_MOST(error, 2e-15);
    record(t, f.n * count, y);
    record(t, f.n * count, x);
    free(b);
    free(x);
    free(y);
}

/* A random matrix with NaN above the diagonal, and zero in every `gap`th place on it. */
static double *new_matrix(trial *t, size_t n, size_t ld, size_t gap)
{
    double *a = random_doubles(t, ld * n);
    for (size_t j = 0; j < n; j++) {
        for (size_t i = 0; i < j; i++)
            a[i + j * ld] = NAN;
        if (gap > 0 && j % gap == 0)
            a[j + j * ld] = 0;
    }
    return a;
}

/* The two steps give the same bits, with the columns completed five at a time from the last. */
static void check_two_steps(trial *t, factors f, const double *a, size_t candidates,
                            double threshold)
{
    size_t labels[MOST] = {0};
    double *l = copy_doubles(t, f.ld * f.n, a);
    CHECK(fw_eliminate_panel(&t->work, f.n, candidates, threshold, l, f.ld, labels) == f.e);
    for (size_t to = f.n; to > candidates;) {
        const size_t from = to > candidates + 5 ? to - 5 : candidates;
        fw_eliminate_update(&t->work, f.n, f.e, from, to, l, f.ld);
        to = from;
    }
    for (size_t j = 0; j < f.n; j++)
        for (size_t i = j; i < f.n; i++)
            CHECK(l[i + j * f.ld] == f.l[i + j * f.ld]);
    free(l);
}

static size_t check_elimination(trial *t, size_t n, size_t candidates, double threshold, size_t gap)
{
    static const size_t counts[] = {0, 1, 2, 3, 4, 6, 8, 9, 37};
    size_t labels[MOST];
    factors f = {n, 0, n + 2, NULL};
    double *a = new_matrix(t, n, f.ld, gap);
    f.l = copy_doubles(t, f.ld * n, a);
    for (size_t i = 0; i < n; i++)
        labels[i] = i;
    f.e = fw_eliminate(&t->work, n, candidates, threshold, f.l, f.ld, labels);
    CHECK(f.e <= candidates);
    for (size_t j = 0; j < n; j++) {
        CHECK(j < candidates ? labels[j] < candidates : labels[j] == j);
        CHECK(f.l[n + j * f.ld] == a[n + j * f.ld]);
        record(t, n - j, f.l + j + j * f.ld);
    }
    check_factors(f, a, labels);
    check_pivots(f, candidates, threshold);
    check_two_steps(t, f, a, candidates, threshold);
    for (size_t c = 0; c < sizeof counts / sizeof *counts; c++)
        check_solves(t, f, counts[c]);
    free(a);
    free(f.l);
    return f.e;
}

static void eliminations(trial *t)
{
    static const size_t sizes[][2] = {{0, 0},   {5, 0},   {1, 1},   {2, 1},    {7, 7},     {28, 10},
                                      {45, 21}, {66, 36}, {67, 67}, {120, 78}, {MOST, 141}};
    for (size_t s = 0; s < sizeof sizes / sizeof *sizes; s++)
        CHECK(check_elimination(t, sizes[s][0], sizes[s][1], 1e-6, 0) == sizes[s][1]);
    for (size_t n = 3; n < 42; n++)
        check_elimination(t, n, n * 2 / 3, 1e-2, 0);
}

static void delays(trial *t)
{
    CHECK(check_elimination(t, 1, 1, 0, 1) == 0);
    CHECK(check_elimination(t, 9, 6, 1e-3, 1) == 0);
    CHECK(check_elimination(t, 30, 20, 1e-3, 3) == 20);
    CHECK(check_elimination(t, 120, 100, 1e-2, 7) > 90);
    const size_t some = check_elimination(t, 100, 70, 0.6, 5);
    CHECK(some > 0 && some < 70);
}

static void non_finite_pivots(trial *t)
{
    double a[9] = {NAN, 0, 0, 0, INFINITY, 0, 0, 0, 2};
    size_t labels[3] = {0, 1, 2};
    CHECK(fw_eliminate(&t->work, 3, 3, 1e-3, a, 3, labels) == 1);
    CHECK(labels[0] == 2 && a[0] == 2);
}

static void test_eliminations(void)
{
    on_every_kernel(eliminations);
}

static void test_small_pivots_are_delayed(void)
{
    on_every_kernel(delays);
}

static void test_non_finite_pivots_are_left(void)
{
    on_every_kernel(non_finite_pivots);
}

int main(void)
{
    RUN(test_eliminations);
    RUN(test_small_pivots_are_delayed);
    RUN(test_non_finite_pivots_are_left);
    return finish();
}
