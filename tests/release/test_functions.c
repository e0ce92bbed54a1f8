/* A program written against release 1.0.0 that calls every function of its header. The numbers are
 * that release's. */
#include "check.h"

#include <stdlib.h>

#define CASES "tests/release/cases/"
#define OK(call) REQUIRE((call) == FURROW_OK)
#define BOUND 4e-5 /* twice the tolerance of plane.case, in a field of size 2 */

static furrow_context *context;
static furrow_case *description;
static furrow_solver *solver;

static struct {
    size_t held, reports;
    int cancel;
} host;

static void *allocate(void *user, size_t bytes)
{
    CHECK(user == &host);
    host.held += bytes;
    return malloc(bytes);
}

static void release(void *user, void *block, size_t bytes)
{
    CHECK(user == &host);
    host.held -= bytes;
    free(block);
}

static int progress(void *user, const char *stage, double fraction)
{
    CHECK(user == &host && *stage && fraction >= 0 && fraction <= 1);
    host.reports++;
    return host.cancel;
}

static void objects_are_made(void)
{
    const furrow_options options = {sizeof options, allocate,  release, progress,
                                    &host,          200000000, 1,       "portable"};
    CHECK(strncmp(furrow_version(), "1.", 2) == 0);
    OK(furrow_context_new(&options, &context));
    CHECK(furrow_threads(context) == 1 && strcmp(furrow_kernel(context), "portable") == 0);
    OK(furrow_case_new(context, &description));
    OK(furrow_solver_new(context, &solver));
}

static void fingerprints_are_the_same(void)
{
    static const char *const known[][2] = {
        {CASES "beam.case", "032f23e8f809f208"},      {CASES "files.case", "2ea92b43f09b549f"},
        {CASES "functions.case", "758abf7bf55a93c1"}, {CASES "late-words.case", "7a806a4a18e92c6e"},
        {CASES "paper.case", "9abfb204f4f752a8"},     {CASES "plane.case", "80d4ad2f611fa43d"},
        {CASES "point.case", "6e84ad1c622b9018"},     {CASES "units.case", "1109bf78a3245c95"},
        {CASES "words.case", "ee0505a94387020d"}};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        const char *text = NULL;
        OK(furrow_case_load(description, known[i][0]));
        OK(furrow_case_text(description, FURROW_TEXT_FINGERPRINT, &text));
        CHECK_CONTAINS(text, known[i][1]);
        CHECK(strlen(text) == strlen(known[i][1]));
    }
}

static void a_case_is_read_and_changed(void)
{
    const char *text = NULL;
    double value = 0;
    OK(furrow_case_load(description, CASES "files.case"));
    OK(furrow_case_text(description, FURROW_TEXT_NOTES, &text));
    CHECK_CONTAINS(text, "grating.csv: 7 rows");
    OK(furrow_case_load(description, CASES "words.case"));
    OK(furrow_case_set(description, "speed", "200"));
    OK(furrow_case_set_numbers(description, "unit", 1, (double[]){3}));
    OK(furrow_case_check(description));
    OK(furrow_case_evaluate(description, "wavelength + period + i*i", &value));
    CHECK_NEAR(value, 11, 1e-14);
    OK(furrow_case_text(description, FURROW_TEXT_RECORD, &text));
    CHECK_CONTAINS(text, "param speed = 200\n");
    CHECK(furrow_case_set(description, "wavelenght", "1") == FURROW_BAD_INPUT);
    CHECK_CONTAINS(furrow_message(context), "wavelength");
}

static double ripple(void *user, double x)
{
    return *(const double *)user * cos(2 * acos(-1) * x);
}

