/* Separate solvers in the threads of a host program that has set the environment's locale. */
#define _POSIX_C_SOURCE 200809L

#include "check.h"

#include <locale.h>
#include <pthread.h>

#define CASES 3
#define THREADS 6

static const char *const paths[CASES] = {"tests/portability/cases/plane.case",
                                         "tests/portability/cases/profile.case",
                                         "tests/portability/cases/paper.case"};

typedef struct outcome {
    const char *path;
    int solved;
    furrow_item probe;
    char record[2000];
} outcome;

static void *solve(void *data)
{
    outcome *const result = data;
    furrow_context *context = NULL;
    furrow_case *description = NULL;
    furrow_solver *solver = NULL;
    const char *record = "";
    result->probe.size = sizeof result->probe;
    result->solved =
        !(furrow_context_new(NULL, &context) || furrow_case_new(context, &description) ||
          furrow_case_load(description, result->path) || furrow_solver_new(context, &solver) ||
          furrow_solve(solver, description) ||
          furrow_get_item(solver, FURROW_PROBES, 0, &result->probe) ||
          furrow_case_text(description, FURROW_TEXT_RECORD, &record));
    snprintf(result->record, sizeof result->record, "%s", record);
    furrow_solver_free(solver);
    furrow_case_free(description);
    furrow_context_free(context);
    return NULL;
}

static void threads_and_locale_change_nothing(void)
{
    static outcome alone[CASES], together[THREADS];
    pthread_t threads[THREADS];
    for (size_t i = 0; i < CASES; i++) {
        alone[i].path = paths[i];
        solve(&alone[i]);
        REQUIRE(alone[i].solved);
    }
    setlocale(LC_ALL, "");
    printf("decimal point: %s\n", localeconv()->decimal_point);
    for (size_t i = 0; i < THREADS; i++) {
        together[i].path = paths[i % CASES];
        REQUIRE(pthread_create(&threads[i], NULL, solve, &together[i]) == 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        REQUIRE(pthread_join(threads[i], NULL) == 0);
        CHECK(together[i].solved);
        CHECK_CLOSE(together[i].probe.value, alone[i % CASES].probe.value, 0);
        CHECK(strcmp(together[i].record, alone[i % CASES].record) == 0);
    }
}

int main(void)
{
    RUN(threads_and_locale_change_nothing);
    return finish();
}
