/* reuse CASE KEY VALUE...: solve a case, then again with each value of the key, through the C
 * interface. Prints the seconds of the first solve and the mean of the others, each the best of
 * several rounds, and how many of the others had to factorise. */
#define _XOPEN_SOURCE 700

#include "clock.h"
#include "furrow.h"

#include <math.h>
#include <stdio.h>

enum {
    ROUNDS = 5
};

typedef struct series {
    const char *path, *key;
    char **values;
    int count;
    double first, further;
    int factorised;
} series;

static furrow_status solve_all(series *s, furrow_case *description, furrow_solver *solver)
{
    furrow_status status = furrow_case_load(description, s->path);
    const double start = now();
    if (status == FURROW_OK)
        status = furrow_solve(solver, description);
    const double middle = now();
    s->factorised = 0;
    for (int i = 0; i < s->count && status == FURROW_OK; i++) {
        furrow_summary summary = {.size = sizeof summary};
        status = furrow_case_set(description, s->key, s->values[i]);
        if (status == FURROW_OK)
            status = furrow_solve(solver, description);
        if (status == FURROW_OK)
            status = furrow_get_summary(solver, &summary);
        s->factorised += summary.factorisations > 0;
    }
    s->further = fmin(s->further, (now() - middle) / s->count);
    s->first = fmin(s->first, middle - start);
    return status;
}

static furrow_status run_round(series *s)
{
    furrow_context *context = NULL;
    furrow_case *description = NULL;
    furrow_solver *solver = NULL;
    furrow_status status = furrow_context_new(NULL, &context);
    if (status != FURROW_OK)
        return status;
    status = furrow_case_new(context, &description);
    if (status == FURROW_OK)
        status = furrow_solver_new(context, &solver);
    if (status == FURROW_OK)
        status = solve_all(s, description, solver);
    if (status != FURROW_OK)
        fprintf(stderr, "%s\n", furrow_message(context));
    furrow_solver_free(solver);
    furrow_case_free(description);
    furrow_context_free(context);
    return status;
}

int main(int argc, char **argv)
{
    if (argc < 4) {
        fputs("usage: reuse CASE KEY VALUE...\n", stderr);
        return 2;
    }
    series s = {argv[1], argv[2], argv + 3, argc - 3, INFINITY, INFINITY, 0};
    for (int i = 0; i < ROUNDS; i++) {
        const furrow_status status = run_round(&s);
        if (status != FURROW_OK)
            return (int)status;
    }
    printf("%.7f %.7f %d\n", s.first, s.further, s.factorised);
    return 0;
}
