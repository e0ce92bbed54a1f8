/* What a case asks of a profile file. A field that is zero is a key that was not given. */
#ifndef FW_REQUEST_H
#define FW_REQUEST_H

#include "base/context.h"

#define FW_MEAN_ROW FW_NONE

typedef struct fw_profile_request {
    const char *path;  /* starts every message */
    const char *shape; /* "surface" or "defect": starts the keys that messages name */

    /* These choose the samples. Of `step`, fw_read_table asks only whether it is given. */
    size_t columns[2]; /* of x and z, counted from 1; with `step`, the heights' alone and then 0 */
    size_t row;        /* a scan line of a matrix or a map, counted from 1, or FW_MEAN_ROW */
    double step;       /* between heights that have no x, in the file's unit */

    bool cropped, level, fold;
    double crop[2];     /* in the file's x */
    size_t scale_count; /* how many factors the user gave: 0, 1 or 2 */
    double scale[2];    /* both are filled in if one was given */
    double unit;        /* the case's, in metres */

    double shift[2];
    double period;  /* that a surface must span; 0 for a defect */
    double typical; /* for a defect: the period, or the wavelength if nothing repeats */

    /* For a defect: the height of the surface without it, just left (side -1) or right (1) of x,
     * all in the case's unit. */
    double (*surface)(const void *user, double x, int side);
    const void *user;
} fw_profile_request;

#endif
