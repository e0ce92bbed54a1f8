/* plugin_host LIBRARY SCENARIO: a host that loads the library at run time and is hard on it. Each
 * solve must give the bits of one thread. Prints nothing, and fails by its exit status. For Linux;
 * link with -rdynamic, so that the library sees this file's pthread_create. */
#define _GNU_SOURCE

#include "furrow.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define CALL(name) ((__typeof__(name) *)dlsym(library, #name))

static void *library;
static size_t threads_left = 1000, threads_refused;

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                   void *argument)
{
    if (!threads_left) {
        threads_refused++;
        return EAGAIN;
    }
    threads_left--;
    __typeof__(pthread_create) *create = dlsym(RTLD_NEXT, "pthread_create");
    return create(thread, attributes, run, argument);
}

static furrow_context *new_context(size_t threads)
{
    const furrow_options options = {.size = sizeof options, .threads = threads};
    furrow_context *context = NULL;
    CALL(furrow_context_new)(&options, &context);
    return context;
}

/* The real part at the first probe, or 0 after a failure. */
static double solve_in(furrow_context *context)
{
    furrow_case *description = NULL;
    furrow_solver *solver = NULL;
    furrow_item probe = {.size = sizeof probe};
    if (!CALL(furrow_case_new)(context, &description) &&
        !CALL(furrow_case_load)(description, "tests/reference/point-k10.case") &&
        !CALL(furrow_solver_new)(context, &solver) && !CALL(furrow_solve)(solver, description))
        CALL(furrow_get_item)(solver, FURROW_PROBES, 0, &probe);
    CALL(furrow_solver_free)(solver);
    CALL(furrow_case_free)(description);
    return probe.value.re;
}

static double solve_on(size_t threads)
{
    furrow_context *context = new_context(threads);
    const double value = solve_in(context);
    CALL(furrow_context_free)(context);
    return value;
}

static int threads_cannot_start(double expected)
{
    for (size_t granted = 0; granted < 2; granted++) {
        threads_left = granted;
        threads_refused = 0;
        if (solve_on(8) != expected || !threads_refused)
            return 0;
    }
    return 1;
}

static int a_child_solves(double expected)
{
    furrow_context *context = new_context(2);
    int status = 1;
    if (solve_in(context) != expected)
        return 0;
    const pid_t child = fork();
    if (child == 0) {
        alarm(10);
        const int same = solve_in(context) == expected && solve_on(2) == expected;
        CALL(furrow_context_free)(context);
        _exit(!same);
    }
    return waitpid(child, &status, 0) == child && status == 0 && solve_in(context) == expected;
}

static int is_alone(void)
{
    DIR *tasks = opendir("/proc/self/task");
    int count = 0;
    for (const struct dirent *task = readdir(tasks); task; task = readdir(tasks))
        count += task->d_name[0] != '.';
    closedir(tasks);
    return count == 1;
}

static int survives_unloading(const char *path, double expected, int frees_the_context)
{
    for (int round = 0; round < 3; round++) {
        if ((frees_the_context ? solve_on(2) : solve_in(new_context(2))) != expected)
            return 0;
        dlclose(library);
        usleep(50000);
        library = dlopen(path, RTLD_NOW);
    }
    return !frees_the_context || is_alone();
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    library = dlopen(argv[1], RTLD_NOW);
    const double expected = library ? solve_on(1) : 0;
    if (expected == 0)
        return 2;
    if (strcmp(argv[2], "no-threads") == 0)
        return !threads_cannot_start(expected);
    if (strcmp(argv[2], "fork") == 0)
        return !a_child_solves(expected);
    return !survives_unloading(argv[1], expected, strcmp(argv[2], "unload") == 0);
}
