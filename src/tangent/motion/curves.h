/* How the interfaces of a strip move, from its drawings at three values of the parameter. Corners
 * and junctions follow their counterparts. Between them a point slides along in proportion, and
 * then goes at right angles onto the moved curve, however that was cut into segments. */
#ifndef FW_CURVES_H
#define FW_CURVES_H

#include "base/sort.h"
#include "mesh/edge.h"
#include "mesh/resolution.h"
#include "problem/drawing.h"
#include "tangent/motion/steps.h"

#define FW_FURTHEST_MOVE 1e-4 /* in periods; a curve that is not found within this has jumped */

typedef struct fw_traced_segment {
    const fw_segment *segment;
    size_t left, right;
    fw_point slide[2][2]; /* of its start and its end, in each step */
} fw_traced_segment;

typedef struct fw_tracing {
    fw_drawing drawing;
    size_t count, corners;
    fw_traced_segment *segments;
    fw_box_tree tree;
} fw_tracing;

typedef struct fw_curve_motion {
    bool moves;
    bool polygonal;         /* every segment is and stays straight, between two corners */
    bool torn;              /* an interface or a corner has no counterpart */
    fw_tracing tracings[3]; /* at the parameter, and after each step */
} fw_curve_motion;

/* For cell 0 of the grating, or for the defect's cells. Watches the curves in `steps`. */
fw_status fw_curve_motion_new(fw_pool *pool, const fw_scene *const scenes[3], const fw_strip *strip,
                              bool with_defect, fw_steps *steps, fw_curve_motion *motion);

/* The velocity at the nearest point of an interface between two regions; `other` may be FW_NONE
 * for any. False if that point has no counterpart. */
bool fw_curve_velocity(const fw_curve_motion *motion, const fw_steps *steps, fw_point point,
                       size_t region, size_t other, fw_point *velocity);

typedef struct fw_joints {
    size_t count, room;
    fw_keyed *at;  /* ascending in the edge's s */
    bool straight; /* all the segments are */
} fw_joints;

/* Replace the list by the joints along an edge, between which the velocity is smooth. */
fw_status fw_curve_joints(fw_pool *pool, const fw_curve_motion *motion, const fw_edge *edge,
                          size_t region, size_t other, fw_joints *joints);

#endif
