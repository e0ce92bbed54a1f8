/* Derivatives of every kind against central differences of solves, and against closed forms. */
#include "tangent/differentiate.h"

#define AGREEMENT 1e-5
#define STEP 3e-5 /* relative; the cases are so gentle that its square hardly shows */

typedef struct variable {
    const char *name;
    double value;
} variable;

/* Track the largest of a row's derivatives and of their misses. A number that the row lacks is NaN
 * on both sides. */
static void compare_row(const furrow_item *rate, const furrow_item *ahead,
                        const furrow_item *behind, double step, double *size, double *miss)
{
    const double changes[5] = {
        ahead->value.re - behind->value.re, ahead->value.im - behind->value.im,
        ahead->magnitude - behind->magnitude, ahead->efficiency - behind->efficiency,
        ahead->power - behind->power};
    const double rates[5] = {rate->value.re, rate->value.im, rate->magnitude, rate->efficiency,
                             rate->power};
    for (size_t i = 0; i < 5; i++) {
        const double difference = fabs(changes[i] / (2 * step) - rates[i]);
        CHECK(isnan(changes[i]) == isnan(rates[i]));
        *size = fmax(*size, fabs(rates[i]));
        *miss = fmax(*miss, difference);
    }
}

static void check_variable(const bench *at, const char *words, variable by)
{
    static outcome rates, sides[2];
    const double step = STEP * by.value;
    bench_derive(at, by.name, &rates);
    CHECK(solved(&rates));
    for (size_t i = 0; i < 2; i++) {
        char number[32];
        snprintf(number, sizeof number, "%.17g", by.value + (i ? -step : step));
        SOLVE(sides + i, words, by.name, number, "tolerance", "1e-9");
        CHECK(solved(sides + i));
    }
    double largest_rate = 0;
    for (size_t group = 0; group < GROUPS; group++) {
        double size = 0.01 * largest(sides, group) / fabs(by.value), miss = 0;
        CHECK(rates.count[group] == sides->count[group]);
        for (size_t i = 0; i < rates.count[group]; i++)
            compare_row(&rates.items[group][i], &sides[0].items[group][i],
                        &sides[1].items[group][i], step, &size, &miss);
        if (!CHECK_AT_MOST(miss, AGREEMENT * size))
            printf("    by %s, in group %zu\n", by.name, group);
        largest_rate = fmax(largest_rate, size * fabs(by.value));
    }
    CHECK(largest_rate > 0.011);
    CHECK_AT_MOST(rates.summary.error_estimate, 1e-3);
}

static void check_case(const char *words, const variable *by)
{
    bench at;
    for (const int started = bench_start(&at, words); started && by->name; by++)
        check_variable(&at, words, *by);
    bench_close(&at);
}

#define CHECK_CASE(words, ...) check_case(words, (const variable[]){__VA_ARGS__, {NULL, 0}})

static void smooth_grating(void)
{
    CHECK_CASE(
        "param d = 0.1\nperiod = 1.1\nwavelength = 0.9\nsurface = d*cos(2*pi*x/period)\n"
        "incident = plane\nangle = 20\nprobe = 0.1, 0.2; 2.3, 1\ndetector = -0.3, 0.2, 0.4, 0.6\n",
        {"d", 0.1}, {"wavelength", 0.9}, {"angle", 20}, {"period", 1.1});
}

static void corners_in_both_polarisations(void)
{
    CHECK_CASE("param w = 0.4\nperiod = 1\nwavelength = 1.4\nsurface = 0\nsubstrate = 1.5\n"
               "body = 1.3 + 0.1i, polygon(0, 0, w, 0, 0.1, 0.3)\npolarisation = unpolarised\n"
               "incident = plane\nangle = 15\n",
               {"w", 0.4});
    CHECK_CASE("param a = 0.3\nparam z = 1.2\nperiod = 1\nwavelength = 1.3\nsurface_points = 0, 0; "
               "a, 0.15; 1, 0\n"
               "boundary = impedance\nimpedance = z + 0.3i\nincident = plane\nangle = 25\n"
               "detector = 0.15, -0.1, 0.25, 0.5\n",
               {"a", 0.3}, {"z", 1.2});
}

