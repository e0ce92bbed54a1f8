/* Cases on which two levels can agree and both be wrong, or on which the refinement must end. */
#include "solve/stored.h"
#include "solve/twice.h"

static stored own;

static double error_of_stored(const outcome *result)
{
    other = *result;
    other.count[FURROW_ORDERS] = own.right.count[FURROW_ORDERS];
    for (size_t i = 0; i < other.count[FURROW_ORDERS]; i++)
        other.items[FURROW_ORDERS][i] =
            order_of(result, FURROW_ORDERS, own.right.items[FURROW_ORDERS][i].order);
    return error_of(&other, &own.right);
}

static void is_right_or_declines_where_it_may(void)
{
    REQUIRE(read_stored(case_name, &own));
    SOLVE(&one, own.words.bytes, NULL);
    if (one.status == FURROW_NOT_CONVERGED && strstr(own.json.bytes, "may_decline")) {
        CHECK_CONTAINS(one.message, "because");
        return;
    }
    REQUIRE(solved(&one));
    CHECK_AT_MOST(error_of_stored(&one), one.summary.tolerance);
}

/* A wave that comes back along a far-field direction goes out along the first one. */
static void a_faint_defect_is_reciprocal(void)
{
    char angle[40];
    REQUIRE(read_stored("accuracy/faint-defect", &own));
    SOLVE(&one, own.words.bytes, NULL);
    REQUIRE(solved(&one));
    snprintf(angle, sizeof angle, "%.17g", -one.items[FURROW_FAR_FIELD][0].angle);
    SOLVE(&other, own.words.bytes, "angle", angle);
    REQUIRE(solved(&other));
    CHECK_CLOSE(value_of(&one, FURROW_FAR_FIELD, 0), value_of(&other, FURROW_FAR_FIELD, 3),
                one.summary.tolerance *
                    (largest(&one, FURROW_FAR_FIELD) + largest(&other, FURROW_FAR_FIELD)));
}

static void a_band_edge_is_reciprocal(void)
{
    REQUIRE(read_stored("accuracy/band-edge", &own));
    SOLVE(&one, own.words.bytes, "probe", "20.3, 0.3", "tolerance", "1e-4");
    SOLVE(&other, own.words.bytes, "probe", "0.1, 0.3", "source", "20.3, 0.3", "tolerance", "1e-4",
          "far_field", "");
    REQUIRE(solved(&one) && solved(&other));
    CHECK_AT_MOST(error_of(&one, &other), 2e-4);
}

static void a_scene_that_scatters_nothing_has_no_far_field(void)
{
    REQUIRE(read_stored("accuracy/even-ridges", &own));
    SOLVE(&one, own.words.bytes, "far_field", "-30, 30");
    CHECK(one.status == FURROW_NOT_CONVERGED && one.summary.degree <= 12);
    CHECK_CONTAINS(one.message, "far field is zero");
    CHECK(one.summary.error_estimate > 1);
    CHECK_AT_MOST(one.summary.residual, 1e-8);
}

static const char film[] = "period = 1\nwavelength = 1.3\nsurface = 0\nlayer = 2, -0.3\n"
                           "substrate = 1.45\npolarisation = te\ndefect = 0.1*cos(pi*x)^4\n"
                           "defect_range = -0.5, 0.5\nincident = plane\nangle = 10\n"
                           "cross_section = yes\ntolerance = 1e-3\n";

/* A faint ripple changes little what a defect sends into a film, but in the end radiates it all. */
static void a_slow_leak_is_not_guided(void)
{
    SOLVE(&one, film, NULL);
    SOLVE(&other, film, "surface", "1e-4*cos(2*pi*x)");
    REQUIRE(solved(&one) && solved(&other));
    double totals[2] = {0, 0};
    for (size_t i = 0; i < 3; i++) {
        totals[0] += power_of(&one, FURROW_CROSS_SECTION, i);
        totals[1] += power_of(&other, FURROW_CROSS_SECTION, i);
    }
    CHECK(power_of(&one, FURROW_CROSS_SECTION, 2) > 0.05 * totals[0]);
    CHECK(power_of(&other, FURROW_CROSS_SECTION, 2) == 0);
    CHECK_NEAR(totals[1], totals[0], 3e-3 * totals[0]);
}

