#include "io/model/outputs.h"

#include "base/elementary.h"
#include "io/model/survey.h"

#include <string.h>

/* Put a probe's line and coordinates before the message. */
static fw_status refuse_probe(const fw_model *model, size_t index, fw_status status)
{
    const fw_point probe = model->problem.probes_as_given[index];
    fw_context *context = model->settings->pool.context;
    if (status == FURROW_OK)
        return status;
    fw_fail(context, status, "(%.12g, %.12g) %s", probe.x, probe.z, context->message);
    return fw_blame_line(model->settings, fw_line_of(model->settings, FW_KEY_PROBE, index), "probe",
                         status);
}

#define REFUSE_PROBE(model, index, ...)                                                            \
    refuse_probe(model, index,                                                                     \
                 fw_fail((model)->settings->pool.context, FURROW_BAD_INPUT, __VA_ARGS__))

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
        if (fw_passes(fw_reach(probe), FW_FARTHEST_PERIODS))
            return REFUSE_PROBE(model, i, "is %g periods from the origin; the limit is %g",
                                fw_reach(probe), FW_FARTHEST_PERIODS);
        FW_TRY(refuse_probe(model, i, fw_check_place(model, probe, true)));
    }
    return FURROW_OK;
}

static fw_status read_angles(fw_model *model, fw_pool *pool, size_t key, size_t *count,
                             double **angles)
{
    const fw_value *value = &model->settings->value;
    *count = 0;
    *angles = NULL;
    if (!fw_is_given(model->settings, key))
        return FURROW_OK;
    FW_TRY(fw_model_read(model, key));
    *count = value->count;
    FW_NEW_RAW(pool, *angles, value->count);
    memcpy(*angles, value->numbers, value->count * sizeof **angles);
    return FURROW_OK;
}

fw_status fw_make_angles(fw_model *model, fw_pool *pool)
{
    fw_problem *problem = &model->problem;
    FW_TRY(read_angles(model, pool, FW_KEY_FAR_FIELD, &problem->angle_count, &problem->angles));
    return read_angles(model, pool, FW_KEY_FAR_FIELD_BELOW, &problem->below_count,
                       &problem->angles_below);
}

fw_status fw_make_detectors(fw_model *model, fw_pool *pool)
{
    fw_problem *problem = &model->problem;
    const fw_value *value = &model->settings->value;
    problem->detector_count = 0;
    problem->detectors = NULL;
    if (!fw_is_given(model->settings, FW_KEY_DETECTOR))
        return FURROW_OK;
    FW_TRY(fw_model_read(model, FW_KEY_DETECTOR));
    problem->detector_count = value->count / 4;
    FW_NEW_RAW(pool, problem->detectors, problem->detector_count);
    for (size_t i = 0; i < problem->detector_count; i++) {
        const double *given = value->numbers + 4 * i, period = problem->period;
        problem->detectors[i] = (fw_detector){{given[0] / period, given[1] / period},
                                              {given[2] / period, given[3] / period}};
    }
    return FURROW_OK;
}

static fw_status check_probe(const fw_model *model, size_t index, double wavelengths_per_period)
{
    const fw_incident *incident = &model->problem.incident;
    const fw_point probe = model->problem.probes[index], source = incident->origin;
    const double distance = fw_reach(probe) * wavelengths_per_period;
    if (fw_passes(distance, FW_FARTHEST_PROBE_WAVELENGTHS))
        return REFUSE_PROBE(model, index, "is %g wavelengths from the origin; the limit is %g",
                            distance, FW_FARTHEST_PROBE_WAVELENGTHS);
    if (incident->kind == FURROW_POINT &&
        fw_reach((fw_point){probe.x - source.x, probe.z - source.z}) <=
            fw_surface_snap(fw_reach(source)))
        return REFUSE_PROBE(model, index, "is on the source, where the field is infinite");
    return FURROW_OK;
}

static fw_status check_detector(const fw_model *model, fw_detector detector)
{
    fw_context *context = model->settings->pool.context;
    const fw_incident *incident = &model->problem.incident;
    const double ratio = fw_wavelengths_per_period(&model->problem);
    const double farthest = fw_max(fw_reach(detector.from), fw_reach(detector.to));
    const double length = fw_distance(detector.from, detector.to);
    if (fw_passes(farthest, FW_FARTHEST_PERIODS) ||
        fw_passes(farthest * ratio, FW_FARTHEST_PROBE_WAVELENGTHS))
        return fw_fail(
            context, FURROW_BAD_INPUT,
            "reaches %g periods or %g wavelengths from the origin; the limits are %g and %g",
            farthest, farthest * ratio, FW_FARTHEST_PERIODS, FW_FARTHEST_PROBE_WAVELENGTHS);
    if (length <= fw_surface_snap(farthest))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "has no length; give its two ends, as in 'x0, z0, x1, z1'");
    if (fw_passes(length * fw_max(1, ratio), FW_LONGEST_DETECTOR))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "is %g periods or %g wavelengths long; the limit is %g of each", length,
                       length * ratio, FW_LONGEST_DETECTOR);
    if (incident->kind == FURROW_POINT &&
        fw_segment_distance(incident->origin, detector.from, detector.to) <= FW_CONTACT)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "passes through the source, where the field is infinite");
    return FURROW_OK;
}

static fw_status check_far_field_below(const fw_model *model)
{
    const fw_medium substrate = model->problem.scene.media[fw_substrate(&model->problem.scene)];
    char index[FW_COMPLEX_SIZE];
    if (!model->problem.below_count || fw_is_transparent(substrate))
        return FURROW_OK;
    fw_format_complex(index, fw_refractive_index(substrate), false);
    return FW_REFUSE(model->settings, FW_KEY_FAR_FIELD_BELOW,
                     "needs a lossless substrate, but no wave gets far in one %s%s",
                     fw_is_solid(substrate) ? "that is solid" : "of index ",
                     fw_is_solid(substrate) ? "" : index);
}

fw_status fw_check_outputs(fw_model *model)
{
    const fw_settings *settings = model->settings;
    fw_problem *problem = &model->problem;
    const double ratio = fw_wavelengths_per_period(problem);
    for (size_t i = 0; i < problem->probe_count; i++)
        FW_TRY(check_probe(model, i, ratio));
    for (size_t i = 0; i < problem->detector_count; i++)
        FW_TRY(fw_blame_item(settings, FW_KEY_DETECTOR, i,
                             check_detector(model, problem->detectors[i])));
    problem->cross_section = fw_word_of(settings, FW_KEY_CROSS_SECTION) == 1;
    if (problem->cross_section && problem->incident.kind != FURROW_PLANE)
        return FW_REFUSE(settings, FW_KEY_CROSS_SECTION, "needs incident = plane");
    if (problem->cross_section && !fw_names_defect(settings))
        return FW_REFUSE(settings, FW_KEY_CROSS_SECTION,
                         "is the power that a defect scatters, but there is none; a grating alone "
                         "sends its power into the orders");
    return check_far_field_below(model);
}
