/* How all inputs of a problem change with one parameter. They are cheap, so their rates come from
 * differences: the problem is built again, but never solved, a small step to either side. */
#ifndef FW_VARIATION_H
#define FW_VARIATION_H

#include "problem/problem.h"
#include "tangent/motion/curves.h"

/* A number of the case, and the way to the problem for another value of it. */
typedef struct fw_parameter {
    double value;
    fw_status (*vary)(void *user, double value, fw_pool *pool, fw_problem *problem);
    void *user;
} fw_parameter;

/* Why there is no derivative. */
typedef enum fw_obstacle {
    FW_SMOOTH,
    FW_TOPOLOGY,
    FW_NEW_DEFECT,
    FW_NEW_RELIEF,
    FW_NEW_CONTRAST,
    FW_NEW_LOSS,
    FW_KINK,
    FW_DENSITY_JUMP,
    FW_SOURCE_CROSSES,
    FW_WOOD,
    FW_ZONE_WOOD,
    FW_POINT_CROSSES, /* from here on, only of some results */
    FW_GUIDED_LOSS,
    FW_DIRECTION_WOOD
} fw_obstacle;

typedef struct fw_variation {
    const fw_problem *base;
    const fw_strip *strip;
    fw_problem varied[2];
    fw_steps steps;
    fw_obstacle obstacle; /* if there is one, all that follows may be unset */
    /* Rates. */
    double period, k, angle;
    fw_point origin;
    fw_complex admittance;
    fw_medium *media;
    double *strata;            /* of the heights of those that are not in the mesh */
    fw_curve_motion curves[2]; /* in cell 0 of the grating, and in the defect's cells */
    bool grating_changes, incident_changes;
    bool loss_changes; /* that of the grating */
} fw_variation;

/* It clears `pool`, and then lives in it. */
fw_status fw_variation_new(fw_pool *pool, const fw_problem *problem, const fw_strip *strip,
                           const fw_parameter *parameter, fw_variation *variation);

#define FW_RATE_OF(kind, variation, member)                                                        \
    kind(&(variation)->steps, (variation)->base->member, (variation)->varied[0].member,            \
         (variation)->varied[1].member)

fw_dual fw_moving_wavenumber(const fw_variation *variation, size_t region);

/* The coefficients a and k^2 b of a region. */
fw_dual fw_moving_stiffness(const fw_variation *variation, size_t region);
fw_dual fw_moving_mass(const fw_variation *variation, size_t region);

/* The ratio of flux to value on a wall beside a medium with this a, unless u = 0 there. */
fw_dual fw_moving_wall(const fw_variation *variation, fw_dual a);

/* The rate of the stratum at this height, or 0 if there is none. */
double fw_stratum_rate(const fw_variation *variation, double z);

/* Whether a point lies on an interface and leaves it, given where each step takes it. */
bool fw_leaves_interface(const fw_variation *variation, fw_point point, fw_point first,
                         fw_point second);

#endif
