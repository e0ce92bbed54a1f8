/* The Brillouin zone of the Floquet-Bloch transform. By A(-alpha) = A(alpha)^T only the half from 0
 * to pi is needed. Each half space has a branch point there, its Rayleigh-Wood anomaly. A sector
 * reaches from one to the end of the zone, or half way to the other. On it, alpha leaves the branch
 * point as 1 - cos(pi s / 2) for s from 0 to 1, which makes the square roots there, and at the
 * branch point as far beyond the other end, smooth in s. */
#ifndef FW_ZONE_H
#define FW_ZONE_H

#include "base/complex.h"
#include "base/pool.h"

/* The quasi-momentum alpha = base + offset. Kept apart, they give k - xi to full precision near a
 * branch point. */
typedef struct fw_momentum {
    double base, offset;
} fw_momentum;

/* The beta of an order that grazes. It is not 0, so that ratios have their limits. */
#define FW_GRAZING 1e-100

/* xi = alpha + 2 pi order, and beta = sqrt(k^2 - xi^2) with Im beta >= 0. */
double fw_momentum_xi(fw_momentum alpha, double order);
fw_complex fw_momentum_beta(fw_momentum alpha, double order, fw_complex k);

/* The momentum and order of xi = k sin(angle), with the angle in degrees. */
fw_momentum fw_momentum_of_angle(double k, double angle, double *order);

typedef struct fw_sector {
    double branch, span; /* alpha runs from branch to branch + span */
    bool leaks;          /* some order propagates, or something absorbs */
    double hidden;       /* the next singularity behind the branch point is at about s = i hidden */
} fw_sector;

#define FW_MOST_SECTORS 4

typedef struct fw_zone {
    size_t count;
    fw_sector sectors[FW_MOST_SECTORS]; /* the longest first */
    double largest;                     /* of the wavenumbers that have a branch point here */
} fw_zone;

/* For one or two half spaces with these wavenumbers, the first of them real. */
void fw_zone_fill(size_t count, const fw_complex *k, bool lossy, fw_zone *zone);

fw_momentum fw_sector_momentum(const fw_sector *sector, double s);
double fw_sector_jacobian(const fw_sector *sector, double s); /* |d alpha / d s| */

/* The sector and the s of a momentum in [0, pi]. */
const fw_sector *fw_zone_locate(const fw_zone *zone, fw_momentum alpha, double *s);

#endif
