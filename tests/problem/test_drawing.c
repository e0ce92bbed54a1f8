/* Drawings and surveys of random scenes against painting point by point. Arguments: the first seed
 * and the number of scenes. */
#include "problem/scenes.h"
#include "problem/transect.h"

#include <stdlib.h>

static uint64_t first_seed = 0, seed_count = 100;

static void check_joints(const fw_drawing *drawing)
{
    for (size_t i = 0; i < drawing->count; i++) {
        const fw_interface *interface = &drawing->interfaces[i];
        fw_point at = drawing->junctions[interface->start];
        CHECK(interface->left != interface->right);
        for (size_t j = 0; j < interface->count; j++) {
            const fw_point start = fw_segment_point(&interface->segments[j], 0, NULL);
            CHECK_AT_MOST(fw_distance(at, start), 100 * FW_CONTACT);
            at = fw_segment_point(&interface->segments[j], 1, NULL);
            CHECK(fw_distance(start, at) > 0);
        }
        CHECK_AT_MOST(fw_distance(at, drawing->junctions[interface->end]), 100 * FW_CONTACT);
    }
}

/* Each side of each segment has the region that is painted there, at one of several distances. */
static void check_sides(const fw_scene *scene, bool with_defect, const fw_drawing *drawing)
{
    for (size_t i = 0; i < drawing->count; i++)
        for (size_t j = 0; j < 2 * drawing->interfaces[i].count; j++) {
            const fw_interface *interface = &drawing->interfaces[i];
            fw_point along;
            const fw_point p = fw_segment_point(&interface->segments[j / 2], 0.43, &along);
            const double length = hypot(along.x, along.z);
            bool found = length < 1e-3;
            for (int n = 0; n < 16 && !found; n++) {
                const double step = (j % 2 ? -1e-8 : 1e-8) * ldexp(1, -n) / length;
                const fw_point beside = {p.x - step * along.z, p.z + step * along.x};
                found = painted(scene, with_defect, beside) ==
                        (j % 2 ? interface->right : interface->left);
            }
            CHECK(found);
        }
}

static void check_lines(const fw_drawing *drawing)
{
    for (size_t i = 0; i < drawing->junction_count; i++) {
        const fw_point p = drawing->junctions[i];
        bool twin = p.x != drawing->from && p.x != drawing->to;
        CHECK(p.x >= drawing->from && p.x <= drawing->to);
        for (size_t j = 0; j < drawing->junction_count && !twin; j++)
            twin = drawing->junctions[j].z == p.z &&
                   drawing->junctions[j].x == (p.x == drawing->from ? drawing->to : drawing->from);
        CHECK(twin);
    }
}

static void check_windows(stage *s)
{
    const double from = draw(&s->state, -3, 3), on_lattice = tenths(s, -20, 20);
    fw_drawing one, two, wide;
    double areas[2][MOST_REGIONS];
    REQUIRE(fw_draw(&s->pool, &s->scene, false, from, from + 1, &one) == FURROW_OK);
    REQUIRE(fw_draw(&s->pool, &s->scene, false, on_lattice, on_lattice + 2, &two) == FURROW_OK);
    REQUIRE(fw_draw(&s->pool, &s->scene, true, from - 8, from + 8, &wide) == FURROW_OK);
    check_lines(&one);
    check_lines(&wide);
    check_joints(&two);
    check_joints(&wide);
    find_areas(&one, areas[0]);
    find_areas(&two, areas[1]);
    for (size_t i = 0; i < MOST_REGIONS; i++)
        CHECK_NEAR(2 * areas[0][i], areas[1][i], 100 * FW_CONTACT);
    if (s->scene.corner_radius > 0)
        return;
    check_sides(&s->scene, false, &two);
    REQUIRE(fw_draw(&s->pool, &s->scene, true, -1.5, 1.5, &wide) == FURROW_OK);
    check_sides(&s->scene, true, &wide);
}

static void check_points(stage *s, const fw_survey *survey)
{
    for (int i = 0; i < 60; i++) {
        const fw_point p = {draw(&s->state, -2, 2), draw(&s->state, -0.9, 0.9)};
        const size_t plain = fw_region_at(survey, false, p, NULL),
                     with = fw_region_at(survey, true, p, NULL);
        if (s->scene.corner_radius == 0) {
            CHECK(plain == painted(&s->scene, false, p));
            CHECK(
                fw_same_medium(s->scene.media[with], s->scene.media[painted(&s->scene, true, p)]));
        }
        if (!fw_same_medium(s->scene.media[plain], s->scene.media[with]))
            CHECK(survey->has_defect && p.x > survey->defect_from && p.x < survey->defect_to &&
                  p.z > survey->relief_low && p.z < survey->relief_high);
        CHECK(p.z < survey->highest || with == 0);
    }
}

/* The region changes only at crossings, and no crossing is nearer than the nearest interface. */
static void check_line(stage *s, const fw_survey *survey)
{
    const fw_point a = {tenths(s, -15, 15), draw(&s->state, -0.7, 0.7)};
    const fw_point b = {tenths(s, -15, 15), tenths(s, -7, 7)};
    size_t count = 0;
    double *shares = NULL;
    REQUIRE(fw_crossings(&s->pool, survey, a, b, &count, &shares) == FURROW_OK);
    for (size_t i = 0; i <= count; i++) {
        const double from = i ? shares[i - 1] : 0, to = i < count ? shares[i] : 1;
        const fw_point early = fw_between(a, b, from + 0.01 * (to - from));
        const fw_point late = fw_between(a, b, to - 0.01 * (to - from));
        CHECK(from < to);
        CHECK(i == 0 ||
              fw_interface_distance(survey, fw_between(a, b, from), 1) < 100 * FW_CONTACT);
        CHECK(fw_region_at(survey, true, early, NULL) == fw_region_at(survey, true, late, NULL) ||
              fw_min(fw_interface_distance(survey, early, 1),
                     fw_interface_distance(survey, late, 1)) < 100 * FW_CONTACT);
    }
    if (count)
        CHECK_AT_MOST(fw_interface_distance(survey, a, HUGE_VAL),
                      shares[0] * fw_distance(a, b) + 1e-8);
}

static void check_scene(stage *s)
{
    fw_survey survey;
    check_windows(s);
    REQUIRE(fw_survey_new(&s->pool, &s->scene, &survey) == FURROW_OK);
    check_points(s, &survey);
    check_line(s, &survey);
    CHECK(survey.has_defect ? survey.defect_area > -100 * FW_CONTACT : survey.defect_area == 0);
}

static void random_scenes_are_drawn_as_painted(void)
{
    for (uint64_t seed = first_seed; seed < first_seed + seed_count; seed++) {
        const int before = tally.misses;
        stage s;
        random_scene(&s, seed);
        check_scene(&s);
        if (tally.misses != before)
            printf("    seed %llu\n", (unsigned long long)seed);
        close_stage(&s);
    }
}

int main(int count, char **arguments)
{
    if (count == 3) {
        first_seed = strtoull(arguments[1], NULL, 10);
        seed_count = strtoull(arguments[2], NULL, 10);
    }
    RUN(random_scenes_are_drawn_as_painted);
    return finish();
}
