/* What must hold of penetrable gratings with no reference to compare with. */
#include "solve/run.h"

#include "base/complex.h"

#define SURFACE "period = 1\nsurface = 0.1*cos(2*pi*x)\nwavelength = 0.7\ntolerance = 1e-6\n"
#define PIT "defect = -0.15*cos(pi*x/0.8)^4\ndefect_range = -0.4, 0.4\n"
#define PLANE "incident = plane\nangle = 20\n"
#define GLASS "substrate = 1.5\npolarisation = te\n"
#define OUTPUTS "probe = 0.13, 0.2; -1.2, -0.3; 4, 1.5; 2, -2\nfar_field = -70, 0, 35\n"

static const char *const polarisations[2] = {"te", "tm"};
static outcome one, other;

static double sum_of(const outcome *result, furrow_group group)
{
    double sum = 0;
    for (size_t i = 0; i < result->count[group]; i++)
        sum += result->items[group][i].efficiency + result->items[group][i].power;
    return sum;
}

/* A source is (i/4) H0 in its medium, so a u is the same both ways, with the a at the probe. */
static void source_and_probe_can_trade_media(void)
{
    static const struct {
        const char *layer, *substrate, *wavelength, *place;
        double index;
    } scenes[] = {{"", "1.5", "0.7", "0.4, -0.3", 1.5},
                  {"", "1.5", "0.5", "-2, -3", 1.5},     /* both half spaces at an anomaly */
                  {"", "1.5", "1 + 1e-7", "1, -1", 1.5}, /* and next to one */
                  {"2, -0.5", "1.4", "0.9", "1.3, -0.3", 2},
                  {"2, -1.5", "1.4 + 1e-4i", "1.7", "1.3, -1.2", 2},
                  {"1.3 + 0.01i, -2", "1.6", "0.8", "0.7, -3", 1.6},
                  {"0.2 + 3i, above - 0.04", "1.5", "1.1", "0.7, -0.6", 1.5}};
    for (size_t i = 0; i < sizeof scenes / sizeof *scenes; i++) {
        const size_t tm = i % 2 == 0;
        for (int back = 0; back < 2; back++) {
            outcome *result = back ? &other : &one;
            SOLVE(result, SURFACE PIT GLASS "incident = point\nsource = 0, 1\n", "layer",
                  scenes[i].layer, "substrate", scenes[i].substrate, "wavelength",
                  scenes[i].wavelength, "polarisation", polarisations[tm],
                  back ? "source" : "probe", scenes[i].place, back ? "probe" : "source",
                  "0.2, 0.5");
            REQUIRE(solved(result));
            CHECK_AT_MOST(result->summary.energy_balance, 1e-6);
        }
        const double a = tm ? 1 / (scenes[i].index * scenes[i].index) : 1;
        CHECK_CLOSE(fw_cscale(a, value_of(&one, FURROW_PROBES, 0)),
                    value_of(&other, FURROW_PROBES, 0), 2e-6 * largest(&other, FURROW_PROBES));
    }
}

/* The slowest of a thick film's many modes hardly reach the mesh, and crowd together. */
static void a_probe_deep_in_a_thick_film_does_not_depend_on_the_period(void)
{
    static const char words[] =
        SURFACE PIT PLANE "layer = 1.5, -11\nsubstrate = 1\npolarisation = te\n"
                          "probe = 3, -6\n";
    SOLVE(&one, words, "surface", "0", "period", "0.4", "tolerance", "1e-5");
    SOLVE(&other, words, "surface", "0", "period", "0.87", "tolerance", "1e-5");
    REQUIRE(solved(&one) && solved(&other));
    CHECK_CLOSE(value_of(&one, FURROW_PROBES, 0), value_of(&other, FURROW_PROBES, 0),
                2e-5 * largest(&one, FURROW_PROBES));
    CHECK_NEAR(one.summary.guided_share, other.summary.guided_share, 1e-5);
}

static void a_layer_of_its_neighbour_s_material_changes_nothing(void)
{
    static const char *const substrates[2] = {"1.5", "2 + 0.2i"};
    for (size_t i = 0; i < 2; i++) {
        char layer[80];
        snprintf(layer, sizeof layer, "%s, -0.15 + 0.2*sin(2*pi*x)", substrates[i]);
        SOLVE(&one, SURFACE PIT GLASS PLANE OUTPUTS, "substrate", substrates[i], "polarisation",
              "tm");
        SOLVE(&other, SURFACE PIT GLASS PLANE OUTPUTS, "substrate", substrates[i], "polarisation",
              "tm", "layer", layer);
        REQUIRE(solved(&one) && solved(&other));
        CHECK_NEAR(power_of(&one, FURROW_ABSORBED, 0), power_of(&other, FURROW_ABSORBED, 0), 2e-6);
        one.count[FURROW_ABSORBED] = 0;
        CHECK_AT_MOST(error_of(&other, &one), 2e-6);
    }
}

