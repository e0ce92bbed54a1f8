/* The few loops that each instruction set provides; all of dense.h is built on them. They count in
 * doubles, so a complex column has twice its length. kernel_portable.c spells out the order of
 * every sum, and the others keep to it. */
#ifndef FW_KERNEL_H
#define FW_KERNEL_H

#include "linalg/dense/dense.h"

#if defined(__GNUC__) && !defined(__TINYC__) && defined(__x86_64__)
#define FW_X86_KERNELS
#endif
#if defined(__GNUC__) && !defined(__TINYC__) && defined(__aarch64__) && defined(__ARM_NEON) &&     \
    !defined(__AARCH64EB__)
#define FW_NEON_KERNEL
#endif

enum {
    FW_TILE_ROWS = 32,   /* the most that any kernel's register tile has */
    FW_TILE_COLUMNS = 6, /* of every register tile */
    FW_DOT_LANES = 8,    /* partial sums of a dot product */
    FW_LEAF = 6          /* columns that factorisations handle without products */
};

/* The real product S = A B, each entry summed from zero in ascending order, and what to do with it.
 * Real: C gets signs[0] S. Complex: the columns of B come in pairs, the real and imaginary parts of
 * one, so that a pair of columns P, Q of S makes one column of C, which gets
 * (signs[0] P.re + signs[2] Q.im, signs[1] P.im + signs[3] Q.re). */
typedef struct fw_multiplication {
    size_t m, n, k;
    const double *a; /* A(i, p) = a[i + p * lda] */
    size_t lda;
    const double *b; /* B(p, j) = b[p * b_row + j / 2 * b_pair + j % 2 * b_odd] */
    size_t b_row, b_pair, b_odd;
    double *c;
    size_t ldc;
    const double *signs;
    bool is_complex;
    bool adds; /* to C, which otherwise is not read */
} fw_multiplication;

/* Substitution along each row of n <= FW_LEAF columns: y[j] = x[j] - l[j][0] y[0] - ... -
 * l[j][j - 1] y[j - 1], and the result is scales[j] y[j]. A real one reads only the real parts of
 * l and scales. */
typedef struct fw_substitution {
    size_t m, n;
    bool is_complex;
    fw_complex l[FW_LEAF][FW_LEAF], scales[FW_LEAF];
    double *x;
    ptrdiff_t ldx;
} fw_substitution;

struct fw_kernel {
    const char *name;
    bool (*runs_here)(void);
    size_t tile_rows;

    void (*multiply)(const fw_multiplication *job);

    /* Replace x by the results, or only find the largest magnitude of their parts. */
    void (*substitute)(const fw_substitution *job);
    double (*largest_result)(const fw_substitution *job);

    /* For n <= FW_LEAF complex columns of m doubles: add factors[j] times the column `pivot` to
     * each other column j, and then multiply that column by its own factor. */
    void (*rank_one)(size_t m, size_t n, size_t pivot, const fw_complex *factors, double *a,
                     size_t lda);

    /* For n complex columns a of m doubles, sums[4 j...] = the sums of a.re x.re, a.im x.im,
     * a.re x.im and a.im x.re. */
    void (*dots)(size_t m, size_t n, const double *a, size_t lda, const double *x, double *sums);

    /* Column j of `to` = the real or complex number at factors[j * step] times column j of `from`,
     * which may be the same. */
    void (*scale)(size_t m, size_t n, bool is_complex, const double *factors, size_t step,
                  const double *from, size_t ld_from, double *to, size_t ld_to);

    /* `to`, of m doubles by n, = the transpose of the real or complex matrix `from`. */
    void (*transpose)(size_t m, size_t n, bool is_complex, const double *from, size_t ld_from,
                      double *to, size_t ld_to);

    /* The largest magnitude, passing over NaN; 0 if there is none. */
    double (*largest)(size_t count, const double *x);
};

/* A kernel from the file's functions of the same names. */
#define FW_KERNEL(name, tile_rows)                                                                 \
    {                                                                                              \
        name, runs_here, tile_rows, multiply, substitute, largest_result, rank_one, dots, scale,   \
            transpose, largest                                                                     \
    }

extern const fw_kernel fw_kernel_portable;
#ifdef FW_X86_KERNELS
extern const fw_kernel fw_kernel_avx2, fw_kernel_avx512;
#endif
#ifdef FW_NEON_KERNEL
extern const fw_kernel fw_kernel_neon;
#endif

#endif