static void a_case_is_solved(void)
{
    static double depth = 0.1;
    furrow_summary s = {.size = sizeof s};
    OK(furrow_case_load(description, CASES "plane.case"));
    OK(furrow_case_set_function(description, "surface", ripple, &depth));
    host.cancel = 1;
    CHECK(furrow_solve(solver, description) == FURROW_CANCELLED);
    host.cancel = 0;
    OK(furrow_solve(solver, description));
    CHECK(host.reports > 1 && furrow_peak_memory(context) >= host.held);
    OK(furrow_get_summary(solver, &s));
    CHECK(s.converged && !s.paper && s.tolerance == 1e-5 && s.error_estimate <= 1e-5);
    CHECK(s.energy_balance <= 1e-5 && s.guided_share == 0 && s.residual <= 1e-5);
    CHECK(s.unknowns && s.degree && s.bloch_points && s.iterations && s.factorisations);
    CHECK(s.probes == 3 && s.orders == 2 && s.angles == 4);
    CHECK(s.period == 1 && s.has_defect && s.incident == FURROW_PLANE && s.top > s.highest);
    CHECK_NEAR(s.wavelength, 0.9, 1e-14);
    CHECK_NEAR(s.lowest, -0.1, 1e-3);
    CHECK_NEAR(s.highest, 0.1, 1e-3);
    CHECK_NEAR(s.defect_from, -0.5, 1e-9);
    CHECK_NEAR(s.defect_to, 0.5, 1e-9);
}

static const furrow_complex probe = {-0.8494340, 0.4812585};
static const furrow_complex far = {-0.3976524, -0.2801288};

static void the_groups_are_read(void)
{
    furrow_item item = {.size = sizeof item};
    OK(furrow_get_item(solver, FURROW_PROBES, 0, &item));
    CHECK(item.x == 0.25 && item.z == 0.5);
    CHECK_CLOSE(item.value, probe, BOUND);
    OK(furrow_get_item(solver, FURROW_ORDERS, 0, &item));
    CHECK(item.order == -1);
    CHECK_NEAR(item.angle, -33.9162062, 1e-6);
    CHECK_NEAR(item.efficiency, 0.3173641, BOUND);
    CHECK_CLOSE(item.value, ((furrow_complex){0.1067971, 0.5898849}), BOUND);
    OK(furrow_get_item(solver, FURROW_FAR_FIELD, 3, &item));
    CHECK(item.angle == 35);
    CHECK_CLOSE(item.value, far, BOUND);
    CHECK(furrow_get_item(solver, FURROW_FAR_FIELD, 4, &item) == FURROW_BAD_INPUT);
}

static void the_result_is_evaluated(void)
{
    const double x[] = {0.25, 0};
    const double z[] = {0.5, -0.5};
    furrow_complex values[4];
    double heights[2];
    OK(furrow_field_grid(solver, FURROW_TOTAL, 2, x, 2, z, values));
    CHECK_CLOSE(values[0], probe, BOUND);
    CHECK(isnan(values[2].re) && isnan(values[3].im));
    OK(furrow_field(solver, FURROW_SCATTERED, 1, x, z, values));
    CHECK_CLOSE(values[0], ((furrow_complex){0.0473346, 0.9237583}), BOUND);
    OK(furrow_field(solver, FURROW_DEFECT, 1, x, z, values));
    CHECK_CLOSE(values[0], ((furrow_complex){-0.0038272, 0.5989636}), 2 * BOUND);
    OK(furrow_far_field(solver, 1, (double[]){35}, values));
    CHECK_CLOSE(values[0], far, BOUND);
    OK(furrow_surface(solver, 1, 2, x, heights));
    CHECK_NEAR(heights[0], -0.025, 1e-9);
    OK(furrow_surface(solver, 0, 2, x, heights));
    CHECK_NEAR(heights[1], 0.1, 1e-9);
}

static void the_mesh_is_read(void)
{
    static double vertices[20000];
    static size_t triangles[30000];
    size_t vertex_count = 0;
    size_t triangle_count = 0;
    OK(furrow_mesh(solver, &vertex_count, NULL, &triangle_count, NULL));
    REQUIRE(triangle_count > 0 && vertex_count <= 10000 && triangle_count <= 10000);
    OK(furrow_mesh(solver, &vertex_count, vertices, &triangle_count, triangles));
    for (size_t i = 0; i < 3 * triangle_count; i++)
        REQUIRE(triangles[i] < vertex_count && vertices[2 * triangles[i] + 1] >= -0.1 - 1e-9);
}

