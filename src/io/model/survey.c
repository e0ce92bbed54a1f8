#include "io/model/survey.h"

#include "base/elementary.h"
#include "io/model/bodies.h"

#include <string.h>

static fw_status blame_region(const fw_model *model, size_t region, fw_status status)
{
    const fw_filling *filling = &model->fillings[region];
    return fw_blame_item(model->settings, filling->key, filling->item, status);
}

/* Before anything is drawn, since the work of that grows with the width. */
static fw_status check_defect_width(fw_model *model)
{
    const fw_scene *scene = &model->problem.scene;
    const fw_curve *defect = &scene->surface.defect;
    double from = defect->count ? defect->breaks[0] : HUGE_VAL;
    double to = defect->count ? defect->breaks[defect->count] : -HUGE_VAL;
    size_t culprit = FW_NONE;
    for (size_t i = 0; i < scene->body_count; i++) {
        fw_point low, high;
        fw_box_of_body(&scene->bodies[i], &low, &high);
        if (scene->bodies[i].repeats)
            continue;
        from = fw_min(from, low.x);
        to = fw_max(to, high.x);
        if (fw_outgrows(model, to - from, FW_MOST_DEFECT_PERIODS) && culprit == FW_NONE)
            culprit = fw_substrate(scene) + 1 + i;
    }
    if (culprit == FW_NONE)
        return FURROW_OK;
    return blame_region(model, culprit,
                        fw_fail(model->settings->pool.context, FURROW_BAD_INPUT,
                                "with its bodies the defect is %g periods wide; the limit is %d",
                                to - from, FW_MOST_DEFECT_PERIODS));
}

/* The last region that reaches the top or the bottom of the relief, or else the substrate. */
static size_t outermost(const fw_problem *problem)
{
    const fw_scene *scene = &problem->scene;
    for (size_t i = scene->body_count; i-- > 0;) {
        fw_point low, high;
        fw_box_of_body(&scene->bodies[i], &low, &high);
        if (low.z <= problem->survey.relief_low + 1e-6 ||
            high.z >= problem->survey.relief_high - 1e-6)
            return fw_substrate(scene) + 1 + i;
    }
    for (size_t i = 0; i < scene->layer_count; i++) {
        double low = 0, high = 0;
        fw_surface_range(&scene->faces[i], true, &low, &high);
        if (low <= problem->survey.relief_low + 1e-6)
            return i + 1;
    }
    return fw_substrate(scene);
}

fw_status fw_make_survey(fw_model *model, fw_pool *pool)
{
    fw_problem *problem = &model->problem;
    const size_t regions = fw_region_count(&problem->scene);
    double radius = 0;
    FW_TRY(fw_model_numbers(model, FW_KEY_CORNER_RADIUS, 1, &radius));
    problem->scene.corner_radius = radius / problem->period;
    if (fw_passes(problem->scene.corner_radius, FW_MOST_HEIGHT_PERIODS))
        return FW_REFUSE(model->settings, FW_KEY_CORNER_RADIUS, "is %g periods; the limit is %d",
                         problem->scene.corner_radius, FW_MOST_HEIGHT_PERIODS);
    FW_TRY(check_defect_width(model));
    FW_NEW_RAW(pool, model->surveyed, regions);
    memcpy(model->surveyed, problem->scene.media, regions * sizeof *model->surveyed);
    fw_scene lasting = problem->scene;
    lasting.media = model->surveyed;
    FW_TRY(
        fw_blame_line(model->settings, 0, NULL, fw_survey_new(pool, &lasting, &problem->survey)));
    const double height = problem->survey.relief_high - problem->survey.relief_low;
    if (!fw_outgrows(model, height, FW_MOST_HEIGHT_PERIODS))
        return FURROW_OK;
    return blame_region(model, outermost(problem),
                        fw_fail(pool->context, FURROW_BAD_INPUT,
                                "with it, what is not flat ranges over %g periods of height; the "
                                "limit is %d (is every length in the same unit?)",
                                height, FW_MOST_HEIGHT_PERIODS));
}

