#include "io/model/incident.h"

#include "base/elementary.h"
#include "io/model/survey.h"

/* The point source or the focus. */
static fw_status read_origin(fw_model *model, size_t key)
{
    const fw_survey *survey = &model->problem.survey;
    double given[2] = {0, 0};
    FW_TRY(fw_model_numbers(model, key, 2, given));
    const fw_point origin = {given[0] / model->problem.period, given[1] / model->problem.period};
    model->problem.incident.origin = origin;
    if (fw_passes(fw_reach(origin), FW_FARTHEST_PERIODS))
        return FW_REFUSE(model->settings, key, "is %g periods from the origin; the limit is %g",
                         fw_reach(origin), FW_FARTHEST_PERIODS);
    double periods = fw_max(origin.z - survey->highest, survey->lowest - origin.z);
    if (survey->has_defect)
        periods =
            fw_max(periods, fw_max(survey->defect_from - origin.x, origin.x - survey->defect_to));
    const double wavelengths = periods * fw_wavelengths_per_period(&model->problem);
    if (fw_passes(fw_max(periods, wavelengths), FW_FARTHEST_SOURCE))
        return FW_REFUSE(model->settings, key,
                         "is %g periods or %g wavelengths from the %s; the limit is %g of each",
                         periods, wavelengths, survey->has_defect ? "defect" : "surface",
                         FW_FARTHEST_SOURCE);
    return FURROW_OK;
}

static fw_status check_source(const fw_model *model, fw_point source)
{
    const fw_scene *scene = &model->problem.scene;
    FW_TRY(fw_check_place(model, source, false));
    const fw_medium medium = scene->media[fw_region_at(&model->problem.survey, true, source, NULL)];
    if (fw_is_transparent(medium))
        return FURROW_OK;
    char name[FW_REGION_NAME_SIZE];
    fw_name_region(model, fw_painted_at(scene, source), name);
    return fw_fail(model->settings->pool.context, FURROW_BAD_INPUT,
                   "is inside %s, which %s; it must lie in a lossless medium in which waves travel",
                   name, fw_is_lossy(medium) ? "is lossy" : "is a metal");
}

static fw_status read_source(fw_model *model)
{
    fw_context *context = model->settings->pool.context;
    const double period = model->problem.period;
    FW_TRY(read_origin(model, FW_KEY_SOURCE));
    const fw_point source = model->problem.incident.origin;
    if (check_source(model, source) == FURROW_OK)
        return FURROW_OK;
    return FW_REFUSE(model->settings, FW_KEY_SOURCE, "(%.12g, %.12g) %s", source.x * period,
                     source.z * period, context->message);
}

static fw_status read_beam(fw_model *model)
{
    fw_incident *incident = &model->problem.incident;
    FW_TRY(fw_model_numbers(model, FW_KEY_WAIST, 1, &incident->waist));
    incident->waist /= model->problem.period;
    if (fw_passes(incident->waist, FW_MOST_WAIST_PERIODS))
        return FW_REFUSE(model->settings, FW_KEY_WAIST, "is %g periods; the limit is %g",
                         incident->waist, FW_MOST_WAIST_PERIODS);
    return read_origin(model, FW_KEY_FOCUS);
}

fw_status fw_make_incident(fw_model *model)
{
    fw_incident *incident = &model->problem.incident;
    const furrow_incident kind = (furrow_incident)fw_word_of(model->settings, FW_KEY_INCIDENT);
    *incident = (fw_incident){.kind = kind, .density = incident->density};
    FW_TRY(fw_model_numbers(model, FW_KEY_ANGLE, 1, &incident->angle));
    if (kind == FURROW_POINT)
        return read_source(model);
    return kind == FURROW_BEAM ? read_beam(model) : FURROW_OK;
}
