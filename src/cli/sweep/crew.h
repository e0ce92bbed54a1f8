/* Points of a sweep solved side by side, each thread with a context of its own. A small solve has
 * too little work to share, but its neighbours can run beside it. */
#ifndef CLI_SWEEP_CREW_H
#define CLI_SWEEP_CREW_H

#include "cli/sweep/point.h"

/* Receives the points in order, one at a time, from any thread. Returns an exit code. */
typedef int point_receiver(void *user, const solved_point *solved);

/* How many points like those so far may be solved at once. Below 2, none should be. */
size_t crew_size(const session *work, size_t points);

/* Solve the points from `first` up to `end`. Returns the receiver's first failure, or EXIT_OK.
 * Where threads or memory run short it stops early, and passes on no point that the shortage has
 * touched: the caller solves the rest alone, so the results are those of one thread. */
int crew_solve(const session *work, const sweep_plan *plan, size_t size, size_t first, size_t end,
               point_receiver *receive, void *user);

#endif
