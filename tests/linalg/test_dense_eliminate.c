/* The partial L D L^T and its solves, against plain loops. */
#include "kernels.h"
#include "linalg/dense/entry.h"

enum {
    MOST = 170
};

typedef struct factors {
    size_t parts, n, e, ld;
    double *l;
} factors;

static fw_complex symmetric(factors f, const double *a, size_t i, size_t j)
{
    return fw_entry(f.parts, a + f.parts * (i > j ? i + j * f.ld : j + i * f.ld));
}

static double magnitude(fw_complex a)
{
    return worse(fabs(a.re), fabs(a.im));
}

/* Entry (i, p) of the unit lower triangle that is the identity past column e. */
static fw_complex unit_lower(factors f, size_t i, size_t p)
{
    return i > p && p < f.e ? symmetric(f, f.l, i, p) : fw_c(i == p, 0);
}

static void check_factors(factors f, const double *a, const size_t *labels)
{
    double error = 0;
    for (size_t j = 0; j < f.n; j++) {
        for (size_t i = j; i < f.n; i++) {
            fw_complex sum = j >= f.e ? symmetric(f, f.l, i, j) : fw_c(0, 0);
            double size = 1 + magnitude(sum);
            for (size_t p = 0; p < f.e && p <= j; p++) {
                const fw_complex term = fw_cmul(
                    fw_cmul(unit_lower(f, i, p), symmetric(f, f.l, p, p)), unit_lower(f, j, p));
                sum = fw_cadd(sum, term);
                size += magnitude(term);
            }
            error =
                worse(error, magnitude(fw_csub(sum, symmetric(f, a, labels[i], labels[j]))) / size);
        }
    }
    CHECK_AT_MOST(error, 2e-15);
}

/* The eliminated columns meet the threshold, and no other candidate does. */
static void check_pivots(factors f, size_t candidates, double threshold)
{
    for (size_t j = 0; j < candidates; j++) {
        const fw_complex pivot = j < f.e ? fw_c(1, 0) : symmetric(f, f.l, j, j);
        if (magnitude(pivot) == 0)
            continue;
        double most = 0;
        for (size_t i = j < f.e ? j + 1 : f.e; i < f.n; i++)
            most = worse(most, magnitude(fw_cdiv(symmetric(f, f.l, i, j), pivot)));
        if (j < f.e)
            CHECK_AT_MOST(most * threshold, 1 + 1e-15);
        else
            CHECK(most * threshold > 1);
    }
}

static void check_solves(trial *t, factors f, size_t vectors)
{
    const size_t count = f.parts * vectors;
    double *b = random_doubles(t, f.n * count), error = 0;
    double *y = copy_doubles(t, f.n * count, b), *x = copy_doubles(t, f.n * count, b);
    fw_eliminate_forward(&t->work, f.parts, f.n, f.e, f.l, f.ld, count, y);
    fw_eliminate_backward(&t->work, f.parts, f.n, f.e, f.l, f.ld, count, x);
    for (size_t at = 0; at < f.n * count; at += f.parts) {
        const size_t i = at / count, r = at % count;
        fw_complex forward = fw_entry(f.parts, b + at), backward = forward;
        double forward_size = 1, backward_size = 1;
        for (size_t p = 0; p < f.n; p++) {
            const fw_complex pivot = p < f.e ? symmetric(f, f.l, p, p) : fw_c(1, 0);
            const fw_complex down =
                fw_cmul(fw_cmul(unit_lower(f, i, p), pivot), fw_entry(f.parts, y + p * count + r));
            const fw_complex up =
                fw_cmul(unit_lower(f, p, i), fw_entry(f.parts, x + p * count + r));
            forward = fw_csub(forward, down);
            backward = fw_csub(backward, up);
            forward_size += magnitude(down);
            backward_size += magnitude(up);
        }
        error = worse(error, magnitude(forward) / forward_size);
        error = worse(error, magnitude(backward) / backward_size);
    }
    CHECK_AT_MOST(error, 2e-15);
    record(t, f.n * count, y);
    record(t, f.n * count, x);
    free(b);
    free(x);
    free(y);
}