static void layers_beyond_the_mesh(void)
{
    CHECK_CASE(
        "param d = 0.6\nparam n = 1.4\nperiod = 1\nwavelength = 1.7\nsurface = 0.05*cos(2*pi*x)\n"
        "layer = n + 0.02i, -d\nlayer = 1.8, -1\nsubstrate = 1.3\ncover = 1.1\npolarisation = tm\n"
        "incident = plane\nangle = 10\nprobe = 0.3, -0.5; 0, -0.8; 1, -2\ndetector = 0, 0.5, 0.3, "
        "-1.4\n",
        {"d", 0.6}, {"n", 1.4}, {"cover", 1.1});
}

static void defect_and_its_grating(void)
{
    CHECK_CASE(
        "param d = 0.1\nparam a = 0.05\nperiod = 1\nwavelength = 1.3\nsurface = a*cos(2*pi*x)\n"
        "defect = -d*cos(pi*x/0.8)^4\ndefect_range = -0.4, 0.4\nincident = plane\nangle = 30\n"
        "probe = 0.1, 0.1; 2.2, 0.1; 0.3, 1\nfar_field = -90, -40, 10, 70\ncross_section = yes\n",
        {"d", 0.1}, {"a", 0.05}, {"wavelength", 1.3}, {"angle", 30});
}

/* Triangles that touch a reduced trace basis twice enter the rate of the cell's matrix. */
static void defect_over_a_reduced_trace_basis(void)
{
    CHECK_CASE("param a = 0.02\nperiod = 1\nwavelength = 0.7\nsurface = a*sin(2*pi*x + 0.3)\n"
               "substrate = 2\npolarisation = te\ndefect = 0.01*cos(pi*x)^2\n"
               "defect_range = -0.5, 0.5\nincident = plane\nangle = -50\nprobe = 0.2, 0.4\n",
               {"a", 0.02}, {"wavelength", 0.7});
}

/* Beside the plane wave, or beside a direction of the far field, another order of the flat wall is
 * within a degree of grazing, and so is damped. */
static void flat_wall_near_an_anomaly(void)
{
    CHECK_CASE("period = 1\nwavelength = 0.49996\nsurface = 0\nboundary = neumann\n"
               "incident = plane\nangle = 30\nprobe = 0.2, 0.1; 1, 2\n",
               {"angle", 30});
    CHECK_CASE("period = 1\nwavelength = 0.7\nsurface = 0\nboundary = neumann\n"
               "defect = 0.1*cos(pi*x/0.4)^2\ndefect_range = -0.2, 0.2\nincident = point\n"
               "source = 0.3, 1\nfar_field = 17.455\n",
               {"wavelength", 0.7});
}

/* A ridge that grows from nothing, far narrower than the arcs. */
static void feature_between_the_nodes(void)
{
    static const char words[] =
        "param p = 0\nperiod = 1\nwavelength = 0.8\nincident = plane\nangle = 20\n"
        "surface = 0.1*cos(2*pi*x) + p*exp(-(sin(pi*(x - 0.21))/0.004)^2)\n";
    static outcome rates, sides[2];
    double size = 0, miss = 0;
    derive_once(words, "p", &rates);
    SOLVE(sides, words, "p", "1e-6", "tolerance", "1e-9");
    SOLVE(sides + 1, words, "p", "-1e-6", "tolerance", "1e-9");
    REQUIRE(solved(&rates) && solved(sides) && solved(sides + 1));
    compare_row(rates.items[FURROW_ORDERS], sides[0].items[FURROW_ORDERS],
                sides[1].items[FURROW_ORDERS], 1e-6, &size, &miss);
    CHECK(size > 0.01);
    CHECK_AT_MOST(miss, AGREEMENT * size);
}

/* At a loose tolerance the arcs smooth over the kinks, where the slope of the field has a peak. */
static void probe_beside_a_kink_of_samples(void)
{
    static char words[6000];
    static outcome rates[2];
    for (size_t i = 0; i < 2; i++) {
        size_t used = (size_t)snprintf(
            words, sizeof words,
            "param x0 = 0.3\nperiod = 1\nwavelength = 2.9\nboundary = neumann\nincident = plane\n"
            "angle = 40\nprobe = x0, %.17g\ntolerance = %s\nsurface_points = 0, 0",
            0.03 * sin(0.6 * PI) + 2e-5, i ? "1e-7" : "1e-3");
        for (int n = 1; n < 100; n++)
            used += (size_t)snprintf(words + used, sizeof words - used, "; %g, %.17g", n / 100.,
                                     0.03 * sin(n * PI / 50));
        derive_once(words, "x0", rates + i);
    }
    REQUIRE(solved(rates) && solved(rates + 1));
    CHECK_CLOSE(value_of(rates, FURROW_PROBES, 0), value_of(rates + 1, FURROW_PROBES, 0),
                rates->summary.error_estimate * largest(rates + 1, FURROW_PROBES));
}

