/* A field as a PNG picture with true aspect, the solids, the interfaces, axes and a colour bar. */
#ifndef CLI_PICTURE_PICTURE_H
#define CLI_PICTURE_PICTURE_H

#include "cli/formats/grid.h"
#include "cli/picture/outline.h"

#define MOST_PANELS 2

typedef struct picture {
    size_t panel_count; /* stacked; all on the same x and z, of at least two points each */
    field_grid grids[MOST_PANELS];
    const char *titles[MOST_PANELS];
    int magnitude; /* or else the real part */
    scenery scene; /* of a panel's size */
} picture;

/* Set the size of the scenery, and return roughly the most bytes that drawing holds beside it. This
 * needs only the scenery's frame, the number of panels and the sizes of the first grid. */
double plan_picture(picture *view);

/* Returns 0 if memory ran out. */
int write_picture(FILE *file, const picture *view);

#endif
