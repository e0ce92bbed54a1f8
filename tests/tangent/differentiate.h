/* Differentiating a case that is written out in a test. */
#ifndef DIFFERENTIATE_H
#define DIFFERENTIATE_H

#include "solve/run.h"

/* The rows hold derivatives, and the summary only their error estimate. */
static inline void bench_derive(const bench *at, const char *name, outcome *rates)
{
    memset(rates, 0, sizeof *rates);
    rates->status =
        furrow_derive(at->solver, at->description, name, &rates->summary.error_estimate);
    if (rates->status)
        snprintf(rates->message, sizeof rates->message, "%s", furrow_message(at->context));
    if (rates->status && rates->status != FURROW_NOT_CONVERGED)
        return;
    for (size_t group = 0; group < GROUPS; group++) {
        rates->count[group] = furrow_count(at->solver, (furrow_group)group);
        for (size_t i = 0; i < rates->count[group] && CHECK(i < MOST_ITEMS); i++) {
            rates->items[group][i].size = sizeof(furrow_item);
            CHECK(!furrow_get_derivative(at->solver, (furrow_group)group, i,
                                         &rates->items[group][i]));
        }
    }
}

/* Open a case and solve it, on one thread. */
static inline int bench_start(bench *at, const char *words)
{
    const furrow_options options = {.size = sizeof options, .threads = 1};
    furrow_status status = bench_open(at, &options, words);
    if (!status)
        status = furrow_solve(at->solver, at->description);
    if (!CHECK(status == FURROW_OK))
        printf("    %s\n", furrow_message(at->context));
    return status == FURROW_OK;
}

static inline void derive_once(const char *words, const char *name, outcome *rates)
{
    bench at;
    bench_start(&at, words);
    bench_derive(&at, name, rates);
    bench_close(&at);
}

#endif
