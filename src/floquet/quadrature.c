#include "floquet/quadrature.h"

#include "base/elementary.h"
#include "base/quadrature.h"

/* Outside this Bernstein ellipse the Gauss rule needs no help with a pole. */
#define NEAR_POLE 2.0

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

size_t fw_zone_parts(const fw_sector *sector, const fw_denominator *q, double width, double k,
                     double x, double z)
{
    const double span = fabs(sector->span);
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

void fw_zone_rule_fill(const fw_gauss_rule *gauss, const fw_sector *sector, const fw_denominator *q,
                       double from, double to, size_t part, size_t parts, fw_zone_rule *rule)
{
    const double half = (to - from) / (double)(2 * parts);
    const double middle = from + half * (double)(2 * part + 1);
    /* In the part's own coordinate, so that a node beside a pole and its correction round alike. */
    fw_denominator local = *q;
    local.unit = q->unit / half;
    for (size_t p = 0; p < q->count; p++)
        local.poles[p].s =
            fw_c((q->poles[p].s.re + q->poles[p].split - middle) / half, q->poles[p].s.im / half);
    for (size_t i = 0; i < FW_ZONE_NODES; i++) {
        rule->s[i] = middle + half * gauss->node[i];
        rule->alpha[i] = fw_sector_momentum(sector, rule->s[i]);
        rule->weight[i] =
            fw_cdiv(fw_c(gauss->weight[i], 0), fw_denominator_at(&local, gauss->node[i]));
    }
    for (size_t p = 0; p < q->count; p++)
        if (!q->poles[p].passed_over)
            correct(gauss, local.poles[p].s, q->poles[p].side, fw_denominator_slope(&local, p),
                    rule->weight);
    for (size_t i = 0; i < FW_ZONE_NODES; i++)
        rule->weight[i] =
            fw_cscale(half * fw_sector_jacobian(sector, rule->s[i]) / (2 * FW_PI), rule->weight[i]);
}
