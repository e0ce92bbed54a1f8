/* A picture being drawn: flat colours below, and smooth dark or white lines over them. Positions
 * are in pixels from the top left corner, so the first pixel's centre is (0.5, 0.5). */
#ifndef CLI_PICTURE_CANVAS_H
#define CLI_PICTURE_CANVAS_H

#include "cli/formats/colours.h"

#include <stdio.h>

/* What lies below: a level of the colour map, or one of two greys. */
enum {
    MAP_LEVELS = 161,
    SHADE_SOLID = MAP_LEVELS + 17,
    SHADE_PAPER = MAP_LEVELS + 22
};

typedef struct box {
    int left, top, right, bottom; /* the last two lie just outside */
} box;

typedef struct canvas {
    size_t width, height;
    unsigned char *shade;
    signed char *cover; /* of each pixel by lines: up to 127 for dark, down to -127 for white */
    box clip;           /* lines stay inside this, which must lie on the canvas */
} canvas;

typedef struct pen {
    double width;
    int white;
} pen;

/* Blank paper. Returns 0 if memory ran out; free it either way. */
int canvas_new(canvas *sheet, size_t width, size_t height);
void canvas_free(canvas *sheet);
void canvas_unclip(canvas *sheet);

/* With round ends. */
void canvas_line(canvas *sheet, pen with, double x0, double y0, double x1, double y1);

/* This uses the drawing up. Returns 0 if memory ran out. */
int canvas_write_png(canvas *sheet, colour_map *map, FILE *file);

#endif
