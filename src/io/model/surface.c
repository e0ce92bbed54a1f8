#include "io/model/surface.h"

#include "base/elementary.h"
#include "curve/arithmetic.h"
#include "curve/fit/fit.h"
#include "curve/outline.h"
#include "io/model/presence.h"
#include "io/model/scans.h"

#define CALLBACK_COST 40 /* a guess, in additions */

static fw_status check_level(const fw_model *model, size_t key, double periods)
{
    if (fw_passes(periods, FW_FARTHEST_PERIODS))
        return FW_REFUSE(model->settings, key, "reaches %g periods from z = 0; the limit is %g",
                         periods, FW_FARTHEST_PERIODS);
    return FURROW_OK;
}

/* `from` and `to` are in periods. */
static fw_status check_span(fw_model *model, size_t key, double from, double to)
{
    const double farthest = fw_max(fabs(from), fabs(to)), width = to - from;
    if (fw_passes(farthest, FW_FARTHEST_PERIODS))
        return FW_REFUSE(model->settings, key,
                         "reaches %g periods from the origin; the limit is %g", farthest,
                         FW_FARTHEST_PERIODS);
    if (key >= FW_KEY_DEFECT && fw_outgrows(model, width, FW_MOST_DEFECT_PERIODS))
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
        FW_TRY(fw_make_scan(model, shape, pool));
        const fw_samples *points = &model->measured[shape == FW_KEY_DEFECT].profile.points;
        *outline = (fw_outline){points->count, points->xz};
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

/* An expression lasts until the next key is read. */
static fw_status read_function(fw_model *model, size_t key, fw_function *function)
{
    const fw_entry *entry = &model->settings->entries[key];
    const char *variable = fw_rules(key)->form;
    *function = (fw_function){
        .at = entry->function, .user = entry->user, .variable = variable, .cost = CALLBACK_COST};
    if (entry->function)
        return FURROW_OK;
    FW_TRY(fw_model_read(model, key));
    *function = fw_expression_function(&model->settings->value.expression, variable);
    function->unsearched = &model->making->unsearched;
    return FURROW_OK;
}

static fw_status check_heights(fw_model *model, size_t key)
{
    const bool with_defect = key >= FW_KEY_DEFECT;
    double low = 0, high = 0;
    fw_surface_range(&model->problem.scene.surface, with_defect, &low, &high);
    if (fw_outgrows(model, high - low, FW_MOST_HEIGHT_PERIODS))
        return FW_REFUSE(model->settings, key,
                         "the heights range over %g periods; the limit is %d (is every length "
                         "finite and in the same unit?)",
                         high - low, FW_MOST_HEIGHT_PERIODS);
    return check_level(model, key, fw_max(high, -low));
}

static fw_status fit_surface(fw_model *model, fw_pool *pool, fw_curve *curve)
{
    const fw_settings *settings = model->settings;
    const fw_expression *expression = &settings->value.expression;
    const double period = model->problem.period;
    fw_function function;
    if (!fw_is_given(settings, FW_KEY_SURFACE))
        return fw_curve_level(pool, -0.5, 0.5, 0, curve);
    FW_TRY(read_function(model, FW_KEY_SURFACE, &function));
    const bool is_constant = function.exact && !expression->has_variable;
    if (is_constant && fabs(fw_expression_value(expression, 0) / period) < 1e300)
        return fw_curve_level(pool, -0.5, 0.5, fw_expression_value(expression, 0) / period, curve);
    if (model->problem.aperiodic && !is_constant)
        return fw_refuse_missing(settings, FW_KEY_PERIOD);
    function.like = model->original ? &model->original->problem.scene.surface.period : NULL;
    return fw_blame(settings, FW_KEY_SURFACE, fw_fit_periodic(pool, &function, period, curve));
}

fw_status fw_make_surface(fw_model *model, fw_pool *pool)
{
    const size_t key = fw_shape_given(model->settings, FW_KEY_SURFACE);
    const double period = model->problem.period;
    fw_curve *curve = &model->problem.scene.surface.period;
    if (key == FW_KEY_SURFACE) {
        FW_TRY(fit_surface(model, pool, curve));
    } else {
        fw_outline outline;
        FW_TRY(read_outline(model, FW_KEY_SURFACE, key, pool, &outline));
        FW_TRY(fw_blame(model->settings, key, fw_outline_period(pool, outline, period, curve)));
    }
    return check_heights(model, key);
}

static fw_status add_defect(fw_model *model, fw_pool *pool)
{
    const double period = model->problem.period;
    double range[2] = {0, 0};
    fw_function function;
    FW_TRY(fw_model_numbers(model, FW_KEY_DEFECT_RANGE, 2, range));
    FW_TRY(check_span(model, FW_KEY_DEFECT_RANGE, range[0] / period, range[1] / period));
    FW_TRY(read_function(model, FW_KEY_DEFECT, &function));
    function.like = model->original ? &model->original->added : NULL;
    FW_TRY(fw_blame(model->settings, FW_KEY_DEFECT,
                    fw_fit(pool, &function, range[0], range[1], period, &model->added)));
    return fw_blame(model->settings, FW_KEY_DEFECT,
                    fw_added_defect(pool, &model->added, &model->problem.scene.surface));
}

fw_status fw_make_defect(fw_model *model, fw_pool *pool)
{
    const size_t key = fw_shape_given(model->settings, FW_KEY_DEFECT);
    fw_surface *surface = &model->problem.scene.surface;
    surface->defect = model->added = (fw_curve){0};
    if (key != FW_KEY_DEFECT) {
        fw_outline outline;
        FW_TRY(read_outline(model, FW_KEY_DEFECT, key, pool, &outline));
        FW_TRY(fw_blame(model->settings, key,
                        fw_outline_defect(pool, outline, model->problem.period, surface)));
    } else if (fw_is_given(model->settings, key)) {
        FW_TRY(add_defect(model, pool));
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
