#include "fem/fourier.h"

#include "base/elementary.h"

#include <string.h>

#define CHUNK 64 /* modes that are worked on at once */

size_t fw_fourier_entries(fw_fourier shape)
{
    return shape.modes * (shape.basis->own + shape.basis->pieces);
}

size_t fw_fourier_workspace(fw_fourier shape)
{
    const size_t own = shape.basis->own;
    const size_t fine = fw_smaller(shape.modes, CHUNK) * fw_piece_functions(shape.basis);
    return shape.modes * (own + 1) + fw_larger(fine, own * own);
}

/* The integrals of the piece that starts at `left`, with its right end, for xi = first + n step.
 * They come first in `work`, `modes` by own + 1. */
static void integrate_piece(fw_fourier shape, const fw_dense *dense, double left, double first,
                            double step, fw_complex *work)
{
    const fw_trace_basis *basis = shape.basis;
    const fw_trace piece = {left, 1 / (double)basis->pieces, basis->parts, basis->degree};
    const size_t functions = fw_piece_functions(basis);
    fw_complex *fine = work + shape.modes * (basis->own + 1);
    for (size_t from = 0; from < shape.modes; from += CHUNK) {
        const size_t count = fw_smaller(CHUNK, shape.modes - from);
        for (size_t i = 0; i < count; i++)
            fw_dtn_row(&piece, first + step * (double)(from + i),
                       basis->vectors ? fine + i : work + from + i,
                       basis->vectors ? count : shape.modes);
        if (basis->vectors)
            fw_gemm(dense, FW_SET, FW_PLAIN, FW_PLAIN, 2 * count, basis->own + 1, functions,
                    &fine->re, 2 * count, basis->vectors, functions, &work[from].re,
                    2 * shape.modes);
    }
}

void fw_fourier_fill(fw_fourier shape, const fw_dense *dense, double first_xi, fw_complex *work,
                     fw_complex *f)
{
    const size_t modes = shape.modes, own = shape.basis->own, pieces = shape.basis->pieces;
    integrate_piece(shape, dense, -0.5, first_xi, 2 * FW_PI, work);
    memcpy(f, work, modes * own * sizeof *f);
    fw_complex *shifts = f + modes * own;
    /* The shift by a piece has a period of `pieces` modes. */
    for (size_t n = 0; n < fw_smaller(modes, pieces); n++) {
        const double xi = first_xi + 2 * FW_PI * (double)n;
        fw_phases phases = fw_phases_from(0, -xi / (double)pieces, 2);
        for (size_t piece = 0; piece < pieces; piece++) {
            const fw_complex shift = fw_next_phase(&phases);
            for (size_t same = n; same < modes; same += pieces)
                shifts[same + modes * piece] = shift;
        }
        /* The function of a left end goes on in the piece before. */
        for (size_t same = n; same < modes; same += pieces)
            f[same] = fw_cmadd(f[same], fw_conj(phases.turn), work[same + modes * own]);
    }
}

fw_complex fw_fourier_entry(fw_fourier shape, const fw_complex *f, size_t mode, size_t unknown)
{
    const size_t own = shape.basis->own;
    return fw_cmul(f[mode + shape.modes * (unknown % own)],
                   f[mode + shape.modes * (own + unknown / own)]);
}

void fw_fourier_apply(fw_fourier shape, const fw_kernel *kernel, const fw_complex *f,
                      bool conjugate, const fw_complex *x, fw_complex *modes)
{
    const size_t own = shape.basis->own;
    fw_complex sums[CHUNK];
    memset(modes, 0, shape.modes * sizeof *modes);
    for (size_t from = 0; from < shape.modes; from += CHUNK) {
        const size_t count = fw_smaller(CHUNK, shape.modes - from);
        for (size_t piece = 0; piece < shape.basis->pieces; piece++) {
            const fw_complex *shifts = f + shape.modes * (own + piece) + from;
            fw_cgemv(kernel, FW_SET, conjugate ? FW_CONJUGATE : FW_PLAIN, count, own, f + from,
                     shape.modes, x + piece * own, sums);
            for (size_t n = 0; n < count; n++)
                modes[from + n] =
                    fw_cmadd(modes[from + n], conjugate ? fw_conj(shifts[n]) : shifts[n], sums[n]);
        }
    }
}

void fw_fourier_add_transposed(fw_fourier shape, const fw_kernel *kernel, const fw_complex *f,
                               fw_op op, const fw_complex *modes, fw_complex *x)
{
    const size_t own = shape.basis->own;
    fw_complex shifted[CHUNK];
    for (size_t from = 0; from < shape.modes; from += CHUNK) {
        const size_t count = fw_smaller(CHUNK, shape.modes - from);
        for (size_t piece = 0; piece < shape.basis->pieces; piece++) {
            const fw_complex *shifts = f + shape.modes * (own + piece) + from;
            for (size_t n = 0; n < count; n++)
                shifted[n] =
                    fw_cmul(op == FW_ADJOINT ? fw_conj(shifts[n]) : shifts[n], modes[from + n]);
            fw_cgemv(kernel, FW_ADD, op, count, own, f + from, shape.modes, shifted,
                     x + piece * own);
        }
    }
}

static void subtract_block(size_t size, const fw_complex *block, fw_complex *a, size_t lda)
{
    for (size_t j = 0; j < size; j++)
        for (size_t i = 0; i < size; i++)
            a[i + j * lda] = fw_csub(a[i + j * lda], block[i + j * size]);
}

/* The block between two pieces depends on their distance alone, but for the phase where that wraps
 * around the period. */
void fw_fourier_subtract(fw_fourier shape, const fw_dense *dense, const fw_complex *f,
                         const fw_complex *symbol, fw_complex phase, fw_complex *work,
                         fw_complex *a, size_t lda)
{
    const size_t modes = shape.modes, own = shape.basis->own, pieces = shape.basis->pieces;
    fw_complex *factors = work, *scaled = factors + modes, *block = scaled + modes * own;
    for (size_t distance = 0; distance < pieces; distance++) {
        for (size_t n = 0; n < modes; n++)
            factors[n] = fw_cmul(symbol[n], f[n + modes * (own + distance)]);
        for (size_t j = 0; j < own; j++)
            for (size_t n = 0; n < modes; n++)
                scaled[n + modes * j] = fw_cmul(factors[n], f[n + modes * j]);
        fw_cgemm(dense, FW_SET, FW_ADJOINT, FW_PLAIN, own, own, modes, f, modes, scaled, modes,
                 block, own);
        for (size_t row = 0; row < pieces; row++) {
            for (size_t i = 0; row + distance == pieces && i < own * own; i++)
                block[i] = fw_cmul(phase, block[i]);
            subtract_block(own, block, a + own * (row + lda * ((row + distance) % pieces)), lda);
        }
    }
}

void fw_fourier_cosines(fw_fourier shape, const fw_dense *dense, fw_complex *work, fw_complex *rows)
{
    const size_t modes = shape.modes, own = shape.basis->own, pieces = shape.basis->pieces;
    integrate_piece(shape, dense, 0, 0, FW_PI, work);
    memset(rows, 0, modes * (pieces * own + 1) * sizeof *rows);
    for (size_t n = 0; n < modes; n++) {
        fw_phases phases = fw_phases_from(0, -FW_PI * (double)n / (double)pieces, pieces);
        for (size_t piece = 0; piece < pieces; piece++) {
            const fw_complex shift = fw_next_phase(&phases);
            for (size_t j = 0; j <= own; j++)
                rows[n + modes * (piece * own + j)].re += fw_cmul(shift, work[n + modes * j]).re;
        }
    }
}
