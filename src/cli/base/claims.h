/* The files that a command line names, checked against each other before any work is done. */
#ifndef CLI_BASE_CLAIMS_H
#define CLI_BASE_CLAIMS_H

#include "cli/base/options.h"

#include <stdio.h>

/* What a command prints on standard output. */
typedef enum printed {
    PRINTS_NOTHING,
    PRINTS_SUMMARY, /* for people */
    PRINTS_DATA     /* for programs */
} printed;

/* `outputs` lists the options that name files to write, and ends with NULL. Refuse two that name
 * the same file, and one that names an operand. Keep messages out of them all. Call this first. */
int claim_outputs(const arguments *line, const char *const *outputs, printed what);

/* Refuse an output that would replace one of `inputs`, which holds a path on each line. */
int protect_inputs(const arguments *line, const char *const *outputs, const char *inputs);

/* Where to print, now: standard output, unless an output file goes there. The summary then moves to
 * standard error, or has no place at all, which gives NULL. */
FILE *begin_printing(void);

#endif
