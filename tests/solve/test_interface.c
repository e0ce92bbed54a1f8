/* The solver's side of furrow.h. */
#include "solve/run.h"

#include <stdlib.h>

#define SCENE                                                                                      \
    "period = 1.5\nsurface = 0.15*cos(2*pi*x/1.5)\nwavelength = 0.64\ndefect = "                   \
    "-0.3*cos(pi*x/1.2)^4\n"                                                                       \
    "defect_range = -0.6, 0.6\nprobe = 0.1, 0.3\nprobe = 4, 1.5\nfar_field = -70, 0, 35\n"
#define PLANE SCENE "incident = plane\nangle = 26\n"
#define POINT SCENE "incident = point\nsource = 0.2, 0.7\n"
#define BEAM SCENE "incident = beam\nangle = 20\nwaist = 2\nfocus = 0.3, 0\n"

static outcome one, other;

static int same_bits(const outcome *a, const outcome *b)
{
    return a->count[FURROW_PROBES] > 0 && error_of(a, b) == 0 &&
           a->summary.error_estimate == b->summary.error_estimate &&
           a->summary.energy_balance == b->summary.energy_balance;
}

static void further_fields_reuse_the_factorisations(void)
{
    bench at;
    REQUIRE(!bench_open(&at, NULL, PLANE));
    bench_solve(&at, &one);
    CHECK(one.summary.factorisations >= 2);
    CHECK(!furrow_case_set(at.description, "angle", "-11"));
    bench_solve(&at, &one);
    SOLVE(&other, PLANE, "angle", "-11");
    CHECK(one.summary.factorisations == 0 && same_bits(&one, &other));
    CHECK(!furrow_case_parse(at.description, "beam", BEAM, strlen(BEAM)));
    bench_solve(&at, &one);
    SOLVE(&other, BEAM, "angle", "20");
    CHECK(one.summary.factorisations == 0 && same_bits(&one, &other));
    CHECK(!furrow_case_set(at.description, "boundary", "neumann"));
    bench_solve(&at, &one);
    SOLVE(&other, BEAM, "boundary", "neumann");
    CHECK(one.summary.factorisations >= 2 && same_bits(&one, &other));
    bench_close(&at);
}

static void threads_kernels_and_limits_leave_the_bits(void)
{
    static const char *const kernels[] = {"portable", "avx2", "avx512", "neon", NULL};
    SOLVE(&other, POINT, "wavelength", "0.3");
    REQUIRE(solved(&other));
    size_t peak = 0;
    for (size_t i = 0; i < 6; i++) {
        const furrow_options options = {.size = sizeof options,
                                        .threads = 1 + i % 3,
                                        .kernel = kernels[i < 5 ? i : 4],
                                        .memory_limit = i < 5 ? 0 : peak / 10 * 7};
        bench at;
        if (!bench_open(&at, &options, POINT) &&
            CHECK(!furrow_case_set(at.description, "wavelength", "0.3"))) {
            bench_solve(&at, &one);
            CHECK(solved(&one) && same_bits(&one, &other));
            peak = furrow_peak_memory(at.context);
            CHECK(i < 5 || peak <= options.memory_limit);
        } else {
            CHECK(i >= 1 && i <= 3);
        }
        bench_close(&at);
    }
}

static void too_low_a_limit_names_the_amount(void)
{
    furrow_options options = {.size = sizeof options, .memory_limit = 1500000};
    bench at;
    REQUIRE(!bench_open(&at, &options, POINT));
    bench_solve(&at, &one);
    CHECK(one.status == FURROW_NO_MEMORY && furrow_peak_memory(at.context) <= options.memory_limit);
    bench_close(&at);
    const char *amount = strstr(one.message, "needs about ");
    REQUIRE(amount);
    options.memory_limit = (size_t)(1048576 * strtod(amount + strlen("needs about "), NULL));
    REQUIRE(!bench_open(&at, &options, POINT));
    bench_solve(&at, &one);
    CHECK(solved(&one));
    bench_close(&at);
}

