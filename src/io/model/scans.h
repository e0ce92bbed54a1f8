/* Profile files. `shape` is FW_KEY_SURFACE or FW_KEY_DEFECT. */
#ifndef FW_MODEL_SCANS_H
#define FW_MODEL_SCANS_H

#include "io/model/model.h"

/* The two steps from a file to model->measured. */
fw_status fw_make_table(fw_model *model, size_t shape, fw_pool *pool);
fw_status fw_make_scan(fw_model *model, size_t shape, fw_pool *pool);

#endif
