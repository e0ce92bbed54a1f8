/* Exit codes, and messages on standard error. */
#ifndef CLI_BASE_REPORT_H
#define CLI_BASE_REPORT_H

#include "furrow.h"

/* Functions of the program that can fail say why on standard error and return one of these. */
enum {
    EXIT_OK = 0,
    EXIT_RESOURCE = 1, /* out of memory, or a file could not be written */
    EXIT_BAD_INPUT = 2,
    EXIT_NOT_CONVERGED = 3
};

#if defined(__GNUC__)
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#else
#define PRINTF_LIKE(text, first)
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Print "furrow: " and a line, and return `code`. */
int fail(int code, const char *format, ...) PRINTF_LIKE(2, 3);
int fail_memory(void);

/* The exit code for a library call's status. Unless that is FURROW_OK, print its message. */
int library_outcome(const furrow_context *context, furrow_status status);

/* Print "furrow: warning: " and a line, about what was done as asked but was probably not meant. */
void warn_user(const char *format, ...) PRINTF_LIKE(1, 2);

/* Print a line that is no fault, unless --quiet was given. */
void note(const char *format, ...) PRINTF_LIKE(1, 2);

/* Each level says less than the one before it. */
typedef enum message_level {
    SAY_ALL,
    SAY_WARNINGS, /* and errors: --quiet */
    SAY_FAILURES, /* errors other than a missed tolerance */
    SAY_NOTHING
} message_level;

/* From now on say at most this much. */
void restrict_messages(message_level level);
int is_said(message_level level);

/* Draw the progress line, which every other message erases. It shows only on a terminal, after the
 * run's first second, and at most ten times a second. Erase it before printing results. */
void progress_show(const char *format, ...) PRINTF_LIKE(1, 2);
void progress_erase(void);
int progress_is_live(void);

/* Seconds since the first call. */
double seconds(void);

#endif
