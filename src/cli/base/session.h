/* What every command that solves begins with: a context made to the options, and perhaps a case. */
#ifndef CLI_BASE_SESSION_H
#define CLI_BASE_SESSION_H

#include "cli/base/options.h"
#include "furrow.h"

/* --threads, --memory-limit, --kernel and --quiet. */
extern const option session_options[];

typedef struct session {
    furrow_context *context;
    furrow_case *description; /* these two after session_load */
    furrow_solver *solver;
    size_t memory_limit;
    double own_memory; /* the most bytes that the program held beside the library's */
    char task[64];     /* the command's own words, put before the library's on the progress line */
} session;

/* Call session_close whatever this returns. The session must not move in between. */
int session_open(session *work, const arguments *line);
void session_close(session *work);

/* Load the case file that is the line's operand, apply each --set, and make a solver. */
int session_load(session *work, const arguments *line);

/* Check the case, and note what was read from its profile files. */
furrow_status session_check(session *work);

/* Count `bytes` of the program's own toward the peak, or refuse them if they break the limit. */
int session_reserve(session *work, double bytes, const char *purpose);

/* The value of the first `length` characters of `text`, an expression given to an option. */
int session_evaluate(session *work, const char *option_name, const char *text, size_t length,
                     double *value);

/* Note the time taken, the peak memory, the threads and the kernel. */
void session_report(const session *work);

#endif