/* The difference is that of the surface impedance, 1 / n. */
static void a_good_conductor_tends_to_a_perfect_one(void)
{
    static const char *const metals[3] = {"100 + 100i", "1000 + 1000i", "1e4 + 1e4i"};
    for (size_t tm = 0; tm < 2; tm++) {
        double errors[3];
        SOLVE(&other, SURFACE PIT PLANE "far_field = -70, 0, 35\n", "polarisation",
              polarisations[tm]);
        REQUIRE(solved(&other));
        for (size_t i = 0; i < 3; i++) {
            SOLVE(&one, SURFACE PIT PLANE "far_field = -70, 0, 35\n", "polarisation",
                  polarisations[tm], "substrate", metals[i]);
            REQUIRE(solved(&one));
            errors[i] = error_of(&one, &other);
        }
        CHECK_NEAR(errors[0] / errors[1], 10, 0.5);
        CHECK_NEAR(errors[1] / errors[2], 10, 0.2);
    }
}

static void gold_grooves_filled_with_gold_are_a_mirror(void)
{
    const fw_complex square = fw_cmul(fw_c(0.18, 3.43), fw_c(0.18, 3.43));
    const fw_complex beta = fw_csqrt(fw_csub(square, fw_c(0.25, 0)));
    for (size_t tm = 0; tm < 2; tm++) {
        SOLVE(&one,
              SURFACE PLANE "material gold = 0.18 + 3.43i\nsubstrate = gold\n"
                            "layer = gold, -0.2*(1 + sign(cos(2*pi*x)))/2\n",
              "surface", "0", "angle", "30", "polarisation", polarisations[tm]);
        REQUIRE(solved(&one));
        const fw_complex y = tm ? fw_cdiv(beta, square) : beta;
        const fw_complex r =
            fw_cdiv(fw_csub(fw_c(sqrt(0.75), 0), y), fw_cadd(fw_c(sqrt(0.75), 0), y));
        CHECK_CLOSE(order_of(&one, FURROW_ORDERS, 0).value, r, 1e-6);
        CHECK_CLOSE(order_of(&one, FURROW_ORDERS, -1).value, fw_c(0, 0), 1e-6);
        CHECK_NEAR(power_of(&one, FURROW_ABSORBED, 0), 1 - fw_cnorm(r), 1e-6);
    }
}

static void with_loss_the_efficiencies_sum_to_less_than_one(void)
{
    SOLVE(&one,
          SURFACE PIT PLANE GLASS "layer = 1.7 + 0.1i, above - 0.1\nlayer = 1.3 + 0.02i, -3\n",
          NULL);
    REQUIRE(solved(&one) && one.count[FURROW_ABSORBED] == 5);
    const double left = sum_of(&one, FURROW_ORDERS) + sum_of(&one, FURROW_TRANSMITTED);
    CHECK(left < 0.5 && power_of(&one, FURROW_ABSORBED, 1) > 0.1 &&
          power_of(&one, FURROW_ABSORBED, 2) > 0.1);
    CHECK_NEAR(left + power_of(&one, FURROW_ABSORBED, 0), 1, 1e-6);
    CHECK_NEAR(sum_of(&one, FURROW_ABSORBED), 2 * power_of(&one, FURROW_ABSORBED, 0), 1e-14);
    CHECK_AT_MOST(one.summary.energy_balance, 1e-6);
}

/* So coarse a grating is a phase screen, whose orders are Bessel functions of its depth. */
static void a_glass_grating_of_a_hundred_wavelengths(void)
{
    SOLVE(&one, SURFACE PLANE GLASS, "wavelength", "0.01003", "surface", "0.01003/pi*cos(2*pi*x)",
          "angle", "0", "tolerance", "1e-4");
    REQUIRE(solved(&one) && one.count[FURROW_TRANSMITTED] == 299);
    CHECK_AT_MOST(one.summary.energy_balance, 1e-6);
    CHECK_NEAR(order_of(&one, FURROW_TRANSMITTED, 0).efficiency, 0.96 * 0.7651977 * 0.7651977,
               2e-4);
    CHECK_NEAR(order_of(&one, FURROW_TRANSMITTED, 1).efficiency, 0.96 * 0.4400506 * 0.4400506,
               2e-4);
}

static void unpolarised_light_is_the_mean(void)
{
    static outcome both;
    static const char words[] =
        SURFACE PIT PLANE OUTPUTS "substrate = 1.5\ndetector = 0, -1, 1, -1\n";
    SOLVE(&one, words, "polarisation", "te");
    SOLVE(&other, words, "polarisation", "tm");
    SOLVE(&both, words, "polarisation", "unpolarised");
    REQUIRE(solved(&one) && solved(&other) && solved(&both));
    for (size_t group = 0; group < GROUPS; group++)
        for (size_t i = 0; i < one.count[group]; i++) {
            const furrow_item *te = &one.items[group][i];
            const furrow_item *tm = &other.items[group][i];
            const furrow_item *mean = &both.items[group][i];
            CHECK_NEAR(mean->efficiency, (te->efficiency + tm->efficiency) / 2, 1e-14);
            CHECK_NEAR(mean->power, (te->power + tm->power) / 2, 1e-14);
            CHECK_NEAR(mean->magnitude, sqrt((fw_cnorm(te->value) + fw_cnorm(tm->value)) / 2),
                       1e-14);
        }
    CHECK(isnan(value_of(&both, FURROW_PROBES, 0).re));
}

