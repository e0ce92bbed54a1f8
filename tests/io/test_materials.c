#define _POSIX_C_SOURCE 200809L
#include "io/cases.h"

#define PI 3.141592653589793
#define TABLE "wavelength (um),n,k\n0.5,1.5,2e-6\n1.5,1.7,6e-6\n"
#define GLASS                                                                                      \
    TE "unit = um\nmaterial glass = file(scan.csv)\nlayer = glass, -1\nsubstrate = glass\n"

static bool is_medium(fw_medium medium, fw_complex a, fw_complex b)
{
    return distance(medium.a, a) < 1e-14 && distance(medium.b, b) < 1e-14;
}

static void each_form_gives_its_medium(void)
{
    const fw_complex one = {1, 0};
    const fw_problem *p = problem_of(TE "Material Metal = Permittivity(-3 + 4i)\ncover = 1.5\n"
                                        "layer = metal, -1\nlayer = solid, -2\nsubstrate = 1 + 2i");
    REQUIRE(p && p->scene.layer_count == 2 && p->has_materials && !p->scene.wall.neumann);
    CHECK(is_medium(p->scene.media[0], one, fw_c(2.25, 0)) && fw_is_solid(p->scene.media[2]));
    CHECK(is_medium(p->scene.media[1], one, fw_c(-3, 4)) &&
          fw_same_medium(p->scene.media[1], p->scene.media[3]));
    CHECK_NEAR(p->scene.k, 4 * PI, 1e-14);
    SET("polarization", "TM");
    REQUIRE((p = present_problem()) && p->scene.wall.neumann);
    CHECK(is_medium(p->scene.media[3], fw_c(-0.12, -0.16), one));
    SET("polarisation", "unpolarized");
    REQUIRE((p = present_problem()) && p->unpolarised && !p->scene.wall.neumann &&
            p->tm_wall.neumann);
    CHECK(is_medium(p->scene.media[3], one, fw_c(-3, 4)) && record_is_whole());
    CHECK(!strstr(text_of(FURROW_TEXT_RECORD), "boundary"));
    REQUIRE((p = problem_of(FLAT "layer = 1, -1\nsubstrate = fluid(2, 2 - i)")));
    CHECK(is_medium(p->scene.media[2], fw_c(0.5, 0), fw_c(0.06, 0.08)));
    REQUIRE((p = problem_of(FLAT "substrate = 1")) && !p->has_materials);
}

static void walls(void)
{
    const fw_problem *p = problem_of(FLAT "boundary = impedance\nimpedance = 3 + 4i");
    REQUIRE(p && p->has_materials && p->scene.wall.neumann);
    CHECK_CLOSE(p->scene.wall.admittance, fw_c(0.12, -0.16), 1e-16);
    SET("impedance", "0");
    REQUIRE((p = present_problem()) && !p->has_materials && !p->scene.wall.neumann);
    SET("boundary", "neumann");
    REQUIRE((p = present_problem()) && p->scene.wall.neumann && p->scene.wall.admittance.re == 0);
    REQUIRE((p = problem_of(FLAT "polarisation = unpolarised\nboundary = dirichlet")));
    CHECK(!p->tm_wall.neumann && record_is_whole());
}

static void the_wave_by_frequency_or_energy(void)
{
    double value = 0;
    const fw_problem *p =
        problem_of("period = 2\nsurface = 0\n" PLANE "unit = cm\nfrequency = 34300\nspeed = 343");
    REQUIRE(p && record_is_whole());
    CHECK_NEAR(p->scene.k, 4 * PI, 1e-14);
    SET("unit", "mm");
    CHECK(furrow_case_evaluate(description, "wavelength", &value) == FURROW_OK);
    CHECK_NEAR(value, 10, 1e-14);
    SET("energy", "2");
    SET("unit", "\xc2\xb5m");
    REQUIRE((p = present_problem()) && !strstr(text_of(FURROW_TEXT_RECORD), "speed"));
    CHECK_NEAR(4 * PI / p->scene.k, 0.619920992166, 1e-12);
    SET("wavelength", "1.239841984332");
    CHECK(furrow_case_evaluate(description, "energy", &value) == FURROW_OK);
    CHECK_NEAR(value, 1, 1e-12);
}

