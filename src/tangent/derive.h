/* Derivatives of a result of the default method, with an estimate of their error from the tangents
 * on its last two levels. */
#ifndef FW_DERIVE_H
#define FW_DERIVE_H

#include "adapt/hierarchy.h"
#include "tangent/results/rates.h"

/* What all parameters of one result share. */
typedef struct fw_derivation fw_derivation;

void fw_derivation_free(fw_derivation *derivation);

typedef struct fw_derivatives {
    fw_rates rates; /* with the rate of the period in those that scale with it */
    double error;   /* of the worst group; NaN entries do not count */
    double speed;   /* of the fastest input, against its scale */
} fw_derivatives;

/* *derivation is NULL at first, and must be freed before the result. */
fw_status fw_derive(fw_pool *pool, fw_hierarchy *hierarchy, const fw_result *result,
                    const fw_parameter *parameter, fw_derivation **derivation,
                    fw_derivatives *derivatives);

/* FURROW_OK, or else FURROW_NOT_CONVERGED with the cause. */
fw_status fw_derivatives_verdict(fw_context *context, const char *name, double tolerance,
                                 fw_obstacle obstacle, double error);

#endif
