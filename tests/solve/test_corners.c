/* Corners, cusps and joints, whose grading two levels could both get wrong. */
#include "solve/twice.h"

/* Silver near 360 nm. The wedge's exponent is imaginary but for the loss. */
static void a_critical_corner_is_named_and_can_be_rounded(void)
{
    static const char words[] =
        "period = 1\nwavelength = 1.4\npolarisation = tm\ntolerance = 1e-4\n"
        "surface_points = -0.25, 0; -0.25, 0.3; 0.25, 0.3; 0.25, 0\n"
        "substrate = permittivity(-2 + 0.01i)\nincident = plane\nangle = 9\n";
    SOLVE(&one, words, NULL);
    CHECK(one.status == FURROW_NOT_CONVERGED && one.summary.factorisations == 2);
    CHECK_CONTAINS(one.message, "0.25, 0");
    CHECK_CONTAINS(one.message, "corner_radius");
    SOLVE(&one, words, "corner_radius", "0.04");
    REQUIRE(solved(&one));
    CHECK_AT_MOST(one.summary.energy_balance, 1e-4);
}

/* A plasmon runs into the tip of a wedge of 11 degrees. Without layers there, levels agree better
 * than they are right. */
static void a_thin_metal_wedge_converges(void)
{
    static const char words[] =
        "period = 1\nwavelength = 5.5\npolarisation = tm\ntolerance = 1e-7\n"
        "substrate = permittivity(-5 + 1.3i)\n"
        "incident = plane\nangle = -40\n";
    SOLVE(&one, words, "surface_points", "-0.04, 0; 0, 0.2; 0, 0");
    SOLVE(&other, words, "surface_points", "0, 0; 0, 0.2; 0.04, 0", "angle", "40", "tolerance",
          "1e-8");
    REQUIRE(solved(&one) && solved(&other));
    CHECK_AT_MOST(error_of(&one, &other), 1e-7);
    CHECK(one.summary.factorisations == 2);
}

/* The gap between a solid and a metal guides a plasmon into the cusp, where it is absorbed. */
static void a_cusp_absorbs_its_plasmon(void)
{
    static const char words[] =
        "period = 1\nwavelength = 2.3406\npolarisation = tm\nsurface = 0\ntolerance = 1e-2\n"
        "body = solid, ellipse(0.3509, 0.2254, 0.3172, 0.2254)\n"
        "layer = 0.1519 + 6.8528i, -0.114222 + 0.106811*sin(2*pi*x + 5.7847)\n"
        "incident = plane\nangle = 1.13\n";
    REQUIRE(solved_twice(words, "1e-4"));
    CHECK_AT_MOST(error_of(&one, &other), one.summary.error_estimate + 1e-4);
    CHECK(one.summary.degree <= 7);
}

/* The probe is 1e-6 from a soft wall, and 1e-5 from where an arc that rounds a corner ends. */
static void a_probe_by_a_jump_in_curvature_converges(void)
{
    static const char words[] =
        "period = 1\nwavelength = 5.7\nsurface = -0.0589479*abs(sin(pi*(x + 0.0489)))\n"
        "corner_radius = 0.005413918\nincident = point\nsource = -5.6, 0.33\n"
        "probe = -0.04989788, -0.000179625\ntolerance = 1e-3\n";
    SOLVE(&one, words, NULL);
    SOLVE(&other, words, "tolerance", "1e-5", "probe", "-0.04790212, -0.000179625", "source",
          "5.5022, 0.33");
    REQUIRE(solved(&one) && solved(&other));
    CHECK_AT_MOST(error_of(&one, &other), one.summary.error_estimate + 1e-5);
}

static void a_probe_by_a_rounded_hard_ridge_converges(void)
{
    static const char words[] =
        "period = 1\nwavelength = 0.3895855\nsurface = -0.0845617*abs(sin(pi*(x + 0.0768)))\n"
        "corner_radius = 0.0136179\nboundary = neumann\nincident = plane\nangle = 36.7265\n"
        "probe = 0.931439, 0.00716213\ntolerance = 1e-7\n";
    REQUIRE(solved_twice(words, "1e-10"));
    CHECK_AT_MOST(error_of(&one, &other), 1e-7);
}

