/* What a user must be told about a fit. */
#ifndef FW_FIT_VERDICT_H
#define FW_FIT_VERDICT_H

#include "api/fit/stage.h"
#include "inverse/statistics.h"

/* Add a line for each reason to doubt the result. */
fw_status fw_write_cautions(const fw_stage *last, const fw_statistics *statistics,
                            const furrow_fit_result *result, fw_writer *lines);

/* FURROW_NOT_CONVERGED if the model does not fit, or the search has not settled. */
fw_status fw_judge_fit(const fw_stage *last, const fw_statistics *statistics,
                       const furrow_fit_result *result);

#endif
