/* The public arrow system on the examples: adjoint, preconditioners, solves and field. */
#include "check.h"

#include "problem/incident.h"

#include <stdlib.h>

typedef struct rig {
    furrow_context *context;
    furrow_system *system;
    size_t size;
    fw_complex *x, *y, *z;
} rig;

static rig open_rig(furrow_options options, int example, size_t intervals, double mesh_size)
{
    rig r = {0};
    options.size = sizeof options;
    if (furrow_context_new(&options, &r.context) != FURROW_OK ||
        furrow_system_example(r.context, example, intervals, mesh_size, &r.system) != FURROW_OK)
        abort();
    r.size = furrow_system_size(r.system);
    r.x = calloc(3 * r.size, sizeof *r.x);
    if (!r.x)
        abort();
    r.y = r.x + r.size;
    r.z = r.y + r.size;
    return r;
}

static void close_rig(rig *r)
{
    free(r->x);
    furrow_system_free(r->system);
    furrow_context_free(r->context);
}

static const furrow_options one_thread = {.threads = 1};

static void draw_vector(uint64_t seed, size_t n, fw_complex *x)
{
    for (size_t i = 0; i < n; i++) {
        x[i].re = draw(&seed, -1, 1);
        x[i].im = draw(&seed, -1, 1);
    }
}

static fw_complex dot(size_t n, const fw_complex *x, const fw_complex *y)
{
    fw_complex sum = {0, 0};
    for (size_t i = 0; i < n; i++)
        sum = fw_cmadd(sum, fw_conj(x[i]), y[i]);
    return sum;
}

static double relative_gap(size_t n, const fw_complex *x, const fw_complex *reference)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += fw_cnorm(fw_csub(x[i], reference[i]));
    return sqrt(sum / dot(n, reference, reference).re);
}

/* Solve into x, and check the reported residual against the action. */
static furrow_status solve(const rig *r, furrow_preconditioner kind, furrow_iteration *iteration)
{
    iteration->size = sizeof *iteration;
    const furrow_status status = furrow_system_solve(r->system, kind, r->x, iteration);
    CHECK(furrow_system_apply(r->system, r->x, r->y) == FURROW_OK);
    CHECK(furrow_system_rhs(r->system, r->z) == FURROW_OK);
    CHECK_NEAR(iteration->residual, relative_gap(r->size, r->y, r->z), 1e-13);
    return status;
}

static void the_adjoint_identity_holds(void)
{
    for (int example = 1; example <= 8; example++) {
        rig r = open_rig(one_thread, example, (size_t)example, 0.4);
        draw_vector(1, r.size, r.x);
        draw_vector(2, r.size, r.y);
        CHECK(furrow_system_apply(r.system, r.x, r.z) == FURROW_OK);
        const fw_complex forward = dot(r.size, r.y, r.z);
        CHECK(furrow_system_adjoint(r.system, r.y, r.z) == FURROW_OK);
        CHECK_CLOSE(dot(r.size, r.z, r.x), forward, 1e-12 * fw_cabs(forward));
        close_rig(&r);
    }
}

static void the_condensed_cell_nearly_inverts_any_vector(void)
{
    rig r = open_rig(one_thread, 3, 5, 0.2);
    draw_vector(3, r.size, r.x);
    CHECK(furrow_system_apply(r.system, r.x, r.y) == FURROW_OK);
    CHECK(furrow_system_precondition(r.system, FURROW_CONDENSED, r.y, r.z) == FURROW_OK);
    CHECK_AT_MOST(relative_gap(r.size, r.z, r.x), 0.03);
    close_rig(&r);
}

static furrow_status apply(void *system, const fw_complex *in, fw_complex *out)
{
    return furrow_system_apply(system, in, out);
}

static furrow_status apply_ilu(void *system, const fw_complex *in, fw_complex *out)
{
    return furrow_system_precondition(system, FURROW_ILU0, in, out);
}

