/* Scenes whose drawings and surveys are known. */
#include "problem/scenes.h"
#include "problem/variant.h"

static const double pi = 3.14159265358979323846;

/* A flat substrate under z = 0. */
static void open_flat(stage *s, double permittivity, size_t most_regions)
{
    open_stage(s, most_regions);
    set_level(s, &s->scene.surface, 0);
    s->scene.media[1] = medium_of(permittivity, 0);
}

static void round_bodies_touch_at_one_junction(void)
{
    const double gaps[] = {0, 1e-16, -1e-16, 6e-11, -6e-11};
    for (size_t i = 0; i < sizeof gaps / sizeof *gaps; i++) {
        stage s;
        fw_drawing drawing;
        double areas[MOST_REGIONS];
        open_flat(&s, 2, MOST_REGIONS);
        set_ellipse(add_body(&s, true, medium_of(3, 0)), 0, 0.2 + gaps[i], 0.2, 0.2);
        set_ellipse(add_body(&s, true, medium_of(4, 0)), 0.18, 0.44 + 2 * gaps[i], 0.1, 0.1);
        REQUIRE(fw_draw(&s.pool, &s.scene, true, -0.5, 0.5, &drawing) == FURROW_OK);
        CHECK(drawing.junction_count == 4 && drawing.count == 5);
        find_areas(&drawing, areas);
        CHECK_NEAR(areas[2], pi * 0.04, 1e-15);
        CHECK_NEAR(areas[3], pi * 0.01, 1e-15);
        close_stage(&s);
    }
}

static void a_hole_removes_a_rod(void)
{
    stage s;
    fw_survey survey;
    bool on = false;
    open_flat(&s, 1, MOST_REGIONS);
    set_ellipse(add_body(&s, true, medium_of(5, 0)), 0.1, 0, 0.1, 0.1);
    set_ellipse(add_body(&s, true, medium_of(0, 0)), 0.1, 0, 0.25, 0.2);
    set_ellipse(add_body(&s, false, medium_of(1, 0)), 3.1, 0, 0.25, 0.2);
    REQUIRE(fw_survey_new(&s.pool, &s.scene, &survey) == FURROW_OK);
    CHECK(survey.has_defect && !survey.flat && survey.stratum_count == 0);
    CHECK(!survey.shows[2] && survey.shows[3] && survey.shows[4]);
    CHECK_NEAR(survey.defect_from, 2.85, 1e-14);
    CHECK_NEAR(survey.defect_to, 3.35, 1e-14);
    CHECK_NEAR(survey.defect_area, pi * 0.05, 1e-14);
    CHECK_NEAR(survey.lowest, -0.2, 1e-15);
    CHECK_NEAR(fw_interface_distance(&survey, (fw_point){3, 0}, 5), 0.65, 1e-14);
    CHECK(fw_region_at(&survey, false, (fw_point){3.1, 0}, &on) == 3 && !on);
    CHECK(fw_region_at(&survey, true, (fw_point){3.1, 0}, &on) == 0 && !on);
    CHECK(fw_region_at(&survey, true, (fw_point){-6.9, 0.2}, &on) == 0 && on);
    s.scene.media[4] = s.scene.media[3];
    REQUIRE(fw_survey_new(&s.pool, &s.scene, &survey) == FURROW_OK);
    CHECK(!survey.has_defect);
    close_stage(&s);
}

static void flat_layers_and_endless_bodies_are_strata(void)
{
    stage s;
    fw_survey survey;
    open_flat(&s, 2, 90);
    s.scene.layer_count = 80;
    for (size_t i = 0; i < 80; i++) {
        set_level(&s, &s.scene.faces[i], i < 79 ? -0.1 * (double)(i + 1) : -1e6);
        s.scene.media[i + 2] = medium_of(3 - (double)(i % 2), 0);
    }
    set_rectangle(&s, add_body(&s, true, medium_of(7, 1)), -3.3, 0, 4.1, 0.5);
    REQUIRE(fw_survey_new(&s.pool, &s.scene, &survey) == FURROW_OK);
    REQUIRE(survey.flat && survey.stratum_count == 82);
    CHECK(survey.strata[0].z == 0.5 && survey.strata[0].above == 0 && survey.strata[0].below == 82);
    CHECK(survey.lowest == -1e6 && survey.relief_low == 0.5 && survey.relief_high == 0.5);
    close_stage(&s);
}

static void a_faint_defect_counts_if_its_face_shows(void)
{
    stage s;
    fw_survey survey;
    const double dent[] = {0, 0, 0.1, -1e-12, 0.2, 0};
    open_flat(&s, 2, MOST_REGIONS);
    REQUIRE(fw_outline_defect(&s.pool, (fw_outline){3, dent}, 1, &s.scene.surface) == FURROW_OK);
    REQUIRE(fw_survey_new(&s.pool, &s.scene, &survey) == FURROW_OK);
    CHECK(survey.has_defect && survey.defect_from == 0 && survey.defect_to == 0.2);
    CHECK_NEAR(survey.defect_area, 1e-13, 1e-15);
    s.scene.media[1] = s.scene.media[0];
    REQUIRE(fw_survey_new(&s.pool, &s.scene, &survey) == FURROW_OK);
    CHECK(!survey.has_defect);
    close_stage(&s);
}

