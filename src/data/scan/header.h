/* What the header of a profile file says: its axes, their units, and a matrix's width. */
#ifndef FW_HEADER_H
#define FW_HEADER_H

#include "data/scan/samples.h"

/* 0 if the text speaks of x, 1 if of the height, and -1 if of neither or both. */
int fw_named_axis(fw_span text);

/* Take what the lines from `at` up to line `end` say about the table's two columns, in rows of
 * `cell_count` cells. A later line overrules an earlier one. */
void fw_read_header(fw_lines at, size_t end, size_t cell_count, fw_table *table);

/* The same for a file that holds only heights, from its table's first line on. */
void fw_read_heights_header(fw_lines at, fw_table *table);

#endif
