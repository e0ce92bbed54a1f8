/* The samples of a table, made into the points of a surface or a defect. */
#ifndef FW_PROFILE_H
#define FW_PROFILE_H

#include "geometry/outline.h"
#include "io/table.h"

typedef struct fw_profile_options {
    const char *path, *shape; /* for messages, as in fw_read_table */
    double crop[2];           /* in the file's x */
    double scale[2], shift[2];
    size_t scale_count; /* how many factors the user gave */
    double period;      /* that the samples must span; 0 for a defect */
} fw_profile_options;

/* The points in the case's unit with x rising, and one line on what was read. */
fw_status fw_make_profile(fw_pool *pool, const fw_table *table, const fw_profile_options *options,
                          fw_outline *outline, fw_writer *note);

#endif
