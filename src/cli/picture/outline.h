/* The lines of a scene, and their way across a raster. */
#ifndef CLI_PICTURE_OUTLINE_H
#define CLI_PICTURE_OUTLINE_H

#include <stddef.h>

typedef struct window {
    double x0, x1, z0, z1;
} window;

/* Pairs of x and z, with a pair of NaN after each line. */
typedef struct outline {
    size_t count;
    double *xz;
} outline;

/* A scene on a raster that shows a window, row by row from the top. */
typedef struct scenery {
    window frame;
    size_t width, height;
    outline interfaces, without_defect;
    unsigned char *media; /* the number of each pixel's medium, perhaps plus NEAR_INTERFACE */
} scenery;

enum {
    SOLID_MEDIUM = 0,
    NEAR_INTERFACE = 128 /* within a pixel or so */
};

/* In pixels from the raster's top left corner. */
typedef void piece_visitor(void *user, const double from[2], const double to[2]);

/* Visit what lies on the raster or just outside it, in order, in pieces of at most a pixel. */
void trace_outline(const outline *lines, const scenery *raster, piece_visitor *visit, void *user);

/* What `media` holds at a position in pixels, or at the nearest one on the raster. */
int medium_at(const scenery *raster, double x, double y);

#endif
