#include "io/report/warnings.h"

#include "curve/fit/fit.h"
#include "io/report/slips.h"
#include "io/report/warning.h"
#include "problem/transect.h"

static fw_status warn_of_files(const fw_model *model, fw_writer *writer)
{
    for (size_t i = 0; i < 2; i++)
        if (model->measured[i].path)
            FW_TRY(fw_write(writer, fw_span_of(model->measured[i].profile.warnings.text)));
    for (size_t i = 0; i < model->files.count; i++)
        if (model->files.file[i]->material)
            FW_TRY(
                fw_write(writer, fw_span_of(fw_material_warnings(model->files.file[i]->material))));
    return FURROW_OK;
}

static fw_status warn_of_functions(const fw_model *model, fw_writer *writer)
{
    static const size_t keys[FW_MEMO_COUNT] = {[FW_MEMO_SURFACE] = FW_KEY_SURFACE,
                                               [FW_MEMO_DEFECT] = FW_KEY_DEFECT,
                                               [FW_MEMO_FACES] = FW_KEY_LAYER,
                                               [FW_MEMO_DENSITY] = FW_KEY_DENSITY};
    for (size_t i = 0; i < FW_MEMO_COUNT; i++)
        if (model->memos[i].unsearched)
            FW_WARN(writer, model->settings, keys[i], FW_NONE,
                    "is too long, or cancels too much, to be searched for features narrower than "
                    "1/%d of a period; any such may have been missed",
                    FW_FIT_SAMPLES);
    return FURROW_OK;
}

static fw_status warn_of_hidden_regions(const fw_model *model, fw_writer *writer)
{
    const fw_scene *scene = &model->problem.scene;
    for (size_t i = 1; i < fw_region_count(scene); i++) {
        const fw_filling *filling = &model->fillings[i];
        if (i == fw_substrate(scene) || model->problem.survey.shows[i])
            continue;
        FW_WARN(
            writer, model->settings, filling->key, filling->item, "%s",
            filling->key == FW_KEY_LAYER
                ? "is absent everywhere: its lower face is nowhere under the face before it, or "
                  "bodies hide it; a layer of thickness d is 'MATERIAL, above - d'"
                : "is hidden completely by the bodies painted after it");
    }
    return FURROW_OK;
}

static fw_status warn_of_defect(const fw_model *model, fw_writer *writer)
{
    const fw_settings *settings = model->settings;
    const fw_problem *problem = &model->problem;
    const size_t shape = fw_shape_given(settings, FW_KEY_DEFECT);
    if (problem->survey.has_defect)
        return FURROW_OK;
    if (fw_names_defect(settings))
        FW_WARN(writer, settings, fw_is_given(settings, shape) ? shape : FW_KEY_DEFECT_BODY,
                FW_NONE, "changes nothing, so the case is solved without a defect");
    if (problem->incident.kind == FURROW_PLANE && problem->angle_count + problem->below_count > 0)
        FW_WARN(
            writer, settings, problem->angle_count ? FW_KEY_FAR_FIELD : FW_KEY_FAR_FIELD_BELOW,
            FW_NONE,
            "is zero, since with a plane wave it is what a defect adds, and there is none; a "
            "grating alone sends its power into the orders, so read those, or use a beam or add "
            "a defect");
    return FURROW_OK;
}

static fw_status warn_of_boundary(const fw_model *model, fw_writer *writer)
{
    const fw_settings *settings = model->settings;
    const fw_scene *scene = &model->problem.scene;
    const size_t boundary = fw_word_of(settings, FW_KEY_BOUNDARY);
    const size_t polarisation = fw_word_of(settings, FW_KEY_POLARISATION);
    bool has_solid = false;
    if (!fw_is_given(settings, FW_KEY_BOUNDARY))
        return FURROW_OK;
    for (size_t i = 0; i < fw_region_count(scene); i++)
        has_solid = has_solid || fw_is_solid(scene->media[i]);
    if (!has_solid && (boundary != FW_DIRICHLET || polarisation != FW_NONE))
        FW_WARN(writer, settings, FW_KEY_BOUNDARY, FW_NONE,
                "has no effect, since nothing in the scene is solid");
    else if (polarisation != FW_NONE && boundary != FW_IMPEDANCE &&
             polarisation != (boundary == FW_NEUMANN ? FW_TM : FW_TE))
        FW_WARN(writer, settings, FW_KEY_BOUNDARY, FW_NONE,
                "%s makes solids magnetic walls in %s; for a perfect conductor remove this line",
                settings->entries[FW_KEY_BOUNDARY].text, boundary == FW_NEUMANN ? "TE" : "TM");
    return FURROW_OK;
}

static fw_status warn_of_corners(const fw_model *model, fw_writer *writer)
{
    const fw_survey *survey = &model->problem.survey;
    const double period = model->problem.period;
    if (survey->sharp_count > 0)
        FW_WARN(writer, model->settings, FW_KEY_CORNER_RADIUS, FW_NONE,
                "leaves %zu corner%s sharp, %sat (%g, %g), because three media meet there or the "
                "radius does not fit",
                survey->sharp_count, survey->sharp_count > 1 ? "s" : "",
                survey->sharp_count > 1 ? "the first " : "", survey->sharp.x * period,
                survey->sharp.z * period);
    return FURROW_OK;
}

static fw_status warn_of_detector(const fw_model *model, size_t index, fw_pool *scratch,
                                  fw_writer *writer)
{
    const fw_problem *problem = &model->problem;
    const fw_detector detector = problem->detectors[index];
    const fw_point middle = fw_between(detector.from, detector.to, 0.5);
    size_t crossings = 0;
    double *shares = NULL;
    if (!fw_is_solid(problem->scene.media[fw_region_at(&problem->survey, true, middle, NULL)]))
        return FURROW_OK;
    FW_TRY(
        fw_crossings(scratch, &problem->survey, detector.from, detector.to, &crossings, &shares));
    if (crossings == 0)
        FW_WARN(writer, model->settings, FW_KEY_DETECTOR, index,
                "lies wholly inside a solid, so its power is zero");
    return FURROW_OK;
}

fw_status fw_write_warnings(const fw_model *model, fw_writer *writer)
{
    FW_TRY(warn_of_files(model, writer));
    FW_TRY(fw_warn_of_slips(model->settings, writer));
    FW_TRY(warn_of_functions(model, writer));
    FW_TRY(warn_of_hidden_regions(model, writer));
    FW_TRY(warn_of_defect(model, writer));
    FW_TRY(warn_of_boundary(model, writer));
    for (size_t i = 0; i < model->problem.detector_count; i++) {
        fw_pool scratch = {writer->pool->context, NULL};
        FW_TRY(fw_pool_end(&scratch, warn_of_detector(model, i, &scratch, writer)));
    }
    return warn_of_corners(model, writer);
}
