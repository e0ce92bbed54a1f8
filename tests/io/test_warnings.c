#define _POSIX_C_SOURCE 200809L
#include "io/cases.h"

#include <glob.h>

#define PIT FLAT "defect_points = 0, -1; 1, -1\n" /* six lines */

static void slips_are_pointed_out(void)
{
    static const char *const table[][2] = {
        {PIT "far_field = -90:1:90", ":7: far_field: '-90:1:90' is from:to:count, so 90 angles "
                                     "from -90 to 1; for steps of 1 up to 90 write -90:90:181"},
        {PIT "far_field = 70\n0:2.5:60", ":8: far_field: '0:2.5:60' is from:to:count"},
        {PIT "far_field = -89:2:89", "write -89:89:90"},
        {PIT "far_field = -30 -20 -10", "is a sum, the one angle -60; put commas"},
        {PIT "far_field = 0, 10 +20", "the one angle 30"},
        {PIT "far_field = -pi/2:pi/2:101", ":7: far_field: is in degrees"},
        {WAVE "surface = 0\nincident = plane\nangle = pi/6", ":5: angle: is in degrees"},
        {FLAT "param blaze = 17\nprobe = 0, tan(blaze)", ":7: probe: tan takes radians, but 17"},
        {FLAT "probe = sin(30), 1", "write sin(30*pi/180)"},
        {FLAT "far_field = -60:60:5", ":6: far_field: is zero, since with a plane wave"},
        {TE "substrate = 2\nfar_field_below = 0", ":8: far_field_below: is zero"},
        {FLAT "param n = 1.5", ":6: n: this parameter is never used, so it changes nothing; a "
                               "material is set with a line such as 'substrate = n'"},
        {FLAT "param epsilon = 2.25", "'substrate = permittivity(epsilon)'"},
        {FLAT "param substrate = 2", "leave out 'param'"},
        {FLAT "param e = 2\nprobe = 1e-3, 1", "e: this parameter is never used"},
        {TE "material glass = 1.5", ":7: material glass: is never used"},
        {TE "param above = 0\nlayer = 2, above - 1", "'above' is the parameter"},
        {TE "layer = 2, -1\nlayer = 1.38, 0.1", ":8: layer 2: is absent everywhere"},
        {TE "body = 2, circle(0, 1, 0.2)\nbody = 3, circle(0, 1, 0.3)",
         ":7: body 1: is hidden completely"},
        {FLAT "defect = 0\ndefect_range = 0, 1", ":6: defect: changes nothing"},
        {FLAT "defect_body = solid, circle(0, -1, 0.2)", ":6: defect_body: changes nothing"},
        {FLAT "polarisation = tm\nboundary = dirichlet", "makes solids magnetic walls in TM"},
        {TE "substrate = 2\nboundary = neumann", ":8: boundary: has no effect"},
        {FLAT "detector = 0, -1, 1, -1", ":6: detector: lies wholly inside a solid"},
        {TE "substrate = 2\nbody = 3, rectangle(0, 0, 1, 1)\ncorner_radius = 0.01",
         ":9: corner_radius: leaves 2 corners sharp"},
        {WAVE PLANE "surface = max(cos(pi*x), cos(pi*x))", ":5: surface: is too long, or cancels"}};
    for (size_t i = 0; i < sizeof table / sizeof *table; i++) {
        REQUIRE(problem_of(table[i][0]));
        const char *warnings = text_of(FURROW_TEXT_WARNINGS);
        CHECK_CONTAINS(warnings, table[i][1]);
        CHECK(*warnings && strchr(warnings, '\n')[1] == '\0');
    }
}

static void clean_cases_have_none(void)
{
    static const char *const table[] = {
        PIT "far_field = -90:90:181, -30:30:60, 0:80:80, -60:60:25, 0:1:21, 30 - 20, 1e-3, -5",
        PIT "far_field = asin(0.02)*180/pi",
        FLAT "param a = 1\nparam b = 2*a\nprobe = sin(b) + cos(30*pi/180), 1",
        FLAT "detector = -1, -1, 1, 1\nboundary = neumann",
        TE "material a = 2\nmaterial b = a\nlayer = b, above - 0.1\nboundary = dirichlet",
        TE "body = 2, circle(0, 1, 0.2)\ndefect_body = 1, circle(0, 1, 0.2)\nfar_field = 0",
        WAVE "surface = abs(asin(sin(pi*x)))\nincident = point\nsource = 0, 3\nfar_field = 0"};
    for (size_t i = 0; i < sizeof table / sizeof *table; i++) {
        REQUIRE(problem_of(table[i]));
        if (!CHECK(!*text_of(FURROW_TEXT_WARNINGS)))
            printf("    %s", text_of(FURROW_TEXT_WARNINGS));
    }
}

static void examples_have_none(void)
{
    glob_t found;
    REQUIRE(glob("examples/*.case", 0, NULL, &found) == 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        CHECK(furrow_case_load(description, found.gl_pathv[i]) == FURROW_OK);
        if (!CHECK(!*text_of(FURROW_TEXT_WARNINGS)))
            printf("    %s", text_of(FURROW_TEXT_WARNINGS));
    }
    globfree(&found);
}

int main(void)
{
    open_cases();
    RUN(slips_are_pointed_out);
    RUN(clean_cases_have_none);
    RUN(examples_have_none);
    return close_cases();
}