/* Both levels of TE fit within the limit, but leave too little for the finer one of TM. */
static void one_polarisation_makes_room_for_the_other(void)
{
    static const char words[] =
        "period = 1\nwavelength = 0.5\ntolerance = 1e-8\npolarisation = unpolarised\n"
        "surface = 0.2*sin(2*pi*x)\nsubstrate = 1.5 + 0.01i\ndefect_range = 0, 0.5\n"
        "defect = 0.05*sin(2*pi*x)^4\nincident = plane\nangle = 7\nprobe = 0, 1\n";
    size_t peak = 0;
    for (size_t i = 0; i < 2; i++) {
        const furrow_options options = {
            .size = sizeof options, .threads = 1, .memory_limit = peak / 100 * 57};
        bench at;
        REQUIRE(!bench_open(&at, &options, words));
        bench_solve(&at, i ? &other : &one);
        peak = furrow_peak_memory(at.context);
        bench_close(&at);
    }
    REQUIRE(solved(&one) && solved(&other));
    CHECK(one.items[FURROW_PROBES][0].magnitude == other.items[FURROW_PROBES][0].magnitude);
    CHECK(one.summary.error_estimate == other.summary.error_estimate);
}

#define NX 61
#define NZ 23

/* A grid and a list of points take different ways to the same values. */
static void check_map(const char *words)
{
    static double x[NX], z[NZ], list_x[NX * NZ], list_z[NX * NZ], ground[NX];
    static furrow_complex grid[NX * NZ], list[NX * NZ];
    bench at;
    REQUIRE(!bench_open(&at, NULL, words));
    bench_solve(&at, &one);
    for (size_t i = 0; i < (size_t)NX * NZ; i++) {
        list_x[i] = x[i % NX] = -5 + (double)(i % NX) * 0.17;
        const size_t row = i / NX;
        list_z[i] = z[row] = -0.4 + (double)row * 0.19;
    }
    CHECK(!furrow_surface(at.solver, 1, NX, x, ground));
    for (int part = FURROW_TOTAL; part <= FURROW_DEFECT; part++) {
        CHECK(!furrow_field_grid(at.solver, (furrow_part)part, NX, x, NZ, z, grid));
        CHECK(!furrow_field(at.solver, (furrow_part)part, (size_t)NX * NZ, list_x, list_z, list));
        for (size_t i = 0; i < (size_t)NX * NZ; i++)
            if (list_z[i] < ground[i % NX])
                CHECK(isnan(grid[i].re) && isnan(list[i].im));
            else
                CHECK_CLOSE(grid[i], list[i], 1e-8);
    }
    bench_close(&at);
}

static void maps_agree_with_points(void)
{
    check_map(PLANE);
    check_map(POINT);
    check_map(BEAM);
}

static void parts_of_the_field(void)
{
    const double x = 0.1;
    const double z = 0.3;
    const double angle = 35;
    furrow_complex part[3];
    furrow_complex far;
    bench at;
    REQUIRE(!bench_open(&at, NULL, PLANE));
    bench_solve(&at, &one);
    for (int i = 0; i < 3; i++)
        CHECK(!furrow_field(at.solver, (furrow_part)i, 1, &x, &z, part + i));
    CHECK(!furrow_far_field(at.solver, 1, &angle, &far));
    bench_close(&at);
    SOLVE(&other, PLANE, "defect", "0");
    const furrow_complex total = value_of(&one, FURROW_PROBES, 0);
    const furrow_complex incident =
        polar(1, 2 * PI / 0.64 * (x * sin(26 * PI / 180) - z * cos(26 * PI / 180)));
    const furrow_complex perfect = value_of(&other, FURROW_PROBES, 0);
    CHECK_CLOSE(part[FURROW_TOTAL], total, 1e-12);
    CHECK_CLOSE(part[FURROW_SCATTERED],
                ((furrow_complex){total.re - incident.re, total.im - incident.im}), 1e-12);
    CHECK_CLOSE(part[FURROW_DEFECT],
                ((furrow_complex){total.re - perfect.re, total.im - perfect.im}), 1e-5);
    CHECK_CLOSE(far, value_of(&one, FURROW_FAR_FIELD, 2), 0);
}

