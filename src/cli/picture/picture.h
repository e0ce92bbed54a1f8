/* A field as a PNG picture with true aspect, the solid, axes and a colour bar. */
#ifndef CLI_PICTURE_PICTURE_H
#define CLI_PICTURE_PICTURE_H

#include "cli/formats/grid.h"

#define MOST_PANELS 2

typedef struct picture {
    size_t panel_count; /* stacked; all on the same x and z, of at least two points each */
    field_grid grids[MOST_PANELS];
    const char *titles[MOST_PANELS];
    int magnitude; /* or else the real part */
    /* Heights with and without the defect, in equal steps from the grid's first x to its last. */
    size_t outline_count;
    const double *surface, *plain_surface;
} picture;

/* Roughly the most bytes that drawing holds. It needs only the grids' x and z. */
double picture_memory(const picture *scene);

/* Returns 0 if memory ran out. */
int write_picture(FILE *file, const picture *scene);

#endif
