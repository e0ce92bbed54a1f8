/* A solution with all that the problem asks of it. */
#ifndef FW_OUTPUTS_H
#define FW_OUTPUTS_H

#include "adapt/witness.h"
#include "problem/result.h"
#include "scattering/detector.h"

/* After the groups of furrow_group come points that stand for the field. */
enum {
    FW_FIELD_SAMPLES = FW_GROUPS,
    FW_JUDGED_GROUPS
};

typedef struct fw_outputs {
    fw_pool pool;
    fw_solution *solution;
    fw_rows groups[FW_JUDGED_GROUPS];
    size_t witness_count;
    fw_complex witnesses[FW_MOST_WITNESSES]; /* the field beside probes */
    fw_flux *fluxes;                         /* of the detectors */
    double rounding[FW_JUDGED_GROUPS];       /* the least error that each can have */
    double unresolved[FW_JUDGED_GROUPS];     /* an error that this level knows of by itself */
    double detuning;                         /* from fw_detuning, or 0 until it is needed */
    double dimness; /* the least size of a group over the field at the defect, but at most 1 */
    double leaking; /* the share of the cross section that is not yet known to stay guided */
} fw_outputs;

/* Sets *outputs, to be freed, even when it fails. `dimness` is another level's, or 1. */
fw_status fw_outputs_new(fw_discretisation *discrete, const fw_problem *problem, double dimness,
                         fw_outputs **outputs);
void fw_outputs_free(void *outputs);

/* Find the probes' `unresolved`, which matters only on the finer of two levels. */
fw_status fw_outputs_weigh_rule(fw_outputs *outputs);

/* Hand them over to a result, all but its estimate and its count of factorisations. */
fw_status fw_outputs_publish(fw_outputs *outputs, fw_result *result);

#endif