static void both_preconditioners_give_one_solution(void)
{
    rig r = open_rig(one_thread, 5, 4, 0.4);
    furrow_iteration iteration = {.tolerance = 1e-11};
    CHECK(solve(&r, FURROW_CONDENSED, &iteration) == FURROW_OK && iteration.iterations < 10);
    memset(r.y, 0, r.size * sizeof *r.y);
    CHECK(furrow_gmres(r.context, r.size, apply, apply_ilu, r.system, r.z, r.y, &iteration) ==
          FURROW_OK);
    CHECK(iteration.iterations > 20 && iteration.iterations < 150);
    CHECK_AT_MOST(relative_gap(r.size, r.y, r.x), 1e-9);
    close_rig(&r);
}

/* Here relaxations alone do not converge, and GMRES takes over. */
static void a_mesh_too_coarse_for_relaxations_is_solved(void)
{
    rig r = open_rig(one_thread, 6, 3, 0.4);
    furrow_iteration iteration = {0};
    CHECK(solve(&r, FURROW_CONDENSED, &iteration) == FURROW_OK && iteration.residual <= 1e-6);
    iteration.max_iterations = 1;
    CHECK(solve(&r, FURROW_CONDENSED, &iteration) == FURROW_NOT_CONVERGED);
    close_rig(&r);
}

static void the_field_is_the_green_function_everywhere(void)
{
    const double x[] = {0.4, -0.5, 3.14159, -4.5, 9, 0, 5, -8, 0.2};
    const double z[] = {1.1, 2, 3, 1.5, 3.9, 4.001, 6, 30, 0.5};
    fw_complex values[9];
    rig r = open_rig(one_thread, 3, 60, 0.16);
    furrow_iteration iteration = {0};
    CHECK(solve(&r, FURROW_CONDENSED, &iteration) == FURROW_OK);
    CHECK(furrow_system_field(r.system, r.x, 9, x, z, values) == FURROW_OK);
    for (size_t i = 0; i < 8; i++) {
        const fw_complex exact =
            fw_csub(fw_green(1, (fw_point){0.5, 0.4}, (fw_point){x[i], z[i]}, NULL),
                    fw_green(1, (fw_point){0.5, -0.4}, (fw_point){x[i], z[i]}, NULL));
        CHECK_CLOSE(values[i], exact, 1e-2 * fw_cabs(exact));
    }
    CHECK(isnan(values[8].re));
    close_rig(&r);
}

/* The least memory limit that the library asks for. */
static size_t memory_needed(int example, size_t intervals, double mesh_size)
{
    const furrow_options options = {.size = sizeof options, .threads = 1, .memory_limit = 100000};
    furrow_context *context = NULL;
    furrow_system *system = NULL;
    if (furrow_context_new(&options, &context) != FURROW_OK)
        abort();
    CHECK(furrow_system_example(context, example, intervals, mesh_size, &system) ==
          FURROW_NO_MEMORY);
    const char *about = strstr(furrow_message(context), "about ");
    const size_t megabytes = CHECK(about && !system) ? strtoul(about + 6, NULL, 10) : 0;
    furrow_context_free(context);
    return megabytes << 20;
}

static void threads_kernels_and_a_memory_limit_change_no_bit(void)
{
    const size_t least = memory_needed(1, 101, 0.2);
    const furrow_options options[] = {{.threads = 1},
                                      {.threads = 3, .kernel = "portable"},
                                      {.threads = 1, .memory_limit = least}};
    rig r[3];
    for (size_t i = 0; i < 3; i++) {
        furrow_iteration iteration = {.tolerance = 1e-4};
        r[i] = open_rig(options[i], 1, 101, 0.2);
        CHECK(furrow_system_vector(r[i].system, &r[i].y) == FURROW_OK);
        CHECK(solve(&r[i], FURROW_CONDENSED, &iteration) == FURROW_OK);
        CHECK(!memcmp((const char *)r[i].x, (const char *)r[0].x, r[0].size * sizeof(fw_complex)));
    }
    CHECK(furrow_peak_memory(r[2].context) < furrow_peak_memory(r[0].context));
    for (size_t i = 0; i < 3; i++)
        close_rig(&r[i]);
}

