/* For the tests of dense.h: a check runs on every kernel of this machine, with its workspace full
 * of NaN, and all must give the same bits. */
#ifndef KERNELS_H
#define KERNELS_H

#include "check.h"
#include "linalg/dense/product.h"

#include <stdlib.h>

typedef struct trial {
    fw_dense work;
    uint64_t seed, digest;
} trial;

static inline void on_every_kernel(void (*check)(trial *))
{
    static const char *const names[] = {"portable", "avx2", "avx512", "neon"};
    double *panels = malloc(FW_WORKSPACE_SIZE * sizeof *panels);
    uint64_t portable_digest = 0;
    REQUIRE(panels);
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        trial t = {{fw_kernel_find(names[k]), panels}, 1, 0};
        if (!t.work.kernel)
            continue;
        for (size_t i = 0; i < FW_WORKSPACE_SIZE; i++)
            panels[i] = NAN;
        check(&t);
        if (k == 0)
            portable_digest = t.digest;
        if (!CHECK(t.digest == portable_digest))
            printf("    in the kernel %s\n", names[k]);
    }
    free(panels);
}

/* Count the bits of these numbers among the trial's results. */
static inline void record(trial *t, size_t count, const void *doubles)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, (const double *)doubles + i, sizeof bits);
        t->digest = (t->digest ^ (t->digest >> 29) ^ bits) * 0x9e3779b97f4a7c15U;
    }
}

/* Exactly `count` doubles in [-1, 1), so that a sanitizer sees any access past them. */
static inline void *random_doubles(trial *t, size_t count)
{
    double *values = malloc(count > 0 ? count * sizeof *values : 1);
    if (!values)
        abort();
    for (size_t i = 0; i < count; i++)
        values[i] = draw(&t->seed, -1, 1);
    return values;
}

static inline void *copy_doubles(trial *t, size_t count, const void *from)
{
    return memcpy(random_doubles(t, count), from, count * sizeof(double));
}

/* The larger of two errors, and NaN if either is. */
static inline double worse(double a, double b)
{
    return a > b || isnan(a) ? a : b;
}

/* Entry (i, j) of op(A). */
static inline fw_complex op_entry(fw_op op, const fw_complex *a, size_t lda, size_t i, size_t j)
{
    if (op == FW_PLAIN)
        return a[i + j * lda];
    return op == FW_ADJOINT ? fw_conj(a[j + i * lda]) : a[j + i * lda];
}

#endif
