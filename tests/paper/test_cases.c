/* method = paper on users' cases, against the default method. */
#include "check.h"

#include "base/complex.h"

#define MOST_ITEMS 8

static furrow_context *context;
static furrow_case *description;
static furrow_solver *solver;

/* The period is not 2 pi, the defect lies across a cell's edge, and the probes are in its cell, in
 * others and above the artificial boundary. */
#define SCENE                                                                                      \
    "param u = 1\nperiod = 5*u\nwavenumber = 1.1/u\nsurface = u*(sin(2*pi*x/(5*u))/4 - 1)\n"       \
    "defect = u*cos(pi*(x/u - 12)/3)^2*0.3\ndefect_range = 10.5*u, 13.5*u\n"                       \
    "probe = 12.2*u, -0.2*u\nprobe = 8*u, -0.5*u\nprobe = 16.5*u, 0\nprobe = 11*u, 5*u\n"          \
    "far_field = -50, 0, 35\n"

static const char point[] = SCENE "incident = point\nsource = 11.5*u, 0.8*u\n";
static const char beam[] = SCENE "incident = beam\nangle = 20\nwaist = 4\nfocus = 13, 0\n";
static const char herglotz[] = SCENE "incident = herglotz\n"
                                     "density = cos(t)^2 * (1 + abs(t - 0.2)) * cos(13*sin(t))\n";

typedef struct answer {
    size_t counts[2];
    fw_complex values[2][MOST_ITEMS]; /* probes and far field */
} answer;

/* `settings` holds keys and values in turn, and then NULL. */
static furrow_status solve(const char *text, const char *const *settings, answer *out)
{
    furrow_status status = furrow_case_parse(description, "scene.case", text, strlen(text));
    for (; status == FURROW_OK && *settings; settings += 2)
        status = furrow_case_set(description, settings[0], settings[1]);
    if (status == FURROW_OK)
        status = furrow_solve(solver, description);
    furrow_summary summary = {.size = sizeof summary};
    if (status == FURROW_OK)
        CHECK(furrow_get_summary(solver, &summary) == FURROW_OK);
    *out = (answer){.counts = {summary.probes, summary.angles}};
    for (size_t group = 0; group < 2; group++) {
        for (size_t i = 0; i < out->counts[group]; i++) {
            furrow_item item = {.size = sizeof item};
            CHECK(furrow_get_item(solver, group ? FURROW_FAR_FIELD : FURROW_PROBES, i, &item) ==
                  FURROW_OK);
            out->values[group][i] = item.value;
        }
    }
    return status;
}

#define SETTINGS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define PAPER(h, n) "method", "paper", "mesh_size", h, "bloch_points", n
#define TRUTH "tolerance", "1e-5"

static answer solved(const char *text, const char *const *settings)
{
    answer out;
    if (!CHECK(solve(text, settings, &out) == FURROW_OK))
        printf("    %s\n", furrow_message(context));
    return out;
}

/* Relative, in the 2-norm of a group; NaN if it is empty. */
static double gap(const answer *a, const answer *truth, size_t group)
{
    double error = 0;
    double size = 0;
    for (size_t i = 0; i < truth->counts[group]; i++) {
        error += fw_cnorm(fw_csub(a->values[group][i], truth->values[group][i]));
        size += fw_cnorm(truth->values[group][i]);
    }
    return sqrt(error / size);
}

static void second_order_in_h_at_period_five(void)
{
    const answer truth = solved(point, SETTINGS(TRUTH));
    const answer coarse = solved(point, SETTINGS(PAPER("0.4", "120"), "height", "1.5"));
    const answer fine = solved(point, SETTINGS(PAPER("0.1", "120"), "height", "1.5"));
    for (size_t group = 0; group < 2; group++) {
        CHECK_NEAR(log2(gap(&coarse, &truth, group) / gap(&fine, &truth, group)) / 2, 2, 0.3);
        CHECK_AT_MOST(gap(&fine, &truth, group), 2e-3);
    }
}

static void agrees_with_the_default_method(void)
{
    const char *const texts[] = {point, beam, herglotz};
    for (size_t i = 0; i < 3; i++) {
        const answer truth = solved(texts[i], SETTINGS(TRUTH));
        const answer ours = solved(texts[i], SETTINGS(PAPER("0.15", "120")));
        CHECK_AT_MOST(gap(&ours, &truth, 0), 5e-3);
        CHECK_AT_MOST(gap(&ours, &truth, 1), 5e-3);
    }
}

