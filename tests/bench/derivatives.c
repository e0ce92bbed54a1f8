/* derivatives CASE NAME...: solve a case and differentiate it by each name, through the C
 * interface. Prints the seconds of the solve and of all the derivatives, each the best of several
 * rounds. */
#define _XOPEN_SOURCE 700

#include "clock.h"
#include "furrow.h"

#include <math.h>
#include <stdio.h>

enum {
    ROUNDS = 7
};

static furrow_status run_round(furrow_context *context, char **arguments, double best[2])
{
    furrow_case *description = NULL;
    furrow_solver *solver = NULL;
    furrow_status status = furrow_case_new(context, &description);
    if (status == FURROW_OK)
        status = furrow_solver_new(context, &solver);
    if (status == FURROW_OK)
        status = furrow_case_load(description, *arguments);
    const double start = now();
    if (status == FURROW_OK)
        status = furrow_solve(solver, description);
    const double middle = now();
    while (status == FURROW_OK && *++arguments)
        status = furrow_derive(solver, description, *arguments, NULL);
    best[1] = fmin(best[1], now() - middle);
    best[0] = fmin(best[0], middle - start);
    if (status != FURROW_OK)
        fprintf(stderr, "%s\n", furrow_message(context));
    furrow_solver_free(solver);
    furrow_case_free(description);
    return status;
}

int main(int argc, char **argv)
{
    double best[2] = {INFINITY, INFINITY};
    furrow_context *context = NULL;
    if (argc < 3) {
        fputs("usage: derivatives CASE NAME...\n", stderr);
        return 2;
    }
    const furrow_options options = {.size = sizeof options, .threads = counts_cpu_time()};
    furrow_status status = furrow_context_new(&options, &context);
    for (int i = 0; i < ROUNDS && status == FURROW_OK; i++)
        status = run_round(context, argv + 1, best);
    furrow_context_free(context);
    printf("%.7f %.7f\n", best[0], best[1]);
    return (int)status;
}
