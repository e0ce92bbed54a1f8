#include "io/model/scans.h"

/* The keys that choose the samples. */
static fw_status start_request(fw_model *model, size_t shape, fw_profile_request *request)
{
    const fw_settings *settings = model->settings;
    double columns[2] = {0, 0}, row = 0;
    *request = (fw_profile_request){.path = model->measured[shape == FW_KEY_DEFECT].path,
                                    .shape = fw_rules(shape)->name};
    FW_TRY(fw_model_numbers(model, shape + FW_SHAPE_COLUMNS, 2, columns));
    const bool one_column = columns[0] > 0 && settings->value.count == 1;
    if (one_column && !fw_is_given(settings, shape + FW_SHAPE_STEP))
        return FW_REFUSE(settings, shape + FW_SHAPE_COLUMNS,
                         "takes two numbers with a comma between them, as in '2, 3'; one is enough "
                         "only with %s_step",
                         request->shape);
    request->columns[0] = (size_t)columns[0];
    request->columns[1] = one_column ? 0 : (size_t)columns[1];
    FW_TRY(fw_model_numbers(model, shape + FW_SHAPE_ROW, 1, &row));
    if (fw_is_given(settings, shape + FW_SHAPE_ROW))
        request->row = row > 0 ? (size_t)row : FW_MEAN_ROW;
    return fw_model_numbers(model, shape + FW_SHAPE_STEP, 1, &request->step);
}

fw_status fw_make_table(fw_model *model, size_t shape, fw_pool *pool)
{
    const fw_settings *settings = model->settings;
    const size_t key = shape + FW_SHAPE_FILE;
    fw_measured *measured = &model->measured[shape == FW_KEY_DEFECT];
    fw_case_file *file = NULL;
    fw_profile_request request;
    *measured = (fw_measured){0};
    if (!fw_is_given(settings, key))
        return FURROW_OK;
    FW_TRY(fw_blame(settings, key,
                    fw_open_case_file(&model->files, settings, fw_text_of(settings, key), &file)));
    FW_TRY(fw_copy_text(pool, fw_span_of(file->path), &measured->path));
    FW_TRY(start_request(model, shape, &request));
    return fw_blame(settings, key, fw_read_table(pool, file->bytes, &request, &measured->table));
}

static double surface_beside(const void *user, double x, int side)
{
    const fw_problem *problem = user;
    return problem->period *
           fw_surface_beside(&problem->scene.surface, false, x / problem->period, side, NULL);
}

fw_status fw_make_scan(fw_model *model, size_t shape, fw_pool *pool)
{
    const fw_settings *settings = model->settings;
    fw_measured *measured = &model->measured[shape == FW_KEY_DEFECT];
    fw_profile_request request;
    FW_TRY(start_request(model, shape, &request));
    FW_TRY(fw_model_numbers(model, shape + FW_SHAPE_CROP, 2, request.crop));
    FW_TRY(fw_model_numbers(model, shape + FW_SHAPE_SHIFT, 2, request.shift));
    FW_TRY(fw_model_numbers(model, shape + FW_SHAPE_SCALE, 2, request.scale));
    request.scale_count = fw_is_given(settings, shape + FW_SHAPE_SCALE) ? settings->value.count : 0;
    request.cropped = fw_is_given(settings, shape + FW_SHAPE_CROP);
    request.unit = fw_unit_of(settings);
    request.level = fw_word_of(settings, shape + FW_SHAPE_LEVEL) == 1;
    request.fold = fw_word_of(settings, shape + FW_SHAPE_FOLD) == 1;
    request.period = shape == FW_KEY_SURFACE ? model->problem.period : 0;
    request.surface = shape == FW_KEY_SURFACE ? NULL : surface_beside;
    request.user = &model->problem;
    request.typical = model->problem.period /
                      (model->problem.aperiodic ? fw_wavelengths_per_period(&model->problem) : 1);
    return fw_blame(settings, shape + FW_SHAPE_FILE,
                    fw_make_profile(pool, &measured->table, &request, &measured->profile));
}
