/* From the fitter's pieces to a curve with clean breaks. */
#ifndef FW_REPAIR_H
#define FW_REPAIR_H

#include "curve/fit/sampler.h"

/* Drop the pieces that only follow rounding errors, put each break on its kink, and close the steps
 * that fitting made. `trials` and `count` are left as the curve's pieces. */
fw_status fw_repair_breaks(fw_pool *pool, fw_trial *trials, size_t *count, fw_curve *curve);

#endif
