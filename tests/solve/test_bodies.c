/* Bodies against the Bessel series of a cylinder, and against the same scene without them. */
#include "solve/run.h"

#include "base/bessel.h"

#define TERMS 25
#define GRATING                                                                                    \
    "period = 1\nwavelength = 0.7\nincident = plane\nangle = 20\ntolerance = 1e-7\n"               \
    "probe = 0.4, 0.35; 3, 1\nfar_field = -70, 0, 35\npolarisation = tm\n"

static outcome one, other;

/* J_n(z) by its power series. */
static fw_complex bessel(int n, fw_complex z)
{
    const fw_complex half = fw_cscale(0.5, z);
    fw_complex term = {1, 0};
    for (int i = 1; i <= n; i++)
        term = fw_cscale(1.0 / i, fw_cmul(term, half));
    fw_complex sum = term;
    for (int i = 1; i < 60; i++) {
        term = fw_cscale(-1.0 / (i * (i + n)), fw_cmul(term, fw_cmul(half, half)));
        sum = fw_cadd(sum, term);
    }
    return sum;
}

static void hankel(double x, fw_complex h[TERMS + 1])
{
    fw_hankel(x, h);
    for (int n = 1; n < TERMS; n++)
        h[n + 1] = fw_csub(fw_cscale(2 * n / x, h[n]), h[n - 1]);
}

/* z Z_n'(z), from Z_n and Z_(n+1). */
static fw_complex rise(int n, fw_complex z, fw_complex value, fw_complex next)
{
    return fw_csub(fw_cscale(n, value), fw_cmul(z, next));
}

/* The scattered wave is the sum of i^n c_|n| H_n(k r) exp(i n angle). An index of 0 is a solid. */
static void scatter(double size, fw_complex index, int tm, fw_complex c[TERMS])
{
    const fw_complex x = {size, 0};
    const fw_complex y = fw_cscale(size, index);
    fw_complex h[TERMS + 1];
    hankel(size, h);
    for (int n = 0; n < TERMS; n++) {
        fw_complex value = {tm, 0};
        fw_complex flux = {!tm, 0};
        if (index.re > 0) {
            value = bessel(n, y);
            flux = fw_cdiv(rise(n, y, value, bessel(n + 1, y)),
                           tm ? fw_cmul(index, index) : fw_c(1, 0));
        }
        const fw_complex j = bessel(n, x);
        c[n] = fw_cdiv(fw_csub(fw_cmul(flux, j), fw_cmul(value, rise(n, x, j, bessel(n + 1, x)))),
                       fw_csub(fw_cmul(value, rise(n, x, h[n], h[n + 1])), fw_cmul(flux, h[n])));
    }
}

/* Replace the values of a cylinder at the origin, under a wave of length 1 at 30 degrees. */
static void fill_in_series(const fw_complex c[TERMS], outcome *right)
{
    const double ahead = -PI / 3;
    for (size_t i = 0; i < right->count[FURROW_PROBES]; i++) {
        furrow_item *p = &right->items[FURROW_PROBES][i];
        fw_complex h[TERMS + 1];
        hankel(2 * PI * hypot(p->x, p->z), h);
        p->value = polar(1, 2 * PI * (p->x * cos(ahead) + p->z * sin(ahead)));
        for (int n = 0; n < TERMS; n++)
            p->value = fw_cmadd(
                p->value, polar((n ? 2 : 1) * cos(n * (atan2(p->z, p->x) - ahead)), n * PI / 2),
                fw_cmul(c[n], h[n]));
    }
    for (int side = -1; side <= 1; side += 2) {
        const furrow_group group = side > 0 ? FURROW_FAR_FIELD : FURROW_FAR_FIELD_BELOW;
        for (size_t i = 0; i < right->count[group]; i++) {
            furrow_item *f = &right->items[group][i];
            const double angle = side * (90 - f->angle) * PI / 180 - ahead;
            f->value = fw_c(0, 0);
            for (int n = 0; n < TERMS; n++)
                f->value =
                    fw_cmadd(f->value, polar((n ? 2 : 1) * cos(n * angle) / PI, -PI / 4), c[n]);
        }
    }
}

static void a_cylinder_in_free_space(void)
{
    static const struct {
        fw_complex index;
        double radius;
        const char *body;
    } cylinders[] = {{{1.6, 0}, 0.45, "1.6, circle(0, 0, 0.45)"},
                     {{0.2, 3.4}, 0.3, "0.2 + 3.4i, circle(0, 0, 0.3)"},
                     {{0, 0}, 0.7, "solid, circle(0, 0, 0.7)"},
                     {{0, 0}, 0.0005, "solid, circle(0, 0, 0.0005)"}};
    for (int i = 0; i < 8; i++) {
        fw_complex c[TERMS];
        double power = 0;
        SOLVE(&one,
              "wavelength = 1\nincident = plane\nangle = 30\nprobe = 0.9, 0.1; -3, 2; 1, -4\n"
              "far_field = -90, -40, 0, 89\nfar_field_below = -89.5, 30, 90\ncross_section = yes\n",
              "defect_body", cylinders[i / 2].body, "polarisation", i % 2 ? "tm" : "te");
        REQUIRE(solved(&one) && one.count[FURROW_ORDERS] == 1);
        scatter(2 * PI * cylinders[i / 2].radius, cylinders[i / 2].index, i % 2, c);
        other = one;
        fill_in_series(c, &other);
        CHECK_AT_MOST(error_of(&one, &other), 1e-6);
        for (int n = 0; n < TERMS; n++)
            power += (n ? 4 : 2) / PI * fw_cnorm(c[n]);
        CHECK_NEAR(power_of(&one, FURROW_CROSS_SECTION, 0) +
                       power_of(&one, FURROW_CROSS_SECTION, 1),
                   power, 2e-6 * power);
        CHECK_AT_MOST(one.summary.energy_balance, 1e-6);
    }
}

