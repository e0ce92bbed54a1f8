/* The rate of a triangle's matrix K on a moving mesh, applied without forming it. On the reference
 * triangle the form is a (G grad u) . grad v - k^2 b |J| u v, where G = |J| J^-1 J^-T, so only the
 * factors at the quadrature points change. */
#ifndef FW_TANGENT_FORM_H
#define FW_TANGENT_FORM_H

#include "fem/space.h"
#include "tangent/motion/velocity.h"
#include "tangent/shapes.h"

typedef struct fw_moving_form {
    const fw_variation *variation;
    const fw_space *space;
    const fw_velocity *velocity;
    const fw_shapes *shapes;
    fw_dual *factors; /* four for each point, */
    size_t triangle;  /* of this one, or FW_NONE */
} fw_moving_form;

bool fw_form_changes(const fw_moving_form *form, size_t triangle);

/* loads = -K' fields, for at most a batch of fields that each lie on one of `triangles`. Either all
 * of those are curving, or none. */
void fw_form_loads(fw_moving_form *form, size_t count, const size_t *triangles,
                   const fw_complex *fields, fw_complex *loads);

/* Add the rates of what a field absorbs in a triangle, and in the walls beside it. `field` holds
 * its coefficients and then their rates. */
void fw_form_absorption(fw_moving_form *form, size_t triangle, const fw_complex *field,
                        double *medium, double *walls);

#endif
