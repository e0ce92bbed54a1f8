/* The faces and bodies of a scene, painted over each other. */
#ifndef FW_PAINTING_H
#define FW_PAINTING_H

#include "plane/flatten.h"
#include "problem/scene.h"

/* A flat figure of the strip between two upright lines, whose values are the regions that
 * fw_first_alike gives. Sets shows[region] for those that are seen there, unless it is NULL. */
fw_status fw_paint(fw_pool *pool, const fw_scene *scene, bool with_defect, double from, double to,
                   bool *shows, fw_figure *painting);

fw_box fw_body_box(const fw_body *body);

#endif
