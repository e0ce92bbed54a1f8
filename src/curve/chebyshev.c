#include "curve/chebyshev.h"

#include "base/ieee.h"

/* Clenshaw's recurrence. */
double fw_chebyshev(const double *c, size_t count, double t, double *slope)
{
    double b1 = 0, b2 = 0, d1 = 0, d2 = 0;
    for (size_t n = count; n-- > 1;) {
        if (slope) {
            const double d0 = 2 * t * d1 + (2 * b1 - d2);
            d2 = d1;
            d1 = d0;
        }
        const double b0 = 2 * t * b1 + (c[n] - b2);
        b2 = b1;
        b1 = b0;
    }
    if (slope)
        *slope = t * d1 + (b1 - d2);
    return c[0] + (t * b1 - b2);
}
