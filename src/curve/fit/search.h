/* The search for features that even samples would miss: an interval is halved until the function is
 * tame on it, and the narrow intervals that this leaves are where to look. */
#ifndef FW_SEARCH_H
#define FW_SEARCH_H

#include "base/pool.h"
#include "curve/function.h"

/* Start as {.pool = pool}. */
typedef struct fw_suspects {
    fw_pool *pool;
    size_t count, room;
    double *x;        /* rising */
    double narrowest; /* of the intervals; 0 if the function cannot be searched to the end */
} fw_suspects;

/* Search f(unit x) from x = from to x = to, for samples that are `spacing` apart. */
fw_status fw_search(const fw_function *f, double unit, double from, double to, double spacing,
                    fw_suspects *suspects);

#endif
