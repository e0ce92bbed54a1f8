/* The medium of each region, and the counts of layers and bodies. */
#ifndef FW_MODEL_MEDIA_H
#define FW_MODEL_MEDIA_H

#include "io/model/model.h"

fw_status fw_make_media(fw_model *model, fw_pool *pool);

#endif
