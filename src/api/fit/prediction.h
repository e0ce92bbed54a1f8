/* What the case predicts for one experiment's measurements, with its derivatives. */
#ifndef FW_FIT_PREDICTION_H
#define FW_FIT_PREDICTION_H

#include "api/fit/campaign.h"
#include "inverse/squares.h"

/* One pass over the experiments. */
typedef struct fw_pass {
    const fw_campaign *campaign;
    const furrow_case *description;
    size_t count;
    const char *const *names; /* of the unknowns */
    double shortest;          /* experiments with a shorter wavelength are left out */
    double tolerance;         /* an experiment's own holds if it is looser; 0 for always its own */
    bool with_derivatives;
    fw_iterate *point;
} fw_pass;

/* Fill in the experiment's rows of the point. FURROW_NOT_CONVERGED means only that a derivative
 * does not exist, and the message says why. Messages start with a line of the data. */
fw_status fw_predict(const fw_pass *pass, size_t experiment, fw_context *context,
                     furrow_solver *solver);

#endif
