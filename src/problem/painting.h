/* The faces and bodies of a scene, painted over each other. */
#ifndef FW_PAINTING_H
#define FW_PAINTING_H

#include "plane/flatten.h"
#include "plane/rounding.h"
#include "problem/scene.h"

/* What is learnt while painting, added to what is there. */
typedef struct fw_findings {
    bool *shows; /* for each region, or NULL */
    fw_sharp_corners sharp;
} fw_findings;

/* A flat figure of the strip between two upright lines, whose values are the regions that
 * fw_first_alike gives. `findings` may be NULL. */
fw_status fw_paint(fw_pool *pool, const fw_scene *scene, bool with_defect, double from, double to,
                   fw_findings *findings, fw_figure *painting);

/* How far to the side a change can alter which corners are rounded, and how. */
double fw_rounding_range(const fw_scene *scene);

fw_box fw_body_box(const fw_body *body);

#endif
