#include "bloch/zone.h"

#include "base/elementary.h"
#include "base/quadrature.h"
#include "fem/dtn.h"
#include "problem/incident.h"

/* A case this close to an anomaly, relative to k, is meant to be on it. */
#define ROUNDING 1e-15

/* Outside this Bernstein ellipse the Gauss rule needs no help with a pole. */
#define NEAR_POLE 2.0

double fw_momentum_xi(fw_momentum alpha, double order)
{
    return alpha.base + 2 * FW_PI * order + alpha.offset;
}

static double gap(double k, double xi, double offset)
{
    if (fabs(k - xi) <= 3 * ROUNDING * k)
        return -offset;
    return fabs(k - xi - offset) <= 3 * ROUNDING * k ? 0 : k - xi - offset;
}

fw_complex fw_momentum_beta(fw_momentum alpha, double order, double k)
{
    const double xi = alpha.base + 2 * FW_PI * order;
    return fw_beta(gap(k, xi, alpha.offset), gap(k, -xi, -alpha.offset));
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

size_t fw_zone_pieces(double k, fw_piece pieces[2])
{
    const double branch = fabs(k - 2 * FW_PI * floor(k / (2 * FW_PI) + 0.5));
    const fw_piece inner = {branch, -branch, true};
    const fw_piece outer = {branch, FW_PI - branch, k > FW_PI};
    pieces[0] = branch > FW_PI / 2 ? inner : outer;
    pieces[1] = branch > FW_PI / 2 ? outer : inner;
    if (fabs(pieces[1].span) > ROUNDING * k)
        return 2;
    pieces[0] = branch > FW_PI / 2 ? (fw_piece){FW_PI, -FW_PI, true} : (fw_piece){0, FW_PI, true};
    return 1;
}

fw_momentum fw_piece_momentum(const fw_piece *piece, double s)
{
    const double sine = fw_sin(FW_PI / 4 * s);
    return (fw_momentum){piece->branch, 2 * piece->span * sine * sine};
}

double fw_piece_jacobian(const fw_piece *piece, double s)
{
    return fabs(piece->span) * (FW_PI / 2) * fw_sin(FW_PI / 2 * s);
}

double fw_piece_parameter(const fw_piece *piece, fw_momentum alpha)
{
    const double share = (alpha.base - piece->branch + alpha.offset) / piece->span;
    return share < 0 ? -1 : fw_min(4 / FW_PI * fw_asin(sqrt(fw_min(share, 1) / 2)), 1);
}

static fw_complex product_at(const fw_denominator *q, fw_complex s, size_t without)
{
    fw_complex product = {1, 0};
    for (size_t i = 0; i < q->count; i++) {
        const fw_complex factor = i == without ? fw_c(1, 0) : fw_csub(s, q->poles[i].s);
        product = fw_cmul(product, fw_cscale(1 / q->unit, factor));
    }
    return product;
}

fw_complex fw_denominator_at(const fw_denominator *q, double s)
{
    return product_at(q, fw_c(s, 0), FW_NONE);
}

bool fw_denominator_vanishes(const fw_denominator *q, double from, double to)
{
    const double margin = (to - from) / 100;
    for (size_t i = 0; i < q->count; i++)
        if (q->poles[i].side != 0 && q->poles[i].s.re >= from - margin &&
            q->poles[i].s.re <= to + margin)
            return true;
    return false;
}

fw_complex fw_denominator_slope(const fw_denominator *q, size_t pole)
{
    return product_at(q, q->poles[pole].s, pole);
}

void fw_gauss_rule_fill(fw_gauss_rule *gauss)
{
    fw_gauss(FW_ZONE_NODES, gauss->node, gauss->weight);
    for (size_t i = 0; i < FW_ZONE_NODES; i++) {
        const double size = sqrt((1 - gauss->node[i] * gauss->node[i]) * gauss->weight[i]);
        gauss->barycentric[i] = i % 2 ? -size : size;
    }
}

size_t fw_zone_parts(const fw_piece *piece, const fw_denominator *q, double width, double k,
                     double x, double z)
{
    const double span = fabs(piece->span);
    const double turns = width * (FW_PI / 2) * (span * x + (sqrt(k * span) + span) * z);
    /* Near a pole the nodes must interpolate, not just integrate. */
    return q->count ? 2 + (size_t)(turns / 10) : 1 + (size_t)(turns / 24);
}

/* The integral of 1 / (u - pole) over [-1, 1], continued from the given side of the axis. */
static fw_complex pole_integral(fw_complex pole, double side)
{
    const fw_complex right = {1 - pole.re, -pole.im};
    const fw_complex left = {1 + pole.re, pole.im};
    if (side == 0 || fabs(pole.re) > 1)
        return fw_clog(fw_cscale(-1, fw_cdiv(right, left)));
    return fw_cadd(fw_clog(fw_cdiv(right, left)), fw_c(0, FW_PI * side));
}

/* Add what the rule misses of a pole at u on [-1, 1]: its error on 1 / (u - pole), times the
 * interpolant at the pole, over q'. */
static void correct(const fw_gauss_rule *gauss, fw_complex pole, double side, fw_complex slope,
                    fw_complex *weight)
{
    const double axis = fw_cabs(fw_c(pole.re - 1, pole.im)) + fw_cabs(fw_c(pole.re + 1, pole.im));
    if (axis > NEAR_POLE + 1 / NEAR_POLE)
        return;
    fw_complex missed = pole_integral(pole, side);
    fw_complex inverse[FW_ZONE_NODES];
    fw_complex total = {0, 0};
    for (size_t i = 0; i < FW_ZONE_NODES; i++) {
        inverse[i] = fw_cdiv(fw_c(1, 0), fw_c(gauss->node[i] - pole.re, -pole.im));
        missed = fw_caxpy(missed, -gauss->weight[i], inverse[i]);
        total = fw_caxpy(total, gauss->barycentric[i], inverse[i]);
    }
    const fw_complex factor = fw_cdiv(missed, fw_cmul(total, slope));
    for (size_t i = 0; i < FW_ZONE_NODES; i++)
        weight[i] = fw_caxpy(weight[i], gauss->barycentric[i], fw_cmul(factor, inverse[i]));
}

void fw_zone_rule_fill(const fw_gauss_rule *gauss, const fw_piece *piece, const fw_denominator *q,
                       double from, double to, size_t part, size_t parts, fw_zone_rule *rule)
{
    const double half = (to - from) / (double)(2 * parts);
    const double middle = from + half * (double)(2 * part + 1);
    /* In the part's own coordinate, so that a node beside a pole and its correction round alike. */
    fw_denominator local = *q;
    local.unit = q->unit / half;
    for (size_t p = 0; p < q->count; p++)
        local.poles[p].s = fw_c((q->poles[p].s.re - middle) / half, q->poles[p].s.im / half);
    for (size_t i = 0; i < FW_ZONE_NODES; i++) {
        rule->s[i] = middle + half * gauss->node[i];
        rule->alpha[i] = fw_piece_momentum(piece, rule->s[i]);
        rule->weight[i] =
            fw_cdiv(fw_c(gauss->weight[i], 0), fw_denominator_at(&local, gauss->node[i]));
    }
    for (size_t p = 0; p < q->count; p++)
        if (!q->poles[p].passed_over)
            correct(gauss, local.poles[p].s, q->poles[p].side, fw_denominator_slope(&local, p),
                    rule->weight);
    for (size_t i = 0; i < FW_ZONE_NODES; i++)
        rule->weight[i] =
            fw_cscale(half * fw_piece_jacobian(piece, rule->s[i]) / (2 * FW_PI), rule->weight[i]);
}
