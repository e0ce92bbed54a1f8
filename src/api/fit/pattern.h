/* Whether residuals look like noise, for data that give no deviations to judge them by. */
#ifndef FW_FIT_PATTERN_H
#define FW_FIT_PATTERN_H

#include "data/measured/measurements.h"
#include "inverse/squares.h"

/* They do not if they are much of the data, or follow a curve from one row of a kind to
 * the next. */
bool fw_has_pattern(const fw_measurements *data, const fw_iterate *point);

#endif
