/* What a sweep's plot shows, gathered from its file: the strongest traces of each kind. A trace is
 * one order, probe or the like over the keys on the axes, at one combination of the other keys. */
#ifndef CLI_SWEEP_CHART_H
#define CLI_SWEEP_CHART_H

#include "cli/formats/plot.h"
#include "cli/sweep/levels.h"

#define MOST_TRACES PLOT_COLOURS /* of one kind */
#define MOST_MAPS 3              /* likewise */
#define TRACE_LABEL_SIZE 160

enum {
    LOG_X = 1,
    LOG_Y = 2,
    LOG_COLOUR = 4
};

typedef enum chart_kind {
    CHART_CURVES,
    CHART_MAP,
    CHART_EITHER
} chart_kind;

typedef struct trace_name {
    quantity quantity;
    size_t level[MOST_SWEEP_KEYS]; /* of each key; 0 for one on an axis */
    double item;                   /* its number or its angle */
} trace_name;

typedef struct trace {
    trace_name name;
    double peak;
    /* At level i of the first axis and j of the second, entry j * (levels of the first) + i. */
    double *values;   /* NaN where there is none */
    double *doubtful; /* the same where the tolerance was missed, and NaN elsewhere */
    size_t doubt_count;
    char label[TRACE_LABEL_SIZE];
} trace;

typedef struct trace_group {
    const char *title, *measure;
    size_t count;
    int has_more; /* weaker traces were left out */
    trace traces[MOST_TRACES];
} trace_group;

#define TRACE_GROUPS 8

typedef struct chart {
    sweep_keys keys;
    levels levels[MOST_SWEEP_KEYS];
    size_t axis_count, axes[2]; /* which keys */
    trace_group groups[TRACE_GROUPS];
} chart;

/* Start from zeros, and free the chart whatever this returns. */
int chart_read(chart *plot, FILE *file, chart_kind kind);
void chart_free(chart *plot);

#endif