static void what_does_not_repeat_needs_no_period(void)
{
    const fw_problem *p = problem_of("wavelength = 3\ncover = 1.5\npolarisation = te\n" PLANE
                                     "defect_body = solid, circle(0, 0, 1)");
    REQUIRE(p && p->aperiodic && fw_same_medium(p->scene.media[0], p->scene.media[1]));
    CHECK_NEAR(p->period, 2 * 0.6180339887, 1e-15);
    CHECK(record_is_whole());
    SET("defect_body", "solid, rectangle(0, 0, 1, 1); solid, rectangle(1500, 0, 1501, 1)");
    REQUIRE((p = present_problem()) && record_is_whole());
    CHECK_NEAR(p->period, 2 * 2.6180339887, 1e-14);
    SET("defect_body", "solid, circle(0, 0, 2)");
    REQUIRE((p = present_problem()));
    CHECK_NEAR(p->period, 2 * 0.6180339887, 1e-15);
    CHECK_NEAR(p->scene.bodies->radii.x * p->period, 2, 1e-15);
    REQUIRE((p = problem_of("wavelength = 1\nsurface = 2\ndefect_points = 0, 1; 500, 1\n" PLANE)));
    CHECK_NEAR(p->period, 1.6180339887, 1e-15);
    CHECK_NEAR(height_at(p, 499) + height_at(p, 501), 3, 1e-14);
}

static void files_follow_the_wavelength(void)
{
    write_scan(TABLE);
    const fw_problem *p = problem_of(GLASS);
    REQUIRE(p);
    CHECK_CLOSE(fw_refractive_index(p->scene.media[1]), fw_c(1.6, 4e-6), 1e-15);
    CHECK(fw_is_transparent(p->scene.media[2]) && record_is_whole());
    CHECK_CONTAINS(text_of(FURROW_TEXT_NOTES), "the index at 1 um is 1.6 + 4e-06i\n");
    CHECK_CONTAINS(text_of(FURROW_TEXT_NOTES),
                   "is 1.6; k = 4e-06 is dropped, so that the substrate");
    CHECK_CONTAINS(text_of(FURROW_TEXT_FILES), scan_path);
    CHECK(remove(scan_path) == 0);
    SET("wavelength", "1.25");
    SET("cover", "1.1");
    REQUIRE((p = present_problem()) && record_is_whole());
    CHECK_NEAR(fw_refractive_index(p->scene.media[2]).re, 1.65, 1e-15);
    SET("wavelength", "2");
    CHECK_CONTAINS(message_of(furrow_case_check(description)), "a.case:9: layer: ");
    SET("glass", "1 + 1/wavelength^2");
    REQUIRE((p = present_problem()) && !*text_of(FURROW_TEXT_FILES));
    CHECK_NEAR(fw_refractive_index(p->scene.media[2]).re, 1.25, 1e-15);
}

static void a_path_stays_as_typed(void)
{
    char path[400];
    snprintf(path, sizeof path, "%s/Au, #1; O'Neil (thin.TXT", folder);
    write_bytes(path, "500 1.5 1\n1500 1.7 1\n", 21);
    CHECK(problem_of(
        TE "unit = um\nlayer = FILE( \"Au, #1; O'Neil (thin.TXT\", nm), -1 # gold\nlayer = 2, -2"));
    CHECK(record_is_whole());
    CHECK(remove(path) == 0);
}

static void fingerprints_follow_the_meaning(void)
{
    char first[32];
    write_scan(TABLE);
    CHECK(have_same_fingerprint(TE "unit = um\ncover = file(scan.csv)",
                                TE "unit=um\ncover=file(./scan.csv)"));
    snprintf(first, sizeof first, "%s", text_of(FURROW_TEXT_FINGERPRINT));
    write_scan(TABLE "2,1.8,0\n");
    CHECK(parse(TE "unit = um\ncover = file(scan.csv)") == FURROW_OK);
    CHECK(strcmp(first, text_of(FURROW_TEXT_FINGERPRINT)) != 0);
    CHECK(have_same_fingerprint(
        FLAT, FLAT "cover = 1\nsubstrate = solid\ncorner_radius = 0\ncross_section = no"));
    CHECK(have_same_fingerprint(TE "material a = 2\nmaterial b = 3",
                                TE "material b = 3\nmaterial a=2"));
    CHECK(!have_same_fingerprint(TE "material a = 2\nmaterial b = 3",
                                 TE "material b = 2\nmaterial a = 3"));
    CHECK(have_same_fingerprint(TE "layer = 2, -1\nlayer = 3, -2", TE "layer = 2,-1; 3,-2;"));
    CHECK(!have_same_fingerprint(TE "layer = 2, above - 1\nlayer = 3, above - 1",
                                 TE "layer = 3, above - 1\nlayer = 2, above - 1"));
    CHECK(!have_same_fingerprint(FLAT "polarisation = tm",
                                 FLAT "polarisation = tm\nboundary = dirichlet"));
}