bool fw_survey_still_holds(const fw_model *model)
{
    const fw_medium *now = model->problem.scene.media, *then = model->surveyed;
    for (size_t i = 0; i < fw_region_count(&model->problem.scene); i++) {
        if (fw_same_medium(now[i], then[i]))
            continue;
        if (fw_is_solid(now[i]) != fw_is_solid(then[i]) ||
            fw_is_lossy(now[i]) != fw_is_lossy(then[i]))
            return false;
        for (size_t j = 0; j < fw_region_count(&model->problem.scene); j++)
            if (fw_same_medium(now[i], now[j]) != fw_same_medium(then[i], then[j]))
                return false;
    }
    return true;
}

fw_status fw_check_depth(const fw_model *model)
{
    const fw_survey *survey = &model->problem.survey;
    const double height =
        (survey->relief_high - survey->relief_low) * fw_wavelengths_per_period(&model->problem);
    if (fw_passes(height, FW_MOST_HEIGHT_WAVELENGTHS))
        return FW_REFUSE(model->settings, fw_wave_key(model->settings),
                         "the %s's heights range over %g wavelengths; the limit is %d",
                         fw_region_count(&model->problem.scene) > 2 ? "relief" : "surface", height,
                         FW_MOST_HEIGHT_WAVELENGTHS);
    return FURROW_OK;
}

static bool holds(const fw_body *body, fw_point point)
{
    if (!body->corner_count)
        return fw_hypot((point.x - body->centre.x) / body->radii.x,
                        (point.z - body->centre.z) / body->radii.z) < 1;
    bool inside = false;
    for (size_t i = 0; i < body->corner_count; i++) {
        const fw_point a = body->corners[i], b = body->corners[(i + 1) % body->corner_count];
        if ((a.z > point.z) != (b.z > point.z) && (fw_turn(a, b, point) > 0) == (b.z > a.z))
            inside = !inside;
    }
    return inside;
}

size_t fw_painted_at(const fw_scene *scene, fw_point point)
{
    for (size_t i = scene->body_count; i-- > 0;) {
        const fw_body *body = &scene->bodies[i];
        fw_point low, high;
        fw_box_of_body(body, &low, &high);
        const long first = body->repeats ? (long)ceil(low.x - point.x) : 0;
        const long last = body->repeats ? (long)floor(high.x - point.x) : 0;
        for (long shift = first; shift <= last; shift++)
            if (holds(body, (fw_point){point.x + (double)shift, point.z}))
                return fw_substrate(scene) + 1 + i;
    }
    size_t region = fw_surface_buries(&scene->surface, true, point.x, point.z);
    while (region > 0 && region <= scene->layer_count &&
           fw_surface_buries(&scene->faces[region - 1], true, point.x, point.z))
        region++;
    return region;
}

fw_status fw_check_place(const fw_model *model, fw_point point, bool may_touch)
{
    const fw_problem *problem = &model->problem;
    const fw_scene *scene = &problem->scene;
    fw_context *context = model->settings->pool.context;
    bool touches = false;
    const bool buried =
        fw_is_solid(scene->media[fw_region_at(&problem->survey, true, point, &touches)]);
    if (!buried && (may_touch || !touches))
        return FURROW_OK;
    if (fw_region_count(scene) == 2 && fw_is_solid(scene->media[1]))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "is %s the surface, which is at z = %.12g there%s", buried ? "under" : "on",
                       problem->period * fw_surface_height(&scene->surface, true, point.x, NULL),
                       may_touch ? "" : "; it must be above it");
    if (!buried)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "is on an interface; move it into one of the two media");
    char name[FW_REGION_NAME_SIZE];
    fw_name_region(model, fw_painted_at(scene, point), name);
    return fw_fail(context, FURROW_BAD_INPUT, "is inside %s, which is solid", name);
}
