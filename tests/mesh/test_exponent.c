/* Exponents of corners against the formulas for a wedge. */
#include "check.h"

#include "base/elementary.h"
#include "mesh/boundary/exponent.h"

static fw_complex wedge(double angle, fw_complex a)
{
    const fw_sector sectors[2] = {{angle, a}, {2 * FW_PI - angle, {1, 0}}};
    return fw_corner_exponent(2, sectors, FW_FULL_TURN);
}

/* At a right angle, cos(pi v / 2) = |a - 1| / (2 |a + 1|). */
static void right_angles(void)
{
    static const double as[] = {0.9, 1 / 2.25, 0.01, 30, -1 / 45.0, -1 / 3.2, -8};
    for (size_t i = 0; i < sizeof as / sizeof *as; i++) {
        const double exact = 2 / FW_PI * acos(fabs((as[i] - 1) / (as[i] + 1)) / 2);
        CHECK_CLOSE(wedge(FW_PI / 2, fw_c(as[i], 0)), fw_c(exact, 0), 1e-6);
    }
    CHECK(wedge(FW_PI / 2, fw_c(1, 0)).re == 3);
}

static void critical_contrast(void)
{
    const fw_complex v = wedge(FW_PI / 2, fw_c(-0.5, 0));
    CHECK_AT_MOST(v.re, 1e-6);
    CHECK_NEAR(cosh(FW_PI / 2 * v.im), 1.5, 1e-6);
    const fw_complex lossy = wedge(FW_PI / 2, fw_c(-0.5, -0.02));
    CHECK(lossy.re > 0.01 && lossy.re < 0.1);
}

/* a tan(v w / 2) + tan(v (pi - w / 2)) = 0, or the same with cot. */
static void any_wedge(void)
{
    uint64_t state = 3;
    for (size_t i = 0; i < 50; i++) {
        const double angle = draw(&state, 0.2, 2.8), a = exp(draw(&state, -4, 4));
        const double v = wedge(angle, fw_c(a, 0)).re;
        const double inside = tan(v * angle / 2), outside = tan(v * (FW_PI - angle / 2));
        CHECK(v > 0.5 && v < 1);
        CHECK_AT_MOST(fmin(fabs(1 + a * inside / outside), fabs(1 + a * outside / inside)), 1e-4);
    }
}

/* A wall is a plane of symmetry, so these are the two kinds of field of a right angle. */
static void between_walls(void)
{
    const fw_sector halves[2] = {{FW_PI / 4, {4, 0}}, {3 * FW_PI / 4, {1, 0}}};
    const double v = 2 / FW_PI * acos(0.3);
    CHECK_NEAR(fw_corner_exponent(2, halves, FW_BETWEEN_SOFT_WALLS).re, 2 - v, 1e-6);
    CHECK_NEAR(fw_corner_exponent(2, halves, FW_BETWEEN_HARD_WALLS).re, v, 1e-6);
    const fw_sector one = {1.5 * FW_PI, {2, 1}};
    CHECK_NEAR(fw_corner_exponent(1, &one, FW_BETWEEN_HARD_WALLS).re, 2.0 / 3, 1e-15);
}

/* A root of the equation above with a large Im v, of either sign. */
static void a_thin_metal_wedge_guides_a_plasmon(void)
{
    static const double angles[] = {0.05, 0.1, 0.19, 0.4};
    const fw_complex metal = fw_cdiv(fw_c(1, 0), fw_c(-5, 0.5));
    for (size_t i = 0; i < 2 * sizeof angles / sizeof *angles; i++) {
        const double angle = angles[i / 2];
        const fw_complex a = i % 2 ? fw_conj(metal) : metal;
        const fw_complex v = wedge(angle, a);
        /* There tan(v (pi - w / 2)) is +-i, and so tanh(-+i v w / 2) = -a. */
        const fw_complex ratio = fw_cdiv(fw_csub(fw_c(1, 0), a), fw_cadd(fw_c(1, 0), a));
        CHECK_NEAR(v.re, fabs(atan2(ratio.im, ratio.re)) / angle, 0.01);
        CHECK_NEAR(fabs(v.im), log(fw_cabs(ratio)) / angle, 0.01);
    }
}

int main(void)
{
    RUN(right_angles);
    RUN(critical_contrast);
    RUN(any_wedge);
    RUN(between_walls);
    RUN(a_thin_metal_wedge_guides_a_plasmon);
    return finish();
}
