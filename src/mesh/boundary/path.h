/* An interface as a path. A position on it is a number: segment i lies between i and i + 1, so
 * whole positions are the joints. */
#ifndef FW_PATH_H
#define FW_PATH_H

#include "problem/drawing.h"

typedef struct fw_path {
    const fw_interface *interface;
    double *turn;    /* at each joint, in radians to the left; 0 at the two ends */
    bool sampled;    /* it has so many kinks that they are taken for samples, which may be noisy */
    double width;    /* in x */
    size_t details;  /* the cuts that are left for following it closely; FW_NONE unless sampled */
    size_t columns;  /* arcs are about as long as the spacing of this lattice */
    double contrast; /* see fw_interface_contrast */
} fw_path;

/* `details` is for each period of a sampled path. The last two fields are left to the caller. */
fw_status fw_path_new(fw_pool *pool, const fw_interface *interface, size_t details, fw_path *path);

/* The point at a position, and its derivative by that unless `tangent` is NULL. */
fw_point fw_path_point(const fw_path *path, double position, fw_point *tangent);

/* The turn at a position: 0 unless it is a joint. */
double fw_path_turn(const fw_path *path, double position);

/* The direction in which the path leaves a joint, forward or backward, and its curvature to the
 * left of that. Segments shorter than `negligible` are passed over. */
fw_point fw_path_leave(const fw_path *path, double joint, bool forward, double negligible,
                       double *curvature);

/* From a first guess to the position between two others that is nearest to a point. */
double fw_path_foot(const fw_path *path, fw_point point, double guess, double from, double to);

#endif
