#define _POSIX_C_SOURCE 200809L
#include "io/cases.h"

#define TABLE "wavelength (um),n,k\n0.5,1.5,0.1\n1.5,1.7,0.2\n"
#define RICH                                                                                       \
    WAVE PLANE                                                                                     \
        "unit = um\npolarisation = tm\nparam depth = 0.1\nsurface = depth*cos(2*pi*x/period)\n"    \
        "defect_points = 0, -0.3\n0.5, -0.3\nmaterial oxide = permittivity(2 + 0.5i)\n"            \
        "layer = file(scan.csv), max(above - 0.1, -0.15)\nlayer = oxide, above - 0.1 - above^2\n"  \
        "substrate = 1.5\nbody = 2, polygon(0, 1, 1, 1, 0, 1 + depth)\n"                           \
        "defect_body = solid, circle(0, 0.6, depth)\nprobe = 0, 2\ndetector = 0, -1, 1, -1\n"      \
        "far_field_below = -90:1:90\n"

static void a_variation_is_the_case_with_that_value(void)
{
    static const struct {
        const char *name, *text;
        double present, other;
    } table[] = {{"depth", "0.11", 0.1, 0.11},
                 {"wavelength", "1.1", 1, 1.1},
                 {"wavenumber", "6", 6.283185307179586, 6},
                 {"energy", "1.3", 1.2398419843320026, 1.3},
                 {"period", "2.1", 2, 2.1},
                 {"Angle", "-3", 10, -3},
                 {"substrate", "1.6", 1.5, 1.6},
                 {"cover", "1.1", 1, 1.1},
                 {"oxide", "permittivity(3 + 0.5i)", 2, 3}};
    for (size_t i = 0; i < sizeof table / sizeof *table; i++) {
        fw_pool pool = {context, NULL};
        fw_problem varied, unvaried;
        double value = 0;
        write_scan(TABLE);
        const fw_problem *p = problem_of(RICH);
        REQUIRE(p && remove(scan_path) == 0);
        CHECK(fw_case_number(description, table[i].name, &value) == FURROW_OK);
        CHECK_NEAR(value, table[i].present, 1e-15);
        REQUIRE(fw_case_vary(description, table[i].name, table[i].other, &pool, &varied) ==
                FURROW_OK);
        REQUIRE(fw_case_vary(description, "angle", 10, &pool, &unvaried) == FURROW_OK);
        CHECK(same_problem(p, &unvaried) && !same_problem(p, &varied));
        CHECK(fw_case_set_number(description, table[i].name, table[i].other) == FURROW_OK);
        CHECK((p = present_problem()) && same_problem(p, &varied));
        SET(table[i].name, table[i].text);
        CHECK((p = present_problem()) && same_problem(p, &varied));
        fw_pool_clear(&pool);
    }
}

static void our_own_period_stays(void)
{
    fw_pool pool = {context, NULL};
    fw_problem varied;
    const fw_problem *p =
        problem_of("unit = m\nfrequency = 343\nspeed = 343\nsurface = -frequency/343\n" PLANE);
    REQUIRE(p && fw_case_vary(description, "wavelength", 2, &pool, &varied) == FURROW_OK);
    CHECK(varied.aperiodic && varied.period == p->period && varied.scene.k == p->scene.k / 2);
    CHECK_NEAR(height_at(&varied, 0), -0.5, 1e-15);
    REQUIRE(fw_case_vary(description, "surface", 3, &pool, &varied) == FURROW_OK);
    CHECK_NEAR(height_at(&varied, 0), 3, 1e-15);
    CHECK_CONTAINS(message_of(fw_case_vary(description, "period", 1, &pool, &varied)),
                   "period: is not given");
    fw_pool_clear(&pool);
}

