/* The survey of the painted scene, and the limits on its size. */
#ifndef FW_MODEL_SURVEY_H
#define FW_MODEL_SURVEY_H

#include "io/model/model.h"

fw_status fw_make_survey(fw_model *model, fw_pool *pool);

/* Whether the same regions are alike, solid and lossy as when the survey was made. */
bool fw_survey_still_holds(const fw_model *model);

/* The limit in wavelengths is no part of the memo, so that a new wavelength need not remake it. */
fw_status fw_check_depth(const fw_model *model);

/* The region that was painted last at a point. A survey gives only the first that is alike. */
size_t fw_painted_at(const fw_scene *scene, fw_point point);

/* Fail with where a point is, if it is in a solid or, unless `may_touch`, on an interface. */
fw_status fw_check_place(const fw_model *model, fw_point point, bool may_touch);

#endif