static void a_ridge_may_be_a_body(void)
{
    static const char *const materials[2] = {"solid", "1.5"};
    for (size_t i = 0; i < 2; i++) {
        char ridge[80];
        snprintf(ridge, sizeof ridge, "%s, rectangle(-0.25, 0, 0.25, 0.3)", materials[i]);
        SOLVE(&one,
              GRATING "surface_points = -0.25, 0; -0.25, 0.3; 0.25, 0.3; 0.25, 0\n"
                      "defect_points = 0.75, 0; 1.25, 0\n",
              "substrate", materials[i]);
        SOLVE(&other, GRATING "surface = 0\ndefect_body = 1, rectangle(0.6, 0, 1.4, 0.5)\n",
              "substrate", materials[i], "body", ridge);
        REQUIRE(solved(&one) && solved(&other));
        one.count[FURROW_ABSORBED] = 0;
        CHECK_AT_MOST(error_of(&other, &one), 2e-7);
    }
}

static void a_body_of_the_medium_around_it_changes_nothing(void)
{
    static const char *const bodies[2] = {"1, circle(0.2, 0.6, 0.3)",
                                          "2 + 0.1i, ellipse(0.4, -0.5, 0.7, 0.2)"};
    static const char words[] = GRATING "surface = 0.1*cos(2*pi*x)\nsubstrate = 2 + 0.1i\n"
                                        "defect_body = 1.5, circle(0, 0.2, 0.1)\n";
    SOLVE(&one, words, NULL);
    REQUIRE(solved(&one));
    one.count[FURROW_ABSORBED] = 0;
    for (size_t i = 0; i < 2; i++) {
        SOLVE(&other, words, "body", bodies[i]);
        REQUIRE(solved(&other));
        CHECK_AT_MOST(error_of(&other, &one), 2e-7);
    }
}

/* The pit's rim is closer to the body than rounding along a thousandth of a period. */
static void a_body_may_cover_the_rim_of_a_smooth_pit(void)
{
    static const char words[] =
        "period = 1\nwavelength = 0.25\ntolerance = 1e-4\nsurface = 0\nboundary = neumann\n"
        "defect_range = 0.2369419926598717, 0.32650043433102005\n"
        "defect = -0.134338*exp(1 - 1/max(1 - ((x - 0.28172121349544588)/0.044779220835574188)^2, "
        "1e-9))\nparam base = 0\n"
        "defect_body = solid, polygon(0.5, base, 0.7, base, 0.64, 0.4, 0.45, 0.4)\n"
        "defect_body = solid, rectangle(0.3, base, 0.55, 0.4)\n"
        "incident = point\nsource = -0.33, 0.09\nfar_field = -60:60:5\n";
    static outcome resting, sunk;
    SOLVE(&resting, words, NULL);
    SOLVE(&sunk, words, "base", "-1e-7");
    REQUIRE(solved(&resting) && solved(&sunk));
    CHECK_AT_MOST(error_of(&resting, &sunk), 2e-4);
    SOLVE(&resting, words, "tolerance", "1e-8");
    CHECK(solved(&resting));
    /* Under a shallower pit the gap opens so slowly that rounding shows. */
    SOLVE(&resting, words, "tolerance", "1e-10", "wavelength", "1.4", "defect_range", "-1, 0.6",
          "defect", "-0.02*exp(1 - 1/max(1 - ((x + 0.2)/0.8)^2, 1e-9))");
    CHECK(resting.status == FURROW_NOT_CONVERGED);
    CHECK_CONTAINS(resting.message, "all but closed");
}

/* An ellipse touches a groove's floor at the foot of its wall, where the tangents are opposite. */
static void a_cusp_is_rounded_whichever_way_it_opens(void)
{
    static const char words[] = "period = 1\nwavelength = 0.88\nboundary = neumann\n"
                                "corner_radius = 0.016764\nincident = plane\ntolerance = 1e-4\n";
    static outcome right, left;
    SOLVE(&right, words, "surface_points",
          "-0.05, -0.25; -0.05, 0; 0.15000000000000002, 0; 0.15000000000000002, -0.25", "body",
          "solid, ellipse(0.15, 0, 0.35, 0.25)", "angle", "-4");
    SOLVE(&left, words, "surface_points", "0.1, -0.25; 0.1, 0; 0.3, 0; 0.3, -0.25", "body",
          "solid, ellipse(0.1, 0, 0.35, 0.25)", "angle", "4");
    REQUIRE(solved(&right) && solved(&left));
    CHECK_CLOSE(order_of(&right, FURROW_ORDERS, 0).value, order_of(&left, FURROW_ORDERS, 0).value,
                2e-4);
}

int main(void)
{
    RUN(a_cylinder_in_free_space);
    RUN(a_ridge_may_be_a_body);
    RUN(a_body_of_the_medium_around_it_changes_nothing);
    RUN(a_body_may_cover_the_rim_of_a_smooth_pit);
    RUN(a_cusp_is_rounded_whichever_way_it_opens);
    return finish();
}