static void other_names_are_refused(void)
{
    static const char *const table[][2] = {
        {"dept", "did you mean 'depth'?"},     {"param a", "no such parameter"},
        {"probe", "does not hold one number"}, {"surface", "does not hold one number"},
        {"tolerance", "is no size"},           {"waist", "is not given"},
        {"frequency", "is not given"}};
    fw_pool pool = {context, NULL};
    fw_problem varied;
    double value = 0;
    write_scan(TABLE);
    REQUIRE(problem_of(RICH));
    for (size_t i = 0; i < sizeof table / sizeof *table; i++)
        CHECK_CONTAINS(message_of(fw_case_number(description, table[i][0], &value)), table[i][1]);
    CHECK_CONTAINS(message_of(fw_case_vary(description, "depth", -1, &pool, &varied)),
                   "radius must be");
    CHECK_CONTAINS(message_of(fw_case_vary(description, "depth", NAN, &pool, &varied)),
                   "not finite");
    CHECK(record_is_whole());
    fw_pool_clear(&pool);
}

static size_t allocations_left;

static void *allocate(void *user, size_t bytes)
{
    (void)user;
    return allocations_left-- == 0 ? NULL : malloc(bytes);
}

static void release(void *user, void *block, size_t bytes)
{
    (void)user;
    (void)bytes;
    free(block);
}

/* Each step may fail once for want of memory, and must then succeed. */
#define RETRIED(call) (((status = (call)) == FURROW_NO_MEMORY ? (call) : status) == FURROW_OK)

static bool survives(furrow_context *scarce, const fw_problem *expected)
{
    fw_pool pool = {scarce, NULL};
    fw_problem varied;
    furrow_case *first = NULL, *copy = NULL;
    furrow_status status = FURROW_OK;
    const char *text = NULL;
    bool good = RETRIED(furrow_case_new(scarce, &first)) &&
                RETRIED(furrow_case_parse(first, case_path, RICH, sizeof RICH - 1)) &&
                RETRIED(furrow_case_set(first, "material spare", "3")) &&
                RETRIED(furrow_case_text(first, FURROW_TEXT_FILES, &text)) &&
                RETRIED(furrow_case_copy(first, scarce, &copy));
    furrow_case_free(first);
    for (int which = 0; which <= FURROW_TEXT_FILES; which++)
        good = good && RETRIED(furrow_case_text(copy, (furrow_text)which, &text));
    good = good && RETRIED(fw_case_vary(copy, "substrate", 1.5, &pool, &varied));
    furrow_case_free(copy);
    good = good && same_problem(&varied, expected);
    fw_pool_clear(&pool);
    return good;
}

static void any_allocation_may_fail(void)
{
    const furrow_options options = {
        .size = sizeof options, .allocate = allocate, .release = release, .threads = 1};
    furrow_context *scarce = NULL;
    write_scan(TABLE);
    const fw_problem *expected = problem_of(RICH);
    allocations_left = SIZE_MAX;
    REQUIRE(expected && furrow_context_new(&options, &scarce) == FURROW_OK);
    const size_t held = scarce->held;
    for (size_t n = 0; n == 0 || allocations_left > n; n++) {
        allocations_left = n;
        if (!CHECK(survives(scarce, expected) && scarce->held == held)) {
            printf("    allocation %zu: %s\n", n, furrow_message(scarce));
            break;
        }
    }
    furrow_context_free(scarce);
}

static void a_copy_has_the_files(void)
{
    furrow_context *other = NULL;
    furrow_case *copy = NULL;
    const fw_problem *again = NULL;
    write_scan(TABLE);
    const fw_problem *p = problem_of(RICH);
    REQUIRE(p && remove(scan_path) == 0 && furrow_context_new(NULL, &other) == FURROW_OK);
    CHECK(furrow_case_copy(description, other, &copy) == FURROW_OK);
    CHECK(fw_case_problem(copy, &again) == FURROW_OK && same_problem(p, again));
    furrow_case_free(copy);
    CHECK(furrow_case_copy(NULL, other, &copy) == FURROW_BAD_INPUT && !copy);
    furrow_context_free(other);
}

int main(void)
{
    open_cases();
    RUN(a_variation_is_the_case_with_that_value);
    RUN(our_own_period_stays);
    RUN(other_names_are_refused);
    RUN(any_allocation_may_fail);
    RUN(a_copy_has_the_files);
    return close_cases();
}
