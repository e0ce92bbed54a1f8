/* The Dirichlet-to-Neumann map on a level edge, as a Fourier series. */
#ifndef FW_DTN_H
#define FW_DTN_H

#include "linalg/dense/dense.h"

/* The element functions on a level edge of equal parts. From the left: a vertex, the degree - 1
 * functions of the part after it, and so on to the last vertex; parts * degree + 1 in all. */
typedef struct fw_trace {
    double left, width;
    size_t parts, degree;
} fw_trace;

/* exp(i (first + n step)) for n = 0 to count - 1, one after the other. */
typedef struct fw_phases {
    double first, step;
    fw_complex last, turn;
    size_t index;
} fw_phases;

fw_phases fw_phases_from(double first, double step, size_t count);
fw_complex fw_next_phase(fw_phases *phases);

/* row[m stride] = the integral of function m times exp(-i xi x), in closed form. */
void fw_dtn_row(const fw_trace *trace, double xi, fw_complex *row, size_t stride);

/* A -= sum over n of symbol[n] conj(F_n)^T F_n, for the rows F_n of a `modes` by `size` matrix. The
 * DtN map has symbol i beta / period. `scaled` is workspace as large as F. */
void fw_dtn_subtract(const fw_dense *dense, size_t modes, size_t size, const fw_complex *rows,
                     const fw_complex *symbol, fw_complex *scaled, fw_complex *a, size_t lda);

/* sqrt(k^2 - xi^2), with a positive real or imaginary part, from its factors k - xi and k + xi. */
fw_complex fw_beta(double k_minus_xi, double k_plus_xi);

#endif
