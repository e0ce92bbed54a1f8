/* A solution on a discretisation that changes with the parameter: all that its tangent is made
 * from. */
#ifndef FW_TANGENT_SETTING_H
#define FW_TANGENT_SETTING_H

#include "scattering/solution.h"
#include "tangent/form.h"
#include "tangent/half.h"

/* What the tangents of one solution share. */
typedef struct fw_tangent_memo {
    fw_pool *pool;
    const fw_solution *solution;
    fw_shapes shapes;
    /* The field and its fluxes at the probes, and then along each detector; NULL until needed. */
    fw_complex **fields;
    /* Likewise the elements' coefficients: of the Bloch wave in cell 0, and in the
     * defect's cells. */
    fw_complex **cells;
} fw_tangent_memo;

fw_status fw_tangent_memo_new(fw_pool *pool, const fw_solution *solution, fw_tangent_memo *memo);

typedef struct fw_setting {
    const fw_tangent_memo *memo;
    const fw_variation *variation;
    const fw_solution *solution;
    const fw_discretisation *discrete;
    fw_velocity velocities[2]; /* of the grating's mesh and of the defect's */
    fw_moving_form forms[2];
    fw_moving_half halves[FW_WAYS];
    bool waves_change;      /* a half space's wavenumber does */
    bool grating_changes;   /* A(alpha) does */
    fw_complex *schur_rate; /* of the grating's cell; NULL if it is 0, or no spectrum needs it */
} fw_setting;

/* All but `schur_rate`. */
fw_status fw_setting_new(fw_pool *pool, const fw_variation *variation, const fw_tangent_memo *memo,
                         fw_setting *setting);

/* The load of a field that is not a plane wave on the face that it lights, as fw_incident_load,
 * with phases referred to x = centre. */
fw_dual fw_moving_incident_load(const fw_setting *setting, double centre, fw_dual xi, fw_dual beta);

/* As fw_mode_phase. */
fw_dual fw_moving_phase(const fw_setting *setting, fw_way way, fw_moving_momentum alpha,
                        double order, double outward);

#endif
