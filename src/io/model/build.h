/* A model brought up to date with its settings. */
#ifndef FW_MODEL_BUILD_H
#define FW_MODEL_BUILD_H

#include "io/model/model.h"

/* Only read the data files, or make the whole problem. */
fw_status fw_model_read_files(fw_model *model);
fw_status fw_model_check(fw_model *model);

#endif
