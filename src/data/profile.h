/* A profile file, made into the points of a surface or a defect. fw_read_table reads the file
 * once; fw_make_profile may then run for each step of a sweep. */
#ifndef FW_PROFILE_H
#define FW_PROFILE_H

#include "data/table.h"

typedef struct fw_profile {
    fw_samples points;         /* in the case's unit */
    fw_samples scan;           /* for a picture: cropped, bridged and scaled, and no more */
    fw_writer notes, warnings; /* lines that end in '\n'; their text is never NULL */
} fw_profile;

fw_status fw_make_profile(fw_pool *pool, const fw_table *table, const fw_profile_request *request,
                          fw_profile *profile);

#endif
