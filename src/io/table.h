/* Two columns of numbers, found in a file as an instrument or a spreadsheet wrote it. */
#ifndef FW_TABLE_H
#define FW_TABLE_H

#include "io/units.h"

typedef struct fw_table {
    size_t count;
    double *xz;        /* x and z in turn, in the file's order; x never turns back */
    size_t columns[2]; /* counted from 0 */
    size_t first_line, last_line;
    int last_digit, digits; /* of x: the lowest place, as a power of ten, and the most digits */
    fw_unit units[2];
} fw_table;

/* `columns` counts from 1, or is NULL to have them found. Messages start with `path`, and name the
 * keys that start with `shape`. */
fw_status fw_read_table(fw_pool *pool, fw_span bytes, const char *path, const char *shape,
                        const double *columns, fw_table *table);

#endif
