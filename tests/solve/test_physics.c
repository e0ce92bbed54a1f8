/* What must hold with no reference to compare with. */
#include "solve/run.h"

#include "base/bessel.h"

#define GRATING "period = 1\nsurface = 0.1*cos(2*pi*x)\nwavelength = 0.7\ntolerance = 1e-7\n"
#define PIT "defect = -0.15*cos(pi*x/0.8)^4\ndefect_range = -0.4, 0.4\n"
#define OUTPUTS "probe = 0.13, 0.2\nprobe = -1.2, 0.6\nprobe = 4, 1.5\nfar_field = -70, 0, 35\n"
#define PLANE "incident = plane\nangle = 20\n"
#define POINT "incident = point\nsource = 0.2, 0.5\n"
#define LAMELLAR "-0.5, 0; -0.25, 0; -0.25, 0.3; 0.25, 0.3; 0.25, 0; 0.5, 0"

static const char *const boundaries[2] = {"dirichlet", "neumann"};
static outcome one, other;

static furrow_complex green(double k, double dx, double dz)
{
    furrow_complex h[2];
    fw_hankel(k * hypot(dx, dz), h);
    return (furrow_complex){-h[0].im / 4, h[0].re / 4};
}

static furrow_complex combine(furrow_complex a, double sign, furrow_complex b)
{
    return (furrow_complex){a.re + sign * b.re, a.im + sign * b.im};
}

/* A source at (0.2, height) over a mirror at z = -0.1 has an image, of either sign. */
static void check_image(const outcome *result, double height, double sign)
{
    const double k = 2 * PI / result->summary.wavelength;
    other = *result;
    for (size_t i = 0; i < other.count[FURROW_PROBES]; i++) {
        furrow_item *p = &other.items[FURROW_PROBES][i];
        p->value = combine(green(k, p->x - 0.2, p->z - height), sign,
                           green(k, p->x - 0.2, p->z + 0.2 + height));
    }
    for (size_t i = 0; i < other.count[FURROW_FAR_FIELD]; i++) {
        furrow_item *f = &other.items[FURROW_FAR_FIELD][i];
        const double phase = PI / 4 - k * 0.2 * sin(f->angle * PI / 180);
        const double up = k * cos(f->angle * PI / 180);
        const double size = 1 / sqrt(8 * PI * k);
        f->value = combine(polar(size, phase - up * height), sign,
                           polar(size, phase + up * (0.2 + height)));
    }
    CHECK_AT_MOST(error_of(result, &other), 1e-7);
}

static void flat_mirror_has_an_image_source(void)
{
    static const double heights[] = {-0.0999, 0.05, 0.3, 2};
    for (size_t i = 0; i < 16; i++) {
        char source[40];
        snprintf(source, sizeof source, "0.2, %g", heights[i % 4]);
        SOLVE(&one, GRATING OUTPUTS POINT, "surface", "-0.1", "source", source, "boundary",
              boundaries[i / 4 % 2], "wavelength", i / 8 ? "1" : "0.7", "far_field",
              "-90, -70, 0, 35");
        REQUIRE(solved(&one));
        check_image(&one, heights[i % 4], i / 4 % 2 ? 1 : -1);
    }
}

/* Two branch points in alpha lie very close here, and distant probes feel it. */
static void flat_mirror_next_to_an_anomaly(void)
{
    static const char *const wavelengths[] = {"2 + 6e-8", "1 - 4e-8", "2/3 - 1e-8", "1 + 4e-4"};
    for (size_t i = 0; i < 8; i++) {
        SOLVE(&one, GRATING POINT "probe = 74, 0.4\nprobe = 2, 20\n", "surface", "-0.1", "boundary",
              boundaries[i % 2], "wavelength", wavelengths[i / 2]);
        REQUIRE(solved(&one));
        check_image(&one, 0.5, i % 2 ? 1 : -1);
    }
}

static void energy_of_a_nearly_flat_surface_at_an_anomaly(void)
{
    SOLVE(&one, GRATING PIT OUTPUTS PLANE, "surface", "6e-4*cos(2*pi*x)", "boundary", "neumann",
          "wavelength", "2/3", "angle", "0", "tolerance", "1e-6");
    REQUIRE(solved(&one));
    CHECK_AT_MOST(one.summary.energy_balance, 1e-6);
}

