/* The parts of a model that are numbers: the wave, its source, the probes and the method. */
#include "base/elementary.h"
#include "io/bounds.h"
#include "io/model.h"

#include <string.h>

static double wavelengths_per_period(const fw_model *model)
{
    return model->problem.scene.k / (2 * FW_PI);
}

static size_t wave_key(const fw_settings *settings)
{
    return fw_is_given(settings, FW_KEY_WAVELENGTH) ? FW_KEY_WAVELENGTH : FW_KEY_WAVENUMBER;
}

fw_status fw_make_wave(fw_model *model)
{
    const fw_settings *settings = model->settings;
    const size_t key = wave_key(settings);
    const double period = settings->symbols.values[FW_KEY_PERIOD];
    const double given = settings->symbols.values[key];
    model->problem.period = period;
    model->problem.scene.k =
        key == FW_KEY_WAVELENGTH ? 2 * FW_PI * (period / given) : given * period;
    model->problem.scene.wall.neumann = fw_word_of(settings, FW_KEY_BOUNDARY) == 1;
    const double ratio = wavelengths_per_period(model);
    if (fw_passes(ratio, FW_MOST_WAVELENGTHS) || fw_passes(FW_LEAST_WAVELENGTHS, ratio))
        return FW_REFUSE(settings, key,
                         "there are %g wavelengths per period; the limits are %g and %d (is every "
                         "length in the same unit?)",
                         ratio, FW_LEAST_WAVELENGTHS, FW_MOST_WAVELENGTHS);
    return FURROW_OK;
}

/* Put a probe's line and coordinates before the message. */
static fw_status refuse_probe(const fw_model *model, size_t index, fw_status status)
{
    const fw_settings *settings = model->settings;
    const fw_point probe = model->problem.probes_as_given[index];
    fw_context *context = settings->pool.context;
    fw_fail(context, status, "(%.12g, %.12g) %s", probe.x, probe.z, context->message);
    return fw_blame_line(settings,
                         settings->entries[FW_KEY_PROBE].line ? settings->probe_lines[index] : 0,
                         "probe", status);
}

#define REFUSE_PROBE(model, index, ...)                                                            \
    refuse_probe(model, index,                                                                     \
                 fw_fail((model)->settings->pool.context, FURROW_BAD_INPUT, __VA_ARGS__))

static double reach(fw_point point)
{
    return fw_max(fabs(point.x), fabs(point.z));
}

fw_status fw_make_probes(fw_model *model, fw_pool *pool)
{
    fw_problem *problem = &model->problem;
    const fw_value *value = &model->settings->value;
    problem->probe_count = 0;
    problem->probes = problem->probes_as_given = NULL;
    if (!fw_is_given(model->settings, FW_KEY_PROBE))
        return FURROW_OK;
    FW_TRY(fw_model_read(model, FW_KEY_PROBE));
    problem->probe_count = value->count / 2;
    FW_NEW_RAW(pool, problem->probes, problem->probe_count);
    FW_NEW_RAW(pool, problem->probes_as_given, problem->probe_count);
    for (size_t i = 0; i < problem->probe_count; i++) {
        const fw_point given = {value->numbers[2 * i], value->numbers[2 * i + 1]};
        const fw_point probe = {given.x / problem->period, given.z / problem->period};
        problem->probes_as_given[i] = given;
        problem->probes[i] = probe;
        if (fw_passes(reach(probe), FW_FARTHEST_PERIODS))
            return REFUSE_PROBE(model, i, "is %g periods from the origin; the limit is %g",
                                reach(probe), FW_FARTHEST_PERIODS);
        if (fw_surface_buries(&problem->scene.surface, true, probe.x, probe.z))
            return REFUSE_PROBE(
                model, i, "is under the surface, which is at z = %.12g there",
                problem->period * fw_surface_height(&problem->scene.surface, true, probe.x, NULL));
    }
    return FURROW_OK;
}

fw_status fw_make_angles(fw_model *model, fw_pool *pool)
{
    fw_problem *problem = &model->problem;
    const fw_value *value = &model->settings->value;
    problem->angle_count = 0;
    problem->angles = NULL;
    if (!fw_is_given(model->settings, FW_KEY_FAR_FIELD))
        return FURROW_OK;
    FW_TRY(fw_model_read(model, FW_KEY_FAR_FIELD));
    problem->angle_count = value->count;
    FW_NEW_RAW(pool, problem->angles, value->count);
    memcpy(problem->angles, value->numbers, value->count * sizeof *problem->angles);
    return FURROW_OK;
}

