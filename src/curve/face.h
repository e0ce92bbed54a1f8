/* The lower face of a layer, from its expression and the face before it. */
#ifndef FW_FACE_H
#define FW_FACE_H

#include "curve/expression/expression.h"
#include "curve/surface.h"

/* min(above, expression), with the expression in the user's unit and the faces in periods. The face
 * has a defect only where it differs from its own period. `unsearched` is as in fw_function. */
fw_status fw_make_face(fw_pool *pool, const fw_expression *expression, double period,
                       const fw_surface *above, fw_surface *face, bool *unsearched);

#endif
