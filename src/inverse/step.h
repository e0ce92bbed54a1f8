/* One step of Levenberg and Marquardt within bounds. */
#ifndef FW_STEP_H
#define FW_STEP_H

#include "inverse/squares.h"

typedef struct fw_stride {
    double length; /* Euclidean, with each unknown measured in its reach */
    double gain;   /* the fall of the cost if the model were linear */
} fw_stride;

/* Put into `x` the end of the least damped step from `point` that is at most `radius` long. It
 * uses the first two of the problem's vectors. */
fw_stride fw_damped_step(const fw_squares *problem, const fw_iterate *point, double radius,
                         double *x);

#endif