static furrow_status apply(void *system, const furrow_complex *in, furrow_complex *out)
{
    return furrow_system_apply(system, in, out);
}

static furrow_status precondition(void *system, const furrow_complex *in, furrow_complex *out)
{
    return furrow_system_precondition(system, FURROW_CONDENSED, in, out);
}

static double real_product(size_t n, const furrow_complex *a, const furrow_complex *b)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i].re * b[i].re + a[i].im * b[i].im;
    return sum;
}

static void an_example_is_solved_by_its_action(void)
{
    furrow_system *system = NULL;
    furrow_complex *b = NULL;
    furrow_complex *u = NULL;
    furrow_complex *v = NULL;
    furrow_iteration iteration = {.size = sizeof iteration, .tolerance = 1e-9, .restart = 30};
    double error = 0;
    OK(furrow_system_example(context, 3, 4, 0.6, &system));
    const size_t n = furrow_system_size(system);
    CHECK(n == 720 && furrow_system_nodes(system) == 144);
    OK(furrow_system_vector(system, &b));
    OK(furrow_system_vector(system, &u));
    OK(furrow_system_vector(system, &v));
    OK(furrow_system_rhs(system, b));
    OK(furrow_gmres(context, n, apply, precondition, system, b, u, &iteration));
    CHECK(iteration.iterations > 0 && iteration.residual <= 1e-9);
    OK(furrow_system_error(system, u, &error));
    CHECK_NEAR(error, 0.0480731, 1e-5);
    OK(furrow_system_adjoint(system, b, v));
    CHECK_NEAR(real_product(n, v, u) / real_product(n, b, b), 1, 1e-8);
    furrow_system_free(system);
}

static void a_case_gives_a_system(void)
{
    static const char text[] =
        "period = 4\nwavenumber = 1.2\nsurface = 0.2*cos(2*pi*x/4)\ndefect = 0.2*cos(pi*x/3)^2\n"
        "defect_range = -1.5, 1.5\nincident = point\nsource = 0.5, 3\nmethod = paper\n"
        "mesh_size = 0.4\nbloch_points = 6\nheight = 2\n";
    static double x[1000];
    static double z[1000];
    furrow_system *system = NULL;
    furrow_complex *u = NULL;
    furrow_complex value;
    furrow_iteration iteration = {.size = sizeof iteration, .max_iterations = 500};
    OK(furrow_case_parse(description, "text", text, sizeof text - 1));
    OK(furrow_system_new(description, &system));
    REQUIRE(furrow_system_nodes(system) <= 1000);
    OK(furrow_system_points(system, x, z));
    for (size_t i = 0; i < furrow_system_nodes(system); i++)
        CHECK(fabs(x[i]) <= 2 + 1e-9 && z[i] >= -0.2 - 1e-9 && z[i] <= 2 + 1e-9);
    OK(furrow_system_vector(system, &u));
    OK(furrow_system_solve(system, FURROW_ILU0, u, &iteration));
    OK(furrow_system_field(system, u, 1, (double[]){5}, (double[]){1}, &value));
    CHECK_CLOSE(value, ((furrow_complex){0.0830000, -0.0397020}), 1e-5);
    furrow_system_free(system);
}

static void all_memory_comes_back(void)
{
    furrow_solver_free(solver);
    furrow_case_free(description);
    furrow_context_free(context);
    CHECK(host.held == 0);
}

int main(void)
{
    RUN(objects_are_made);
    RUN(fingerprints_are_the_same);
    RUN(a_case_is_read_and_changed);
    RUN(a_case_is_solved);
    RUN(the_groups_are_read);
    RUN(the_result_is_evaluated);
    RUN(the_mesh_is_read);
    RUN(an_example_is_solved_by_its_action);
    RUN(a_case_gives_a_system);
    RUN(all_memory_comes_back);
    return finish();
}
