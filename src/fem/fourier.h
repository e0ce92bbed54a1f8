/* The matrix F of the integrals over a period, from -1/2 to 1/2, of a trace basis times
 * exp(-i xi_n x), with xi_n = first_xi + 2 pi n. The functions are continued with the Floquet
 * phase. Every piece has the first one's integrals times a phase, so F is stored as those two
 * factors. */
#ifndef FW_FOURIER_H
#define FW_FOURIER_H

#include "fem/trace_basis.h"

typedef struct fw_fourier {
    const fw_trace_basis *basis;
    size_t modes;
} fw_fourier;

/* The entries of a stored F, and of `work` in the functions below. */
size_t fw_fourier_entries(fw_fourier shape);
size_t fw_fourier_workspace(fw_fourier shape);

void fw_fourier_fill(fw_fourier shape, const fw_dense *dense, double first_xi, fw_complex *work,
                     fw_complex *f);

fw_complex fw_fourier_entry(fw_fourier shape, const fw_complex *f, size_t mode, size_t unknown);

/* modes = F x, or with `conjugate` conj(F) x. */
void fw_fourier_apply(fw_fourier shape, const fw_kernel *kernel, const fw_complex *f,
                      bool conjugate, const fw_complex *x, fw_complex *modes);

/* x += op(F) modes, for the transpose or the adjoint. */
void fw_fourier_add_transposed(fw_fourier shape, const fw_kernel *kernel, const fw_complex *f,
                               fw_op op, const fw_complex *modes, fw_complex *x);

/* A -= F^H diag(symbol) F. `phase` is exp(i first_xi). */
void fw_fourier_subtract(fw_fourier shape, const fw_dense *dense, const fw_complex *f,
                         const fw_complex *symbol, fw_complex phase, fw_complex *work,
                         fw_complex *a, size_t lda);

/* The integrals from 0 to 1 of the basis, and then of the function of its right end, times
 * cos(pi n x): a whole matrix with a row for each mode. */
void fw_fourier_cosines(fw_fourier shape, const fw_dense *dense, fw_complex *work,
                        fw_complex *rows);

#endif
