/* What lies beyond a level edge of the cell, above it or below: any flat layers, and then one
 * medium or a wall. There the field is a Rayleigh expansion, and each order obeys an equation of
 * its own, so the Dirichlet-to-Neumann map is a symbol and the layers need no mesh.
 *
 * An order has the value c on the edge. A wave of amplitude A that comes in at the face is the load
 * f = -2 i a beta A there. The flux is a du/dn, with n pointing away from the cell. */
#ifndef FW_HALF_SPACE_H
#define FW_HALF_SPACE_H

#include "floquet/zone.h"
#include "problem/survey.h"

typedef struct fw_flat_layer {
    size_t region;
    fw_complex a, k;
    double thickness;
} fw_flat_layer;

typedef struct fw_half_space {
    double up;         /* 1 above the cell, and -1 below */
    double edge, face; /* the heights at which the layers begin and end */
    size_t layer_count;
    fw_flat_layer *layers; /* from the edge on */
    fw_flat_layer outer;   /* beyond the face */
    bool closed;           /* that is a solid, */
    fw_complex wall;       /* with this ratio of flux to value */
    bool transparent;      /* or waves travel in it */
    bool lossy;            /* something here absorbs */
} fw_half_space;

/* The grating must have nothing but strata beyond the edge. */
fw_status fw_half_space_new(fw_pool *pool, const fw_scene *scene, const fw_survey *survey,
                            double edge, fw_way way, fw_half_space *half);

/* On the edge the flux is symbol c + transfer f. On the face the value is transfer c + echo f. */
typedef struct fw_dtn_order {
    fw_complex symbol, transfer, echo;
} fw_dtn_order;

/* `damping` is added to the imaginary part of each beta^2. */
fw_dtn_order fw_half_space_order(const fw_half_space *half, fw_momentum alpha, double order,
                                 double damping);

typedef struct fw_cauchy_data {
    fw_complex value, flux;
} fw_cauchy_data;

/* An order at `count` ascending distances from the edge, all within the layers. `work` has an
 * entry for each layer. */
void fw_half_space_profile(const fw_half_space *half, fw_momentum alpha, double order, fw_complex c,
                           fw_complex f, size_t count, const double *distances, fw_dtn_order *work,
                           fw_cauchy_data *profile);

/* The layer at a distance from the edge. */
const fw_flat_layer *fw_layer_at(const fw_half_space *half, double distance);

/* About how often the layers' reflection turns full circle while alpha crosses half the zone. */
double fw_fringes(const fw_half_space *half);

#endif
