/* From the fitter's pieces to a curve with clean breaks. */
#ifndef FW_MEND_H
#define FW_MEND_H

#include "curve/sampler.h"

/* Drop the pieces that only follow rounding errors, put each break on its kink, and close the steps
 * that fitting made. `trials` and `count` are left as the curve's pieces. */
fw_status fw_mend(fw_pool *pool, fw_trial *trials, size_t *count, fw_curve *curve);

#endif