/* A hard grating below its first anomaly carries a surface wave, whose pole moves. */
static void guided_wave(void)
{
    CHECK_CASE(
        "param a = 0.1\nperiod = 1\nwavelength = 2.9\nsurface = a*cos(2*pi*x)\nboundary = neumann\n"
        "defect = -0.1*cos(pi*x/0.8)^4\ndefect_range = -0.4, 0.4\nincident = plane\nangle = 20\n"
        "probe = 6, 0.3\nfar_field = 50\ncross_section = yes\n",
        {"a", 0.1}, {"wavelength", 2.9});
}

#define LEAKY                                                                                      \
    "period = 1\nwavelength = 0.72\npolarisation = te\nlayer = 1.66, -0.25\nincident = plane\n"    \
    "angle = 0\ndefect = -0.03*cos(pi*x/0.6)^2\ndefect_range = -0.3, 0.3\ncross_section = yes\n"

/* A shallow grating lets a film's wave leak in a narrow line, which the wavelength moves. */
static void leaky_wave(void)
{
    static const char words[] = LEAKY "surface = 0.002*cos(2*pi*x)\n";
    static outcome rates, sides[2];
    double size = 0, miss = 0;
    derive_once(words, "wavelength", &rates);
    SOLVE(sides, words, "wavelength", "0.7201");
    SOLVE(sides + 1, words, "wavelength", "0.7199");
    REQUIRE(solved(&rates) && solved(sides) && solved(sides + 1));
    compare_row(rates.items[FURROW_CROSS_SECTION], sides[0].items[FURROW_CROSS_SECTION],
                sides[1].items[FURROW_CROSS_SECTION], 1e-4, &size, &miss);
    CHECK_AT_MOST(miss, 1e-4 * size); /* rounding in the two solves allows no less */

    derive_once(LEAKY "surface = 1e-4*cos(2*pi*x)\ntolerance = 1e-3\n", "wavelength", &rates);
    CHECK(rates.status == FURROW_NOT_CONVERGED && rates.summary.error_estimate > 0.3);
}

/* In a uniform space the spectrum has a pole on the branch point. */
static void lone_body(void)
{
    CHECK_CASE(
        "param r = 0.1\nwavelength = 1\ndefect_body = 1.5, circle(0, 0, r)\npolarisation = te\n"
        "incident = plane\nangle = 25\nprobe = 0.03, 0; 0.5, -1\nfar_field = 0, 90\n"
        "far_field_below = 30\ncross_section = yes\n",
        {"r", 0.1}, {"wavelength", 1});
}

#define WAVY                                                                                       \
    "param a = 0.05\nparam p = 0.25\nperiod = 1\nwavelength = 1.3\nsurface = a*cos(2*pi*x)\n"      \
    "probe = 0.45, 0.15; 1, 1.5\nfar_field = -30, 60\n"

static void other_incident_fields(void)
{
    CHECK_CASE(WAVY "incident = point\nsource = 0.3, p\n", {"p", 0.25}, {"a", 0.05},
               {"wavelength", 1.3});
    CHECK_CASE(WAVY "incident = point\nsource = p, 2\n", {"p", 0.25}, {"wavelength", 1.3});
    CHECK_CASE(WAVY "incident = beam\nangle = 20\nwaist = 1.5\nfocus = p, 0\n", {"waist", 1.5},
               {"wavelength", 1.3});
    CHECK_CASE(WAVY "incident = herglotz\ndensity = 1 + p*t\n", {"p", 0.25}, {"wavelength", 1.3});
}

static void places_and_directions(void)
{
    CHECK_CASE(WAVY "incident = point\nsource = 0, 2\nprobe = p, 2*p\ndetector = 0, p, 1, 1\n",
               {"p", 0.25});
    CHECK_CASE("param p = 20\nwavelength = 1\nsurface = 0\nincident = point\nsource = 0.2, "
               "2\nfar_field = p\n",
               {"p", 20});
}