/* A right angle that is rounded loses or gains (1 - pi / 4) r^2. */
static void corners_are_rounded_where_there_is_room(void)
{
    const struct {
        double radius, lift, permittivity, corners_lost;
        size_t sharp;
    } cases[] = {{0.03, 0.1, 3, 4, 0},
                 {0.1, 0.1, 3, 4, 0},
                 {0.11, 0.1, 3, 0, 4},
                 {0.03, 0, 3, 2, 2},
                 {0.03, 0, 2, 0, 0}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        stage s;
        fw_drawing drawing;
        fw_survey survey;
        double areas[MOST_REGIONS];
        const double r = cases[i].radius, lift = cases[i].lift;
        open_flat(&s, 2, MOST_REGIONS);
        s.scene.corner_radius = r;
        set_rectangle(&s, add_body(&s, true, medium_of(cases[i].permittivity, 0)), 0.4, lift, 0.7,
                      lift + 0.2);
        REQUIRE(fw_draw(&s.pool, &s.scene, true, -0.59, 0.41, &drawing) == FURROW_OK);
        REQUIRE(fw_survey_new(&s.pool, &s.scene, &survey) == FURROW_OK);
        find_areas(&drawing, areas);
        CHECK_NEAR(areas[1] + areas[2], 0.06 - cases[i].corners_lost * (1 - pi / 4) * r * r, 1e-14);
        CHECK(survey.sharp_count == cases[i].sharp);
        CHECK((fw_region_at(&survey, true, (fw_point){0.401, lift + 0.199}, NULL) == 0) ==
              (cases[i].sharp < 4));
        close_stage(&s);
    }
}

/* Two circles of radius R at (-d, 0) and (d, 0) are joined by arcs about (0, +-h), with
 * d^2 + h^2 = (R + r)^2. */
static void corners_between_curves_are_rounded(void)
{
    stage s;
    fw_survey survey;
    open_flat(&s, 1, MOST_REGIONS);
    s.scene.corner_radius = 0.05;
    set_ellipse(add_body(&s, false, medium_of(2, 1)), -0.15, 0, 0.2, 0.2);
    set_ellipse(add_body(&s, false, medium_of(2, 1)), 0.15, 0, 0.2, 0.2);
    REQUIRE(fw_survey_new(&s.pool, &s.scene, &survey) == FURROW_OK);
    CHECK(survey.sharp_count == 0);
    CHECK_NEAR(fw_interface_distance(&survey, (fw_point){0, 0}, 1), 0.15, 1e-13);
    /* A speck in the notch leaves no room there. */
    set_ellipse(add_body(&s, false, medium_of(3, 0)), 0, 0.142, 0.002, 0.002);
    REQUIRE(fw_survey_new(&s.pool, &s.scene, &survey) == FURROW_OK);
    CHECK(survey.sharp_count == 1 && survey.sharp.z > 0);
    close_stage(&s);
}

static void copies_are_equal_until_anything_changes(void)
{
    stage s;
    fw_scene copy;
    open_flat(&s, 2, MOST_REGIONS);
    s.scene.layer_count = 1;
    set_level(&s, &s.scene.faces[0], -1);
    set_rectangle(&s, add_body(&s, true, medium_of(3, 0)), 0, 0, 0.5, 0.5);
    REQUIRE(fw_scene_copy(&s.pool, &s.scene, &copy) == FURROW_OK);
    double *const numbers[] = {&copy.k,
                               &copy.corner_radius,
                               &copy.wall.admittance.im,
                               &copy.media[3].b.im,
                               copy.surface.period.coefficients,
                               copy.faces[0].period.breaks,
                               &copy.bodies[0].corners[3].z,
                               &copy.bodies[0].radii.x};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        const double kept = *numbers[i];
        CHECK(fw_scene_equal(&s.scene, &copy));
        *numbers[i] = nextafter(kept, 9);
        CHECK(!fw_scene_equal(&s.scene, &copy));
        *numbers[i] = kept;
    }
    close_stage(&s);
}

static void variants_keep_the_physical_scene(void)
{
    for (uint64_t seed = 0; seed < 20; seed++) {
        stage s;
        random_scene(&s, seed);
        fw_problem problem = {.period = 2, .scene = s.scene}, copy, three, plain;
        fw_pool brief = {s.pool.context, NULL};
        REQUIRE(fw_survey_new(&brief, &s.scene, &problem.survey) == FURROW_OK);
        REQUIRE(fw_problem_copy(&s.pool, &problem, &copy) == FURROW_OK);
        fw_pool_clear(&brief);
        REQUIRE(fw_problem_regroup(&s.pool, &problem, 3, &three) == FURROW_OK);
        REQUIRE(fw_problem_without_defect(&s.pool, &problem, &plain) == FURROW_OK);
        CHECK(fw_scene_equal(&copy.scene, &s.scene) && three.period == 6 && three.scene.k == 3);
        CHECK(!plain.survey.has_defect);
        CHECK_NEAR(9 * three.survey.defect_area, copy.survey.defect_area, 100 * FW_CONTACT);
        for (int i = 0; i < 50; i++) {
            const fw_point p = {draw(&s.state, -4, 4), draw(&s.state, -1, 1)};
            const size_t region =
                fw_region_at(&three.survey, true, (fw_point){p.x / 3, p.z / 3}, NULL);
            CHECK(fw_same_medium(three.scene.media[region],
                                 s.scene.media[fw_region_at(&copy.survey, true, p, NULL)]));
            CHECK(fw_region_at(&plain.survey, true, p, NULL) ==
                  fw_region_at(&copy.survey, false, p, NULL));
        }
        close_stage(&s);
    }
}

int main(void)
{
    RUN(round_bodies_touch_at_one_junction);
    RUN(a_hole_removes_a_rod);
    RUN(flat_layers_and_endless_bodies_are_strata);
    RUN(a_faint_defect_counts_if_its_face_shows);
    RUN(corners_are_rounded_where_there_is_room);
    RUN(corners_between_curves_are_rounded);
    RUN(copies_are_equal_until_anything_changes);
    RUN(variants_keep_the_physical_scene);
    return finish();
}
