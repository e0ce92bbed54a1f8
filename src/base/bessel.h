/* Bessel functions of a real argument. */
#ifndef FW_BESSEL_H
#define FW_BESSEL_H

#include "base/complex.h"

/* The Hankel functions of the first kind, h[0] = H0(x) and h[1] = H1(x), for x > 0. */
void fw_hankel(double x, fw_complex h[2]);

/* The spherical Bessel functions j[n] = j_n(x) for n < count, for any x. */
void fw_spherical_bessel(double x, size_t count, double *j);

#endif
