/* A half space whose media and layers change, at a quasi-momentum that changes too: the formulas of
 * floquet/half_space.h in dual numbers. A point in a layer keeps its share of the thickness. */
#ifndef FW_TANGENT_HALF_H
#define FW_TANGENT_HALF_H

#include "floquet/half_space.h"
#include "tangent/motion/variation.h"

typedef struct fw_moving_momentum {
    fw_momentum value, rate;
} fw_moving_momentum;

fw_dual fw_moving_xi(fw_moving_momentum alpha, double order);

/* As fw_momentum_of_angle. */
fw_moving_momentum fw_moving_direction(fw_dual k, double angle, double rate, double *order);

typedef struct fw_moving_layer {
    fw_dual a, k;
    double thickness, rate;
} fw_moving_layer;

typedef struct fw_moving_half {
    const fw_half_space *half;
    double edge, face; /* the rates of their heights */
    fw_moving_layer *layers, outer;
    fw_dual wall;
} fw_moving_half;

fw_status fw_moving_half_new(fw_pool *pool, const fw_variation *variation,
                             const fw_half_space *half, fw_moving_half *moving);

/* Beyond the face. The rate of an order that grazes is 0, which is wrong if the next is true. */
fw_dual fw_moving_beta(const fw_moving_half *moving, fw_moving_momentum alpha, double order);
bool fw_crosses_anomaly(const fw_moving_half *moving, fw_moving_momentum alpha, double order,
                        double speed);

typedef struct fw_moving_order {
    fw_dual symbol, transfer, echo;
} fw_moving_order;

/* If `behind` is not NULL, it gets what lies behind each layer. */
fw_moving_order fw_moving_half_order(const fw_moving_half *moving, fw_moving_momentum alpha,
                                     double order, fw_moving_order *behind);

typedef struct fw_moving_data {
    fw_dual value, flux;
} fw_moving_data;

/* As fw_half_space_profile. */
void fw_moving_profile(const fw_moving_half *moving, fw_moving_momentum alpha, double order,
                       fw_dual c, fw_dual f, size_t count, const double *distances,
                       fw_moving_order *work, fw_moving_data *profile);

/* The upward velocity at a distance from the edge, and its derivative by z. */
double fw_half_velocity(const fw_moving_half *moving, double distance, double *slope);

#endif
