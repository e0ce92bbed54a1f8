/* The derivatives of --derivative. The solver holds one at a time, so they are all kept here. */
#ifndef CLI_SOLVE_DERIVATIVES_H
#define CLI_SOLVE_DERIVATIVES_H

#include "cli/base/results.h"
#include "cli/base/session.h"

#define MOST_DERIVATIVES 100
#define NAME_SIZE 64
#define CAUSE_SIZE 1024

typedef struct derivative {
    char name[NAME_SIZE];
    double error_estimate;
    char cause[CAUSE_SIZE]; /* why it is inaccurate or does not exist; else empty */
    results values;
} derivative;

typedef struct derivative_list {
    const char *case_path;
    size_t count;
    derivative *each;
    entry *entries;
} derivative_list;

/* Before the solve: read the names. Start from zeros, and free the list whatever this returns. */
int derivatives_read(derivative_list *list, session *work, const arguments *line);

/* After it. With EXIT_OK or EXIT_NOT_CONVERGED all of them can be printed; otherwise the list keeps
 * those that were found. */
int derivatives_find(derivative_list *list, session *work, const results *found);

void derivatives_free(derivative_list *list);

#endif
