/* A matrix of heights with a scan line in each row, as Gwyddion exports it. */
#ifndef FW_MATRIX_H
#define FW_MATRIX_H

#include "data/scan/body.h"

bool fw_is_matrix(const fw_body *body, const fw_profile_request *request);

fw_status fw_read_matrix(fw_pool *pool, fw_lines file, const fw_profile_request *request,
                         fw_table *table);

#endif
