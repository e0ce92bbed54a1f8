/* The default method: solve on finer and finer levels until two agree to the tolerance. */
#ifndef FW_ADAPT_H
#define FW_ADAPT_H

#include "adapt/hierarchy.h"
#include "problem/result.h"

/* Fills `result` if it returns FURROW_OK or FURROW_NOT_CONVERGED. *hierarchy, at first NULL, is
 * reused if it fits the problem and else replaced; release a result before its hierarchy is used
 * again. */
fw_status fw_adapt(fw_context *context, const fw_problem *problem, fw_hierarchy **hierarchy,
                   fw_result *result);

/* Free all levels but that of a result. */
void fw_adapt_shed(fw_hierarchy *hierarchy, const fw_result *result);

#endif
