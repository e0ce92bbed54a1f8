/* The threads of one context. They start when a loop first needs them, sleep between loops and end
 * with the team. A loop never waits for a thread that has not begun to work on it, so it loses
 * little on a busy machine, and nothing but speed when threads cannot start. */
#ifndef FW_TEAM_H
#define FW_TEAM_H

#include "furrow.h"

#include <stdbool.h>
#include <stddef.h>

/* A host project that compiles the sources with -fopenmp asks for threads too. */
#if !defined(FW_THREADS) && defined(_OPENMP) && (defined(__unix__) || defined(__APPLE__))
#define FW_THREADS
#endif

typedef struct fw_team fw_team;

/* One step of a loop. `thread` is below fw_thread_count and picks a workspace; results must not
 * depend on it. */
typedef furrow_status (*fw_step)(void *data, size_t index, size_t thread);

/* The number of threads that `asked` stands for on this machine and build; 0 asks for all. */
size_t fw_threads_available(size_t asked);

/* A team of `threads`, the caller included, in fw_team_bytes of memory aligned to 16 bytes. NULL
 * for one thread. fw_team_end accepts NULL; the functions after it exist only with FW_THREADS. */
size_t fw_team_bytes(size_t threads);
fw_team *fw_team_begin(void *memory, size_t threads);
void fw_team_end(fw_team *team);

/* Run steps 0 to count - 1 on at most `threads` of the team, of which the caller is thread 0.
 * While the caller waits for the others' last steps, it calls `waiting` every 50 ms. Returns the
 * first failure of either function, after which no step begins. */
furrow_status fw_team_loop(fw_team *team, size_t threads, size_t count, fw_step step,
                           furrow_status (*waiting)(void *data), void *data);

/* Inside a loop: whether this is thread 0, the loop's first failure, and a lock for its steps. */
bool fw_team_leads(const fw_team *team);
furrow_status fw_team_failure(fw_team *team);
void fw_team_lock(fw_team *team);
void fw_team_unlock(fw_team *team);

#endif
