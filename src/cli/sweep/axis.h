/* The values of one --vary. */
#ifndef CLI_SWEEP_AXIS_H
#define CLI_SWEEP_AXIS_H

#include "cli/base/session.h"
#include "cli/sweep/file.h"

typedef struct sweep_axis {
    size_t count;
    double from, to; /* in equal steps, unless there is a list */
    double *list;
    const char **words; /* NULL, or beside the list: NULL for a number, or else a part of `text` */
    char *text;
} sweep_axis;

/* Read FROM:TO:COUNT, FROM:TO:COUNT:log or A,B,C. Free the axis whatever this returns. */
int axis_read(sweep_axis *axis, session *work, const char *text);
void axis_free(sweep_axis *axis);

/* The same on every machine. Steps such as 0.1 give 0.3, not 0.30000000000000004. */
sweep_value axis_value(const sweep_axis *axis, size_t index);

#endif
