/* One descent of a search, with its own wavelengths and tolerance. */
#ifndef FW_FIT_STAGE_H
#define FW_FIT_STAGE_H

#include "api/fit/search.h"
#include "inverse/descent.h"

/* Free it with fw_object_free. */
typedef struct fw_stage {
    fw_pool pool;
    fw_search *search;
    fw_pass pass;
    fw_descent descent;
    bool has_descended, follows_descent;
    char refusal[FW_MESSAGE_SIZE]; /* of the last point that the case refused */
    char kink[FW_MESSAGE_SIZE];    /* why a derivative was last missing */
} fw_stage;

/* A stage that stands where `earlier` ended, or at the first guess if that is NULL. Nothing is
 * solved yet. Free it even after a failure. */
fw_status fw_stage_new(fw_search *search, const fw_stage *earlier, double shortest,
                       double tolerance, fw_stage **stage);

/* Evaluate and summarise the stage's best point. */
fw_status fw_stage_look(fw_stage *stage, bool with_jacobian);

/* The same, and go down from there. */
fw_status fw_stage_descend(fw_stage *stage);

#endif
