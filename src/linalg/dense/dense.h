/* Dense products and factorisations. Matrices are stored by columns, each with its leading
 * dimension. Nothing here allocates, and only fw_clu_shared uses threads. Every kernel gives the
 * same bits.
 *
 * A routine that takes `parts` serves real entries (1) and complex ones (2, the real and imaginary
 * parts side by side). Its sizes and leading dimensions count entries. */
#ifndef FW_DENSE_H
#define FW_DENSE_H

#include "base/complex.h"
#include "base/pool.h"

typedef struct fw_kernel fw_kernel;

/* By name, or the fastest for NULL. NULL if this machine cannot run it. */
const fw_kernel *fw_kernel_find(const char *name);
const char *fw_kernel_name(const fw_kernel *kernel);

/* One thread's workspace for packed panels, of a fixed size whatever the matrices. */
typedef struct fw_dense {
    const fw_kernel *kernel;
    double *panels;
} fw_dense;

/* One workspace for each of fw_thread_count threads. */
fw_status fw_dense_new(fw_pool *pool, fw_dense **work);
double fw_dense_bytes(const fw_context *context);

typedef enum fw_op {
    FW_PLAIN,
    FW_TRANSPOSE,
    FW_ADJOINT,
    FW_CONJUGATE /* only in fw_cgemv */
} fw_op;

typedef enum fw_update {
    FW_SET,
    FW_ADD,
    FW_SUBTRACT
} fw_update;

/* C (m by n) =, += or -= op(A) op(B), with inner dimension k. */
void fw_gemm(const fw_dense *work, fw_update update, fw_op op_a, fw_op op_b, size_t m, size_t n,
             size_t k, const double *a, size_t lda, const double *b, size_t ldb, double *c,
             size_t ldc);
void fw_cgemm(const fw_dense *work, fw_update update, fw_op op_a, fw_op op_b, size_t m, size_t n,
              size_t k, const fw_complex *a, size_t lda, const fw_complex *b, size_t ldb,
              fw_complex *c, size_t ldc);
void fw_multiply(const fw_dense *work, size_t parts, fw_update update, fw_op op_a, fw_op op_b,
                 size_t m, size_t n, size_t k, const double *a, size_t lda, const double *b,
                 size_t ldb, double *c, size_t ldc);

/* y =, += or -= op(A) x, where A itself is m by n. */
void fw_cgemv(const fw_kernel *kernel, fw_update update, fw_op op, size_t m, size_t n,
              const fw_complex *a, size_t lda, const fw_complex *x, fw_complex *y);

/* LU with row pivoting, in place. False if a pivot is zero or not finite. */
bool fw_clu(const fw_dense *work, size_t n, fw_complex *a, size_t lda, size_t *pivots);

/* The same bits from the context's threads, which have a workspace each. Fails only
 * if cancelled. */
fw_status fw_clu_shared(fw_context *context, const fw_dense *work, size_t n, fw_complex *a,
                        size_t lda, size_t *pivots, bool *regular);

/* B = op(A)^-1 B for `count` columns, from fw_clu's result. */
void fw_clu_solve(const fw_dense *work, fw_op op, size_t n, const fw_complex *lu, size_t lda,
                  const size_t *pivots, size_t count, fw_complex *b, size_t ldb);

/* A = A^-1 in place, with row pivoting; `pivots` is workspace. False as for fw_clu. */
bool fw_cinvert(const fw_dense *work, size_t n, fw_complex *a, size_t lda, size_t *pivots);

/* Partial L D L^T of a symmetric (not Hermitian) matrix, of which only the lower triangle is read
 * or kept. Eliminates as many of the first `candidates` unknowns as it can with 1 by 1 pivots that
 * leave no real or imaginary part above 1 / `threshold` in L, and returns that number e. Candidates
 * are swapped among themselves, and `labels` along with them, so that the eliminated come first.
 * Then the first e columns hold D on the diagonal and L below, and the rest the Schur complement.
 * Entries just above the diagonal are overwritten with numbers of no meaning. */
size_t fw_eliminate(const fw_dense *work, size_t parts, size_t n, size_t candidates,
                    double threshold, double *a, size_t lda, size_t *labels);

/* fw_eliminate in two steps, with the same bits. The first leaves the columns from `candidates` on
 * as they were. The second completes those from `from` up to `to` and writes no others, so threads
 * may share them in any way. */
size_t fw_eliminate_panel(const fw_dense *work, size_t parts, size_t n, size_t candidates,
                          double threshold, double *a, size_t lda, size_t *labels);
void fw_eliminate_update(const fw_dense *work, size_t parts, size_t n, size_t e, size_t from,
                         size_t to, double *a, size_t lda);

/* The two halves of a solve with the e columns that fw_eliminate left. X holds `count` doubles
 * for each unknown, x[i * count + r]. A complex vector takes two, with either kind of factor; real
 * vectors need a real factor.
 * Forward: X1 = D^-1 L11^-1 X1, and X2 becomes the load on the Schur complement.
 * Backward: X1 = L11^-T (X1 - L21^T X2). */
void fw_eliminate_forward(const fw_dense *work, size_t parts, size_t n, size_t e, const double *l,
                          size_t ldl, size_t count, double *x);
void fw_eliminate_backward(const fw_dense *work, size_t parts, size_t n, size_t e, const double *l,
                           size_t ldl, size_t count, double *x);

#endif
