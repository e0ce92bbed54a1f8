/* refusals CASE...: fail each allocation and cancel at each report while the cases are loaded,
 * solved and evaluated. A child process takes each fault, so that the work before it is done only
 * once. */
#define _POSIX_C_SOURCE 200809L

#include "furrow.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct trial {
    const char *path;
    size_t held, faults, mishandled;
    furrow_status expected; /* FURROW_OK in the parent */
} trial;

/* True in a new child, and false in the parent once that has ended. */
static int takes_fault(trial *run, furrow_status fault)
{
    if (run->expected != FURROW_OK)
        return 0;
    run->faults++;
    const pid_t child = fork();
    int status = 1;
    if (child == 0)
        run->expected = fault;
    else if (child < 0 || waitpid(child, &status, 0) != child || status != 0)
        if (++run->mishandled <= 5)
            fprintf(stderr, "%s: fault %zu ended with status %#x\n", run->path, run->faults,
                    (unsigned)status);
    return child == 0;
}

static void *allocate(void *user, size_t bytes)
{
    trial *const run = user;
    void *block = takes_fault(run, FURROW_NO_MEMORY) ? NULL : malloc(bytes);
    run->held += block ? bytes : 0;
    return block ? memset(block, 0xff, bytes) : NULL; /* NaN wherever it is read unwritten */
}

static void release(void *user, void *block, size_t bytes)
{
    ((trial *)user)->held -= bytes;
    free(block);
}

static int progress(void *user, const char *stage, double fraction)
{
    (void)stage;
    (void)fraction;
    return takes_fault(user, FURROW_CANCELLED);
}

static furrow_status work(furrow_solver *solver, furrow_case *description, const char *path)
{
    const double x[] = {0.1, 2.3};
    const double z[] = {-0.4, 0.3, 3};
    furrow_complex values[6];
    const char *text = NULL;
    const double *lines = NULL;
    size_t count = 0;
    furrow_status status = furrow_case_load(description, path);
    if (!status)
        status = furrow_case_text(description, FURROW_TEXT_WARNINGS, &text);
    if (!status)
        status = furrow_case_text(description, FURROW_TEXT_RECORD, &text);
    if (!status)
        status =
            furrow_case_lines(description, FURROW_LINES_INTERFACES, -1, 1, 0.01, &count, &lines);
    if (!status)
        status = furrow_solve(solver, description);
    return status ? status : furrow_field_grid(solver, FURROW_TOTAL, 2, x, 3, z, values);
}

static int survives(const char *path)
{
    trial run = {.path = path};
    const furrow_options options = {sizeof options, allocate, release, progress, &run, 0, 1, NULL};
    furrow_context *context = NULL;
    furrow_case *description = NULL;
    furrow_solver *solver = NULL;
    furrow_status status = furrow_context_new(&options, &context);
    if (!status)
        status = furrow_case_new(context, &description);
    if (!status)
        status = furrow_solver_new(context, &solver);
    if (!status)
        status = work(solver, description, path);
    const char *const cause = status == FURROW_CANCELLED ? "cancelled" : "out of memory";
    const int is_reported =
        status == run.expected && (!status || !context || strstr(furrow_message(context), cause));
    if (!is_reported)
        fprintf(stderr, "%s: status %d: %s\n", path, (int)status, furrow_message(context));
    furrow_solver_free(solver);
    furrow_case_free(description);
    furrow_context_free(context);
    if (run.expected != FURROW_OK)
        _exit(!is_reported || run.held != 0);
    fprintf(stderr, "%s: %zu faults, %zu mishandled\n", path, run.faults, run.mishandled);
    return is_reported && run.held == 0 && run.mishandled == 0;
}

int main(int argc, char **argv)
{
    int failed = argc < 2;
    for (int i = 1; i < argc; i++)
        failed |= !survives(argv[i]);
    return failed;
}
