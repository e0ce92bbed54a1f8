#include "io/model/model.h"

#include "base/elementary.h"
#include "base/format.h"

#include <string.h>

void fw_model_start(fw_model *model, fw_settings *settings)
{
    model->settings = settings;
    for (size_t i = 0; i < FW_MEMO_COUNT; i++)
        model->memos[i].pool.context = settings->pool.context;
}

void fw_model_clear(fw_model *model)
{
    for (size_t i = 0; i < FW_MEMO_COUNT; i++)
        fw_pool_clear(&model->memos[i].pool);
    fw_close_case_files(&model->files, NULL);
    fw_object_free(model->settings);
    memset(model, 0, sizeof *model);
}

static void note_uses(fw_model *model)
{
    for (size_t i = 0; model->making && i < FW_SYMBOLS / 32; i++)
        model->making->uses.bits[i] |= model->settings->value.expression.uses.bits[i];
}

fw_status fw_model_read(fw_model *model, size_t key)
{
    FW_TRY(fw_evaluate_key(model->settings, key));
    note_uses(model);
    return FURROW_OK;
}

fw_status fw_model_numbers(fw_model *model, size_t key, size_t count, double *numbers)
{
    const fw_value *value = &model->settings->value;
    if (!fw_text_of(model->settings, key).at)
        return FURROW_OK;
    FW_TRY(fw_model_read(model, key));
    for (size_t i = 0; i < count; i++)
        numbers[i] = value->numbers[i % value->count];
    return FURROW_OK;
}

fw_reading fw_model_reading(fw_model *model)
{
    model->settings->value.expression.uses = (fw_symbol_set){{0}};
    return fw_reading_of(model->settings, true);
}

fw_status fw_model_end_reading(fw_model *model, size_t key, size_t item, fw_status status)
{
    note_uses(model);
    return fw_blame_item(model->settings, key, item, fw_check_known(model->settings, status));
}

bool fw_outgrows(fw_model *model, double periods, double limit)
{
    if (!fw_passes(periods, limit))
        return false;
    model->shortfall = periods / limit;
    return true;
}

size_t fw_shape_given(const fw_settings *settings, size_t shape)
{
    if (fw_is_given(settings, shape + FW_SHAPE_POINTS))
        return shape + FW_SHAPE_POINTS;
    return fw_is_given(settings, shape + FW_SHAPE_FILE) ? shape + FW_SHAPE_FILE : shape;
}

bool fw_names_defect(const fw_settings *settings)
{
    return fw_is_given(settings, fw_shape_given(settings, FW_KEY_DEFECT)) ||
           fw_is_given(settings, FW_KEY_DEFECT_BODY);
}

void fw_name_region(const fw_model *model, size_t region, char name[FW_REGION_NAME_SIZE])
{
    const fw_filling *filling = &model->fillings[region];
    const char *key = fw_rules(filling->key)->name;
    const size_t line = fw_line_of(model->settings, filling->key, filling->item);
    const size_t length =
        fw_is_repeated(filling->key)
            ? fw_format(name, FW_REGION_NAME_SIZE, "%s %zu", key, filling->item + 1)
            : fw_format(name, FW_REGION_NAME_SIZE, "the %s", key);
    if (line)
        fw_format(name + length, FW_REGION_NAME_SIZE - length, " (line %zu)", line);
}

double fw_reach(fw_point point)
{
    return fw_max(fabs(point.x), fabs(point.z));
}

double fw_wavelengths_per_period(const fw_problem *problem)
{
    return fw_wavenumber(&problem->scene, 0).re / (2 * FW_PI);
}
