/* Legendre polynomials and Gauss rules on [-1, 1]. */
#ifndef FW_QUADRATURE_H
#define FW_QUADRATURE_H

#include <stddef.h>

/* p[n] = P_n(x) for n < count. */
void fw_legendre(double x, size_t count, double *p);

/* The Gauss-Legendre rule with `count` ascending nodes. */
void fw_gauss(size_t count, double *nodes, double *weights);

#endif
