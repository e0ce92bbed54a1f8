/* Damped Gauss-Newton steps in a trust region, until the cost settles. */
#ifndef FW_DESCENT_H
#define FW_DESCENT_H

#include "inverse/squares.h"

typedef enum fw_ending {
    FW_SETTLED,
    FW_STALLED, /* the tangent promises a gain that no step gives */
    FW_BLOCKED, /* the same, because the model refuses the steps */
    FW_OUT_OF_STEPS
} fw_ending;

typedef struct fw_descent {
    fw_squares problem;
    fw_iterate best, trial;
    /* Fill in the residuals and errors at point->x, and if asked the Jacobian. FURROW_BAD_INPUT
     * refuses the point, and any other failure ends the descent. */
    fw_status (*evaluate)(void *user, fw_iterate *point, bool with_jacobian);
    fw_status (*stepped)(void *user); /* `best` has moved */
    void *user;
    size_t most_trials;
    double enough; /* a gain below this share of the cost is not worth a step */
    /* A Jacobian costs many times the residuals, so one serves for as long as it holds. */
    bool is_thrifty;
    bool is_stale; /* that of `best` was not made there, */
    double drift;  /* but so many reaches away */
    fw_ending ending;
} fw_descent;

/* `best` must be evaluated and summarised, within the bounds. */
fw_status fw_descend(fw_descent *descent);

#endif
