/* The tangent at points. Each moves with the mesh or with its layer, and beyond a face
 * with that. */
#ifndef FW_TANGENT_FIELD_H
#define FW_TANGENT_FIELD_H

#include "scattering/field.h"
#include "tangent/tangent.h"

typedef struct fw_moving_point {
    fw_complex value; /* the rate of u */
    fw_complex flux;  /* that of a du/dn, with n held constant */
    fw_point velocity;
    fw_point by_x, by_z; /* its derivatives */
} fw_moving_point;

/* Points, the n of their fluxes unless that is NULL, and what is found there. */
typedef struct fw_point_set {
    size_t count;
    const fw_point *points, *normal;
    fw_moving_point *moving;
} fw_point_set;

fw_status fw_tangent_field(fw_tangent *tangent, const fw_point_set *set);

/* The same for points that all lie in one part, into zeros. */
fw_status fw_tangent_in_mesh(fw_pool *scratch, fw_tangent *tangent, const fw_point_set *set);
fw_status fw_tangent_in_layers(fw_pool *scratch, const fw_tangent *tangent, fw_way way,
                               const fw_point_set *set);

/* The solution's own field, and a times its derivatives by x and by z: `count` of each. They are
 * kept as one of the memo's fields. */
fw_status fw_field_and_fluxes(const fw_tangent_memo *memo, size_t index, size_t count,
                              const fw_point *points, const fw_complex **values);

/* The relative error of the field's slope at a point, from what the arcs near it leave out. */
double fw_slope_error(const fw_discretisation *discrete, fw_point point);

/* The medium whose a is in those fluxes, which matters on an interface. */
fw_medium fw_medium_read_at(const fw_discretisation *discrete, fw_point point);

#endif
