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
    int was_refused; /* an allocation of the context's has failed */
    char task[64];   /* the command's own words, put before the library's on the progress line */
} session;

/* Call session_close whatever this returns. The session must not move in between. */
int session_open(session *work, const arguments *line);
void session_close(session *work);

/* The same case with a context and a solver of its own, for another thread. Returns 0, without a
 * message, if memory ran out. Close the copy either way. */
int session_copy(session *copy, const session *work, size_t threads);

/* Load the case file that is the line's operand, apply each --set, and make a solver. */
int session_load(session *work, const arguments *line);

/* furrow_case_text and furrow_case_scene, with an exit code. */
int session_text(session *work, furrow_text which, const char **text);
int session_scene(session *work, furrow_scene *scene);

/* Check the case, and print its FURROW_TEXT_NOTES or its FURROW_TEXT_WARNINGS. */
int session_say(session *work, furrow_text which);

/* The value of the first `length` characters of `text`, an expression given to an option. */
int session_evaluate(session *work, const char *option_name, const char *text, size_t length,
                     double *value);

/* Note the time taken, the peak memory, the threads and the kernel. */
void session_report(const session *work);

#endif
