/* method = paper: the published scheme on a user's case. */
#ifndef FW_PAPER_METHOD_H
#define FW_PAPER_METHOD_H

#include "problem/result.h"

/* Fills `result` if it returns FURROW_OK or FURROW_NOT_CONVERGED. */
fw_status fw_paper_solve(fw_context *context, const fw_problem *problem, fw_result *result);

#endif