static void takes_no_defect_or_one_as_wide_as_the_period(void)
{
    const char *const defects[][2] = {{"", ""}, {"-0.4*cos(pi*(x - 12)/5)", "9.5, 14.5"}};
    for (size_t i = 0; i < 2; i++) {
        const char *const *d = defects[i];
        const answer truth = solved(point, SETTINGS("defect", d[0], "defect_range", d[1], TRUTH));
        const answer ours =
            solved(point, SETTINGS("defect", d[0], "defect_range", d[1], PAPER("0.15", "80")));
        CHECK_AT_MOST(gap(&ours, &truth, 0), 5e-3);
    }
}

static void the_unit_and_the_preconditioner_do_not_matter(void)
{
    const answer plain = solved(point, SETTINGS(PAPER("0.4*u", "6")));
    const answer small = solved(point, SETTINGS(PAPER("0.4*u", "6"), "u", "1e-7"));
    const answer ilu = solved(point, SETTINGS(PAPER("0.4*u", "6"), "preconditioner", "ilu0"));
    CHECK_AT_MOST(gap(&small, &plain, 0), 1e-10);
    CHECK_AT_MOST(gap(&ilu, &plain, 0), 1e-4);
}

static void maps_and_the_public_system_give_the_probes(void)
{
    const double x[] = {12.2, 11};
    const double z[] = {-0.2, 5};
    const answer probes = solved(point, SETTINGS(PAPER("0.4", "6")));
    furrow_iteration iteration = {.size = sizeof iteration};
    furrow_system *system = NULL;
    fw_complex *solution = NULL;
    fw_complex values[4];
    REQUIRE(furrow_field_grid(solver, FURROW_TOTAL, 2, x, 2, z, values) == FURROW_OK);
    CHECK_CLOSE(values[0], probes.values[0][0], 1e-10);
    CHECK_CLOSE(values[3], probes.values[0][3], 1e-10);
    REQUIRE(furrow_system_new(description, &system) == FURROW_OK);
    CHECK(furrow_case_parse(description, "other.case", beam, strlen(beam)) == FURROW_OK);
    CHECK(furrow_system_vector(system, &solution) == FURROW_OK);
    CHECK(furrow_system_solve(system, FURROW_CONDENSED, solution, &iteration) == FURROW_OK);
    CHECK(furrow_system_field(system, solution, 2, x, z, values) == FURROW_OK);
    CHECK_CLOSE(values[0], probes.values[0][0], 1e-10);
    CHECK_CLOSE(values[1], probes.values[0][3], 1e-10);
    furrow_system_free(system);
    CHECK(furrow_system_new(description, &system) == FURROW_BAD_INPUT && !system);
}

static void refuses_what_the_scheme_cannot_do(void)
{
    static const char *const cases[][3] = {
        {"defect_range", "10.5, 16.5", "periods wide"},
        {"defect", "0.2", "wall"},
        {"surface_points", "0, -1; 2, -1; 2, -1.5; 4, -1.5; 5, -1", "surface_points: there is a"},
        {"boundary", "neumann", "Neumann"},
        {"source", "8.75, -1", "source: "},
        {"probe", "1e5, 1", "probe: "},
        {"probe", "40, 1", "have faded"},
        {"height", "-0.2", "folds"}};
    answer out;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        CHECK(solve(point, SETTINGS(PAPER("0.4", "6"), cases[i][0], cases[i][1]), &out) ==
              FURROW_BAD_INPUT);
        CHECK_CONTAINS(furrow_message(context), cases[i][2]);
        CHECK_CONTAINS(furrow_message(context), "default method");
    }
    CHECK(solve(point, SETTINGS(PAPER("3", "6")), &out) == FURROW_BAD_INPUT);
    CHECK_CONTAINS(furrow_message(context), "half a wavelength");
    CHECK(solve(SCENE "incident = plane\nangle = 9", SETTINGS(PAPER("0.4", "6")), &out) ==
          FURROW_BAD_INPUT);
    CHECK_CONTAINS(furrow_message(context), "a plane wave");
}

int main(void)
{
    if (furrow_context_new(NULL, &context) != FURROW_OK ||
        furrow_case_new(context, &description) != FURROW_OK ||
        furrow_solver_new(context, &solver) != FURROW_OK)
        return 1;
    RUN(second_order_in_h_at_period_five);
    RUN(agrees_with_the_default_method);
    RUN(takes_no_defect_or_one_as_wide_as_the_period);
    RUN(the_unit_and_the_preconditioner_do_not_matter);
    RUN(maps_and_the_public_system_give_the_probes);
    RUN(refuses_what_the_scheme_cannot_do);
    furrow_solver_free(solver);
    furrow_case_free(description);
    furrow_context_free(context);
    return finish();
}
