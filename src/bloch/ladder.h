/* The levels of one surface and wavenumber, kept for further incident fields, within the memory
 * limit. */
#ifndef FW_LADDER_H
#define FW_LADDER_H

#include "bloch/level.h"

typedef struct fw_ladder {
    fw_pool pool;
    fw_problem problem; /* of which only the surface, k, the boundary and the tolerance count */
    fw_layout layout;
    fw_level *levels[FW_LEVELS];
    bool frugal;   /* its user should keep one level at a time */
    double needed; /* bytes, for the largest level so far, */
    double others; /* of which the context held this many before */
} fw_ladder;

/* Keep *ladder, at first NULL, if it fits the problem, and else replace it. */
fw_status fw_ladder_find(fw_context *context, const fw_problem *problem, fw_ladder **ladder);
void fw_ladder_free(fw_ladder *ladder);

/* Mesh a level unless it exists, and fail if it has no chance within the memory limit. */
fw_status fw_ladder_plan(fw_ladder *ladder, size_t index, const fw_problem *problem);

void fw_ladder_drop(fw_ladder *ladder, size_t index);

#endif
