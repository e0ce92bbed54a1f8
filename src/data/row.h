/* One line of a table, split into cells. */
#ifndef FW_ROW_H
#define FW_ROW_H

#include "data/text.h"

#include <stdint.h>

#define FW_ROW_CELLS 64 /* later cells are not looked at */

typedef enum fw_separator {
    FW_BLANKS,
    FW_TABS,     /* one or more */
    FW_EACH_TAB, /* so that a cell can be empty */
    FW_COMMAS,
    FW_SPACED_COMMAS, /* "0,5, 1,25" */
    FW_SEMICOLONS
} fw_separator;

typedef struct fw_row {
    fw_span line; /* without a comment */
    fw_separator separator;
    size_t count;     /* up to the last cell that is not empty */
    uint64_t numbers; /* a bit for each cell that is a number */
    size_t number_count;
    bool has_text;
    fw_span cells[FW_ROW_CELLS];
} fw_row;

/* The separator is a semicolon if the line has one. Otherwise it is a comma, unless the commas can
 * all be decimal marks and spaces or tabs divide the line. What follows a " # " is dropped. */
void fw_split_row(fw_span line, fw_row *row);

void fw_split_at(fw_span line, fw_separator kind, fw_row *row);

/* Take the next cell off `rest`, for rows of any length. */
bool fw_next_cell(fw_span *rest, fw_separator kind, fw_span *cell);

bool fw_is_number(fw_span cell);

/* A cell that is a number. */
typedef struct fw_cell {
    double value;
    int last_digit; /* its place, as a power of ten */
    int digits;     /* without leading zeros */
    char mark;      /* the decimal mark, or 0 */
} fw_cell;

fw_cell fw_read_cell(fw_span cell);

/* Whether a cell that is no number is empty, or a usual way to write that there is none. */
bool fw_is_missing(fw_span cell);

/* Whether a cell that is no number is text, as opposed to a damaged or missing number. */
bool fw_is_word(fw_span cell);

#endif