static void a_parameter_wins(void)
{
    const fw_problem *p =
        problem_of(TE "param i = 2\nparam solid = 3\nparam layer = 1\nparam energy = 4\n"
                      "layer = i + 1i, above - layer\nlayer = solid, -energy");
    REQUIRE(p && fw_is_solid(p->scene.media[3]) && record_is_whole());
    CHECK(is_medium(p->scene.media[1], fw_c(1, 0), fw_c(3, 4)) && p->scene.media[2].b.re == 9);
    SET("layer", "0.5");
    REQUIRE((p = present_problem()) && p->scene.layer_count == 2);
    CHECK(fw_surface_height(&p->scene.faces[0], true, 0, NULL) == -0.25);
    CHECK(fw_surface_height(&p->scene.faces[1], true, 0, NULL) == -2);
}

static void calls_set_the_new_keys(void)
{
    const double numbers[] = {1.5, 0.5, 2, 3, 0, 1, 0, 2};
    REQUIRE(problem_of(TE));
    CHECK_CONTAINS(message_of(furrow_case_set(description, "substrate", "gold")),
                   "unknown material 'gold'");
    CHECK(furrow_case_set_numbers(description, "material gold", 2, numbers) == FURROW_OK);
    SET("material resist", "1.6");
    SET("substrate", "gold");
    SET("layer", "resist, -1; 2, above - 1");
    CHECK(furrow_case_set_numbers(description, "cover", 1, numbers) == FURROW_OK);
    CHECK(furrow_case_set_numbers(description, "detector", 8, numbers) == FURROW_OK);
    CHECK_CONTAINS(message_of(furrow_case_set_numbers(description, "layer", 2, numbers)),
                   "takes text");
    CHECK_CONTAINS(message_of(furrow_case_set(description, "layer", "2, -1; 3")), "layer 2: takes");
    const fw_problem *p = present_problem();
    REQUIRE(p && p->scene.layer_count == 2 && p->detector_count == 2 && record_is_whole());
    CHECK(is_medium(p->scene.media[3], fw_c(1, 0), fw_c(2, 1.5)) && p->detectors[1].to.z == 1);
    SET("material resist", "");
    CHECK_CONTAINS(message_of(furrow_case_check(description)),
                   "layer 1: unknown material 'resist'");
    SET("layer", "");
    CHECK((p = present_problem()) && p->scene.layer_count == 0);
}

static void a_new_index_renews_the_survey(void)
{
    const fw_problem *p =
        problem_of(TE "param n = 2\nsubstrate = 1.5\ndefect_body = n, circle(0, -1, 0.2)");
    REQUIRE(p && p->survey.has_defect);
    SET("n", "1.5");
    CHECK((p = present_problem()) && !p->survey.has_defect);
    SET("n", "1.6");
    CHECK((p = present_problem()) && p->survey.has_defect);
}