static void flat_mirror_reflects_a_plane_wave(void)
{
    static const char *const angles[] = {"0", "30", "-89.99"};
    for (size_t i = 0; i < 6; i++) {
        SOLVE(&one, GRATING PLANE, "surface", "0", "wavelength", "0.5", "angle", angles[i / 2],
              "boundary", boundaries[i % 2]);
        REQUIRE(solved(&one));
        REQUIRE(one.count[FURROW_ORDERS] >= 3);
        for (size_t n = 0; n < one.count[FURROW_ORDERS]; n++) {
            const furrow_item *order = &one.items[FURROW_ORDERS][n];
            CHECK_CLOSE(order->value, polar(order->order == 0, i % 2 ? 0 : PI), 1e-7);
        }
    }
}

/* The cell with its edges held fixed resonates at k^2 = pi^2 + (pi / depth)^2. */
static void resonance_of_the_cell_does_no_harm(void)
{
    SOLVE(&one, GRATING OUTPUTS POINT, "surface", "-0.1", "source", "0.2, 0.2", "wavelength",
          "1.1");
    REQUIRE(solved(&one));
    const double top = one.summary.top;
    char k[40];
    snprintf(k, sizeof k, "%.17g", hypot(PI, PI / (top + 0.1)));
    SOLVE(&one, GRATING OUTPUTS POINT, "surface", "-0.1", "source", "0.2, 0.2", "wavenumber", k);
    REQUIRE(solved(&one) && one.summary.top == top);
    check_image(&one, 0.2, -1);
    /* A defect too shallow to be seen resonates too. */
    SOLVE(&one, GRATING OUTPUTS POINT PIT, "surface", "-0.1", "source", "0.2, 0.2", "wavenumber", k,
          "defect", "-1e-10*cos(pi*x/0.8)^4");
    REQUIRE(solved(&one) && one.summary.top == top && one.summary.has_defect);
    check_image(&one, 0.2, -1);
}

static void source_and_probe_can_trade_places(void)
{
    static const char *const wavelengths[] = {"0.7", "1", "2", "2.3", "50"};
    for (size_t i = 0; i < 10; i++) {
        SOLVE(&one, GRATING PIT POINT "probe = 7.5, -0.05\n", "boundary", boundaries[i % 2],
              "wavelength", wavelengths[i / 2]);
        SOLVE(&other, GRATING PIT POINT "probe = 0.2, 0.5\n", "boundary", boundaries[i % 2],
              "wavelength", wavelengths[i / 2], "source", "7.5, -0.05");
        REQUIRE(solved(&one) && solved(&other));
        CHECK_AT_MOST(error_of(&one, &other), 2e-7);
    }
}

/* The far field of a source is the field of a plane wave that comes back from that direction. */
static void far_field_is_reciprocal_to_a_plane_wave(void)
{
    for (size_t i = 0; i < 2; i++) {
        SOLVE(&one, GRATING PIT POINT "far_field = -20\n", "boundary", boundaries[i]);
        SOLVE(&other, GRATING PIT PLANE "probe = 0.2, 0.5\n", "boundary", boundaries[i]);
        REQUIRE(solved(&one) && solved(&other));
        const furrow_complex expected =
            times(polar(1 / sqrt(16 * PI * PI / 0.7), PI / 4), value_of(&other, FURROW_PROBES, 0));
        CHECK_CLOSE(value_of(&one, FURROW_FAR_FIELD, 0), expected,
                    2e-7 * largest(&one, FURROW_FAR_FIELD));
    }
}

/* With a Gaussian density times cos t, a Herglotz wave is a beam. */
static void herglotz_wave_can_be_a_beam(void)
{
    SOLVE(&one, GRATING PIT OUTPUTS "incident = beam\nangle = 30\nwaist = 3\nfocus = 0, 0\n",
          "boundary", "neumann");
    SOLVE(&other,
          GRATING PIT OUTPUTS
          "incident = herglotz\n"
          "density = 3*wavenumber*cos(t)/(2*sqrt(pi))*exp(-(3*wavenumber*(sin(t) - 0.5)/2)^2)\n",
          "boundary", "neumann");
    REQUIRE(solved(&one) && solved(&other));
    CHECK_AT_MOST(error_of(&one, &other), 2e-7);
}