/* Airy's formula for a film of thickness d and index n between air and glass, at normal incidence:
 * R = (a^2 + b^2 + 2 a b cos(phi)) / (1 + a^2 b^2 + 2 a b cos(phi)), with phi = 4 pi n d
 * / lambda. */
static void flat_film(void)
{
    static const double thicknesses[] = {0.03, 0.4, 1000};
    static outcome by_d, by_wavelength;
    for (size_t i = 0; i < 6; i++) {
        const double d = thicknesses[i / 2], n = 2, lambda = 0.633;
        const double a = (1 - n) / (1 + n), b = (n - 1.5) / (n + 1.5),
                     phi = 4 * PI * n * d / lambda;
        const double below = 1 + a * a * b * b + 2 * a * b * cos(phi);
        const double by_phi = -2 * a * b * sin(phi) * (1 - a * a) * (1 - b * b) / (below * below);
        char words[256];
        snprintf(words, sizeof words,
                 "param d = %g\nwavelength = 0.633\nsurface = 0\nlayer = 2, -d\nsubstrate = 1.5\n"
                 "polarisation = %s\nincident = plane\nangle = 0\ntolerance = 1e-8\n",
                 d, i % 2 ? "tm" : "te");
        derive_once(words, "d", &by_d);
        derive_once(words, "wavelength", &by_wavelength);
        CHECK_NEAR(order_of(&by_d, FURROW_ORDERS, 0).efficiency * d / phi, by_phi, 1e-8);
        CHECK_NEAR(order_of(&by_d, FURROW_TRANSMITTED, 0).efficiency * d / phi, -by_phi, 1e-8);
        CHECK_NEAR(order_of(&by_wavelength, FURROW_ORDERS, 0).efficiency * lambda / phi, -by_phi,
                   1e-8);
    }
}

/* A wall of impedance Z reflects (Z cos - 1) / (Z cos + 1); a hard one at a height h, exp(-2 i k h
 * cos), also where the wave all but grazes. */
static void flat_wall(void)
{
    static outcome rates;
    const double c = cos(40 * PI / 180), beta = 2 * PI * cos(89.5 * PI / 180);
    derive_once("wavelength = 1\nsurface = 0\nboundary = impedance\nimpedance = 3\nincident = "
                "plane\nangle = 40\n",
                "impedance", &rates);
    CHECK_CLOSE(order_of(&rates, FURROW_ORDERS, 0).value, polar(2 * c / pow(3 * c + 1, 2), 0),
                1e-8);
    derive_once(
        "wavelength = 1\nsurface = 0.3\nboundary = neumann\nincident = plane\nangle = 89.5\n",
        "surface", &rates);
    CHECK_CLOSE(order_of(&rates, FURROW_ORDERS, 0).value, polar(2 * beta, -0.6 * beta - PI / 2),
                1e-7);
}

/* A loss of 0 cannot be lowered, so its derivative is taken from one side. A weak film of thickness
 * d and index 1.001 + i p absorbs about 2 k d p. */
static void end_of_a_range(void)
{
    static outcome rates;
    derive_once(
        "param p = 0\nwavelength = 1\nsurface = 0\nlayer = 1.001 + p*i, -0.7\nsubstrate = 1\n"
        "polarisation = te\nincident = plane\nangle = 0\n",
        "p", &rates);
    CHECK(solved(&rates));
    CHECK_NEAR(power_of(&rates, FURROW_ABSORBED, 0), 4 * PI * 0.7, 2e-3);
    CHECK_NEAR(power_of(&rates, FURROW_ABSORBED, 0) + order_of(&rates, FURROW_ORDERS, 0).efficiency,
               -order_of(&rates, FURROW_TRANSMITTED, 0).efficiency, 1e-7);
}

int main(void)
{
    RUN(smooth_grating);
    RUN(corners_in_both_polarisations);
    RUN(layers_beyond_the_mesh);
    RUN(defect_and_its_grating);
    RUN(defect_over_a_reduced_trace_basis);
    RUN(flat_wall_near_an_anomaly);
    RUN(feature_between_the_nodes);
    RUN(probe_beside_a_kink_of_samples);
    RUN(guided_wave);
    RUN(leaky_wave);
    RUN(lone_body);
    RUN(other_incident_fields);
    RUN(places_and_directions);
    RUN(flat_film);
    RUN(flat_wall);
    RUN(end_of_a_range);
    return finish();
}