/* The arcs on the dent's rim are far shorter than a probe asks for, but turn by a radian. */
static void a_probe_on_a_tight_bend_converges(void)
{
    static const char words[] =
        "period = 1\nwavelength = 4.3959027\nsurface = 0.22867*abs(sin(pi*(x + 0.1613)))\n"
        "defect_range = -0.69394596191895164, -0.64285449297609154\nboundary = neumann\n"
        "defect = -0.0766372*exp(1 - 1/max(1 - ((x + 0.66840022744752)/0.02554573447143)^2, "
        "1e-9))\n"
        "incident = plane\nangle = 39.720085\nprobe = -0.6919525245826, 0.2273467058011\n"
        "tolerance = 1e-7\n";
    REQUIRE(solved_twice(words, "1e-9"));
    CHECK_AT_MOST(error_of(&one, &other), 1e-7);
}

/* In a soft wedge the field goes as r^(pi / angle), which polynomials take for r^2 here. */
static void a_probe_in_a_nearly_right_soft_corner_follows_its_power(void)
{
    static const char words[] = "period = 1\nwavelength = 1.35\nincident = plane\nangle = -15\n"
                                "surface_points = 0, 0.2; 0, 0; 0.3, 0.0001\ntolerance = 1e-3\n";
    const double power = PI / (PI / 2 - atan(0.0001 / 0.3));
    SOLVE(&one, words, "probe", "2e-6, 2e-6");
    SOLVE(&other, words, "probe", "2e-3, 2e-3", "tolerance", "1e-6");
    REQUIRE(solved(&one) && solved(&other));
    CHECK_NEAR(largest(&one, FURROW_PROBES) * pow(1000, power) / largest(&other, FURROW_PROBES), 1,
               1e-3);
}

static void a_source_under_a_cusp_is_reciprocal(void)
{
    static const char words[] = "period = 1\nwavelength = 3.5\nsurface = 0\npolarisation = te\n"
                                "body = 1.9, circle(0, 0.25, 0.25)\nsubstrate = 1.2\n"
                                "incident = point\ntolerance = 1e-3\n";
    SOLVE(&one, words, "source", "5e-6, -8e-8", "probe", "0.4, 0.3");
    SOLVE(&other, words, "source", "0.4, 0.3", "probe", "5e-6, -8e-8");
    REQUIRE(solved(&one) && solved(&other));
    CHECK_CLOSE(value_of(&one, FURROW_PROBES, 0), value_of(&other, FURROW_PROBES, 0),
                2e-3 * largest(&other, FURROW_PROBES));
}

/* What a kink without layers leaves in the total field is as large as all that the defect adds. */
static void a_faint_defect_on_a_kink_converges(void)
{
    static const char words[] =
        "period = 1\nwavelength = 4.6968\ntolerance = 1e-2\nboundary = dirichlet\n"
        "surface = -0.0970617*max(sin(2*pi*(x + 0.1305)), -0.1825)\n"
        "defect = -0.000119082*cos(pi*(x - 0.329448)/0.191914)^4\n"
        "defect_range = 0.233491, 0.425405\nlayer = fluid(1.19567, 0.561094), -0.126008\n"
        "incident = plane\nangle = 0\nprobe = 0.300543, 0.05174\nfar_field = -19, 0, 61.6\n";
    REQUIRE(solved_twice(words, "1e-5"));
    CHECK_AT_MOST(error_of(&one, &other), one.summary.error_estimate + 1e-5);
}

/* The circle passes a corner of the solid at a quarter of an arc's length. */
static void an_interface_beside_a_corner_is_cut(void)
{
    static const char words[] =
        "period = 1\nwavelength = 2.8396\ntolerance = 1e-8\npolarisation = te\n"
        "surface_points = -0.05, -0.05; -0.05, 0; 0.3, 0; 0.3, -0.05\n"
        "body = 3.5, circle(-0.233828, -0.185498, 0.2)\nlayer = 1.43, above - 0.103193\n"
        "layer = 1.4787, above - 0.193719\nincident = plane\nangle = 11.3\n";
    REQUIRE(solved_twice(words, "1e-10"));
    CHECK_AT_MOST(error_of(&one, &other), 1e-8);
    CHECK_AT_MOST(one.summary.degree, 11);
}

