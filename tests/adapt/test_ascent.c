/* How the refinement ends short of the tolerance with a level in hand. That needs
 * huge cases, so the tests put levels of their own into a hierarchy. */
#include "solve/run.h"

#include "adapt/adapt.h"
#include "adapt/estimate.h"
#include "api/case.h"

static const char words[] = "period = 1\nsurface = 0.2*cos(2*pi*x)\nwavelength = 0.7\n"
                            "incident = plane\nangle = 20\ntolerance = 1e-10\n";

/* Solve with levels of these degrees, and a top at `top` for any further ones unless it is 0. */
static fw_status solve_on(const bench *at, size_t count, const size_t *degrees, double top,
                          fw_hierarchy **hierarchy, fw_result *result)
{
    const fw_problem *problem = NULL;
    FW_TRY(fw_case_problem(at->description, &problem));
    FW_TRY(fw_hierarchy_find(at->context, problem, hierarchy));
    fw_hierarchy *own = *hierarchy;
    for (size_t level = 0; level < count; level++) {
        fw_plan plan = fw_level_plan(&own->layout, &own->survey, &own->strip, level);
        plan.resolution.degree = plan.resolution.first_degree = degrees[level];
        plan.resolution.roughness[0] = 1e-7;
        plan.resolution.first_slack = 1;
        FW_TRY(fw_discretisation_new(at->context, &own->scene, &own->survey, &plan,
                                     own->levels + level));
        own->levels[level]->roughness = 0;
    }
    own->strip.top = top > 0 ? top : own->strip.top;
    return fw_adapt(at->context, problem, hierarchy, result);
}

static void check_ending(size_t count, const size_t *degrees, double top, size_t degree)
{
    static outcome right;
    fw_hierarchy *hierarchy = NULL;
    fw_result result = {0};
    bench at;
    SOLVE(&right, words, NULL);
    if (CHECK(solved(&right) && !bench_open(&at, NULL, words))) {
        CHECK(solve_on(&at, count, degrees, top, &hierarchy, &result) == FURROW_NOT_CONVERGED);
        CHECK_CONTAINS(furrow_message(at.context), "was not reached");
        CHECK(result.degree == degree && result.groups[FURROW_ORDERS].count == 2);
        for (size_t i = 0; i < result.groups[FURROW_ORDERS].count; i++)
            CHECK_CLOSE(result.groups[FURROW_ORDERS].items[i].value,
                        value_of(&right, FURROW_ORDERS, i), fmin(result.error_estimate, 1e-3));
        /* A level that was given up still casts its doubt. */
        CHECK((result.error_estimate > 1e-3) == (degrees[count - 1] != degree));
        if (result.methods)
            result.methods->release(result.state);
        fw_hierarchy_free(hierarchy);
        bench_close(&at);
    }
}

static void a_level_that_is_worse_is_given_up(void)
{
    check_ending(5, (const size_t[]){2, 3, 4, 6, 2}, 0, 6);
}

static void a_level_past_the_triangle_limit_is_not_tried(void)
{
    check_ending(2, (const size_t[]){4, 6}, 1e6, 6);
}

/* The differences of a faint far field beside a solid that touches a metal. The last is small by
 * chance: degree 17 differs by 2.6e-7 again. */
static void one_degree_more_is_not_trusted_against_the_trend(void)
{
    fw_estimate levels[] = {{.error = 6.8e-6, .change = 6.8e-6, .degree = 13},
                            {.error = 1.3e-6, .change = 1.3e-6, .degree = 15},
                            {.error = 4.3e-8, .change = 4.3e-8, .degree = 16}};
    fw_extrapolate(levels, levels + 1);
    fw_extrapolate(levels + 1, levels + 2);
    CHECK(levels[1].error == levels[1].change);
    CHECK(levels[2].error > 2e-7 && levels[2].error < 1e-6);
}

int main(void)
{
    RUN(a_level_that_is_worse_is_given_up);
    RUN(a_level_past_the_triangle_limit_is_not_tried);
    RUN(one_degree_more_is_not_trusted_against_the_trend);
    return finish();
}
