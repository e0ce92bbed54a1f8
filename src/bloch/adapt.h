/* The default method: solve on finer and finer levels until two agree to the tolerance. */
#ifndef FW_ADAPT_H
#define FW_ADAPT_H

#include "bloch/ladder.h"
#include "problem/result.h"

/* Fills `result` if it returns FURROW_OK or FURROW_NOT_CONVERGED. *ladder, at first NULL, is reused
 * if it fits the problem and else replaced; release a result before its ladder is used again. */
fw_status fw_adapt(fw_context *context, const fw_problem *problem, fw_ladder **ladder,
                   fw_result *result);

#endif
