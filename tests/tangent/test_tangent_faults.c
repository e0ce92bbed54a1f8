/* A derivative survives failed allocations, and has the same bits however it is reached. */
#include "tangent/differentiate.h"

#include <stdlib.h>

#ifndef STRIDE
#define STRIDE 5 /* allocations between two failures; 1 tries them all */
#endif

#define SMALL                                                                                      \
    "param p = 0.05\nperiod = 1\ntolerance = 1e-2\nwavelength = 2.7*(1 + p)\nprobe = 0.4, 0.1\n"

static const char *const cases[] = {
    SMALL "surface = p*cos(2*pi*x)\ndefect = p*cos(pi*x/0.6)^2\ndefect_range = -0.3, 0.3\n"
          "incident = plane\nangle = 10\nfar_field = 20, 90\ncross_section = yes\n",
    SMALL "surface = 0\nlayer = 1.3 + 0.1i, -1 - p\nsubstrate = 1.2\npolarisation = unpolarised\n"
          "incident = plane\nangle = 10\nprobe = 0, -0.9\ndetector = 0, 1, 0.1, 1\n",
    SMALL "surface = p\nincident = point\nsource = 0.1, 0.2\n"};

typedef struct saboteur {
    size_t calls, at, live;
} saboteur;

static void *allocate(void *user, size_t bytes)
{
    saboteur *s = user;
    if (++s->calls == s->at)
        return NULL;
    s->live += bytes;
    char *block = malloc(bytes);
    return block ? memset(block, 0xff, bytes < 30000 ? bytes : 30000) : NULL; /* NaN */
}

static void release(void *user, void *block, size_t bytes)
{
    ((saboteur *)user)->live -= bytes;
    free(block);
}

static int same_bits(const outcome *one, const outcome *other)
{
    int same = one->summary.error_estimate == other->summary.error_estimate;
    for (size_t group = 0; group < GROUPS; group++)
        for (size_t i = 0; i < one->count[group]; i++)
            same = same && one->items[group][i].magnitude == other->items[group][i].magnitude &&
                   one->items[group][i].power == other->items[group][i].power;
    return same;
}

/* Failures fall ever further into a first derivative, each after a solve of its own. */
static void any_allocation_may_fail(void)
{
    static outcome right, rates;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        saboteur s = {0, 0, 0};
        const furrow_options options = {sizeof options, allocate, release, NULL, &s, 0, 1, NULL};
        bench at;
        derive_once(cases[i], "p", &right);
        CHECK(!bench_open(&at, &options, cases[i]) && solved(&right));
        size_t failures = 0;
        for (rates.status = FURROW_NO_MEMORY; rates.status == FURROW_NO_MEMORY; failures++) {
            CHECK(furrow_solve(at.solver, at.description) == FURROW_OK);
            s.at = s.calls + 1 + failures * STRIDE;
            bench_derive(&at, "p", &rates);
            s.at = 0;
        }
        CHECK(failures > 20 && solved(&rates) && same_bits(&right, &rates));
        bench_close(&at);
        CHECK(s.live == 0);
    }
}

static void threads_and_order_change_no_bit(void)
{
    static outcome right, rates;
    const furrow_options options = {.size = sizeof options, .threads = 3};
    bench at;
    derive_once(cases[0], "p", &right);
    CHECK(!bench_open(&at, &options, cases[0]) && !furrow_solve(at.solver, at.description));
    bench_derive(&at, "angle", &rates);
    bench_derive(&at, "p", &rates);
    CHECK(solved(&rates) && same_bits(&right, &rates));
    bench_close(&at);
}

int main(void)
{
    RUN(any_allocation_may_fail);
    RUN(threads_and_order_change_no_bit);
    return finish();
}