static void energy_is_kept_and_guided_waves_carry_some(void)
{
    static const char *const cases[] = {
        GRATING PIT OUTPUTS PLANE, GRATING PIT OUTPUTS POINT,
        GRATING PIT OUTPUTS "incident = beam\nangle = -40\nwaist = 2\nfocus = 1, 0\n",
        GRATING PIT OUTPUTS "incident = herglotz\ndensity = abs(t - 0.3) + floor(t)\n"};
    for (size_t i = 0; i < 16; i++) {
        SOLVE(&one, cases[i / 4], "boundary", boundaries[i % 2], "wavelength",
              i / 2 % 2 ? "2.4" : "0.7");
        REQUIRE(solved(&one));
        CHECK_AT_MOST(one.summary.energy_balance, 1e-7);
        CHECK(i % 4 == 3 ? one.summary.guided_share > 1e-3 : one.summary.guided_share < 1e-7);
    }
}

/* The surface wave's pole lies very close to the branch point here, and must not be lost. */
static void long_waves_on_a_hard_surface(void)
{
    static const char *const wavelengths[] = {"50", "500", "5000"};
    for (size_t i = 0; i < 3; i++) {
        SOLVE(&one, GRATING PIT OUTPUTS POINT, "boundary", "neumann", "wavelength", wavelengths[i],
              "tolerance", "1e-6");
        SOLVE(&other, GRATING PIT OUTPUTS POINT, "boundary", "neumann", "wavelength",
              wavelengths[i], "tolerance", "1e-9");
        REQUIRE(solved(&one) && solved(&other));
        CHECK_AT_MOST(error_of(&one, &other), 1e-6);
        CHECK(one.summary.guided_share > 0);
    }
}

/* cos(k (x - 1/4)) fits these walls. The field is continuous in the wavelength all the same. */
static void standing_wave_at_an_anomaly(void)
{
    static const char *const cases[] = {
        GRATING "incident = plane\nangle = 0\nprobe = 0.1, 0.4\nprobe = 0.4, 0.1\n",
        GRATING POINT "far_field = 0, 40\n"};
    for (size_t i = 0; i < 2; i++) {
        SOLVE(&one, cases[i], "surface_points", LAMELLAR, "boundary", "neumann", "wavelength", "1",
              "tolerance", "1e-5");
        SOLVE(&other, cases[i], "surface_points", LAMELLAR, "boundary", "neumann", "wavelength",
              "1 + 1e-9", "tolerance", "1e-4");
        REQUIRE(solved(&one) && solved(&other));
        CHECK_AT_MOST(error_of(&one, &other), 1e-3);
    }
}

/* The wave that a flat hard mirror carries along itself must cost no digits. */
static void hard_mirror_at_an_anomaly_keeps_ten_digits(void)
{
    static const char words[] =
        "period = 1\nwavelength = 1\nsurface = 0\nboundary = neumann\n" PIT
        "incident = plane\nangle = 0\nfar_field = -90, 0, 89.5\ntolerance = 1e-10\n";
    SOLVE(&one, words, "period", "1");
    SOLVE(&other, words, "period", "1.37");
    REQUIRE(solved(&one) && solved(&other));
    other.count[FURROW_ORDERS] = 0;
    CHECK_AT_MOST(error_of(&one, &other), 2e-10);
}

/* An order grazes at asin(0.4), where the far field goes as the root of the distance. */
static void rounding_does_not_move_a_far_field_off_its_anomaly(void)
{
    SOLVE(&one, GRATING POINT, "surface", "0.1*cos(2*pi*x)", "boundary", "neumann", "wavelength",
          "0.6", "far_field", "(1 - 2e-15)*asin(0.4)*180/pi, (1 + 2e-15)*asin(0.4)*180/pi",
          "tolerance", "1e-6");
    REQUIRE(solved(&one) && one.count[FURROW_FAR_FIELD] == 2);
    CHECK_CLOSE(one.items[FURROW_FAR_FIELD][0].value, one.items[FURROW_FAR_FIELD][1].value, 1e-12);
}

/* Grooves half a wavelength deep are invisible from straight above, and so is a missing ridge. */
static void a_far_field_of_zero_is_called_so(void)
{
    SOLVE(&one,
          GRATING
          "incident = plane\nangle = 0\nfar_field = 30\ndefect_points = -0.25, 0; 0.25, 0\n",
          "surface_points", LAMELLAR, "boundary", "neumann", "wavelength", "0.6");
    CHECK(one.status == FURROW_NOT_CONVERGED);
    CHECK_CONTAINS(one.message, "far field is zero to within rounding");
}

