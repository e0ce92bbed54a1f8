/* Output files, replaced whole or not at all: the data goes to a temporary file in the same folder,
 * which then takes the name. Where that would lose the old file's owner, group, links or access
 * list, the finished data is copied into the old file instead. A device, a pipe or a descriptor
 * such as /dev/stdout is written as it stands. One output is open at a time. */
#ifndef CLI_BASE_OUTPUT_H
#define CLI_BASE_OUTPUT_H

#include "cli/base/path.h"
#include "cli/formats/svg.h"

#include <stdio.h>

typedef enum output_way {
    OUTPUT_DIRECT,
    OUTPUT_RENAMED,
    OUTPUT_COPIED
} output_way;

typedef struct output {
    FILE *file;
    const char *path; /* as the user gave it */
    output_way way;
    char target[PATH_SIZE]; /* the path with symbolic links followed */
} output;

/* Whether the path is a device, a pipe or a descriptor, which can only be written on. */
int is_stream(const char *path);

/* Before long work: find out whether `path` can be written, leaving it as it is. NULL passes. */
int output_check(const char *path);

/* The same, and refuse a name that does not end in `extension`, such as ".svg". */
int output_check_as(const char *option_name, const char *path, const char *extension);

/* Writers need not check their writes: output_close does. */
int output_open(output *out, const char *path);

/* Put the file in place if `code` is EXIT_OK, and drop it if not. Returns the final exit code. */
int output_close(output *out, int code);

/* Open, svg_plot and close. */
int output_plot(const char *path, size_t count, const plot_panel *panels);

/* Take the lock that a sweep holds on its file, or refuse. It lasts until this process closes any
 * descriptor of the file. */
int output_lock(int descriptor, const char *path);

/* Refuse a file that a sweep holds, without taking the lock. */
int output_heed_lock(int descriptor, const char *path);

#endif
