/* Small real matrices that are symmetric and positive semidefinite, stored whole, row by row. */
#ifndef FW_CHOLESKY_H
#define FW_CHOLESKY_H

#include <stddef.h>

/* Replace the lower triangle of A by L, where L L' = A with its diagonal raised by 1e-12 of itself.
 * A singular A is no fault: its inverse is then huge, or in a row of zeros infinite. */
void fw_cholesky(size_t n, double *matrix);

/* Replace b by the x of A x = b, which is 0 in a row of zeros. */
void fw_cholesky_solve(size_t n, const double *factor, double *b);

void fw_cholesky_invert(size_t n, const double *factor, double *inverse);

/* Without the rows of zeros. */
double fw_cholesky_log_determinant(size_t n, const double *factor);

double fw_dot(size_t n, const double *a, const double *b);

#endif
