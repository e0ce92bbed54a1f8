/* Rules in alpha against integrals known in closed form. */
#include "check.h"

#include "base/elementary.h"
#include "floquet/quadrature.h"

/* The integral of exp(3 s) / (s - pole) over [0, 1], by way of a rule that divides out its own
 * Jacobian. */
static fw_complex by_rule(fw_pole pole)
{
    const fw_sector sector = {.branch = 0.3, .span = 1.1};
    const fw_denominator q = {1, 1, {pole}};
    fw_gauss_rule gauss;
    fw_gauss_rule_fill(&gauss);
    fw_complex sum = {0, 0};
    for (size_t part = 0; part < 3; part++) {
        fw_zone_rule rule;
        fw_zone_rule_fill(&gauss, &sector, &q, 0, 1, part, 3, &rule);
        for (size_t i = 0; i < FW_ZONE_NODES; i++)
            sum = fw_caxpy(sum,
                           exp(3 * rule.s[i]) * 2 * FW_PI / fw_sector_jacobian(&sector, rule.s[i]),
                           rule.weight[i]);
    }
    return sum;
}

/* The same from the power series of the exponential about the pole. */
static fw_complex by_series(fw_complex pole)
{
    const fw_complex ends[2] = {{-pole.re, -pole.im}, {1 - pole.re, -pole.im}};
    fw_complex sum = fw_csub(fw_clog(ends[1]), fw_clog(ends[0]));
    fw_complex terms[2] = {{1, 0}, {1, 0}};
    for (int n = 1; n < 50; n++) {
        for (size_t i = 0; i < 2; i++)
            terms[i] = fw_cscale(3.0 / n, fw_cmul(terms[i], ends[i]));
        sum = fw_caxpy(sum, 1.0 / n, fw_csub(terms[1], terms[0]));
    }
    return fw_cmul(sum, fw_cexp(fw_cscale(3, pole)));
}

static void poles_near_the_axis(void)
{
    uint64_t seed = 3;
    for (size_t i = 0; i < 200; i++) {
        const double side = i % 2 ? 1 : -1;
        const fw_complex s = {draw(&seed, -0.2, 1.2), side * pow(10, draw(&seed, -14, 0))};
        CHECK_CLOSE(by_rule((fw_pole){s, 0, 0, false}), by_series(s), 1e-10);
        const fw_pole on_axis = {{s.re, -side * 1e-20}, side, side, false};
        CHECK_CLOSE(by_rule(on_axis), by_series(fw_c(s.re, side * 1e-20)), 1e-10);
    }
}

static void sectors_cover_half_the_zone(void)
{
    static const struct {
        fw_complex k[2];
        size_t count;
    } zones[] = {{{{1e-3, 0}, {1e-3, 0}}, 2},
                 {{{2, 0}, {3, 0}}, 4},
                 {{{FW_PI, 0}, {3 * FW_PI, 0}}, 1},
                 {{{4, 0}, {4 + 2 * FW_PI, 0}}, 2},
                 {{{2 * FW_PI, 0}, {3 * FW_PI, 0}}, 2},
                 {{{20 * FW_PI, 0}, {5, 9}}, 1},
                 {{{63, 0}, {70, 1e-4}}, 4}};
    for (size_t i = 0; i < sizeof zones / sizeof *zones; i++) {
        fw_zone zone;
        double length = 0;
        fw_zone_fill(2, zones[i].k, false, &zone);
        CHECK(zone.count == zones[i].count);
        for (const fw_sector *sector = zone.sectors; sector < zone.sectors + zone.count; sector++) {
            double s = NAN;
            length += fabs(sector->span);
            CHECK(fw_zone_locate(&zone, fw_sector_momentum(sector, 1e-7), &s) == sector);
            CHECK_NEAR(s, 1e-7, 1e-20);
        }
        CHECK_NEAR(length, FW_PI, 1e-15);
    }
}

int main(void)
{
    RUN(poles_near_the_axis);
    RUN(sectors_cover_half_the_zone);
    return finish();
}
