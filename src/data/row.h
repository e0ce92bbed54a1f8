/* The lines of a table, and their cells. */
#ifndef FW_ROW_H
#define FW_ROW_H

#include "data/text.h"

#include <stdint.h>

#define FW_ROW_CELLS 64 /* later cells are not looked at */

typedef struct fw_row {
    size_t count;     /* up to the last cell that is not empty */
    uint64_t numbers; /* a bit for each cell that is a number */
    size_t number_count;
    bool has_text;
    fw_span cells[FW_ROW_CELLS];
} fw_row;

/* The separator is a semicolon if the line has one. Otherwise it is a comma, unless the commas can
 * all be decimal marks and spaces or tabs divide the line. What follows a " # " is dropped. */
void fw_split_row(fw_span line, fw_row *row);

bool fw_is_number(fw_span cell);

/* A cell that is a number. */
typedef struct fw_cell {
    double value;
    int last_digit; /* its place, as a power of ten */
    int digits;     /* without leading zeros */
    char mark;      /* the decimal mark, or 0 */
} fw_cell;

fw_cell fw_read_cell(fw_span cell);

/* Whether a cell that is no number is text, as opposed to a damaged or missing number. */
bool fw_is_word(fw_span cell);

bool fw_is_comment(fw_span line);

/* A line without the marks that make it a comment. */
fw_span fw_uncomment(fw_span line);

/* A place in a file: the present line without blanks around it, and the text after it. */
typedef struct fw_lines {
    const char *path;
    fw_span line, rest;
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