/* A random matrix with NaN above the diagonal, and zero in every `gap`th place on it. */
static double *new_matrix(trial *t, factors f, size_t gap)
{
    double *a = random_doubles(t, f.parts * f.ld * f.n);
    for (size_t j = 0; j < f.n; j++) {
        for (size_t i = 0; i < f.parts * j; i++)
            a[i + f.parts * j * f.ld] = NAN;
        if (gap > 0 && j % gap == 0)
            fw_entry_store(f.parts, a + f.parts * (j + j * f.ld), fw_c(0, 0));
    }
    return a;
}

/* The two steps give the same bits, with the columns completed five at a time from the last. */
static void check_two_steps(trial *t, factors f, const double *a, size_t candidates,
                            double threshold)
{
    size_t labels[MOST] = {0};
    double *l = copy_doubles(t, f.parts * f.ld * f.n, a);
    CHECK(fw_eliminate_panel(&t->work, f.parts, f.n, candidates, threshold, l, f.ld, labels) ==
          f.e);
    for (size_t to = f.n; to > candidates;) {
        const size_t from = to > candidates + 5 ? to - 5 : candidates;
        fw_eliminate_update(&t->work, f.parts, f.n, f.e, from, to, l, f.ld);
        to = from;
    }
    for (size_t j = 0; j < f.n; j++)
        for (size_t i = j; i < f.n; i++)
            CHECK(magnitude(fw_csub(symmetric(f, l, i, j), symmetric(f, f.l, i, j))) == 0);
    free(l);
}

static size_t check_elimination(trial *t, size_t parts, size_t n, size_t candidates,
                                double threshold, size_t gap)
{
    static const size_t counts[] = {0, 1, 2, 3, 4, 6, 8, 9, 37};
    size_t labels[MOST];
    factors f = {parts, n, 0, n + 2, NULL};
    double *a = new_matrix(t, f, gap);
    f.l = copy_doubles(t, parts * f.ld * n, a);
    for (size_t i = 0; i < n; i++)
        labels[i] = i;
    f.e = fw_eliminate(&t->work, parts, n, candidates, threshold, f.l, f.ld, labels);
    CHECK(f.e <= candidates);
    for (size_t j = 0; j < n; j++) {
        CHECK(j < candidates ? labels[j] < candidates : labels[j] == j);
        CHECK(f.l[parts * (n + j * f.ld)] == a[parts * (n + j * f.ld)]);
        record(t, parts * (n - j), f.l + parts * (j + j * f.ld));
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
    for (size_t parts = 1; parts <= 2; parts++) {
        for (size_t s = 0; s < sizeof sizes / sizeof *sizes; s++)
            CHECK(check_elimination(t, parts, sizes[s][0], sizes[s][1], 1e-6, 0) == sizes[s][1]);
        for (size_t n = 3; n < 42; n++)
            check_elimination(t, parts, n, n * 2 / 3, 1e-2, 0);
    }
}

static void delays(trial *t)
{
    for (size_t parts = 1; parts <= 2; parts++) {
        CHECK(check_elimination(t, parts, 1, 1, 0, 1) == 0);
        CHECK(check_elimination(t, parts, 9, 6, 1e-3, 1) == 0);
        CHECK(check_elimination(t, parts, 30, 20, 1e-3, 3) == 20);
        CHECK(check_elimination(t, parts, 120, 100, 1e-2, 7) > 90);
        const size_t some = check_elimination(t, parts, 100, 70, parts == 1 ? 0.6 : 0.8, 5);
        CHECK(some > 0 && some < 70);
    }
}

static void non_finite_pivots(trial *t)
{
    double a[9] = {NAN, 0, 0, 0, INFINITY, 0, 0, 0, 2};
    size_t labels[3] = {0, 1, 2};
    CHECK(fw_eliminate(&t->work, 1, 3, 3, 1e-3, a, 3, labels) == 1);
    CHECK(labels[0] == 2 && a[0] == 2);
    fw_complex b[9] = {[0] = {1, NAN}, [4] = {1, INFINITY}, [8] = {0, 2}};
    CHECK(fw_eliminate(&t->work, 2, 3, 3, 1e-3, &b->re, 3, labels) == 1);
    CHECK(b[0].re == 0 && b[0].im == 2);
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
