/* One front while it is worked on: a dense matrix on the unknowns that its children could not
 * eliminate, its subdomain's own unknowns and its subdomain's border, in that order. What is left
 * of it after elimination is its update, which goes to the parent as a lower triangle, column after
 * column. Threads that are free share the columns of a large front. */
#ifndef FW_FRONTAL_H
#define FW_FRONTAL_H

#include "linalg/sparse/fronts.h"

#include <stdint.h>

/* Of one entry of a front, in the operations of a matrix product. */
#define FW_COST_OF_A_MOVE 100.0

/* Rows that follow each other both in an update or element matrix and in the front. */
typedef struct fw_run {
    uint32_t from, to, length;
} fw_run;

/* A matrix to be added to a front. */
typedef struct fw_summand {
    const double *values;
    size_t size;
    const fw_run *runs;
    size_t run_count;
} fw_summand;

/* Append a run to `count` others, or extend the last. Returns their new number. */
static inline size_t fw_append_run(fw_run *runs, size_t count, fw_run run)
{
    fw_run *last = runs + count - (count > 0);
    if (count > 0 && last->from + last->length == run.from && last->to + last->length == run.to) {
        last->length += run.length;
        return count;
    }
    runs[count] = run;
    return count + 1;
}

typedef struct fw_frontal {
    fw_context *context;
    size_t parts;
    fw_front *front;
    double *a;             /* the lower triangle of a square matrix */
    fw_summand updates[2]; /* of the children; their runs ascend */
    size_t candidates;     /* the unknowns before the border */
    /* Used by the functions below. */
    const fw_dense *dense;
    double *target;
    size_t kept;
    fw_condensed *result;
} fw_frontal;

static inline size_t fw_triangle_size(size_t n)
{
    return n % 2 ? n * ((n + 1) / 2) : n / 2 * (n + 1);
}

/* Set the front to the sum of the updates. A leaf has none, and then adds its elements. */
fw_status fw_frontal_assemble(fw_frontal *f);
void fw_frontal_add_element(const fw_frontal *f, const fw_summand *element);

/* `dense` is the calling thread's workspace; those of any free threads follow it. */
fw_status fw_frontal_eliminate(fw_frontal *f, const fw_dense *dense);

/* Copy out the update. If `overlaps`, the target may reach into the front from below. */
fw_status fw_frontal_pack(fw_frontal *f, double *target, bool overlaps);

/* For the root: make its update the result's Schur complement. */
fw_status fw_frontal_finish(fw_pool *pool, fw_frontal *f, size_t kept, fw_condensed *result);

#endif
