/* The parts of a model that are curves: the surface, the defect and the Herglotz density. */
#include "base/elementary.h"
#include "curve/fit.h"
#include "data/file.h"
#include "io/bounds.h"
#include "io/model.h"

#include <string.h>

#define CALLBACK_COST 40 /* a guess, in additions */

static fw_measured *measured_of(fw_model *model, size_t shape)
{
    return &model->measured[shape == FW_KEY_DEFECT];
}

/* Which of its three keys describes the shape. */
static size_t key_of(const fw_settings *settings, size_t shape)
{
    if (fw_is_given(settings, shape + FW_SHAPE_POINTS))
        return shape + FW_SHAPE_POINTS;
    return fw_is_given(settings, shape + FW_SHAPE_FILE) ? shape + FW_SHAPE_FILE : shape;
}

/* A path is relative to the case file. One written on Windows is tried with '/' for '\' too. */
static fw_status open_profile(const fw_settings *settings, fw_span given, fw_pool *pool,
                              char **path, fw_span *bytes)
{
    const char *slash = settings->name && given.at[0] != '/' ? strrchr(settings->name, '/') : NULL;
    const size_t folder = slash ? (size_t)(slash - settings->name) + 1 : 0;
    fw_writer writer = {.pool = pool};
    FW_TRY(fw_write(&writer, (fw_span){settings->name, folder}));
    FW_TRY(fw_write(&writer, given));
    *path = writer.text;
    const fw_status status = fw_read_file(pool, *path, bytes);
    if (status != FURROW_BAD_INPUT || !strchr(*path + folder, '\\'))
        return status;
    for (char *c = strchr(*path + folder, '\\'); c; c = strchr(c, '\\'))
        *c = '/';
    return fw_read_file(pool, *path, bytes);
}

fw_status fw_make_table(fw_model *model, size_t shape, fw_pool *pool)
{
    const fw_settings *settings = model->settings;
    const size_t key = shape + FW_SHAPE_FILE;
    fw_measured *measured = measured_of(model, shape);
    *measured = (fw_measured){0};
    if (!fw_is_given(settings, key))
        return FURROW_OK;
    double columns[2] = {0, 0};
    fw_span bytes = {NULL, 0};
    FW_TRY(fw_model_numbers(model, shape + FW_SHAPE_COLUMNS, 2, columns));
    fw_status status =
        open_profile(settings, fw_text_of(settings, key), pool, &measured->path, &bytes);
    const fw_profile_request request = {.path = measured->path,
                                        .shape = fw_rules(shape)->name,
                                        .columns = {(size_t)columns[0], (size_t)columns[1]}};
    if (status == FURROW_OK)
        status = fw_read_table(pool, bytes, &request, &measured->table);
    fw_free((void *)bytes.at);
    return fw_blame(settings, key, status);
}

static fw_status read_profile(fw_model *model, size_t shape, fw_pool *pool)
{
    fw_measured *measured = measured_of(model, shape);
    fw_profile_request options = {.path = measured->path,
                                  .shape = fw_rules(shape)->name,
                                  .cropped = fw_is_given(model->settings, shape + FW_SHAPE_CROP),
                                  .period = shape == FW_KEY_SURFACE ? model->problem.period : 0};
    FW_TRY(fw_model_numbers(model, shape + FW_SHAPE_CROP, 2, options.crop));
    FW_TRY(fw_model_numbers(model, shape + FW_SHAPE_SHIFT, 2, options.shift));
    FW_TRY(fw_model_numbers(model, shape + FW_SHAPE_SCALE, 2, options.scale));
    if (fw_is_given(model->settings, shape + FW_SHAPE_SCALE))
        options.scale_count = model->settings->value.count;
    return fw_blame(model->settings, shape + FW_SHAPE_FILE,
                    fw_make_profile(pool, &measured->table, &options, &measured->profile));
}

static fw_status check_level(const fw_model *model, size_t key, double periods)
{
    if (fw_passes(periods, FW_FARTHEST_PERIODS))
        return FW_REFUSE(model->settings, key, "reaches %g periods from z = 0; the limit is %g",
                         periods, FW_FARTHEST_PERIODS);
    return FURROW_OK;
}

/* `from` and `to` are in periods. */
static fw_status check_span(const fw_model *model, size_t key, double from, double to)
{
    const double farthest = fw_max(fabs(from), fabs(to)), width = to - from;
    if (fw_passes(farthest, FW_FARTHEST_PERIODS))
        return FW_REFUSE(model->settings, key,
                         "reaches %g periods from the origin; the limit is %g", farthest,
                         FW_FARTHEST_PERIODS);
    if (key >= FW_KEY_DEFECT && fw_passes(width, FW_MOST_DEFECT_PERIODS))
        return FW_REFUSE(model->settings, key, "the defect is %g periods wide; the limit is %d",
                         width, FW_MOST_DEFECT_PERIODS);
    const double least = FW_LEAST_DEFECT_PERIODS * fw_max(1, farthest);
    if (key >= FW_KEY_DEFECT && width < least)
        return FW_REFUSE(model->settings, key,
                         "the defect is %g periods wide; it must be at least %g periods wide",
                         width, least);
    return FURROW_OK;
}

