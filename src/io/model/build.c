#include "io/model/build.h"

#include "io/model/bodies.h"
#include "io/model/incident.h"
#include "io/model/layers.h"
#include "io/model/media.h"
#include "io/model/method.h"
#include "io/model/outputs.h"
#include "io/model/presence.h"
#include "io/model/scans.h"
#include "io/model/surface.h"
#include "io/model/survey.h"
#include "io/model/wave.h"

#include <string.h>

#define KEY(name) FW_KEY_BIT(FW_KEY_##name)
#define MEMO(name) (1U << FW_MEMO_##name)
#define PERIOD (1U << FW_MEMO_COUNT) /* counts as a memo, since it need not be a key */

static const struct {
    fw_key_set keys;
    unsigned memos;
} depends[FW_MEMO_COUNT] = {
    [FW_MEMO_SURFACE_TABLE] = {FW_KEYS(SURFACE_FILE, SURFACE_STEP), 0},
    [FW_MEMO_DEFECT_TABLE] = {FW_KEYS(DEFECT_FILE, DEFECT_STEP), 0},
    [FW_MEMO_MATERIAL_FILES] = {FW_KEYS(MATERIAL, DEFECT_BODY), 0},
    [FW_MEMO_MEDIA] = {KEY(UNIT) | KEY(POLARISATION) | FW_KEYS(SURFACE, SURFACE_FILE),
                       MEMO(MATERIAL_FILES)},
    [FW_MEMO_SURFACE] = {KEY(UNIT) | KEY(PERIOD) | FW_KEYS(SURFACE, SURFACE_SHIFT),
                         MEMO(SURFACE_TABLE) | PERIOD},
    [FW_MEMO_DEFECT] = {FW_KEYS(DEFECT, DEFECT_RANGE), MEMO(DEFECT_TABLE) | MEMO(SURFACE)},
    [FW_MEMO_FACES] = {KEY(LAYER), MEMO(DEFECT)},
    [FW_MEMO_BODIES] = {FW_KEYS(BODY, DEFECT_BODY), PERIOD},
    [FW_MEMO_SURVEY] = {KEY(CORNER_RADIUS), MEMO(FACES) | MEMO(BODIES)},
    [FW_MEMO_DENSITY] = {KEY(DENSITY), 0},
    [FW_MEMO_PROBES] = {KEY(PROBE), MEMO(SURVEY)},
    [FW_MEMO_ANGLES] = {FW_KEYS(FAR_FIELD, FAR_FIELD_BELOW), 0},
    [FW_MEMO_DETECTORS] = {KEY(DETECTOR), PERIOD}};

/* clang-format off */
static fw_status make(fw_model *model, size_t memo, fw_pool *pool)
{
    switch (memo) {
    case FW_MEMO_SURFACE_TABLE:  return fw_make_table(model, FW_KEY_SURFACE, pool);
    case FW_MEMO_DEFECT_TABLE:   return fw_make_table(model, FW_KEY_DEFECT, pool);
    case FW_MEMO_MATERIAL_FILES: return fw_open_materials(&model->files, model->settings);
    case FW_MEMO_MEDIA:          return fw_make_media(model, pool);
    case FW_MEMO_SURFACE:        return fw_make_surface(model, pool);
    case FW_MEMO_DEFECT:         return fw_make_defect(model, pool);
    case FW_MEMO_FACES:          return fw_make_faces(model, pool);
    case FW_MEMO_BODIES:         return fw_make_bodies(model, pool);
    case FW_MEMO_SURVEY:         return fw_make_survey(model, pool);
    case FW_MEMO_DENSITY:        return fw_make_density(model, pool);
    case FW_MEMO_PROBES:         return fw_make_probes(model, pool);
    case FW_MEMO_ANGLES:         return fw_make_angles(model, pool);
    default:                     return fw_make_detectors(model, pool);
    }
}
/* clang-format on */

static void outdate_dependants(fw_model *model, unsigned changed)
{
    for (size_t i = 0; i < FW_MEMO_COUNT; i++)
        if (depends[i].memos & changed)
            model->memos[i].current = false;
}

/* Pass the settings' changes on to the memos. */
static fw_status note_changes(fw_model *model)
{
    fw_settings *settings = model->settings;
    model->checked = model->checked && settings->symbols_settled && !settings->changed_keys &&
                     !fw_symbols_overlap(&settings->changed_symbols, &settings->changed_symbols);
    FW_TRY(fw_settle_symbols(settings));
    for (size_t i = 0; i < FW_MEMO_COUNT; i++)
        if (depends[i].keys & settings->changed_keys ||
            fw_symbols_overlap(&model->memos[i].uses, &settings->changed_symbols))
            model->memos[i].current = false;
    settings->changed_keys = 0;
    settings->changed_symbols = (fw_symbol_set){{0}};
    return FURROW_OK;
}

static fw_status update(fw_model *model, size_t first, size_t last)
{
    for (size_t i = first; i <= last; i++) {
        fw_memo *memo = &model->memos[i];
        if (memo->current && (i != FW_MEMO_SURVEY || fw_survey_still_holds(model)))
            continue;
        outdate_dependants(model, 1U << i);
        fw_pool_clear(&memo->pool);
        *memo = (fw_memo){memo->pool, {{0}}, false, false};
        model->making = memo;
        const fw_status status = make(model, i, &memo->pool);
        model->making = NULL;
        FW_TRY(status);
        memo->current = true;
    }
    return FURROW_OK;
}

fw_status fw_model_read_files(fw_model *model)
{
    FW_TRY(note_changes(model));
    return update(model, 0, FW_MEMO_MATERIAL_FILES);
}

/* All that is measured in periods. What is not a memo is too cheap to keep. */
static fw_status build_in(fw_model *model, double period)
{
    if (period != model->problem.period)
        outdate_dependants(model, PERIOD);
    model->shortfall = 0;
    FW_TRY(fw_make_wave(model, period));
    FW_TRY(update(model, FW_MEMO_SURFACE, FW_MEMO_COUNT - 1));
    FW_TRY(fw_check_depth(model));
    FW_TRY(fw_make_incident(model));
    FW_TRY(fw_check_outputs(model));
    return fw_make_method(model);
}

/* A period of our own grows until the scene is within the limits that count periods. A variation
 * keeps the one that it has. */
static fw_status build_aperiodic(fw_model *model)
{
    fw_context *context = model->settings->pool.context;
    double period = model->original ? model->original->problem.period : fw_own_period(model, 0);
    fw_status status = build_in(model, period);
    while (status == FURROW_BAD_INPUT && model->shortfall > 1 && !model->original) {
        const double longer = fw_own_period(model, period * model->shortfall);
        if (!(longer > period))
            break;
        status = build_in(model, period = longer);
    }
    if (status == FURROW_BAD_INPUT && strstr(context->message, " periods"))
        return fw_fail(context, status, "%s; as nothing repeats, a period is taken to be %g",
                       context->message, period);
    return status;
}

fw_status fw_model_check(fw_model *model)
{
    const fw_settings *settings = model->settings;
    FW_TRY(fw_check_presence(settings));
    FW_TRY(note_changes(model));
    if (model->checked)
        return FURROW_OK;
    FW_TRY(update(model, 0, FW_MEMO_MEDIA));
    model->problem.aperiodic = !fw_is_given(settings, FW_KEY_PERIOD);
    FW_TRY(model->problem.aperiodic ? build_aperiodic(model)
                                    : build_in(model, settings->symbols.values[FW_KEY_PERIOD]));
    model->checked = true;
    return FURROW_OK;
}
