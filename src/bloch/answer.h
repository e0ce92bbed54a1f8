/* A solution with all that the problem asks of it, and its estimated error. */
#ifndef FW_ANSWER_H
#define FW_ANSWER_H

#include "bloch/solution.h"

/* Those of furrow_group, and points that stand for the field. */
enum {
    FW_FIELD_SAMPLES = FURROW_FAR_FIELD + 1,
    FW_GROUPS
};

typedef struct fw_answer {
    fw_pool pool;
    fw_solution *solution;
    size_t counts[FW_GROUPS];
    fw_complex *values[FW_GROUPS];
    fw_order *orders;
    size_t worst;      /* group, */
    double worst_size; /* and its largest magnitude */
    double estimate;
} fw_answer;

/* Sets *answer, to be freed, even when it fails. */
fw_status fw_answer_new(fw_level *level, const fw_problem *problem, fw_answer **answer);
void fw_answer_free(void *answer);

/* Needs only the coarse answer's values, not its solution. */
void fw_answer_estimate(const fw_answer *coarse, fw_answer *fine);

/* Hand the answer over to a result, all but its count of factorisations. */
fw_status fw_answer_publish(fw_answer *answer, fw_result *result);

#endif