/* Walked clockwise, each side counts what flows in. The box cuts through all parts of the scene. */
static void detectors_round_a_source_find_its_power(void)
{
    SOLVE(&one,
          SURFACE PIT GLASS
          "layer = 2, -2\nincident = point\nsource = 0.2, 0.3\n"
          "probe = 0.2000001, 0.3\ndetector = -1, 2, 1.3, 2\ndetector = 1.3, 2, 1, -3\n"
          "detector = 1, -3, -1, -1\ndetector = -1, -1, -1, 2\n",
          "polarisation", "tm", "wavelength", "4.5");
    REQUIRE(solved(&one));
    CHECK_NEAR(-sum_of(&one, FURROW_DETECTORS),
               value_of(&one, FURROW_PROBES, 0).im * 4.5 / (2 * PI), 1e-6);
    CHECK(one.summary.guided_share > 0.01);
}

/* Beyond the critical angle the far field has a root, so the rule is only good to 1e-5. */
static double integrate_far_field(const bench *at, int below)
{
    enum {
        ANGLES = 4000
    };
    static double angles[ANGLES];
    static furrow_complex values[ANGLES];
    double sum = 0;
    for (size_t i = 0; i < ANGLES; i++)
        angles[i] = 180 * (((double)i + 0.5) / ANGLES - 0.5);
    CHECK(!(below ? furrow_far_field_below : furrow_far_field)(at->solver, ANGLES, angles, values));
    for (size_t i = 0; i < ANGLES; i++)
        sum += fw_cnorm(values[i]) * PI / ANGLES;
    return sum;
}

static void cross_section_is_the_integral_of_the_far_field(void)
{
    bench at;
    if (CHECK(!bench_open(&at, NULL, SURFACE PIT PLANE GLASS "cross_section = yes\n"))) {
        bench_solve(&at, &one);
        CHECK(solved(&one) && power_of(&one, FURROW_CROSS_SECTION, 2) == 0);
        CHECK_NEAR(power_of(&one, FURROW_CROSS_SECTION, 0) / integrate_far_field(&at, 0), 1, 3e-5);
        CHECK_NEAR(power_of(&one, FURROW_CROSS_SECTION, 1) / integrate_far_field(&at, 1), 1.5,
                   3e-5);
    }
    bench_close(&at);
}

/* All that a pit in a flat film scatters, guided waves too, is missing from the two plane waves. */
static void cross_section_obeys_the_optical_theorem(void)
{
    const double k = 2 * PI / 0.7;
    SOLVE(&one,
          SURFACE PIT PLANE GLASS "cross_section = yes\nlayer = 2, -0.4\nfar_field = 0\n"
                                  "far_field_below = 0\n",
          "surface", "0", "angle", "0");
    REQUIRE(solved(&one));
    const fw_complex overlap =
        fw_caxpy(fw_cmul(fw_conj(order_of(&one, FURROW_ORDERS, 0).value),
                         value_of(&one, FURROW_FAR_FIELD, 0)),
                 sqrt(1.5),
                 fw_cmul(fw_conj(order_of(&one, FURROW_TRANSMITTED, 0).value),
                         value_of(&one, FURROW_FAR_FIELD_BELOW, 0)));
    CHECK(power_of(&one, FURROW_CROSS_SECTION, 2) > 0.01);
    CHECK_NEAR(sum_of(&one, FURROW_CROSS_SECTION),
               -2 * fw_cmul(polar(sqrt(2 * PI / k), PI / 4), overlap).re, 2e-6);
}

int main(void)
{
    RUN(source_and_probe_can_trade_media);
    RUN(a_probe_deep_in_a_thick_film_does_not_depend_on_the_period);
    RUN(a_layer_of_its_neighbour_s_material_changes_nothing);
    RUN(a_good_conductor_tends_to_a_perfect_one);
    RUN(gold_grooves_filled_with_gold_are_a_mirror);
    RUN(with_loss_the_efficiencies_sum_to_less_than_one);
    RUN(a_glass_grating_of_a_hundred_wavelengths);
    RUN(unpolarised_light_is_the_mean);
    RUN(detectors_round_a_source_find_its_power);
    RUN(cross_section_is_the_integral_of_the_far_field);
    RUN(cross_section_obeys_the_optical_theorem);
    return finish();
}
