/* One line of a table, split into cells. */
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

#endif
