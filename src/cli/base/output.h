/* Output files, replaced whole or not at all: the text goes to a temporary file in the same folder,
 * which then takes the name. Devices and pipes are written directly. One is open at a time. */
#ifndef CLI_BASE_OUTPUT_H
#define CLI_BASE_OUTPUT_H

#include "cli/formats/svg.h"

#include <stdio.h>

typedef struct output {
    FILE *file;
    const char *path; /* as the user gave it */
    char *target;     /* the same with symbolic links followed; NULL when writing directly */
} output;

/* Make a closed pipe or a file size limit an error instead of a signal, and have Ctrl-C and its
 * like remove the temporary file. */
void output_handle_signals(void);

/* Before long work: find out whether `path` can be written, leaving it as it is. NULL passes. */
int output_check(const char *path);

/* The same, and refuse a name that does not end in `extension`, such as ".svg". */
int output_check_as(const char *option_name, const char *path, const char *extension);

int has_extension(const char *path, const char *extension);

/* Of the path up to and with its last slash. */
size_t folder_length(const char *path);

/* Whether two names are equal, or lead to one file that exists. */
int is_same_file(const char *path, const char *other);

/* Writers need not check their writes: output_close does. */
int output_open(output *out, const char *path);

/* Put the file in place if `code` is EXIT_OK, and drop it if not. Returns the final exit code. */
int output_close(output *out, int code);

/* Open, svg_plot and close. */
int output_plot(const char *path, size_t count, const plot_panel *panels);

/* Report that `path` cannot be written, for the reason in errno. */
int fail_to_write(const char *path);

/* Send on what was printed to standard output. A failure is reported once. */
int flush_results(void);

#endif
