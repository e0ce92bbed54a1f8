/* The periodic mesher: a structured lattice between two level edges, joined to the scene's
 * interfaces and graded toward their corners. Solids are left out. Lengths are in periods. */
#ifndef FW_STRIP_H
#define FW_STRIP_H

#include "mesh/mesh.h"
#include "problem/survey.h"

/* Where the meshes lie. Interfaces on or beyond the two edges are strata, and are left out. */
typedef struct fw_strip {
    double top, bottom;
    bool open_below; /* there is a bottom edge; else `bottom` lies in a solid */
    double left;     /* of cell 0 */
    size_t periods;  /* the defect's cells are 0 to periods - 1 */
} fw_strip;

/* How fine the meshes must be. */
typedef struct fw_resolution {
    size_t degree;         /* of the elements */
    size_t columns;        /* of the coarsest lattice in one period; the top has as many parts */
    size_t bottom_columns; /* the equal parts of the bottom edge in one period */
    double phase;          /* the most radians of a medium's wave in one spacing of the lattice */
    double accuracy;       /* the relative error that a corner, or the skin of a metal, may cause */
    double roughness[2];   /* the most that an arc may have, in the grating and in the defect */
    double deviation;      /* the largest distance from its curve, for an arc by a watched point */
    size_t details;        /* the most cuts in one period for those two, on a sampled curve */
    const fw_point *source; /* no arc is longer than its distance from it; or NULL */
    size_t watched_count;
    const fw_point *watched; /* where values are wanted, in any cell, */
    double watched_size;     /* and the spacing there, as a share of the medium's */
} fw_resolution;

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
