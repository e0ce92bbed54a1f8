/* How strongly the terms of a series are penalised, as the data and their noise suggest. */
#ifndef FW_SMOOTHNESS_H
#define FW_SMOOTHNESS_H

#include "inverse/squares.h"

/* Set the penalties of the problem's terms. Those that it has stay unless others are clearly more
 * likely, so that the choice comes to rest. */
void fw_choose_smoothness(const fw_squares *problem, const fw_iterate *point);

#endif
