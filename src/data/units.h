/* The axes and the units of length that a table's header names. */
#ifndef FW_UNITS_H
#define FW_UNITS_H

#include "data/row.h"
#include "data/words.h"

/* 0 if the text speaks of x, 1 if of the height, and -1 if of neither or both. */
int fw_named_axis(fw_span text);

/* Take what a line of the header says about the two columns, counted from 0, of a table whose
 * rows have `cell_count` cells. A later line overrules an earlier one. */
void fw_find_units(fw_span line, size_t cell_count, const size_t columns[2], fw_unit units[2]);

#endif
