/* The lines of a data file. */
#ifndef FW_LINES_H
#define FW_LINES_H

#include "data/row.h"

bool fw_is_comment(fw_span line);

/* A line without the marks that make it a comment. */
fw_span fw_uncomment(fw_span line);

/* A place in a file: the present line without blanks around it, and the text after it. */
typedef struct fw_lines {
    const char *path;
    fw_span line, rest;
    fw_span whole; /* the line with its blanks */
    size_t number;
} fw_lines;

/* Decode a file into plain text in the pool, and stand before its first line. */
fw_status fw_open_lines(fw_pool *pool, fw_span bytes, const char *path, fw_lines *lines);

/* Go on to the next line that is not empty. */
bool fw_next_line(fw_lines *lines);

#define FW_REFUSE_LINE(context, lines, format, ...)                                                \
    fw_fail(context, FURROW_BAD_INPUT, "%s:%zu: " format, (lines).path, (lines).number, __VA_ARGS__)

/* Read a cell of the present line that is a number. It must be of a sane size and agree with
 * `mark`, the decimal mark so far or 0. */
fw_status fw_take_cell(fw_context *context, const fw_lines *lines, fw_span text, char *mark,
                       fw_cell *cell);

#endif
