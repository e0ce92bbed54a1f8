/* Integrals over the zone of functions with poles on or near the axis. A guided wave's pole is
 * passed on the side that the limiting absorption principle chooses. */
#ifndef FW_FLOQUET_QUADRATURE_H
#define FW_FLOQUET_QUADRATURE_H

#include "floquet/zone.h"

#define FW_MOST_POLES 4

typedef struct fw_pole {
    fw_complex s;
    /* Of a pole on the axis or too near it to tell, the side that slight absorption would move it
     * to, +1 or -1; else 0. */
    double side;
    double residue;   /* of the trace of A^-1, in s; only if side is not 0 */
    double split;     /* rules move it so far along the axis, to part it from its double */
    bool passed_over; /* rules treat the integrand as smooth here */
} fw_pole;

/* q(s), the product of (s - pole) / unit. There is room for the conjugates. */
typedef struct fw_denominator {
    size_t count;
    double unit;
    fw_pole poles[2 * FW_MOST_POLES];
} fw_denominator;

fw_complex fw_denominator_at(const fw_denominator *q, double s);

/* Whether a pole that cannot be told from the axis lies between two values of s, or nearly. */
bool fw_denominator_vanishes(const fw_denominator *q, double from, double to);

/* q' at one of its poles. */
fw_complex fw_denominator_slope(const fw_denominator *q, size_t pole);

#define FW_ZONE_NODES 24

typedef struct fw_gauss_rule {
    double node[FW_ZONE_NODES], weight[FW_ZONE_NODES], barycentric[FW_ZONE_NODES];
} fw_gauss_rule;

void fw_gauss_rule_fill(fw_gauss_rule *gauss);

/* Into how many equal parts to cut an interval of s, for a factor exp(i alpha x + i beta z). */
size_t fw_zone_parts(const fw_sector *sector, const fw_denominator *q, double width, double k,
                     double x, double z);

typedef struct fw_zone_rule {
    double s[FW_ZONE_NODES];
    fw_momentum alpha[FW_ZONE_NODES];
    fw_complex weight[FW_ZONE_NODES];
} fw_zone_rule;

/* Real nodes and weights for the integral of f(s) / q(s) d alpha / (2 pi), for a smooth f, over one
 * of `parts` equal parts of [from, to]. Nearby poles are integrated in closed form. */
void fw_zone_rule_fill(const fw_gauss_rule *gauss, const fw_sector *sector, const fw_denominator *q,
                       double from, double to, size_t part, size_t parts, fw_zone_rule *rule);

#endif