static void a_detector_that_passes_corners_converges(void)
{
    static const char words[] = "period = 1\nwavelength = 9.375322\nboundary = "
                                "impedance\nimpedance = 4.828913 + 0.611368i\n"
                                "surface = 0.0237039*sign(sin(2*pi*(x + 0.6124)) + 0.2848) + "
                                "0.0409206*sin(2*pi*x + 6.3454)\n"
                                "incident = point\nsource = -0.659151, 0.010778\ntolerance = 1e-7\n"
                                "detector = -1.455232, 0.083475, 1.324822, 0.033364\n";
    REQUIRE(solved_twice(words, "1e-9"));
    CHECK_AT_MOST(error_of(&one, &other), 1e-7);
    CHECK_AT_MOST(one.summary.degree, 13);
}

/* Only one of the many corners along it is close. */
static void a_long_detector_watches_the_corner_that_it_grazes(void)
{
    static const char words[] =
        "period = 1\nwavelength = 0.46107223\ntolerance = 1e-8\nboundary = neumann\n"
        "surface = 0.0206173*sign(sin(2*pi*(x + 0.1420)) + 0.1799) + "
        "0.143955*sin(2*pi*x + 4.9102)\nincident = plane\nangle = -59.15666158\n"
        "detector = 1.00999771, -0.11847429, -6.34905234, 0.33974135\n";
    REQUIRE(solved_twice(words, "1e-9"));
    CHECK_AT_MOST(error_of(&one, &other), one.summary.error_estimate + 1e-9);
}

/* Without a jump in a, a corner is weak, but its triangles are as large as its longest arc. */
static void weak_corners_with_uneven_arcs_get_layers(void)
{
    static const char words[] =
        "period = 1\nwavelength = 0.7920650785\ntolerance = 1e-8\npolarisation = te\n"
        "surface = -0.0641274*abs(sin(pi*(x + 0.5208)))\n"
        "defect_range = -0.1071873837, 0.4456698993\n"
        "defect = -0.0543705*(sqrt(1.1 - ((x - 0.1692412578)/0.2764286415)^2) - sqrt(0.1))\n"
        "substrate = 2.0267675257\nincident = plane\nangle = 0\nprobe = 1.20728766, 0.26670331\n"
        "probe = -0.23222968, -0.46690518\nprobe = 1.16630704, -0.26165768\n"
        "far_field_below = 58.478964, 0, -16.963675\n";
    REQUIRE(solved_twice(words, "1e-10"));
    CHECK_AT_MOST(error_of(&one, &other), 1e-9);
}

/* The outline starts and ends where one of its arcs meets a side. */
static void each_joint_of_a_rounded_body_is_graded(void)
{
    static const char words[] =
        "period = 1\nwavelength = 2.2\ntolerance = 1e-6\npolarisation = tm\nsurface = 0\n"
        "body = 2.4, rectangle(-0.1, 0.1, 0.1, 0.4)\ncorner_radius = 0.02\nincident = plane\n"
        "angle = 20\nprobe = -0.08, 0.099999\nprobe = 0.08, 0.099999\nprobe = -0.08, 0.400001\n"
        "probe = 0.08, 0.400001\nprobe = -0.100001, 0.12\nprobe = 0.100001, 0.12\n"
        "probe = -0.100001, 0.38\nprobe = 0.100001, 0.38\n";
    REQUIRE(solved_twice(words, "1e-8"));
    CHECK_AT_MOST(error_of(&one, &other), 1e-7);
    CHECK_AT_MOST(other.summary.degree, 11);
}

