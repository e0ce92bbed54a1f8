/* A function of one variable, as the fitter sees it. */
#ifndef FW_FUNCTION_H
#define FW_FUNCTION_H

#include "curve/curve.h"

/* Bounds on a function over an interval, and whether it is tame there: without a kink, a step or a
 * pole, and so slow that a few samples show all that it does. */
typedef struct fw_enclosure {
    double low, high;
    bool tame;
} fw_enclosure;

typedef struct fw_function {
    double (*at)(void *user, double x);
    void *user;
    const char *variable; /* for messages */
    bool exact;           /* computed in double precision, which a callback need not be */
    size_t cost;          /* of one call, in additions; limits how many calls are made */
    /* NULL for a callback. At a single point the bounds are those of the rounding error. */
    fw_enclosure (*enclose)(void *user, double from, double to);
    bool *unsearched; /* unless NULL, set if the enclosures were too wide or too costly to use */
    const fw_curve *like; /* unless NULL, the fit of a function that differs very little */
} fw_function;

#endif
