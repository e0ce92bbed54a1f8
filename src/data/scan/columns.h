/* A profile file with a sample in each row. */
#ifndef FW_SCAN_COLUMNS_H
#define FW_SCAN_COLUMNS_H

#include "data/scan/body.h"

fw_status fw_read_sample_columns(fw_pool *pool, const fw_body *body,
                                 const fw_profile_request *request, fw_table *table);

#endif
