/* kernels LIBRARY [KERNEL]: time the dense routines of Furrow or of OpenBLAS on one core. Prints
 * the name of the kernel in use, then a line of Gflop/s and a description for each problem. */
#define _XOPEN_SOURCE 700

#include "clock.h"
#include "linalg/dense/product.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Declared here, so that only the library has to be installed. */
typedef void blas_product(const char *op_a, const char *op_b, const int *m, const int *n,
                          const int *k, const void *alpha, const void *a, const int *lda,
                          const void *b, const int *ldb, const void *beta, void *c, const int *ldc);
blas_product dgemm_, zgemm_;
void zgetrf_(const int *m, const int *n, void *a, const int *lda, int *pivots, int *info);
char *openblas_get_corename(void);
void openblas_set_num_threads(int count);

enum {
    LARGEST = 800,
    DOUBLES = 2 * LARGEST * LARGEST
};

typedef enum routine {
    REAL_PRODUCT,
    COMPLEX_PRODUCT,
    COMPLEX_LU
} routine;

/* op(A) is n by k, and B is k by n. */
typedef struct problem {
    routine which;
    fw_op op;
    int n, k;
} problem;

static const problem problems[] = {
    {REAL_PRODUCT, FW_PLAIN, 30, 30},      {REAL_PRODUCT, FW_PLAIN, 100, 100},
    {REAL_PRODUCT, FW_PLAIN, 200, 200},    {REAL_PRODUCT, FW_PLAIN, 800, 800},
    {REAL_PRODUCT, FW_TRANSPOSE, 55, 400}, {COMPLEX_PRODUCT, FW_PLAIN, 30, 30},
    {COMPLEX_PRODUCT, FW_PLAIN, 100, 100}, {COMPLEX_PRODUCT, FW_PLAIN, 200, 200},
    {COMPLEX_PRODUCT, FW_PLAIN, 800, 800}, {COMPLEX_PRODUCT, FW_ADJOINT, 100, 40},
    {COMPLEX_LU, FW_PLAIN, 30, 30},        {COMPLEX_LU, FW_PLAIN, 100, 100},
    {COMPLEX_LU, FW_PLAIN, 200, 200},      {COMPLEX_LU, FW_PLAIN, 800, 800},
};

static _Alignas(64) double a[DOUBLES], b[DOUBLES], c[DOUBLES], panels[FW_WORKSPACE_SIZE];
static fw_dense work = {NULL, panels};

static bool run_furrow(problem p)
{
    static size_t pivots[LARGEST];
    const size_t n = (size_t)p.n, k = (size_t)p.k, lda = p.op == FW_PLAIN ? n : k;
    if (p.which == COMPLEX_LU)
        return fw_clu(&work, n, memcpy(c, a, n * n * sizeof(fw_complex)), n, pivots);
    if (p.which == REAL_PRODUCT)
        fw_gemm(&work, FW_ADD, p.op, FW_PLAIN, n, n, k, a, lda, b, k, c, n);
    else
        fw_cgemm(&work, FW_ADD, p.op, FW_PLAIN, n, n, k, (fw_complex *)a, lda, (fw_complex *)b, k,
                 (fw_complex *)c, n);
    return true;
}

static bool run_openblas(problem p)
{
    static const char *const ops[] = {"N", "T", "C"};
    static const double one[2] = {1, 0};
    static int pivots[LARGEST];
    const size_t n = (size_t)p.n;
    int info = 0;
    if (p.which == COMPLEX_LU)
        zgetrf_(&p.n, &p.n, memcpy(c, a, n * n * sizeof(fw_complex)), &p.n, pivots, &info);
    else
        (p.which == REAL_PRODUCT ? dgemm_ : zgemm_)(ops[p.op], "N", &p.n, &p.n, &p.k, one, a,
                                                    p.op == FW_PLAIN ? &p.n : &p.k, b, &p.k, one, c,
                                                    &p.n);
    return info == 0;
}

/* The best rate among batches of about ten million operations, or NaN after a failure. */
static double gigaflops(bool (*run)(problem), problem p)
{
    static const double flops_per_term[] = {2, 8, 8.0 / 3};
    const double flops = flops_per_term[p.which] * p.n * p.n * p.k, first = now();
    const int repeats = 1 + (int)(1e7 / flops);
    double best = INFINITY;
    for (int batches = 0; batches < 5 || now() - first < 0.1; batches++) {
        const double start = now();
        for (int i = 0; i < repeats; i++)
            if (!run(p))
                return NAN;
        best = fmin(best, (now() - start) / repeats);
    }
    return flops / best / 1e9;
}

int main(int argc, char **argv)
{
    static const char *const names[] = {"real product", "complex product", "complex LU"};
    const bool ours = argc > 1 && strcmp(argv[1], "furrow") == 0;
    work.kernel = fw_kernel_find(argc > 2 ? argv[2] : NULL);
    if (argc < 2 || !work.kernel || (!ours && strcmp(argv[1], "openblas") != 0)) {
        fputs("usage: kernels furrow [KERNEL of this machine] | kernels openblas\n", stderr);
        return 2;
    }
    for (size_t i = 0; i < DOUBLES; i++) {
        a[i] = sin((double)i * (double)i);
        b[i] = cos((double)i * (double)i);
    }
    openblas_set_num_threads(1);
    puts(ours ? fw_kernel_name(work.kernel) : openblas_get_corename());
    for (size_t i = 0; i < sizeof problems / sizeof *problems; i++) {
        const problem p = problems[i];
        const double rate = gigaflops(ours ? run_furrow : run_openblas, p);
        if (isnan(rate))
            return 1;
        printf("%.2f %s, n = %d", rate, names[p.which], p.n);
        if (p.op != FW_PLAIN)
            printf(", k = %d, %s", p.k, p.op == FW_ADJOINT ? "adjoint" : "transposed");
        putchar('\n');
    }
    return 0;
}