/* A ripple of period 1/40 is the same grating whichever period it is given. */
static void a_smooth_surface_gets_all_the_arcs_it_needs(void)
{
    SOLVE(&one, GRATING PLANE, "surface", "0.03*sin(80*pi*x)", "wavelength", "2", "tolerance",
          "1e-5");
    SOLVE(&other, GRATING PLANE, "surface", "0.03*sin(80*pi*x)", "wavelength", "2", "period",
          "1/40");
    REQUIRE(solved(&one) && solved(&other));
    CHECK_AT_MOST(error_of(&one, &other), 1e-5);
}

/* Rounding may put such a probe a hair to either side of the wall, or under its foot. */
static void probes_on_walls_and_in_their_corners(void)
{
    static const char *const surfaces[] = {"0.5*mod(x, 1)", "0.5*mod(-x, 1)",
                                           "0.3*mod(x/period, 1) + 0.1*mod(x, 1)^2"};
    static const double cells[] = {0, 1, -3};
    for (size_t i = 0; i < 9; i++) {
        const double x = cells[i / 3];
        const double side = i % 3 == 1 ? -1e-7 : 1e-7;
        char on[100];
        char beside[100];
        snprintf(on, sizeof on, "%g, 0; %g, 0.2", x, x);
        snprintf(beside, sizeof beside, "%.9f, 1e-7; %.9f, 0.2", x + side, x + side);
        SOLVE(&one, GRATING PLANE, "surface", surfaces[i % 3], "boundary", "neumann", "tolerance",
              "1e-4", "probe", on);
        SOLVE(&other, GRATING PLANE, "surface", surfaces[i % 3], "boundary", "neumann", "tolerance",
              "1e-4", "probe", beside);
        REQUIRE(solved(&one) && solved(&other));
        CHECK_AT_MOST(error_of(&one, &other), 2e-4);
    }
}

/* The tolerance is relative to the probe's own value, however weak beside the incident field. */
static void a_lone_weak_probe_at_a_loose_tolerance(void)
{
    static const char *const tolerances[] = {"1e-2", "1e-3"};
    static const char words[] = "period = 1\nwavelength = 2\nsurface = 0\nincident = beam\nangle = "
                                "0\nwaist = 8\nfocus = 0, 0\nprobe = -30, 3\n";
    SOLVE(&other, words, "tolerance", "1e-6");
    for (size_t i = 0; i < 2; i++) {
        SOLVE(&one, words, "tolerance", tolerances[i]);
        REQUIRE(solved(&one) && solved(&other));
        CHECK_AT_MOST(error_of(&one, &other), one.summary.tolerance);
    }
}

static void a_defect_that_changes_nothing(void)
{
    SOLVE(&one, GRATING PIT OUTPUTS PLANE, "defect", "0");
    SOLVE(&other, GRATING OUTPUTS PLANE, "check_field", "no");
    REQUIRE(solved(&one) && solved(&other));
    CHECK(error_of(&one, &other) == 0 && largest(&one, FURROW_FAR_FIELD) == 0);
    /* This one is meshed and coupled like any other. */
    SOLVE(&one, GRATING PIT OUTPUTS POINT, "defect", "1e-9*cos(pi*x/6)^4", "defect_range", "-3, 3");
    SOLVE(&other, GRATING OUTPUTS POINT, "check_field", "no");
    REQUIRE(solved(&one) && solved(&other) && one.summary.has_defect);
    CHECK_AT_MOST(error_of(&one, &other), 2e-7);
}

#define MOVABLE                                                                                    \
    "param a = 0\nparam b = 0\nparam s = 1\nperiod = s\nwavelength = 0.7*s\ntolerance = 1e-7\n"    \
    "surface = s*(b + 0.1*cos(2*pi*(x/s - a)))\ndefect = -0.15*s*(1 - abs(x/s - a))\n"             \
    "defect_range = s*(a - 0.7), s*(a + 0.4)\nincident = point\nsource = s*(a + 0.2), s*(b + "     \
    "0.5)\n"                                                                                       \
    "probe = s*(a - 1.2), s*(b + 0.15)\nprobe = s*(a + 4), s*(b + 1.5)\nfar_field = -70, 0, 35\n"

