#include "io/model/method.h"

/* The first key that asks for what the published scheme does not have, or FW_KEY_COUNT. */
static size_t beyond_paper(const fw_model *model)
{
    const fw_problem *problem = &model->problem;
    const fw_scene *scene = &problem->scene;
    const struct {
        fw_key key;
        bool asks;
    } extras[] = {{FW_KEY_COVER, !fw_same_medium(scene->media[0], (fw_medium){{1, 0}, {1, 0}})},
                  {FW_KEY_LAYER, scene->layer_count > 0},
                  {FW_KEY_BODY, fw_is_given(model->settings, FW_KEY_BODY)},
                  {FW_KEY_DEFECT_BODY, scene->body_count > 0},
                  {FW_KEY_SUBSTRATE, !fw_is_solid(scene->media[fw_substrate(scene)])},
                  {FW_KEY_CORNER_RADIUS, scene->corner_radius > 0},
                  {FW_KEY_POLARISATION, problem->unpolarised},
                  {FW_KEY_IMPEDANCE, fw_is_given(model->settings, FW_KEY_IMPEDANCE)},
                  {FW_KEY_DETECTOR, problem->detector_count > 0},
                  {FW_KEY_CROSS_SECTION, problem->cross_section}};
    for (size_t i = 0; i < sizeof extras / sizeof *extras; i++)
        if (extras[i].asks)
            return extras[i].key;
    return FW_KEY_COUNT;
}

static fw_status check_paper(const fw_model *model)
{
    const size_t key = beyond_paper(model);
    if (key < FW_KEY_COUNT)
        return FW_REFUSE(model->settings, key,
                         "cannot be used with method = paper, which solves one polarisation over a "
                         "perfect wall, without materials or bodies, for probes and the far field "
                         "above; use method = auto");
    if (model->problem.aperiodic)
        return FW_REFUSE(model->settings, FW_KEY_METHOD, "paper needs a period");
    const double ratio = fw_wavelengths_per_period(&model->problem);
    if (fw_passes(ratio, FW_MOST_PAPER_WAVELENGTHS))
        return FW_REFUSE(model->settings, fw_wave_key(model->settings),
                         "there are %g wavelengths per period; with method = paper the limit is %d",
                         ratio, FW_MOST_PAPER_WAVELENGTHS);
    return FURROW_OK;
}

fw_status fw_make_method(fw_model *model)
{
    fw_problem *problem = &model->problem;
    const fw_settings *settings = model->settings;
    const double highest = problem->survey.highest;
    double mesh_size = 0, bloch_points = 0, height = 0;
    FW_TRY(fw_model_numbers(model, FW_KEY_TOLERANCE, 1, &problem->tolerance));
    FW_TRY(fw_model_numbers(model, FW_KEY_MESH_SIZE, 1, &mesh_size));
    FW_TRY(fw_model_numbers(model, FW_KEY_BLOCH_POINTS, 1, &bloch_points));
    FW_TRY(fw_model_numbers(model, FW_KEY_HEIGHT, 1, &height));
    problem->check_field = fw_word_of(settings, FW_KEY_CHECK_FIELD) == 1;
    problem->paper = fw_word_of(settings, FW_KEY_METHOD) == 1;
    problem->mesh_size = mesh_size / problem->period;
    problem->bloch_points = (size_t)bloch_points;
    problem->has_height = fw_is_given(settings, FW_KEY_HEIGHT);
    problem->height = height / problem->period;
    problem->preconditioner = (furrow_preconditioner)fw_word_of(settings, FW_KEY_PRECONDITIONER);
    if (problem->paper)
        FW_TRY(check_paper(model));
    if (problem->has_height && !(problem->height > highest))
        return FW_REFUSE(settings, FW_KEY_HEIGHT,
                         "must be above the surface, which reaches z = %.12g, not %.12g",
                         highest * problem->period, height);
    if (problem->has_height && fw_passes(problem->height - highest, FW_MOST_HEIGHT_PERIODS))
        return FW_REFUSE(settings, FW_KEY_HEIGHT,
                         "is %g periods above the surface; the limit is %d",
                         problem->height - highest, FW_MOST_HEIGHT_PERIODS);
    return FURROW_OK;
}
