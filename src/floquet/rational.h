/* Interpolation on a panel by a polynomial over a denominator that a set of functions share. The
 * denominator takes up the poles of guided and leaky waves. */
#ifndef FW_RATIONAL_H
#define FW_RATIONAL_H

#include "floquet/quadrature.h"

#define FW_MOST_NODES 28 /* of a panel */
/* The terms that a series leaves out add up to so many times its last ones, as measured beside
 * poles and branch points. */
#define FW_REST_OF_SERIES 4
#define FW_TAIL 2 /* the last coefficients, by which the error of an interpolant is judged */

/* Chebyshev interpolation on [-1, 1]. */
typedef struct fw_interpolation {
    size_t count;
    double node[FW_MOST_NODES];
    double transform[FW_MOST_NODES * FW_MOST_NODES]; /* [node + count * coefficient] */
} fw_interpolation;

void fw_interpolation_fill(size_t count, fw_interpolation *basis);

/* values[j] = T_j(u) for j < count. */
void fw_chebyshev_at(size_t count, double u, double *values);

/* An interval of s, and the s at u in [-1, 1]. */
typedef struct fw_interval {
    double from, to;
} fw_interval;

static inline double fw_interval_at(fw_interval span, double u)
{
    return (span.from + span.to) / 2 + (span.to - span.from) / 2 * u;
}

static inline double fw_interval_local(fw_interval span, double s)
{
    return (2 * s - span.from - span.to) / (span.to - span.from);
}

/* How much an error of the numerator weighs in an integral over the panel, d alpha / pi. */
double fw_rational_weight(const fw_interpolation *basis, const fw_sector *sector,
                          const fw_denominator *q, fw_interval span);

/* That integral of the quotient's magnitude, from the numerator's at the nodes. It can be far less
 * than the weight times a typical numerator, which is small just where the weight is large. */
double fw_rational_mean(const fw_interpolation *basis, const fw_sector *sector,
                        const fw_denominator *q, fw_interval span, const double *sizes);

#define FW_SERIES 8 /* the functions that are fitted */

typedef struct fw_sketch {
    fw_complex value[FW_SERIES][FW_MOST_NODES];
    fw_complex trace[FW_MOST_NODES];
    fw_complex system[FW_MOST_POLES + 1][FW_SERIES * (FW_MOST_POLES + FW_TAIL + 1)]; /* workspace */
} fw_sketch;

/* Find the fewest poles with which the weighted error, relative to `scale`, is within
 * fw_rational_bound, or else the best, and return that error. */
double fw_rational_fit(const fw_interpolation *basis, const fw_sector *sector, fw_interval span,
                       fw_sketch *sketch, double scale, double accuracy, fw_denominator *q);

/* Whether a pole lies on the panel's part of the axis or very near it, other than at the branch
 * point. */
bool fw_has_sharp_pole(const fw_denominator *q, fw_interval span);

/* Such a pole must be placed more finely: it may stand for several, and the narrower panels that
 * share q magnify its error. */
double fw_rational_bound(const fw_denominator *q, fw_interval span, double accuracy);

#endif