static void mistakes_name_the_line_and_the_cause(void)
{
#define POINT WAVE "surface = 0\npolarisation = te\nincident = point\n"
#define PAPER "method = paper\nmesh_size = 0.1\nbloch_points = 4\n"
    static const char *const table[][2] = {
        {FLAT "substrate = 1.5", ":6: substrate: an index other than 1 needs the polarisation"},
        {TE "cover = 1.3 + 0.1i", ":7: cover: must be lossless"},
        {TE "cover = solid", ":7: cover: cannot be solid"},
        {TE "layer = 2, -1\nlayer = 0.2 - 3i, -2",
         ":8: layer 2: the index 0.2 - 3i means gain; here loss is Im n > 0"},
        {TE "param k = -1\nmaterial m = permittivity(2 + k*i)\nsubstrate = m", "means gain"},
        {TE "substrate = -10 + i", "permittivity(-10 + 1i)"},
        {TE "substrate = 0", "must have a magnitude from 1e-08 to 1e+08"},
        {TE "substrate = 2000", ":7: substrate: there are 4000 of its wavelengths per period"},
        {TE "substrate = 1/0", "not a finite number"},
        {TE "substrate = 1,5", "write decimals with a point"},
        {TE "substrate = 2; 3", "takes one material"},
        {FLAT "substrate = fluid(2, 1 + 0.1i)", "loss is Im c < 0"},
        {FLAT "substrate = fluid(-2, 1)", "density must be positive"},
        {FLAT "substrate = fluid(2)", "fluid takes"},
        {FLAT "layer = 1.5, -1\nsubstrate = fluid(2, 1)",
         ":6: layer: has a refractive index, but the substrate is a fluid"},
        {TE "substrate = fluid(2, 1)", ":6: polarisation: has no meaning for sound"},
        {TE "substrate = gold", "none is built in"},
        {TE "material gold = 2\nsubstrate = glod", "did you mean 'gold'?"},
        {TE "substrate = Au.yml", "file(NAME)"},
        {TE "substrate = 2*file(au)", "standing alone"},
        {TE "substrate = file(scan.csv)", ":7: substrate: a material file needs the unit"},
        {TE "unit = nm\nsubstrate = file(scan.csv)", ":8: substrate: "},
        {TE "unit = um\nmaterial m = file(none.yml)", ":8: material m: "},
        {TE "material a = b\nmaterial b = a", "in terms of itself"},
        {TE "material a = 2\n\nmaterial a = 3", ":9: a: is given twice, here and on line 7"},
        {TE "material = 1.5", "'substrate'"},
        {TE "param a = 1\nmaterial a = 2", "already a parameter"},
        {TE "material a = 1\nparam a = 2", "already a material"},
        {TE "layer = 1.5", ":7: layer: takes a material and the height of its lower face"},
        {TE "layer = 1.5, abov - 1", "did you mean 'above'?"},
        {FLAT "polarisation = p", "did you mean 'tm'?"},
        {FLAT "boundary = impedance", "impedance is missing"},
        {TE "impedance = 2", "has no meaning without boundary = impedance"},
        {FLAT "boundary = impedance\nimpedance = -1 + i",
         ":7: impedance: its real part must not be"},
        {FLAT "energy = 2", "contradicts wavelength on line 2"},
        {"period = 1\nsurface = 0\nenergy = 2\n" PLANE, ":3: energy: needs the unit"},
        {"period = 1\nsurface = 0\nfrequency = 2\nunit = m\n" PLANE, "speed is missing"},
        {TE "substrate = 1 + frequency", "depends on the frequency, which is not given"},
        {"wavelength = 1\nsurface = cos(x)\n" PLANE, "period: is missing"},
        {"wavelength = 1\nsurface = 0\nbody = solid, circle(0, 1, 0.1)\n" PLANE,
         "period: is missing"},
        {"wavelength = 1\nsurface = 0\nlayer = 1, cos(x)\n" PLANE,
         ":3: layer: a face that depends on x"},
        {"wavelength = 1\nsurface = period\n" PLANE, ":2: surface: depends on the period"},
        {WAVE PLANE "substrate = solid\nbody = solid, circle(0, 1, 0.1)", "surface: is missing"},
        {FLAT "far_field_below = 0", ":6: far_field_below: needs a lossless substrate"},
        {TE "substrate = 2 + i\nfar_field_below = 0", "in one of index 2 + 1i"},
        {FLAT "cross_section = yes", ":6: cross_section: is the power that a defect scatters"},
        {POINT "source = 0, 1\ncross_section = yes", "needs incident = plane"},
        {FLAT "detector = 0, 1, 2", "takes four numbers"},
        {FLAT "detector = 0, 1, 2, 1\ndetector = 0, 1, 0, 1", ":7: detector 2: has no length"},
        {FLAT "detector = 0, 1, 1e5, 1", "long; the limit is 10000"},
        {POINT "source = 0, 1\ndetector = -1, 1, 1, 1", "passes through the source"},
        {POINT "source = 0, -2\nlayer = 2, -1\nlayer = 2 + i, -3",
         ":6: source: (0, -2) is inside layer 2 (line 8), which is lossy"},
        {POINT "source = 0, -1\nlayer = 2, -1\nsubstrate = 3", "is on an interface"},
        {TE "layer = 2, -1\nprobe = 0, -0.5\nprobe = 0, -2",
         ":9: probe: (0, -2) is inside the substrate, which is solid"},
        {FLAT "corner_radius = -1", "must be positive or 0"},
        {TE PAPER "substrate = 2", ":10: substrate: cannot be used with method = paper"},
        {FLAT PAPER "defect_body = solid, circle(0, 1, 0.1)", ":9: defect_body: cannot be used"},
        {"period = 301\nwavelength = 1\nsurface = 0\n" PLANE PAPER,
         "with method = paper the limit is 300"},
        {FLAT PAPER "detector = 0, 1, 1, 1", ":9: detector: cannot be used"},
        {FLAT PAPER "boundary = impedance\nimpedance = 1", ":10: impedance: cannot be used"},
        {"wavelength = 1\nsurface = 0\n" PLANE PAPER, "paper needs a period"}};
    write_scan(TABLE);
    CHECK_REFUSALS(table);
    CHECK(problem_of(POINT "source = 0, -2\nsubstrate = 2"));
}

int main(void)
{
    open_cases();
    RUN(each_form_gives_its_medium);
    RUN(walls);
    RUN(the_wave_by_frequency_or_energy);
    RUN(what_does_not_repeat_needs_no_period);
    RUN(files_follow_the_wavelength);
    RUN(a_path_stays_as_typed);
    RUN(fingerprints_follow_the_meaning);
    RUN(a_parameter_wins);
    RUN(calls_set_the_new_keys);
    RUN(a_new_index_renews_the_survey);
    RUN(mistakes_name_the_line_and_the_cause);
    return close_cases();
}