/* The ripples are tighter than the radius, and several arcs would fit between them. */
static void rounding_does_not_depend_on_the_origin(void)
{
    static const char words[] =
        "period = 1\nwavelength = 0.77\ntolerance = 1e-4\nparam s = 0\nboundary = neumann\n"
        "surface = 0.00212437*sin(94*pi*(x - s) + 5.6552)\n"
        "defect_range = 0.30539207 + s, 0.47256508 + s\ncorner_radius = 0.010077065\n"
        "defect = -0.032378*(0.5 + ((x - s - 0.38897858)/0.0835865)/3)\n"
        "incident = plane\nangle = 0\nprobe = 0.38 + s, 0.1\n";
    SOLVE(&one, words, NULL);
    SOLVE(&other, words, "s", "0.1");
    REQUIRE(solved(&one) && solved(&other));
    CHECK_AT_MOST(error_of(&one, &other), 2e-4);
}

/* The levels differ by ten times what the corner leaves, but that is what ends the refinement. */
static void a_corner_that_ends_the_refinement_is_named(void)
{
    SOLVE(&one,
          "period = 1\nwavelength = 5.8944\ntolerance = 1e-8\nboundary = neumann\n"
          "surface_points = 0.403849, 0.178765; 0.618437, -0.29161; 0.903204, -0.201149; "
          "1.143725, 0.100511; 1.403849, -0.115031\ndefect_range = -1.134646, 0.041401\n"
          "defect = 0.161483*(0.5 + ((x + 0.546622)/0.588023)/3)\nincident = plane\n"
          "angle = -7.2216\nfar_field = 58.45, -7.2216, -64.33\n"
          "detector = -0.8556054, 0.15290849, -0.59615353, 0.2549721\n",
          NULL);
    CHECK(one.status == FURROW_NOT_CONVERGED);
    CHECK_CONTAINS(one.message, "the corner (-0.5961");
}

/* Probes have shortened the arcs at a corner, but not its free edges. The value is that of a solve
 * at 1e-9, which another description of the scene confirms. */
static void weak_corners_with_long_spokes_get_layers(void)
{
    SOLVE(&one,
          "period = 1\nwavelength = 0.83194523067692738\ntolerance = 1e-7\npolarisation = te\n"
          "surface_points = -0.35, -0.1; -0.35, 0; -0.05, 0; -0.05, -0.1\n"
          "defect_body = 1.6598566996228894, polygon(0.46530744052423834, -0.36416978318705817, "
          "0.52370726246499855, -0.36416978318705817, 0.52078727136796055, 0.0014416164033567713)\n"
          "layer = 2.2885105067919156 + 0.010422297804248316i, -0.17529385660541313\n"
          "layer = 0.90108509527008007 + 5.6032360095771168i, -0.29030763931699466\n"
          "substrate = 1.1748227762458328 + 5.2186209833441906i\nincident = plane\n"
          "angle = -24.741532407808521\nfar_field = -22.899529050789909\n"
          "probe = 1.03756589, 0.04071405; -0.6789561, -0.51451612; 0.51366942, -0.16587064\n"
          "probe = 0.03078491, 0.12869451\n",
          NULL);
    REQUIRE(solved(&one));
    CHECK_CLOSE(value_of(&one, FURROW_FAR_FIELD, 0),
                ((furrow_complex){-4.531488326e-3, -2.386623158e-3}), 2.5e-10);
}

int main(void)
{
    RUN(a_critical_corner_is_named_and_can_be_rounded);
    RUN(a_thin_metal_wedge_converges);
    RUN(a_cusp_absorbs_its_plasmon);
    RUN(a_probe_by_a_jump_in_curvature_converges);
    RUN(a_probe_by_a_rounded_hard_ridge_converges);
    RUN(a_probe_on_a_tight_bend_converges);
    RUN(a_probe_in_a_nearly_right_soft_corner_follows_its_power);
    RUN(a_source_under_a_cusp_is_reciprocal);
    RUN(a_faint_defect_on_a_kink_converges);
    RUN(an_interface_beside_a_corner_is_cut);
    RUN(a_detector_that_passes_corners_converges);
    RUN(a_long_detector_watches_the_corner_that_it_grazes);
    RUN(weak_corners_with_uneven_arcs_get_layers);
    RUN(each_joint_of_a_rounded_body_is_graded);
    RUN(rounding_does_not_depend_on_the_origin);
    RUN(a_corner_that_ends_the_refinement_is_named);
    RUN(weak_corners_with_long_spokes_get_layers);
    return finish();
}
