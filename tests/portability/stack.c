/* Print the most stack that loading, solving and evaluating the given case files takes. They run in
 * a thread with a small painted stack, and the paint that is left is counted. */
#define _POSIX_C_SOURCE 200809L

#include "furrow.h"

#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define PAINT 0xa5

typedef struct job {
    char **paths;
    uintptr_t top; /* of the stack, before the library is called */
    int failures;
} job;

static int fails(const char *path)
{
    const furrow_options options = {.size = sizeof options, .threads = 1};
    furrow_context *context = NULL;
    furrow_case *description = NULL;
    furrow_solver *solver = NULL;
    const double x[] = {0.1, 3}, z[] = {0.3, 5};
    furrow_complex values[4];
    const int failed = furrow_context_new(&options, &context) ||
                       furrow_case_new(context, &description) ||
                       furrow_case_load(description, path) || furrow_solver_new(context, &solver) ||
                       furrow_solve(solver, description) ||
                       furrow_field_grid(solver, FURROW_TOTAL, 2, x, 2, z, values);
    if (failed)
        fprintf(stderr, "%s: %s\n", path, furrow_message(context));
    furrow_solver_free(solver);
    furrow_case_free(description);
    furrow_context_free(context);
    return failed;
}

static void *solve_all(void *data)
{
    job *const work = data;
    work->top = (uintptr_t)&data;
    for (char **path = work->paths; *path; path++)
        work->failures += fails(*path);
    return NULL;
}

int main(int argc, char **argv)
{
    static _Alignas(4096) unsigned char stack[256 << 10];
    job work = {argv + 1, 0, 0};
    pthread_attr_t attributes;
    pthread_t thread;
    memset(stack, PAINT, sizeof stack);
    if (argc < 2 || pthread_attr_init(&attributes) ||
        pthread_attr_setstack(&attributes, stack, sizeof stack) ||
        pthread_create(&thread, &attributes, solve_all, &work) || pthread_join(thread, NULL))
        return 1;
    size_t untouched = 0;
    while (untouched < sizeof stack && stack[untouched] == PAINT)
        untouched++;
    printf("%zu\n", (size_t)(work.top - (uintptr_t)(stack + untouched)));
    return work.failures != 0;
}
