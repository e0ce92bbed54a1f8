/* The samples of a profile file, found as an instrument or a spreadsheet wrote them. */
#ifndef FW_TABLE_H
#define FW_TABLE_H

#include "data/request.h"
#include "data/scan/samples.h"

#include <stdint.h>

fw_status fw_read_table(fw_pool *pool, fw_span bytes, const fw_profile_request *request,
                        fw_table *table);

/* Go on with a hash of data/hash.h. The header's units count only where they are converted:
 * if the case has a `unit`, or the header a width. */
uint64_t fw_hash_table(uint64_t hash, const fw_table *table, bool with_units);

#endif
