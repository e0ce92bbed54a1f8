/* A profile file with one height in each row and no x, as stylus profilers write it. */
#ifndef FW_HEIGHTS_H
#define FW_HEIGHTS_H

#include "data/scan/samples.h"

/* Whether most of the lines with numbers are just one number. */
bool fw_holds_only_heights(fw_lines file);

fw_status fw_read_heights(fw_pool *pool, fw_lines file, const fw_profile_request *request,
                          fw_table *table);

#endif
