/* The public functions that describe a case's scene. */
#include "check.h"

static const char words[] =
    "period = 2\nwavelength = 1.5\nsurface = 0\npolarisation = tm\n"
    "layer = 2 + 0.1i, -0.3\nsubstrate = 1.5\n"
    "body = solid, circle(0, 1, 0.5)\ndefect_body = 1, circle(4, 1, 0.5)\n"
    "incident = plane\nangle = 10\nprobe = 0.1, 3\ndetector = 0, 2, 1, 2.5\n";

static furrow_case *description;

static void the_scene_is_in_the_unit_of_the_case(void)
{
    furrow_scene scene = {.size = sizeof scene};
    REQUIRE(furrow_case_scene(description, &scene) == FURROW_OK);
    CHECK(scene.period == 2 && scene.layers == 1 && scene.bodies == 1 && scene.defect_bodies == 1);
    CHECK(scene.has_defect && scene.has_materials && scene.angle == 10);
    CHECK_NEAR(scene.wavelength, 1.5, 1e-15);
    CHECK_NEAR(scene.lowest, -0.3, 1e-15);
    CHECK_NEAR(scene.relief, 0.5, 1e-15);
    CHECK_NEAR(scene.defect_to, 4.5, 1e-14);
    const double x[] = {0, 4, 4, -7}, z[] = {1, 1, -0.1, -9};
    size_t regions[4];
    REQUIRE(furrow_case_regions(description, 1, 4, x, z, regions) == FURROW_OK);
    CHECK(regions[0] == 3 && regions[1] == 0 && regions[2] == 1 && regions[3] == 2);
    furrow_complex index;
    REQUIRE(furrow_case_index(description, 1, &index) == FURROW_OK);
    CHECK_CLOSE(index, ((furrow_complex){2, 0.1}), 1e-15);
}

static void lines_stay_near_the_curves(void)
{
    size_t count = 0, lines = 0;
    const double *xz = NULL;
    REQUIRE(furrow_case_lines(description, FURROW_LINES_INTERFACES, 1, 5, 1e-4, &count, &xz) ==
            FURROW_OK);
    for (const double *p = xz; p < xz + 2 * count; p += 2) {
        lines += isnan(p[0]) ? 1 : 0;
        if (p[1] > 0.1 && !isnan(p[2]))
            CHECK_NEAR(hypot((p[0] + p[2]) / 2 - 2, (p[1] + p[3]) / 2 - 1), 0.5, 1e-4);
    }
    CHECK(lines == 3 && count < 400);
    REQUIRE(furrow_case_lines(description, FURROW_LINES_DETECTORS, 0, 0, 0, &count, &xz) ==
            FURROW_OK);
    CHECK(count == 3 && xz[2] == 1 && xz[3] == 2.5 && isnan(xz[4]));
    REQUIRE(furrow_case_lines(description, FURROW_LINES_SURFACE_SCAN, 0, 0, 0, &count, &xz) ==
            FURROW_OK);
    CHECK(count == 0);
}

static void bad_calls_are_refused(void)
{
    size_t count = 0;
    const double *xz = NULL, nowhere = NAN;
    furrow_scene scene = {0};
    furrow_complex index;
    CHECK(furrow_case_scene(description, &scene) == FURROW_BAD_INPUT);
    CHECK(furrow_case_scene(NULL, &scene) == FURROW_BAD_INPUT);
    CHECK(furrow_case_index(description, 5, &index) == FURROW_BAD_INPUT);
    CHECK(furrow_case_regions(description, 1, 1, &nowhere, &nowhere, &count) == FURROW_BAD_INPUT);
    CHECK(furrow_case_lines(description, FURROW_LINES_GRATING, 1, 0, 1, &count, &xz) ==
          FURROW_BAD_INPUT);
    CHECK(furrow_case_lines(description, FURROW_LINES_GRATING, 0, 1, NAN, &count, &xz) ==
          FURROW_BAD_INPUT);
    CHECK(furrow_case_lines(description, FURROW_LINES_GRATING, 0, 1e9, 1, &count, &xz) ==
          FURROW_BAD_INPUT);
}

int main(void)
{
    furrow_context *context = NULL;
    if (furrow_context_new(NULL, &context) || furrow_case_new(context, &description) ||
        furrow_case_parse(description, "scene.case", words, sizeof words - 1))
        return 1;
    RUN(the_scene_is_in_the_unit_of_the_case);
    RUN(lines_stay_near_the_curves);
    RUN(bad_calls_are_refused);
    furrow_case_free(description);
    furrow_context_free(context);
    return finish();
}