static void the_memory_asked_for_is_enough_on_a_coarse_mesh(void)
{
    const furrow_options options = {.threads = 1, .memory_limit = memory_needed(6, 20, 0.16)};
    rig r = open_rig(options, 6, 20, 0.16);
    furrow_iteration iteration = {0};
    CHECK(furrow_system_vector(r.system, &r.y) == FURROW_OK);
    CHECK(solve(&r, FURROW_CONDENSED, &iteration) == FURROW_OK);
    close_rig(&r);
}

static furrow_status give_up(void *user, const fw_complex *in, fw_complex *out)
{
    (void)user;
    *out = *in;
    return FURROW_CANCELLED;
}

#define REFUSED(call, words) (CHECK((call) == FURROW_BAD_INPUT), CHECK_CONTAINS(message, words))

static void bad_calls_are_refused(void)
{
    rig r = open_rig(one_thread, 1, 2, 1);
    const char *message = furrow_message(r.context);
    furrow_system *other = NULL;
    furrow_iteration it = {0};
    const double far = 1e9;
    const double nan = NAN;
    REFUSED(furrow_system_example(r.context, 9, 2, 1, &other), "1 to 8");
    REFUSED(furrow_system_example(r.context, 1, 0, 1, &other), "bloch_points");
    REFUSED(furrow_system_example(r.context, 1, SIZE_MAX, 1, &other), "bloch_points");
    REFUSED(furrow_system_example(r.context, 1, 90000, 0.01, &other), "unknowns");
    REFUSED(furrow_system_example(r.context, 1, 2, NAN, &other), "mesh_size");
    REFUSED(furrow_system_example(r.context, 1, 2, 1e-300, &other), "mesh_size");
    REFUSED(furrow_system_example(r.context, 1, 2, 1, NULL), "NULL");
    REFUSED(furrow_system_rhs(r.system, NULL), "NULL");
    REFUSED(furrow_system_apply(r.system, NULL, r.y), "NULL");
    REFUSED(furrow_system_adjoint(r.system, r.x, r.x + 1), "overlap");
    REFUSED(furrow_system_precondition(r.system, (furrow_preconditioner)2, r.x, r.y), "ILU0");
    REFUSED(furrow_system_solve(r.system, FURROW_ILU0, r.x, &it), "size");
    REFUSED(furrow_system_field(r.system, r.x, 1, &nan, &far, r.y), "not finite");
    REFUSED(furrow_system_field(r.system, r.x, 1, &far, &far, r.y), "limit");
    it = (furrow_iteration){.size = sizeof it, .tolerance = NAN};
    REFUSED(furrow_gmres(r.context, r.size, apply, NULL, r.system, r.x, r.y, &it), "tolerance");
    it.tolerance = 0;
    REFUSED(furrow_gmres(r.context, r.size, NULL, NULL, r.system, r.x, r.y, &it), "NULL");
    r.x[3].im = 1;
    CHECK(furrow_gmres(r.context, r.size, give_up, NULL, NULL, r.x, r.y, &it) == FURROW_CANCELLED);
    r.x[3].im = NAN;
    REFUSED(furrow_system_error(r.system, r.x, &it.residual), "entry 3");
    CHECK(furrow_system_apply(NULL, r.x, r.y) == FURROW_BAD_INPUT && !furrow_system_size(NULL));
    CHECK(furrow_system_new(NULL, &other) == FURROW_BAD_INPUT && !other);
    close_rig(&r);
}

int main(void)
{
    RUN(the_adjoint_identity_holds);
    RUN(the_condensed_cell_nearly_inverts_any_vector);
    RUN(both_preconditioners_give_one_solution);
    RUN(a_mesh_too_coarse_for_relaxations_is_solved);
    RUN(the_field_is_the_green_function_everywhere);
    RUN(threads_kernels_and_a_memory_limit_change_no_bit);
    RUN(the_memory_asked_for_is_enough_on_a_coarse_mesh);
    RUN(bad_calls_are_refused);
    return finish();
}