/* With three periods for one, the wave's pole lies among orders that propagate. */
static void a_wave_that_only_seems_to_leak_is_guided(void)
{
    SOLVE(&one, film, "surface", "0.05*cos(2*pi*x/0.3)", "period", "0.3");
    SOLVE(&other, film, "surface", "0.05*cos(2*pi*x/0.3)", "period", "0.9");
    REQUIRE(solved(&one) && solved(&other));
    const double size = largest(&one, FURROW_CROSS_SECTION);
    CHECK(power_of(&one, FURROW_CROSS_SECTION, 2) > 0.05 * size);
    for (size_t i = 0; i < 3; i++)
        CHECK_NEAR(power_of(&other, FURROW_CROSS_SECTION, i),
                   power_of(&one, FURROW_CROSS_SECTION, i), 2e-3 * size);
}

/* The defect's area is only some thousand times what the grating's arcs may miss of their curve. */
static void a_faint_defect_needs_a_true_grating(void)
{
    static const char words[] =
        "period = 1\nwavelength = 6.2252\ntolerance = 1e-3\nboundary = neumann\n"
        "surface = 0.0369498*sign(sin(2*pi*(x + 0.4986)) - 0.4662) + 0.0900859*sin(2*pi*x + "
        "5.8419)\n"
        "defect = 0.000117556*cos(pi*(x - 0.286283)/1.011252)^4\ncorner_radius = 0.009639164\n"
        "defect_range = -0.219343, 0.791909\nincident = plane\nangle = -51\nfar_field = 72.5, "
        "-77.6\n";
    REQUIRE(solved_twice(words, "1e-6"));
    CHECK_AT_MOST(error_of(&one, &other), one.summary.error_estimate + 1e-6);
}

static void a_detector_above_ripples_converges(void)
{
    static const char words[] =
        "period = 1\nwavelength = 3.197326\ntolerance = 1e-3\npolarisation = te\n"
        "surface = 0.00229597*sin(48*pi*x + 1.2175) + 0.0613735*sin(2*pi*x + 2.5381)\n"
        "boundary = impedance\nimpedance = 0.184839 + 4.661365i\nincident = point\n"
        "source = 1.063589, 0.063229\ndetector = 7.115682, 0.075434, 1.340989, 0.075792\n"
        "detector = -0.7, 0.249329, 0.8, 0.749329\n";
    REQUIRE(solved_twice(words, "1e-5"));
    CHECK_AT_MOST(error_of(&one, &other), 1e-3);
}

/* Degrees 11 and 13 agree at the probes five times better than they are right. */
static void a_probe_above_ripples_converges(void)
{
    static const char words[] =
        "period = 1\nwavelength = 5.5540265\ntolerance = 1e-8\nincident = plane\nangle = 0\n"
        "surface = 0.00172898*sin(20*pi*x + 5.3798) + 0.299865*sin(2*pi*x + 6.6788)\n"
        "probe = -1.0557929, 0.2463826\nprobe = 0.2054854, 0.3080267\n";
    REQUIRE(solved_twice(words, "1e-9"));
    CHECK_AT_MOST(error_of(&one, &other), 1e-8);
}

/* The two polarisations send nearly opposite powers through the detector. */
static void an_unpolarised_mean_keeps_the_tolerance(void)
{
    static const char words[] =
        "period = 1\nwavelength = 3.414523\ntolerance = 1e-3\npolarisation = unpolarised\n"
        "surface_points = -0.1, -0.4; -0.1, 0; 0.4, 0; 0.4, -0.4\nsubstrate = 0.83063 + 6.950393i\n"
        "defect_body = 0.288709 + 6.195705i, circle(0.419383, 0.388243, 0.140042)\n"
        "incident = herglotz\ndensity = 1 + cos(2.996061*t + 1)\n"
        "detector = -0.7, 0.565046, 0.8, 1.065046\n";
    REQUIRE(solved_twice(words, "1e-5"));
    CHECK_AT_MOST(error_of(&one, &other), one.summary.error_estimate + 1e-5);
    CHECK_AT_MOST(one.summary.error_estimate, 1e-3);
}

/* Behind the metal the field is 1e-5 of that at the defect, to which GMRES relates its residual. */
static void a_probe_behind_a_metal_is_iterated_for(void)
{
    static const char words[] =
        "period = 1\nwavelength = 1.934488\ntolerance = 1e-2\npolarisation = tm\n"
        "surface = 0.00179665*sin(56*pi*x + 1.5072)\ndefect_range = 0.513513, 0.606631\n"
        "defect = 0.139677*(sqrt(1.1 - ((x - 0.560072)/0.046559)^2) - sqrt(0.1))\n"
        "layer = 0.888568 + 6.914568i, above - 0.170616\n"
        "layer = 1.049863 + 6.501304i, above - 0.279015\n"
        "layer = 1.338332, -1.04117 + 0.15*sin(2*pi*x + 5.6222)\n"
        "substrate = 2.030821 + 0.298239i\nincident = point\nsource = -0.902769, 0.387549\n"
        "probe = 1.009335, -0.450718\n";
    REQUIRE(solved_twice(words, "1e-3"));
    CHECK_AT_MOST(error_of(&one, &other), 1e-2);
}

