/* Problems that follow from another. Each is a deep copy in `pool`, with a survey of its own. */
#ifndef FW_VARIANT_H
#define FW_VARIANT_H

#include "problem/problem.h"

fw_status fw_problem_copy(fw_pool *pool, const fw_problem *problem, fw_problem *copy);

/* The same physical problem with `periods` of its periods taken as one, so that order n becomes
 * order n * periods. Each repeated body becomes that many regions in a row. */
fw_status fw_problem_regroup(fw_pool *pool, const fw_problem *problem, size_t periods,
                             fw_problem *regrouped);

/* The grating alone. Its regions keep their numbers. */
fw_status fw_problem_without_defect(fw_pool *pool, const fw_problem *problem, fw_problem *plain);

/* The TM problem of an unpolarised one. */
fw_status fw_problem_tm(fw_pool *pool, const fw_problem *problem, fw_problem *tm);

#endif
