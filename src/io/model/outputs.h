/* The results that are asked for. */
#ifndef FW_MODEL_OUTPUTS_H
#define FW_MODEL_OUTPUTS_H

#include "io/model/model.h"

fw_status fw_make_probes(fw_model *model, fw_pool *pool);
fw_status fw_make_angles(fw_model *model, fw_pool *pool);
fw_status fw_make_detectors(fw_model *model, fw_pool *pool);

/* What depends on the wave and the media, and so is no part of those memos. */
fw_status fw_check_outputs(fw_model *model);

#endif
