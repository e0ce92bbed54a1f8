/* The curves that are typed as functions or points: the surface, its defect and the Herglotz
 * density. */
#ifndef FW_MODEL_SURFACE_H
#define FW_MODEL_SURFACE_H

#include "io/model/model.h"

fw_status fw_make_surface(fw_model *model, fw_pool *pool);
fw_status fw_make_defect(fw_model *model, fw_pool *pool);
fw_status fw_make_density(fw_model *model, fw_pool *pool);

#endif
