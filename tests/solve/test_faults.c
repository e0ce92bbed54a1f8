/* Allocations fail in turn, and progress calls cancel in turn: the first ones, and a sample of the
 * rest. tests/portability/refusals.c leaves none out. */
#include "solve/run.h"

#include <stdlib.h>

#define SMALL "period = 1\ntolerance = 1e-2\nprobe = 0.4, 0.2\nprobe = 1.2, 0.9\nfar_field = 20\n"
#define SMOOTH SMALL "surface = 0.03*cos(2*pi*x)\nwavelength = 1.3\n"

static const char *const cases[] = {
    SMOOTH "defect_points = -0.1, -0.05; 0.1, -0.05\nincident = plane\nangle = 10\n",
    SMALL "surface = 0.05*cos(2*pi*x)\nwavelength = 3\nboundary = neumann\nincident = "
          "point\nsource = 0.1, 0.2\n"
          "defect = 0.02*cos(pi*x/1.2)^4\ndefect_range = -0.6, 0.6\n",
    SMOOTH "incident = beam\nangle = 10\nwaist = 9\nfocus = 0, 0\n",
    SMOOTH "incident = herglotz\ndensity = cos(t)\n",
    SMALL "surface = 0\nwavelength = 0.1\nincident = plane\nangle = 10\n",
    SMALL "wavelength = 2.1\nsurface = 0\nlayer = 1.3 + 0.1i, -1.5\nsubstrate = 1.2\n"
          "defect_body = 1.5, circle(0, 0, 0.1)\npolarisation = unpolarised\nincident = plane\n"
          "angle = 10\nprobe = 0, -1\ndetector = 0, 1, 0.1, 1\ncross_section = yes\n"};

enum {
    FIRST = 20,
    SAMPLE = 40
}; /* faults in a case */

typedef struct saboteur {
    int cancels;
    size_t calls, at, live;
} saboteur;

static void *allocate(void *user, size_t bytes)
{
    saboteur *s = user;
    if (!s->cancels && ++s->calls == s->at)
        return NULL;
    s->live += bytes;
    char *block = malloc(bytes + 1);
    return block ? memset(block + 1, 0xff, bytes) : NULL; /* unaligned, and all NaN */
}

static void release(void *user, void *block, size_t bytes)
{
    ((saboteur *)user)->live -= bytes;
    free((char *)block - 1);
}

static int progress(void *user, const char *stage, double fraction)
{
    saboteur *s = user;
    CHECK(stage && fraction >= 0 && fraction <= 1);
    return s->cancels && ++s->calls == s->at;
}

static furrow_status solve_and_map(const bench *at, furrow_complex values[4])
{
    static const double x[2] = {0.3, 1.4};
    static const double z[2] = {0.15, 1.5};
    const furrow_status status = furrow_solve(at->solver, at->description);
    return status ? status : furrow_field_grid(at->solver, FURROW_DEFECT, 2, x, 2, z, values);
}

/* Returns whether the fault was reached. Now and then the same solver must go on to the result. */
static int run_once(const char *words, saboteur *s, furrow_complex right[4])
{
    const furrow_options options = {sizeof options, allocate, release, progress, s, 0, 1, NULL};
    furrow_complex values[4] = {{0, 0}};
    bench at;
    furrow_status status = bench_open(&at, &options, words);
    const int opened = !status;
    if (opened)
        status = solve_and_map(&at, s->at ? values : right);
    const int reached = s->at && s->calls >= s->at;
    CHECK(status == (!reached ? FURROW_OK : s->cancels ? FURROW_CANCELLED : FURROW_NO_MEMORY));
    if (reached && at.context)
        CHECK_CONTAINS(furrow_message(at.context), s->cancels ? "cancelled" : "out of memory");
    if (reached && opened && s->at % 7 == 0) {
        CHECK(solve_and_map(&at, values) == FURROW_OK);
        for (size_t i = 0; i < 4; i++)
            CHECK_CLOSE(values[i], right[i], 0);
    }
    bench_close(&at);
    CHECK(s->live == 0);
    return reached;
}

static void sabotage(int cancels)
{
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        furrow_complex right[4] = {{0, 0}};
        saboteur s = {cancels, 0, 0, 0};
        run_once(cases[i], &s, right);
        CHECK(s.calls > 3);
        const size_t stride = s.calls / SAMPLE + 1;
        do
            s = (saboteur){cancels, 0, s.at + (s.at < FIRST ? 1 : stride), 0};
        while (run_once(cases[i], &s, right) && tally.misses < 10);
    }
}

static void any_allocation_may_fail(void)
{
    sabotage(0);
}

static void any_progress_call_may_cancel(void)
{
    sabotage(1);
}

int main(void)
{
    RUN(any_allocation_may_fail);
    RUN(any_progress_call_may_cancel);
    return finish();
}
