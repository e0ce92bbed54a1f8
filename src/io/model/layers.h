/* The faces of the layers. */
#ifndef FW_MODEL_LAYERS_H
#define FW_MODEL_LAYERS_H

#include "io/model/model.h"

fw_status fw_make_faces(fw_model *model, fw_pool *pool);

#endif
