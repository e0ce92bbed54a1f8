/* One point of a sweep, from its values to its rows. Points of separate sessions may be solved at
 * once, since this prints nothing. */
#ifndef CLI_SWEEP_POINT_H
#define CLI_SWEEP_POINT_H

#include "cli/sweep/plan.h"

typedef struct solved_point {
    size_t point; /* from 0 */
    point_status status;
    int reused; /* it made no factorisation */
    /* One block holds the rows, then why the point did not converge, then the case's warnings. */
    char *rows;
    size_t length, bytes; /* of the rows, and of the block */
    const char *cause, *warnings;
} solved_point;

/* Returns 0 if there was no memory even for the rows. Free `rows` otherwise. */
int solve_point(session *work, const sweep_plan *plan, size_t point, solved_point *solved);

#endif
