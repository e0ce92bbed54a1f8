/* Two columns of numbers, found in a file as an instrument or a spreadsheet wrote it. */
#ifndef FW_TABLE_H
#define FW_TABLE_H

#include "data/request.h"
#include "data/units.h"

typedef struct fw_table {
    size_t count;
    double *xz;        /* x and z in turn, in the file's order; x never turns back */
    size_t columns[2]; /* counted from 0 */
    size_t first_line, last_line;
    int last_digit, digits; /* of x: the lowest place, as a power of ten, and the most digits */
    fw_unit units[2];
} fw_table;

fw_status fw_read_table(fw_pool *pool, fw_span bytes, const fw_profile_request *request,
                        fw_table *table);

/* Go on with a hash of data/hash.h. The header's units count only if the case has a `unit`. */
uint64_t fw_hash_table(uint64_t hash, const fw_table *table, bool with_units);

#endif
