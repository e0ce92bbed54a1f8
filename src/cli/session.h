/* What every command that solves begins with: a context made to the options, and perhaps a case. */
#ifndef CLI_SESSION_H
#define CLI_SESSION_H

#include "cli/options.h"
#include "furrow.h"

/* --threads, --memory-limit, --kernel and --quiet. */
extern const option session_options[];

typedef struct session {
    furrow_context *context;
    furrow_case *description; /* these two after session_load */
    furrow_solver *solver;
    size_t memory_limit;
    char task[64]; /* the command's own words, put before the library's on the progress line */
} session;

/* Call session_close whatever this returns. The session must not move in between. */
int session_open(session *work, const arguments *line);
void session_close(session *work);

/* Load the case file that is the line's operand, apply each --set, and make a solver. */
int session_load(session *work, const arguments *line);

/* Check the case, and note what was read from its profile files. */
furrow_status session_check(session *work);

/* Note the time taken, the peak memory, the threads and the kernel. */
void session_report(const session *work);

#endif