/* The point source or the focus. */
static fw_status read_origin(fw_model *model, size_t key)
{
    const fw_curve *defect = &model->problem.scene.surface.defect;
    double given[2] = {0, 0};
    FW_TRY(fw_model_numbers(model, key, 2, given));
    const fw_point origin = {given[0] / model->problem.period, given[1] / model->problem.period};
    model->problem.incident.origin = origin;
    if (fw_passes(reach(origin), FW_FARTHEST_PERIODS))
        return FW_REFUSE(model->settings, key, "is %g periods from the origin; the limit is %g",
                         reach(origin), FW_FARTHEST_PERIODS);
    double periods = fw_max(origin.z - model->high, model->low - origin.z);
    if (defect->count)
        periods = fw_max(periods, fw_max(defect->breaks[0] - origin.x,
                                         origin.x - defect->breaks[defect->count]));
    const double wavelengths = periods * wavelengths_per_period(model);
    if (fw_passes(fw_max(periods, wavelengths), FW_FARTHEST_SOURCE))
        return FW_REFUSE(model->settings, key,
                         "is %g periods or %g wavelengths from the %s; the limit is %g of each",
                         periods, wavelengths, defect->count ? "defect" : "surface",
                         FW_FARTHEST_SOURCE);
    return FURROW_OK;
}

static fw_status read_source(fw_model *model)
{
    const fw_problem *problem = &model->problem;
    FW_TRY(read_origin(model, FW_KEY_SOURCE));
    const fw_point source = problem->incident.origin;
    if (!fw_surface_clears(&problem->scene.surface, true, source.x, source.z))
        return FW_REFUSE(
            model->settings, FW_KEY_SOURCE,
            "(%.12g, %.12g) is %s the surface, which is at z = %.12g there; it must be above it",
            source.x * problem->period, source.z * problem->period,
            fw_surface_buries(&problem->scene.surface, true, source.x, source.z) ? "under" : "on",
            problem->period * fw_surface_height(&problem->scene.surface, true, source.x, NULL));
    for (size_t i = 0; i < problem->probe_count; i++) {
        const fw_point apart = {problem->probes[i].x - source.x, problem->probes[i].z - source.z};
        if (reach(apart) <= fw_surface_snap(reach(source)))
            return REFUSE_PROBE(model, i, "is on the source, where the field is infinite");
    }
    return FURROW_OK;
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

/* The limits in wavelengths are not those of any part, so that a new wavelength remakes none. */
static fw_status check_wavelengths(const fw_model *model)
{
    const double ratio = wavelengths_per_period(model), height = (model->high - model->low) * ratio;
    if (fw_passes(height, FW_MOST_WAVELENGTHS))
        return FW_REFUSE(model->settings, wave_key(model->settings),
                         "the surface's heights range over %g wavelengths; the limit is %d", height,
                         FW_MOST_WAVELENGTHS);
    for (size_t i = 0; i < model->problem.probe_count; i++) {
        const double distance = reach(model->problem.probes[i]) * ratio;
        if (fw_passes(distance, FW_FARTHEST_PROBE_WAVELENGTHS))
            return REFUSE_PROBE(model, i, "is %g wavelengths from the origin; the limit is %g",
                                distance, FW_FARTHEST_PROBE_WAVELENGTHS);
    }
    return FURROW_OK;
}

fw_status fw_make_incident(fw_model *model)
{
    fw_incident *incident = &model->problem.incident;
    const furrow_incident kind = (furrow_incident)fw_word_of(model->settings, FW_KEY_INCIDENT);
    *incident = (fw_incident){.kind = kind, .density = incident->density};
    FW_TRY(check_wavelengths(model));
    FW_TRY(fw_model_numbers(model, FW_KEY_ANGLE, 1, &incident->angle));
    if (kind == FURROW_POINT)
        return read_source(model);
    return kind == FURROW_BEAM ? read_beam(model) : FURROW_OK;
}

fw_status fw_make_method(fw_model *model)
{
    fw_problem *problem = &model->problem;
    const fw_settings *settings = model->settings;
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
    if (problem->has_height && !(problem->height > model->high))
        return FW_REFUSE(settings, FW_KEY_HEIGHT,
                         "must be above the surface, which reaches z = %.12g, not %.12g",
                         model->high * problem->period, height);
    if (problem->has_height && fw_passes(problem->height - model->high, FW_MOST_HEIGHT_PERIODS))
        return FW_REFUSE(settings, FW_KEY_HEIGHT,
                         "is %g periods above the surface; the limit is %d",
                         problem->height - model->high, FW_MOST_HEIGHT_PERIODS);
    return FURROW_OK;
}
