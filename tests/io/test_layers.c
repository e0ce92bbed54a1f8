#define _POSIX_C_SOURCE 200809L
#include "io/cases.h"

#include "curve/expression/expression.h"

#define START "period = 2\nwavelength = 1\npolarisation = te\n" PLANE /* five lines */
#define SINE START "surface = 0.2*cos(pi*x)\ndefect = -0.3*cos(pi*x/2)^2\ndefect_range = -1, 1\n"
#define RIDGE START "surface_points = -1, 0; -0.4, 0; -0.4, 0.5; 0.4, 0.5; 0.6, 0\n"

static const char *const surfaces[] = {SINE, RIDGE "defect_points = 1.6, 0; 2, 0.7; 2.6, -0.3",
                                       START "surface = sqrt(abs(sin(pi*x/2)))/2"};
static const char *const faces[] = {"0",
                                    "-0.2",
                                    "0.2",
                                    "above - 0.05",
                                    "min(above - 0.05, 0.1)",
                                    "max(above - 0.1, -0.15)",
                                    "-0.1 + 0.5*above",
                                    "0.1 - above/2",
                                    "min(-above, max(0, above - 0.1) + 0.2*above)",
                                    "0.1*sin(2*pi*x)",
                                    "above - 0.05*cos(pi*x)",
                                    "above - above^2",
                                    "-abs(above - 0.05)"};

static void check_face(const fw_problem *p, size_t layer, const char *text, uint64_t *seed)
{
    static const fw_symbols none;
    fw_pool pool = {context, NULL};
    fw_expression expression = {.pool = &pool};
    const fw_surface *face = &p->scene.faces[layer], *upper = layer ? face - 1 : &p->scene.surface;
    CHECK(fw_compile_face(&expression, text, strlen(text), &none) == FURROW_OK);
    CHECK(is_sound(&face->period) && is_sound(&face->defect));
    for (int i = 0; i < 200; i++) {
        const double x = draw(seed, -3, 3),
                     above = 2 * fw_surface_height(upper, i % 2, x / 2, NULL);
        if (!CHECK_NEAR(2 * fw_surface_height(face, i % 2, x / 2, NULL),
                        fmin(above, fw_expression_under(&expression, x, above)), 2e-11)) {
            printf("    %s at x = %g\n", text, x);
            break;
        }
    }
    fw_pool_clear(&pool);
}

static void faces_are_their_expressions_clipped(void)
{
    const size_t count = sizeof faces / sizeof *faces;
    uint64_t seed = 1;
    char text[600];
    for (size_t i = 0; i < 3 * count; i++) {
        const char *first = faces[i % count],
                   *second = faces[(size_t)draw(&seed, 0, (double)count)];
        snprintf(text, sizeof text, "%s\nlayer = 2, %s\nlayer = 3, %s", surfaces[i / count], first,
                 second);
        const fw_problem *p = problem_of(text);
        REQUIRE(p);
        check_face(p, 0, first, &seed);
        check_face(p, 1, second, &seed);
    }
}

static void common_faces_are_exact(void)
{
    const fw_problem *p = problem_of(SINE "layer = 2, above - 0.1\nlayer = 3, -0.3\nlayer = 2, -1");
    REQUIRE(p);
    const fw_surface *face = p->scene.faces;
    CHECK(face[0].period.count == p->scene.surface.period.count && face[0].defect.count > 0);
    CHECK(face[0].period.coefficients[3] == p->scene.surface.period.coefficients[3]);
    CHECK(face[1].period.count == 1 && face[1].defect.count == 0); /* it touches, and no more */
    CHECK(face[2].period.count == 1 && fw_surface_height(&face[2], true, 0.3, NULL) == -0.5);
    REQUIRE((
        p = problem_of(RIDGE "defect_points = -0.4, 0; 0, -0.4; 0.4, 0; 0.6, 0\nlayer = 2, -0.2")));
    face = p->scene.faces;
    REQUIRE(face->period.count == 1 && face->defect.count == 2);
    CHECK_NEAR(face->defect.breaks[0], -0.1, 1e-15);
    CHECK_NEAR(face->defect.breaks[2], 0.1, 1e-15);
}

static void stacks_and_their_limits(void)
{
    char *text =
        repeated(RIDGE, 40, "layer = 2, above - 0.1\nlayer = 3, above - 0.1\n", "layer = 2, -2e4");
    const fw_problem *p = problem_of(text);
    free(text);
    REQUIRE(p && p->scene.layer_count == 81);
    CHECK_NEAR(fw_surface_height(&p->scene.faces[79], true, 0, NULL), -3.75, 1e-13);
    text = repeated(TE, 1001, "layer = 2, above - 0.1\n", "");
    CHECK_CONTAINS(refusal(text),
                   ":1007: layer 1001: there are more of these than the limit of 1000");
    free(text);
    static const char *const table[][2] = {
        {TE "layer = 2, -1\nlayer = 3, -1e6", ":8: layer 2: reaches 500000 periods from z = 0"},
        {RIDGE "layer = 2, above - 500", ":7: layer: with it, what is not flat ranges over 250.25"},
        {RIDGE "layer = 2, above - 350", "the relief's heights range over 350.5 wavelengths"},
        {TE "layer = 2, x", ":7: layer: is not periodic"},
        {TE "layer = 2, above - x^2", ":7: layer: is not periodic"},
        {TE "layer = 2, sqrt(above - 1)", ":7: layer: is not finite"},
        {TE "layer = 2, above/0", ":7: layer: is not finite"},
        {TE "layer = 2, -1/0", ":7: layer: is not finite"}};
    CHECK_REFUSALS(table);
}

int main(void)
{
    open_cases();
    RUN(faces_are_their_expressions_clipped);
    RUN(common_faces_are_exact);
    RUN(stacks_and_their_limits);
    return close_cases();
}