/* Degrees 8 and 10 agree at the probe, and right beside it. */
static void a_probe_by_a_wall_has_witnesses_along_it(void)
{
    static const char words[] =
        "period = 1\nwavelength = 1.7070614\ntolerance = 1e-7\nsurface = 0\nboundary = neumann\n"
        "body = solid, ellipse(0.45, 0.05, 0.4, 0.05)\nincident = plane\nangle = 0\n"
        "probe = 1.01131908, 0.00478266\nprobe = -0.85676884, 0.14918477\n";
    REQUIRE(solved_twice(words, "1e-9"));
    CHECK_AT_MOST(error_of(&one, &other), one.summary.error_estimate / 3);
}

/* Under the defect it opens up, but the cells' sides must all lose it or all keep it. */
static void a_layer_too_thin_to_mesh_is_closed_everywhere(void)
{
    static const char words[] =
        "period = 1\nwavelength = 6.729659\ntolerance = 1e-4\npolarisation = te\n"
        "surface_points = 0.030489, -0.0530555995; 0.030489, 0.053056; 0.058064, 0.053056; "
        "0.058064, -0.0530555995\ndefect_range = 0.241540, 0.294953\n"
        "defect = 0.00748715*(sqrt(1.1 - ((x - 0.2682465)/0.0267065)^2) - sqrt(0.1))\n"
        "layer = 3.5, -0.0530556\nsubstrate = 2.246587 + 0.223386i\nincident = plane\n"
        "angle = 10\nfar_field = -9, 31\n";
    SOLVE(&one, words, NULL);
    SOLVE(&other, words, "layer", "3.5, -0.0530555995");
    REQUIRE(solved(&one) && solved(&other));
    CHECK_AT_MOST(error_of(&one, &other), 2e-4);
}

/* A weakly absorbed mode has its pole beside the first direction. Both levels interpolate there
 * with the same error, and neither's rule in alpha is at fault in an integral. */
static void a_direction_beside_a_pole_converges(void)
{
    static const char words[] =
        "period = 1\nwavelength = 0.72745005850\ntolerance = 1e-7\npolarisation = te\n"
        "surface = 0.0061027*sin(4*pi*x + 5.2003) + 0.0471467*sin(2*pi*x + 5.6355)\n"
        "defect_points = 0.652770, 0.004386; 0.719156, -0.003514; 0.775331, 0.005909; "
        "0.775331, -0.005537; 0.847537, -0.015793; 0.901430, 0.013209\n"
        "layer = 2.25616448 + 0.01515061i, -0.49990236\n"
        "layer = 1.14741831, -0.628359 + 0.139497*sin(2*pi*x + 3.9577)\n"
        "layer = 1.13481447, -0.84504694\nsubstrate = 1\nincident = point\n"
        "source = -1.14654417, -0.79736392\nfar_field = -45.32326952, -54.66396666, -28.4603226\n";
    REQUIRE(solved_twice(words, "1e-9"));
    CHECK_AT_MOST(error_of(&one, &other), 1e-7);
}

/* There a value is in proportion to its height over the arc, and not over the true curve. */
static void a_lone_probe_just_over_a_soft_wall(void)
{
    static const char *const scenes[] = {
        "period = 1\nwavelength = 1.1160442\ntolerance = 1e-4\nangle = -37.174455\n"
        "surface = 0.02721858968*sin(2*pi*x + 2.3453704788)\n"
        "defect_range = -0.3797574072, 0.3797574072\nincident = plane\n"
        "defect = -0.00522548*cos(pi*x/0.3797574072/2)^2\nprobe = -0.379755676, -0.001051249\n",
        "period = 1\nwavelength = 1.591223\ntolerance = 1e-5\nangle = -21.809054\n"
        "surface = 0.02220842781*sin(4*pi*x + 4.9288095919)\n"
        "defect_range = -0.3466849744, 0.3466849744\nincident = plane\n"
        "defect = -0.04384602*cos(pi*x/0.3466849744/2)^4\nprobe = -0.346597294, 0.012047091\n"};
    for (size_t i = 0; i < 2; i++) {
        REQUIRE(solved_twice(scenes[i], "1e-7"));
        CHECK_AT_MOST(error_of(&one, &other), one.summary.tolerance / 4);
    }
}

