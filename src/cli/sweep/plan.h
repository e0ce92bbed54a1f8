/* The points of a sweep, and the order in which they are solved. */
#ifndef CLI_SWEEP_PLAN_H
#define CLI_SWEEP_PLAN_H

#include "cli/sweep/axis.h"
#include "cli/sweep/file.h"

typedef struct sweep_plan {
    const char *case_path;
    sweep_id id;
    sweep_keys keys;
    sweep_axis axes[MOST_SWEEP_KEYS];
    size_t strides[MOST_SWEEP_KEYS]; /* points from one value of a key to the next */
    size_t run;                      /* points in a row that can share their factorisations */
} sweep_plan;

/* Read --vary and --shard for the loaded case, and refuse a sweep of which no point is valid. Start
 * from a zeroed plan, and free it whatever this returns. */
int plan_make(sweep_plan *plan, session *work, const arguments *line);
void plan_free(sweep_plan *plan);

/* The values at a point, counted from 0. */
void plan_values(const sweep_plan *plan, size_t point, sweep_value values[MOST_SWEEP_KEYS]);

/* Set them in a case. */
furrow_status plan_apply(const sweep_plan *plan, const sweep_value *values,
                         furrow_case *description);

#endif
