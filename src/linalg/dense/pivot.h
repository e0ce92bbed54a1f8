/* Row pivoting in complex matrices, for the LU factorisation and the inverse. */
#ifndef FW_DENSE_PIVOT_H
#define FW_DENSE_PIVOT_H

#include "base/elementary.h"
#include "linalg/dense/kernel.h"

#include <float.h>

/* About half of n > FW_LEAF, in whole leaves. */
static inline size_t fw_first_half(size_t n)
{
    return (n / FW_LEAF + 1) / 2 * FW_LEAF;
}

static inline void fw_cswap(fw_complex *a, fw_complex *b)
{
    const fw_complex kept = *a;
    *a = *b;
    *b = kept;
}

/* Swap rows i and pivots[i] of `count` columns, for i from `first` up to `end`. */
static inline void fw_swap_rows(const size_t *pivots, size_t first, size_t end, size_t count,
                                fw_complex *a, size_t lda)
{
    for (size_t j = 0; j < count; j++)
        for (size_t i = first; i < end; i++)
            fw_cswap(a + i + j * lda, a + pivots[i] + j * lda);
}

/* The first of `count` entries with the largest real or imaginary part. */
static inline size_t fw_find_pivot(const fw_kernel *kernel, size_t count, const fw_complex *column)
{
    const double most = kernel->largest(2 * count, (const double *)column);
    for (size_t i = 0; i < count; i++)
        if (fabs(column[i].re) == most || fabs(column[i].im) == most)
            return i;
    return 0;
}

/* 1 / pivot. False if that or the pivot is not finite. */
static inline bool fw_invert_pivot(fw_complex pivot, fw_complex *inverse)
{
    const double norm = fw_cnorm(pivot);
    if (norm > 1e-290 && norm < 1e290) {
        *inverse = fw_c(pivot.re / norm, -pivot.im / norm);
        return true;
    }
    const double size = fw_max(fabs(pivot.re), fabs(pivot.im));
    const fw_complex unit = fw_c(pivot.re / size, pivot.im / size);
    *inverse = fw_c(unit.re / fw_cnorm(unit) / size, -unit.im / fw_cnorm(unit) / size);
    return fabs(inverse->re) <= DBL_MAX && fabs(inverse->im) <= DBL_MAX;
}

#endif