static void bad_calls_are_refused(void)
{
    const double fine = 1;
    const double bad[3] = {NAN, INFINITY, 1e300};
    furrow_complex value;
    furrow_summary summary = {.size = sizeof summary};
    furrow_item item = {.size = sizeof item};
    size_t count = 0;
    double height = 0;
    bench at;
    bench elsewhere;
    REQUIRE(!bench_open(&at, NULL, PLANE) && !bench_open(&elsewhere, NULL, PLANE));
    CHECK(furrow_get_summary(at.solver, &summary) == FURROW_BAD_INPUT);
    CHECK_CONTAINS(furrow_message(at.context), "no result");
    CHECK(furrow_solve(at.solver, elsewhere.description) == FURROW_BAD_INPUT);
    CHECK(furrow_solve(at.solver, NULL) == FURROW_BAD_INPUT &&
          furrow_solve(NULL, at.description) == FURROW_BAD_INPUT);
    CHECK(furrow_solver_new(at.context, NULL) == FURROW_BAD_INPUT &&
          furrow_context_new(NULL, NULL) == FURROW_BAD_INPUT);
    CHECK(!furrow_solve(at.solver, at.description));
    for (size_t i = 0; i < 3; i++) {
        CHECK(furrow_field(at.solver, FURROW_TOTAL, 1, bad + i, &fine, &value) == FURROW_BAD_INPUT);
        CHECK(furrow_field_grid(at.solver, FURROW_TOTAL, 1, &fine, 1, bad + i, &value) ==
              FURROW_BAD_INPUT);
        CHECK(furrow_far_field(at.solver, 1, bad + i, &value) == FURROW_BAD_INPUT);
        CHECK(furrow_surface(at.solver, 1, 1, bad + i, &height) == FURROW_BAD_INPUT);
    }
    CHECK(furrow_field(at.solver, (furrow_part)3, 1, &fine, &fine, &value) == FURROW_BAD_INPUT);
    CHECK(furrow_field(at.solver, FURROW_TOTAL, 1, NULL, &fine, &value) == FURROW_BAD_INPUT);
    CHECK(furrow_far_field(at.solver, 1, &fine, NULL) == FURROW_BAD_INPUT);
    CHECK(furrow_mesh(at.solver, &count, NULL, NULL, NULL) == FURROW_BAD_INPUT);
    CHECK(furrow_get_item(at.solver, FURROW_PROBES, 2, &item) == FURROW_BAD_INPUT);
    summary.size = 0;
    CHECK(furrow_get_summary(at.solver, &summary) == FURROW_BAD_INPUT);
    bench_close(&at);
    bench_close(&elsewhere);
    const furrow_options unsized = {0};
    const furrow_options unknown = {.size = sizeof unknown, .kernel = "abacus"};
    CHECK(furrow_context_new(&unsized, &at.context) == FURROW_BAD_INPUT && !at.context);
    CHECK(furrow_context_new(&unknown, &at.context) == FURROW_BAD_INPUT && !at.context);
}

static void too_large_a_scene_is_refused(void)
{
    SOLVE(&one, PLANE, "wavelength", "0.01", "defect_range", "-200, 200", "defect", "-1");
    CHECK(one.status == FURROW_BAD_INPUT);
    CHECK_CONTAINS(one.message, "triangles");
}

static int count_stages(void *user, const char *stage, double fraction)
{
    (void)fraction;
    *(int *)user += strcmp(stage, "Bloch transform") == 0;
    return 0;
}

static void another_defect_keeps_the_grating_s_response(void)
{
    static const char words[] =
        "period = 1\nsurface = 0.1*cos(2*pi*x)\nwavelength = 0.7\n"
        "substrate = 1.5\npolarisation = te\nparam depth = 0.1\n"
        "defect = -depth*cos(pi*x/0.8)^4\ndefect_range = -0.4, 0.4\n"
        "incident = plane\nangle = 20\nfar_field = -30, 40\ntolerance = 1e-4\n";
    static outcome fresh, renewed;
    int transforms = 0;
    const furrow_options options = {
        .size = sizeof options, .progress = count_stages, .user = &transforms};
    bench at;
    if (CHECK(!bench_open(&at, &options, words))) {
        bench_solve(&at, &renewed);
        CHECK(transforms > 0 && !furrow_case_set(at.description, "depth", "0.11"));
        transforms = 0;
        bench_solve(&at, &renewed);
        SOLVE(&fresh, words, "depth", "0.11");
        CHECK(solved(&fresh) && solved(&renewed) && transforms == 0);
        CHECK(error_of(&renewed, &fresh) == 0);
        CHECK(renewed.summary.error_estimate == fresh.summary.error_estimate);
    }
    bench_close(&at);
}

int main(void)
{
    RUN(further_fields_reuse_the_factorisations);
    RUN(threads_kernels_and_limits_leave_the_bits);
    RUN(too_low_a_limit_names_the_amount);
    RUN(one_polarisation_makes_room_for_the_other);
    RUN(maps_agree_with_points);
    RUN(parts_of_the_field);
    RUN(bad_calls_are_refused);
    RUN(too_large_a_scene_is_refused);
    RUN(another_defect_keeps_the_grating_s_response);
    return finish();
}
