#define _POSIX_C_SOURCE 200809L
#include "io/cases.h"

static void shapes_are_read_in_the_order_of_painting(void)
{
    const fw_problem *p = problem_of(TE "defect_body = 1, circle(1, 2, 0.5)\n"
                                        "body = 2, Ellipse(0, 1, 3, 0.25)\n"
                                        "body = solid, rectangle(1, 0, 0, 0.5)\n"
                                        "defect_body = 3, polygon(0, 4; 0, 5; 0, 5; 1, 4; 0, 4)");
    REQUIRE(p && p->scene.body_count == 4 && record_is_whole());
    const fw_body *body = p->scene.bodies;
    CHECK(body[0].repeats && body[1].repeats && !body[2].repeats && !body[3].repeats);
    CHECK(!body[0].corner_count && body[0].radii.x == 1.5 && body[0].radii.z == 0.125);
    CHECK(body[2].centre.x == 0.5 && body[2].centre.z == 1 && body[2].radii.z == 0.25);
    REQUIRE(body[1].corner_count == 4 && body[3].corner_count == 3);
    CHECK(fw_turn(body[1].corners[0], body[1].corners[1], body[1].corners[2]) == 0.125);
    CHECK(fw_turn(body[3].corners[0], body[3].corners[1], body[3].corners[2]) == 0.25);
    CHECK(p->scene.media[2].b.re == 4 && fw_is_solid(p->scene.media[3]) &&
          p->scene.media[5].b.re == 9);
}

static void a_body_follows_its_parameters(void)
{
    const fw_problem *p =
        problem_of(TE "param r = 0.2\ndefect_body = 2, circle(0, r, r)\nprobe = 0, 0.5");
    REQUIRE(p);
    SET("r", "0.4");
    REQUIRE((p = present_problem()));
    CHECK_NEAR(p->survey.highest, 0.4, 1e-14);
    SET("period", "4");
    REQUIRE((p = present_problem()));
    CHECK_NEAR(p->survey.highest, 0.2, 1e-14);
    SET("defect_body", "solid, circle(0, r, r)");
    CHECK_CONTAINS(message_of(furrow_case_check(description)),
                   "probe: (0, 0.5) is inside defect_body 1");
    SET("r", "0");
    CHECK_CONTAINS(message_of(furrow_case_check(description)), "radius must be positive, not 0");
}

static void mistakes_name_the_body_and_its_line(void)
{
#define SECOND TE "body = 2, circle(0, 1, 0.2)\nbody = 2, "
#define POINT WAVE "surface = 0\npolarisation = te\nincident = point\nsource = 4, 1\n"
    static const char *const table[][2] = {
        {SECOND "polygon(0, 0, 1, 1, 1, 0, 0, 1)", ":8: body 2: the polygon crosses itself"},
        {SECOND "polygon(0, 0, 2, 0, 2, 2, 1, 0, 0, 2)", "the polygon touches itself"},
        {SECOND "polygon(0, 0, 2, 0, 1, 0, 1, 1)", "the polygon touches itself"},
        {SECOND "polygon(1, 0, 2, 0, 2, 2, 0, 2, 0, 0, 3, 0)", "the polygon touches itself"},
        {SECOND "polygon(0, 0, 1, 1, 2, 2)", "has no area"},
        {SECOND "polygon(0, 0, 1, 1, 2)", "at least three corners"},
        {SECOND "circle(0, 1, -1)", ":8: body 2: the circle's radius must be positive"},
        {SECOND "circle(0, 1, 1/0)", ":8: body 2: '1/0' is not a finite number"},
        {SECOND "circle(0, 1)", "expected circle(x, z, r), but there are 2 numbers"},
        {SECOND "circle(0, 1, 1e-9)", "it must be at least 1e-08 periods across"},
        {SECOND "circle(1e6, 1, 1)", "periods from the origin"},
        {SECOND "circle(0, 1, 1", "the shape must be circle(x, z, r)"},
        {SECOND "elipse(0, 1, 1, 2)", "did you mean 'ellipse'?"},
        {SECOND "ellipse(0, 1, 1, 0)", "radius must be positive"},
        {SECOND "rectangle(0, 1, 2, 1)", "the rectangle's height is zero"},
        {SECOND "rectangle(0, 1, 2000, 2)", ":8: body 2: is 1000 periods wide"},
        {SECOND "circle(0, 500, 1)", ":8: body 2: with it, what is not flat ranges over"},
        {TE "body = circle(0, 1, 1)", ":7: body: takes a material and a shape"},
        {TE "defect_body = 2, circle(0, 1, 1)\ndefect_body = 2, circle(900, 1, 1)",
         ":8: defect_body 2: with its bodies the defect is 451 periods wide"},
        {POINT "body = solid, circle(0, 1, 0.2)",
         ":6: source: (4, 1) is inside body 1 (line 7), which is solid"},
        {POINT "defect_body = 2 + i, rectangle(3, 0, 5, 2)",
         "is inside defect_body 1 (line 7), which is lossy"}};
    CHECK_REFUSALS(table);
    char *text = repeated(TE "body = 2, polygon(", 10000, "0, 0, ", "1, 1)");
    CHECK_CONTAINS(refusal(text), "more corners than the limit of 10000");
    free(text);
}

static void lists_go_on_over_lines(void)
{
#define GRATING WAVE PLANE "polarisation = te\n"
    CHECK(have_same_fingerprint(
        GRATING
        "surface_points = 0, 0; 0.5, -1; 1, 0; period/1.5, 0\nfar_field = -10, -5, 0:10:3, 20\n"
        "body = 2, polygon(0, 1, 1, 1, -1, 2)\nlayer = 2, -2\nlayer = 3, -3\nprobe = 0, 3; 1, 3",
        GRATING "surface_points =\n  0, 0  # the first\n\n  0.5,\n -1;\n1, 0\nperiod/1.5, 0\n"
                "far_field = -10\n-5,\n0:10:3\n, 20\nbody = 2, polygon(\n0, 1\n1, 1,\n-1, 2\n)\n"
                "layer = 2, -2\n3, -3\nprobe = 0, 3\n1, 3"));
    CHECK(record_is_whole());
    const fw_problem *p = problem_of(FLAT "far_field = 0.1:10:3:log, -1:-8:4:LOG");
    REQUIRE(p && p->angle_count == 7 && p->angles[2] == 10 && p->angles[6] == -8);
    CHECK_NEAR(p->angles[1], 1, 1e-15);
    CHECK_NEAR(p->angles[5], -4, 2e-15);
    static const char *const table[][2] = {
        {FLAT "defect_points = 0, 0\n1, 1\n2 0\n3, 0",
         ":8: defect_points: point 3: takes two numbers"},
        {FLAT "far_field = 0\n10\nten", ":8: far_field: unknown name 'ten'"},
        {FLAT "far_field = 0\ntolerance 1e-3", ":7: expected 'key = value'"},
        {FLAT "tolerance = 1e-3\n1e-4", ":7: expected 'key = value'"},
        {FLAT "probe = 0, 1\nprobe =\ntolerance = 1e-3", ":7: probe: the value is missing"},
        {FLAT "far_field = 0:10:3:log", "must have the same sign and not be 0"},
        {FLAT "far_field = 1:10:3:lin", "from:to:count:log"}};
    CHECK_REFUSALS(table);
}

int main(void)
{
    open_cases();
    RUN(shapes_are_read_in_the_order_of_painting);
    RUN(a_body_follows_its_parameters);
    RUN(mistakes_name_the_body_and_its_line);
    RUN(lists_go_on_over_lines);
    return close_cases();
}
