/* All of an SVG panel but its curves: the axes, the image and its colour bar. */
#ifndef CLI_FORMATS_SVG_FRAME_H
#define CLI_FORMATS_SVG_FRAME_H

#include "cli/formats/plot.h"
#include "cli/formats/ticks.h"

#include <stdio.h>

/* The layout of one panel, in pixels. */
enum {
    LEFT = 84,
    RIGHT = LEFT + PLOT_WIDTH,
    TOP = 44,
    BOTTOM = TOP + PLOT_HEIGHT,
    PANEL_HEIGHT = BOTTOM + 60,
    BAR_SPACE = 112
};

typedef struct axis {
    double low, high;
    int logarithmic;
    double start, end; /* in pixels */
    ticks marks;
} axis;

int is_shown(const axis *along, double value);
double position(const axis *along, double value);

/* `text` may be NULL. */
void put_label(FILE *file, double x, double y, const char *attributes, const char *text);

/* Fit the axes to the panel and draw them. Returns 0 if memory ran out. */
int put_frame(FILE *file, const plot_panel *panel, axis *x, axis *y);

#endif
