/* Fail every allocation and cancel at every progress call, on tiny cases of each kind. */
#include "check.h"

#include "api/case.h"
#include "paper/method.h"

#include <stdlib.h>

static const char text[] = "period = 2\nwavenumber = 2\nsurface = sin(pi*x)/8\n"
                           "defect = cos(pi*x)^2/10\ndefect_range = -0.5, 0.5\n"
                           "incident = point\nsource = 0.2, 1.5\nprobe = 0.1, 0.4\nprobe = 3, 2\n"
                           "far_field = 10\nmethod = paper\nmesh_size = 0.5\nbloch_points = 3\n";

typedef struct faults {
    long allocations_left, calls_left; /* the one that finds 0 fails */
    size_t held;
} faults;

static void *allocate(void *user, size_t bytes)
{
    faults *f = user;
    if (f->allocations_left-- == 0)
        return NULL;
    void *block = malloc(bytes);
    f->held += block ? bytes : 0;
    return block ? memset(block, 0xff, bytes < 4096 ? bytes : 4096) : NULL; /* NaN */
}

static void release(void *user, void *block, size_t bytes)
{
    ((faults *)user)->held -= bytes;
    free(block);
}

static int progress(void *user, const char *stage, double fraction)
{
    CHECK(stage[0] && fraction >= 0 && fraction <= 1);
    return ((faults *)user)->calls_left-- == 0;
}

static fw_status solve_case(furrow_case *description, double *answer)
{
    const fw_problem *problem = NULL;
    const double place = 3;
    fw_result result;
    fw_complex value = {0, 0};
    FW_TRY(fw_case_problem(description, &problem));
    FW_TRY(fw_paper_solve(fw_case_context(description), problem, &result));
    const fw_status status = result.methods->grid(result.state, 1, &place, 1, &place, &value);
    const furrow_item *probes = result.groups[FURROW_PROBES].items;
    *answer = probes[0].value.re + probes[1].value.re + value.re +
              result.groups[FURROW_FAR_FIELD].items->value.re;
    result.methods->release(result.state);
    return status;
}

static fw_status use_system(furrow_system *system, double *answer)
{
    const double place = 5;
    furrow_iteration iteration = {.size = sizeof iteration, .tolerance = 1e-2};
    fw_complex *x = NULL;
    fw_complex *y = NULL;
    FW_TRY(furrow_system_vector(system, &x));
    FW_TRY(furrow_system_vector(system, &y));
    FW_TRY(furrow_system_solve(system, FURROW_ILU0, x, &iteration));
    FW_TRY(furrow_system_adjoint(system, x, y));
    FW_TRY(furrow_system_field(system, x, 1, &place, &place, y));
    return furrow_system_error(system, x, answer);
}

static fw_status solve_example(furrow_case *description, double *answer)
{
    furrow_system *system = NULL;
    FW_TRY(furrow_system_example(fw_case_context(description), 1, 2, 1.5, &system));
    const fw_status status = use_system(system, answer);
    furrow_system_free(system);
    return status;
}

static void try_every_fault(fw_status (*job)(furrow_case *, double *), bool cancel)
{
    faults f = {-1, -1, 0};
    const furrow_options options = {sizeof options, allocate, release, progress, &f, .threads = 1};
    furrow_context *context = NULL;
    furrow_case *description = NULL;
    double expected = NAN;
    double answer = NAN;
    REQUIRE(furrow_context_new(&options, &context) == FURROW_OK);
    REQUIRE(furrow_case_new(context, &description) == FURROW_OK);
    REQUIRE(furrow_case_parse(description, "tiny", text, strlen(text)) == FURROW_OK);
    REQUIRE(job(description, &expected) == FURROW_OK);
    const size_t held = f.held;
    long *left = cancel ? &f.calls_left : &f.allocations_left;
    long n = 0;
    for (;; n++) {
        *left = n;
        const fw_status status = job(description, &answer);
        if (*left >= 0) {
            CHECK(status == FURROW_OK && answer == expected);
            break;
        }
        REQUIRE(status == (cancel ? FURROW_CANCELLED : FURROW_NO_MEMORY) && f.held == held);
        CHECK_CONTAINS(furrow_message(context), cancel ? "cancelled" : "out of memory");
    }
    CHECK(n > (cancel ? 5 : 100));
    furrow_case_free(description);
    furrow_context_free(context);
    CHECK(f.held == 0);
}

static void any_allocation_may_fail(void)
{
    try_every_fault(solve_case, false);
    try_every_fault(solve_example, false);
}

static void any_progress_call_may_cancel(void)
{
    try_every_fault(solve_case, true);
    try_every_fault(solve_example, true);
}

int main(void)
{
    RUN(any_allocation_may_fail);
    RUN(any_progress_call_may_cancel);
    return finish();
}
