/* The values of one --vary. */
#ifndef CLI_SWEEP_AXIS_H
#define CLI_SWEEP_AXIS_H

#include "cli/base/session.h"

typedef struct sweep_axis {
    size_t count;
    double from, to; /* in equal steps, unless there is a list */
    double *list;    /* for the owner to free, after a failure too */
} sweep_axis;

/* Read FROM:TO:COUNT or A,B,C, each an expression. */
int axis_read(sweep_axis *axis, session *work, const char *text);

/* The same on every machine. Steps such as 0.1 give 0.3, not 0.30000000000000004. */
double axis_value(const sweep_axis *axis, size_t index);

#endif