/* One level on the way gains nothing. The value is that of the source and its image. */
static void one_idle_level_does_not_end_the_refinement(void)
{
    SOLVE(&one,
          "period = 1\nwavelength = 1\ntolerance = 1e-7\nsurface = 0\nincident = point\n"
          "source = 1.01258924, 0.00536283\nprobe = -1.01008756, 3.5314887e-6\n"
          "probe = 1.01000116, 9.2474907e-7\n"
          "detector = -1.01001333, 1.4628945e-6, -0.54813722, 0.03352703\n",
          NULL);
    REQUIRE(solved(&one));
    CHECK_CLOSE(value_of(&one, FURROW_PROBES, 1),
                ((furrow_complex){4.46412831356e-5, 4.89374892821e-8}), 4e-12);
}

/* Three poles share one panel, where the numerator is small just where an error weighs most. The
 * value is that of solves at 1e-10 in two descriptions. */
static void poles_do_not_inflate_the_scale_of_a_spectrum(void)
{
    SOLVE(&one,
          "period = 1\nwavelength = 1.5257196274020217\ntolerance = 1e-7\npolarisation = te\n"
          "param top = 0.21376105765161502\nparam a = 0.56634546179046463\n"
          "param b = 0.56896716216636656\nsurface_points = a, top; a, -top; b, -top; b, top\n"
          "layer = 1.8163623880328914, -0.552341 + 0.15*sin(2*pi*x + 2.3836)\nsubstrate = 1\n"
          "incident = point\nsource = 6.1489861405695159, 0.23416024300923494\n"
          "probe = -0.72289689638413301, 0.26816217822240884\n",
          NULL);
    REQUIRE(solved(&one));
    CHECK_CLOSE(value_of(&one, FURROW_PROBES, 0),
                ((furrow_complex){-8.0364467556e-3, -6.16128565121e-2}), 1e-9);
}

/* The arcs follow the needle to a small area, but lack some of its length. */
static void an_impedance_wall_acts_by_its_length(void)
{
    static const char words[] =
        "period = 1\nwavelength = 1.0430545\ntolerance = 1e-5\nsurface = 0\n"
        "defect_range = 0.0108305576, 0.0702962875\n"
        "defect = 0.00891986*exp(-((x - 0.0405634226)/0.029732865*40)^2)\n"
        "defect_body = 1, circle(0.35, -0.05, 0.1)\nboundary = impedance\n"
        "impedance = 0.2726396 - 1.4384244i\nincident = plane\nangle = 51.136615\n"
        "probe = 0.0424852025, 8.219e-5; 0.0121641927, 0.00072926; 0.0415926273, 0.00820253\n"
        "far_field = 69.37667, 51.136615, 16.737979\n";
    REQUIRE(solved_twice(words, "1e-8"));
    CHECK_AT_MOST(error_of(&one, &other), 1e-6);
}

int main(void)
{
    static const char *const names[] = {
        "accuracy/band-edge",   "accuracy/clipped-sinusoid",      "accuracy/even-ridges",
        "accuracy/fine-ripple", "accuracy/fine-ripple-resonance", "accuracy/low-source",
        "accuracy/notch",       "accuracy/probe-by-tip",          "accuracy/probe-in-corner",
        "accuracy/ripple",      "accuracy/ripple-unconverged",    "accuracy/sharp-resonance"};
    RUN_STORED(is_right_or_declines_where_it_may, names);
    RUN(a_faint_defect_is_reciprocal);
    RUN(a_band_edge_is_reciprocal);
    RUN(a_scene_that_scatters_nothing_has_no_far_field);
    RUN(a_slow_leak_is_not_guided);
    RUN(a_wave_that_only_seems_to_leak_is_guided);
    RUN(a_faint_defect_needs_a_true_grating);
    RUN(a_detector_above_ripples_converges);
    RUN(a_probe_above_ripples_converges);
    RUN(an_unpolarised_mean_keeps_the_tolerance);
    RUN(a_probe_behind_a_metal_is_iterated_for);
    RUN(a_probe_by_a_wall_has_witnesses_along_it);
    RUN(a_layer_too_thin_to_mesh_is_closed_everywhere);
    RUN(a_direction_beside_a_pole_converges);
    RUN(a_lone_probe_just_over_a_soft_wall);
    RUN(one_idle_level_does_not_end_the_refinement);
    RUN(poles_do_not_inflate_the_scale_of_a_spectrum);
    RUN(an_impedance_wall_acts_by_its_length);
    return finish();
}
