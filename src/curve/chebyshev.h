/* Sums of Chebyshev polynomials. */
#ifndef FW_CHEBYSHEV_H
#define FW_CHEBYSHEV_H

#include <stddef.h>

/* The sum of c[n] T_n(t) over n < count, and its derivative by t unless `slope` is NULL. */
double fw_chebyshev(const double *c, size_t count, double t, double *slope);

#endif
