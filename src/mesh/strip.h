/* The periodic mesher: a structured lattice between two level edges, joined to the scene's
 * interfaces and graded toward their corners. Solids are left out. Lengths are in periods. */
#ifndef FW_STRIP_H
#define FW_STRIP_H

#include "mesh/mesh.h"
#include "mesh/resolution.h"
#include "problem/survey.h"

typedef struct fw_meshes {
    fw_mesh grating; /* cell 0 without the defect */
    fw_mesh defect;  /* the defect's cells, if there are any */
    /* The error that corners may cause beyond `accuracy`, where rounding or a contrast near the
     * critical one has cut their layers short; and the worst of them. */
    double corner_error;
    fw_point worst_corner;
} fw_meshes;

/* Choose `left` and `periods`: the cells' sides go where the scene is calm, and the defect in few
 * cells. `source` may be NULL. */
fw_status fw_strip_place(fw_context *context, const fw_scene *scene, const fw_survey *survey,
                         size_t columns, const fw_point *source, fw_strip *strip);

/* Both meshes have the same vertices on their left and right sides, so that they fit side by side
 * in any order. Only the meshes go into `pool`. */
fw_status fw_strip_mesh(fw_pool *pool, const fw_scene *scene, const fw_survey *survey,
                        const fw_strip *strip, const fw_resolution *resolution, fw_meshes *meshes);

#endif
