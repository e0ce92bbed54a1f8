/* What a search has found, as furrow_fit_get_result gives it. */
#ifndef FW_FIT_OUTCOME_H
#define FW_FIT_OUTCOME_H

#include "api/fit/stage.h"

typedef struct fw_outcome {
    fw_pool pool;
    furrow_fit_result result;
    double *models;        /* for each measurement */
    const char **settings; /* the texts of the data's */
} fw_outcome;

/* Start from fw_object_new. Returns the fit's verdict, FURROW_OK or FURROW_NOT_CONVERGED, unless it
 * fails. */
fw_status fw_outcome_fill(fw_outcome *outcome, const fw_stage *last,
                          const furrow_case *description);
void fw_outcome_free(fw_outcome *outcome);

#endif
