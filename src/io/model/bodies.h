/* The shapes of the bodies. */
#ifndef FW_MODEL_BODIES_H
#define FW_MODEL_BODIES_H

#include "io/model/model.h"

fw_status fw_make_bodies(fw_model *model, fw_pool *pool);

/* The lower left and upper right corners of the box around a body. */
void fw_box_of_body(const fw_body *body, fw_point *low, fw_point *high);

#endif