/* The points of `key`. Those of a list last until the next key is read. */
static fw_status read_outline(fw_model *model, size_t shape, size_t key, fw_pool *pool,
                              fw_outline *outline)
{
    if (key == shape + FW_SHAPE_FILE) {
        FW_TRY(read_profile(model, shape, pool));
        fw_measured *measured = measured_of(model, shape);
        measured->outline =
            (fw_outline){measured->profile.points.count, measured->profile.points.xz};
        *outline = measured->outline;
    } else {
        FW_TRY(fw_model_read(model, key));
        *outline = (fw_outline){model->settings->value.count / 2, model->settings->value.numbers};
    }
    double from = HUGE_VAL, to = -HUGE_VAL, farthest = 0;
    for (size_t i = 0; i < outline->count; i++) {
        from = fw_min(from, outline->xz[2 * i]);
        to = fw_max(to, outline->xz[2 * i]);
        farthest = fw_max(farthest, fabs(outline->xz[2 * i + 1]));
    }
    const double period = model->problem.period;
    FW_TRY(check_level(model, key, farthest / period));
    return check_span(model, key, from / period, to / period);
}

static double expression_at(void *expression, double x)
{
    return fw_expression_value(expression, x);
}

/* An expression lasts until the next key is read. */
static fw_status read_function(fw_model *model, size_t key, fw_function *function)
{
    const fw_entry *entry = &model->settings->entries[key];
    fw_expression *expression = &model->settings->value.expression;
    *function =
        (fw_function){entry->function, entry->user, fw_rules(key)->form, false, CALLBACK_COST};
    if (entry->function)
        return FURROW_OK;
    FW_TRY(fw_model_read(model, key));
    *function =
        (fw_function){expression_at, expression, function->variable, true, expression->cost};
    return FURROW_OK;
}

static fw_status check_heights(fw_model *model, size_t key)
{
    const bool with_defect = key >= FW_KEY_DEFECT;
    fw_surface_range(&model->problem.scene.surface, with_defect, &model->low, &model->high);
    if (fw_passes(model->high - model->low, FW_MOST_HEIGHT_PERIODS))
        return FW_REFUSE(model->settings, key,
                         "the heights range over %g periods; the limit is %d (is every length "
                         "finite and in the same unit?)",
                         model->high - model->low, FW_MOST_HEIGHT_PERIODS);
    return check_level(model, key, fw_max(model->high, -model->low));
}

fw_status fw_make_surface(fw_model *model, fw_pool *pool)
{
    const size_t key = key_of(model->settings, FW_KEY_SURFACE);
    const double period = model->problem.period;
    fw_curve *curve = &model->problem.scene.surface.period;
    if (key == FW_KEY_SURFACE) {
        fw_function function;
        FW_TRY(read_function(model, key, &function));
        FW_TRY(fw_blame(model->settings, key, fw_fit_periodic(pool, &function, period, curve)));
    } else {
        fw_outline outline;
        FW_TRY(read_outline(model, FW_KEY_SURFACE, key, pool, &outline));
        FW_TRY(fw_blame(model->settings, key, fw_outline_period(pool, outline, period, curve)));
    }
    return check_heights(model, key);
}

static fw_status add_defect(fw_model *model, fw_pool *pool, fw_pool *scratch)
{
    const double period = model->problem.period;
    double range[2] = {0, 0};
    fw_function function;
    fw_curve change;
    FW_TRY(fw_model_numbers(model, FW_KEY_DEFECT_RANGE, 2, range));
    FW_TRY(check_span(model, FW_KEY_DEFECT_RANGE, range[0] / period, range[1] / period));
    FW_TRY(read_function(model, FW_KEY_DEFECT, &function));
    FW_TRY(fw_blame(model->settings, FW_KEY_DEFECT,
                    fw_fit(scratch, &function, range[0], range[1], period, &change)));
    return fw_blame(model->settings, FW_KEY_DEFECT,
                    fw_added_defect(pool, &change, &model->problem.scene.surface));
}

fw_status fw_make_defect(fw_model *model, fw_pool *pool)
{
    const size_t key = key_of(model->settings, FW_KEY_DEFECT);
    fw_surface *surface = &model->problem.scene.surface;
    surface->defect = (fw_curve){0};
    if (key != FW_KEY_DEFECT) {
        fw_outline outline;
        FW_TRY(read_outline(model, FW_KEY_DEFECT, key, pool, &outline));
        FW_TRY(fw_blame(model->settings, key,
                        fw_outline_defect(pool, outline, model->problem.period, surface)));
    } else if (fw_is_given(model->settings, key)) {
        fw_pool scratch = {pool->context, NULL};
        FW_TRY(fw_pool_end(&scratch, add_defect(model, pool, &scratch)));
    }
    return check_heights(model, key);
}

fw_status fw_make_density(fw_model *model, fw_pool *pool)
{
    fw_curve *density = &model->problem.incident.density;
    fw_function function;
    double low = 0, high = 0;
    *density = (fw_curve){0};
    if (!fw_is_given(model->settings, FW_KEY_DENSITY))
        return FURROW_OK;
    FW_TRY(read_function(model, FW_KEY_DENSITY, &function));
    FW_TRY(fw_blame(model->settings, FW_KEY_DENSITY,
                    fw_fit_relative(pool, &function, -FW_PI / 2, FW_PI / 2, density)));
    fw_curve_range(density, &low, &high);
    const double largest = fw_max(high, -low);
    if (largest == 0)
        return FW_REFUSE(model->settings, FW_KEY_DENSITY,
                         "is zero everywhere, so there is no wave");
    if (!(largest >= 1e-100 && largest <= 1e100))
        return FW_REFUSE(model->settings, FW_KEY_DENSITY,
                         "its largest value must be from 1e-100 to 1e100, not %g", largest);
    return FURROW_OK;
}
