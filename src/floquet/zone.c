#include "floquet/zone.h"

#include "base/elementary.h"
#include "problem/incident.h"

/* A case this close to an anomaly, relative to k, is meant to be on it. */
#define ROUNDING 1e-15

/* A branch point further than this from the axis leaves the functions on it smooth enough. */
#define NEAR_AXIS 0.3

double fw_momentum_xi(fw_momentum alpha, double order)
{
    return alpha.base + 2 * FW_PI * order + alpha.offset;
}

/* From xi + offset to a branch point of the wavenumber k, less what is only rounding. */
static double gap(double k, double point, double xi, double offset)
{
    if (fabs(point - xi) <= 3 * ROUNDING * k)
        return -offset;
    return fabs(point - xi - offset) <= 3 * ROUNDING * k ? 0 : point - xi - offset;
}

fw_complex fw_momentum_beta(fw_momentum alpha, double order, fw_complex k)
{
    const double xi = alpha.base + 2 * FW_PI * order;
    const fw_complex minus = {gap(k.re, k.re, xi, alpha.offset), k.im};
    const fw_complex plus = {gap(k.re, k.re, -xi, -alpha.offset), k.im};
    const fw_complex square = {minus.re * plus.re - k.im * k.im, 2 * k.re * k.im};
    if (square.re == 0 && square.im == 0)
        return fw_c(FW_GRAZING, 0);
    const fw_complex root = fw_csqrt(square);
    return root.im < 0 ? fw_cscale(-1, root) : root;
}

fw_momentum fw_momentum_of_angle(double k, double angle, double *order)
{
    double sine = 0;
    double cosine = 0;
    fw_direction(angle, &sine, &cosine);
    *order = floor(k * sine / (2 * FW_PI) + 0.5);
    if (fabs(angle) < 70)
        return (fw_momentum){k * sine - 2 * FW_PI * *order, 0};
    const double limit = angle < 0 ? -k : k;
    return (fw_momentum){limit - 2 * FW_PI * *order, -limit * cosine * cosine / (1 + fabs(sine))};
}

/* A branch point folded into [0, pi], and its distance from the axis. */
typedef struct branch {
    double alpha, offset;
} branch;

static branch fold(fw_complex k)
{
    const double alpha = fabs(k.re - 2 * FW_PI * floor(k.re / (2 * FW_PI) + 0.5));
    const double rounding = ROUNDING * k.re;
    return (branch){alpha <= rounding ? 0 : FW_PI - alpha <= rounding ? FW_PI : alpha, k.im};
}

/* From the root of a sector to the nearest branch point, or image of one, that is not on
 * its way. */
static double nearest_behind(const fw_sector *sector, size_t count, const branch *points,
                             double rounding)
{
    double nearest = HUGE_VAL;
    for (size_t i = 0; i < 3 * count; i++) {
        const branch point = points[i / 3];
        const double image = i % 3 == 0 ? point.alpha : (i % 3 == 1 ? 0 : 2 * FW_PI) - point.alpha;
        const double ahead = sector->span > 0 ? image - sector->branch : sector->branch - image;
        if (ahead <= rounding && (ahead < -rounding || point.offset > 0))
            nearest = fw_min(nearest, fw_hypot(ahead, point.offset));
    }
    return nearest;
}

static void add_sector(fw_zone *zone, double root, double end)
{
    size_t at = zone->count;
    if (end == root)
        return;
    for (zone->count++; at > 0 && fabs(zone->sectors[at - 1].span) < fabs(end - root); at--)
        zone->sectors[at] = zone->sectors[at - 1];
    zone->sectors[at] = (fw_sector){.branch = root, .span = end - root};
}

void fw_zone_fill(size_t count, const fw_complex *k, bool lossy, fw_zone *zone)
{
    const bool second = count > 1 && k[1].im < NEAR_AXIS && k[1].re > 0;
    const branch points[2] = {fold(k[0]), fold(k[second])};
    const double largest = fw_max(k[0].re, k[second].re);
    const double rounding = 2 * ROUNDING * largest;
    const double other =
        fabs(points[1].alpha - points[0].alpha) <= rounding ? points[0].alpha : points[1].alpha;
    const double low = fw_min(points[0].alpha, other);
    const double high = fw_max(points[0].alpha, other);
    zone->count = 0;
    zone->largest = largest;
    add_sector(zone, high, FW_PI);
    add_sector(zone, low, 0);
    add_sector(zone, low, (low + high) / 2);
    add_sector(zone, high, (low + high) / 2);
    for (fw_sector *sector = zone->sectors; sector < zone->sectors + zone->count; sector++) {
        sector->leaks = lossy || sector->branch + sector->span / 2 < largest;
        sector->hidden =
            sqrt(8 * nearest_behind(sector, 2, points, rounding) / fabs(sector->span)) / FW_PI;
    }
}

fw_momentum fw_sector_momentum(const fw_sector *sector, double s)
{
    const double sine = fw_sin(FW_PI / 4 * s);
    return (fw_momentum){sector->branch, 2 * sector->span * sine * sine};
}

double fw_sector_jacobian(const fw_sector *sector, double s)
{
    return fabs(sector->span) * (FW_PI / 2) * fw_sin(FW_PI / 2 * s);
}

const fw_sector *fw_zone_locate(const fw_zone *zone, fw_momentum alpha, double *s)
{
    const fw_sector *best = zone->sectors;
    double least = HUGE_VAL;
    for (const fw_sector *sector = zone->sectors; sector < zone->sectors + zone->count; sector++) {
        const double share =
            -gap(zone->largest, sector->branch, alpha.base, alpha.offset) / sector->span;
        const double outside = fw_max(fw_max(-share, share - 1), 0) * fabs(sector->span);
        if (outside < least) {
            least = outside;
            best = sector;
            *s = fw_min(4 / FW_PI * fw_asin(sqrt(fw_min(fw_max(share, 0), 1) / 2)), 1);
        }
    }
    return best;
}
