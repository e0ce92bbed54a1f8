/* What a plot shows. Zero what is not needed. */
#ifndef CLI_FORMATS_PLOT_H
#define CLI_FORMATS_PLOT_H

#include "cli/formats/colours.h"

#include <stddef.h>

#define PLOT_COLOURS 10

/* Of a panel's frame, in pixels. */
#define PLOT_WIDTH 620
#define PLOT_HEIGHT 300

/* These combine. */
enum {
    PLOT_LINE = 1,
    PLOT_DASHED = 2,
    PLOT_MARKERS = 4,
    PLOT_RINGS = 8, /* open markers */
    PLOT_STEMS = 16,
    PLOT_INK = 32,    /* thin and nearly black, whatever the colour */
    PLOT_SWATCH = 64, /* only in the legend, where `colour` picks from the image's palette */
    PLOT_THIN = 128
};

/* A point that is not finite, or not positive on a logarithmic axis, leaves a gap. */
typedef struct plot_series {
    const char *label; /* for the legend; NULL for none */
    size_t count;
    const double *x, *y;
    unsigned style;
    size_t colour;             /* an index, taken modulo PLOT_COLOURS */
    const char *const *labels; /* one above each point, or NULL */
    int is_paired;             /* x and y alternate in one array, so each takes steps of 2 */
} plot_series;

typedef struct plot_axis {
    const char *label;
    int is_log;
    double from, to;   /* fixed ends, if from < to; else they fit the curves */
    double step;       /* between the ticks of a linear axis; 0 for a round one */
    size_t name_count; /* names in place of the numbers 0, 1, ... */
    const char *const *names;
} plot_axis;

/* It fills the frame, row by row from the top, and needs axes with fixed ends. */
typedef struct plot_image {
    size_t width, height;
    const unsigned char *pixels;
    const colour *palette; /* of 256 */
    size_t bar_levels;     /* so many of its first colours make a bar, along `bar` */
    plot_axis bar;
} plot_image;

typedef struct plot_panel {
    const char *title;
    plot_axis x, y; /* a linear y axis that fits the curves includes zero */
    size_t series_count;
    const plot_series *series;
    const plot_image *image; /* under the curves, or NULL */
} plot_panel;

#endif
