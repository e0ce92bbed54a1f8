/* What the straight line from a to b meets in a scene with its defect. Places on it are ascending
 * shares of its length, strictly between 0 and 1. */
#ifndef FW_TRANSECT_H
#define FW_TRANSECT_H

#include "problem/survey.h"

/* Where it meets interfaces. Of an interface along the line, its ends are given. */
fw_status fw_crossings(fw_pool *pool, const fw_survey *survey, fw_point a, fw_point b,
                       size_t *count, double **shares);

/* Where it comes nearest to each corner within a reach, which is positive. */
fw_status fw_corners_passed(fw_pool *pool, const fw_survey *survey, fw_point a, fw_point b,
                            double reach, size_t *count, double **shares);

#endif