static void shift_and_unit_change_only_the_far_field_s_frame(void)
{
    SOLVE(&other, MOVABLE, "a", "0");
    SOLVE(&one, MOVABLE, "a", "-317.3", "b", "-41.7");
    REQUIRE(solved(&one) && solved(&other));
    CHECK(one.summary.bloch_points <= 2 * other.summary.bloch_points);
    for (size_t i = 0; i < 3; i++) {
        furrow_item *far = &one.items[FURROW_FAR_FIELD][i];
        const double angle = far->angle * PI / 180;
        far->value =
            times(far->value, polar(1, 2 * PI / 0.7 * (-317.3 * sin(angle) - 41.7 * cos(angle))));
    }
    CHECK_AT_MOST(error_of(&one, &other), 2e-7);
    for (size_t i = 0; i < 2; i++) {
        SOLVE(&one, MOVABLE, "s", i ? "1e-10" : "1e8");
        REQUIRE(solved(&one));
        for (size_t n = 0; n < 3; n++)
            one.items[FURROW_FAR_FIELD][n].value =
                times(value_of(&one, FURROW_FAR_FIELD, n), polar(i ? 1e5 : 1e-4, 0));
        CHECK_AT_MOST(error_of(&one, &other), 2e-7);
    }
}

/* A grating of period 1 is one of period 3 too, where the defect fills fewer cells. */
static void three_periods_as_one(void)
{
    SOLVE(&one, GRATING PIT OUTPUTS POINT, "boundary", "neumann", "defect", "-0.3*cos(pi*x/9)^2",
          "defect_range", "-4.5, 4.5", "wavelength", "2.4");
    SOLVE(&other, GRATING PIT OUTPUTS POINT, "boundary", "neumann", "defect", "-0.3*cos(pi*x/9)^2",
          "defect_range", "-4.5, 4.5", "wavelength", "2.4", "period", "3");
    REQUIRE(solved(&one) && solved(&other));
    CHECK_AT_MOST(error_of(&one, &other), 2e-7);
}

/* With 100 wavelengths in a period that is flat but for a ripple of a tenth of it, only every tenth
 * order exists. */
static void a_hundred_wavelengths_in_a_period(void)
{
    SOLVE(&one, GRATING PLANE, "surface", "0.004*cos(20*pi*x)", "wavelength", "0.01", "tolerance",
          "1e-5");
    SOLVE(&other, GRATING PLANE, "surface", "0.004*cos(20*pi*x)", "wavelength", "0.01", "period",
          "0.1");
    REQUIRE(solved(&one) && solved(&other) && one.count[FURROW_ORDERS] == 200);
    for (size_t i = 0, n = 0; i < 200; i++) {
        const furrow_item *order = &one.items[FURROW_ORDERS][i];
        const furrow_complex expected =
            order->order % 10 ? polar(0, 0) : value_of(&other, FURROW_ORDERS, n++);
        CHECK_CLOSE(order->value, expected, 1e-5 * largest(&other, FURROW_ORDERS));
    }
}

int main(void)
{
    RUN(flat_mirror_has_an_image_source);
    RUN(flat_mirror_next_to_an_anomaly);
    RUN(energy_of_a_nearly_flat_surface_at_an_anomaly);
    RUN(flat_mirror_reflects_a_plane_wave);
    RUN(resonance_of_the_cell_does_no_harm);
    RUN(source_and_probe_can_trade_places);
    RUN(far_field_is_reciprocal_to_a_plane_wave);
    RUN(herglotz_wave_can_be_a_beam);
    RUN(energy_is_kept_and_guided_waves_carry_some);
    RUN(long_waves_on_a_hard_surface);
    RUN(standing_wave_at_an_anomaly);
    RUN(hard_mirror_at_an_anomaly_keeps_ten_digits);
    RUN(rounding_does_not_move_a_far_field_off_its_anomaly);
    RUN(a_far_field_of_zero_is_called_so);
    RUN(a_smooth_surface_gets_all_the_arcs_it_needs);
    RUN(probes_on_walls_and_in_their_corners);
    RUN(a_lone_weak_probe_at_a_loose_tolerance);
    RUN(a_defect_that_changes_nothing);
    RUN(shift_and_unit_change_only_the_far_field_s_frame);
    RUN(three_periods_as_one);
    RUN(a_hundred_wavelengths_in_a_period);
    return finish();
}
