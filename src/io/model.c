#include "io/model.h"

#include <string.h>

#define KEYS(first, last) ((FW_KEY_BIT(FW_KEY_##last) << 1) - FW_KEY_BIT(FW_KEY_##first))
#define PART(name) (1U << FW_PART_##name)

static const struct {
    fw_key_set keys;
    unsigned parts;
} depends[FW_PART_COUNT] = {{KEYS(SURFACE_FILE, SURFACE_COLUMNS), 0},
                            {KEYS(DEFECT_FILE, DEFECT_COLUMNS), 0},
                            {KEYS(SURFACE, SURFACE_SHIFT), PART(SURFACE_TABLE)},
                            {KEYS(DEFECT, DEFECT_RANGE), PART(DEFECT_TABLE) | PART(SURFACE)},
                            {KEYS(DENSITY, DENSITY), 0},
                            {KEYS(PROBE, PROBE), PART(DEFECT)},
                            {KEYS(FAR_FIELD, FAR_FIELD), 0}};

void fw_model_start(fw_model *model, fw_settings *settings)
{
    model->settings = settings;
    for (size_t i = 0; i < FW_PART_COUNT; i++)
        model->parts[i].pool.context = settings->pool.context;
}

void fw_model_clear(fw_model *model)
{
    for (size_t i = 0; i < FW_PART_COUNT; i++)
        fw_pool_clear(&model->parts[i].pool);
    fw_object_free(model->settings);
    memset(model, 0, sizeof *model);
}

fw_status fw_model_read(fw_model *model, size_t key)
{
    FW_TRY(fw_evaluate_key(model->settings, key));
    for (size_t i = 0; model->making && i < FW_SYMBOLS / 32; i++)
        model->making->uses.bits[i] |= model->settings->value.expression.uses.bits[i];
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

/* Pass the settings' changes on to the parts. */
static fw_status note_changes(fw_model *model)
{
    fw_settings *settings = model->settings;
    FW_TRY(fw_settle_symbols(settings));
    unsigned stale = 0;
    for (size_t i = 0; i < FW_PART_COUNT; i++) {
        fw_part *part = &model->parts[i];
        if (depends[i].keys & settings->changed_keys || depends[i].parts & stale ||
            fw_symbols_overlap(&part->uses, &settings->changed_symbols))
            part->current = false;
        stale |= part->current ? 0 : 1U << i;
    }
    settings->changed_keys = 0;
    settings->changed_symbols = (fw_symbol_set){{0}};
    return FURROW_OK;
}

static fw_status make(fw_model *model, size_t part, fw_pool *pool)
{
    switch (part) {
    case FW_PART_SURFACE_TABLE:
        return fw_make_table(model, FW_KEY_SURFACE, pool);
    case FW_PART_DEFECT_TABLE:
        return fw_make_table(model, FW_KEY_DEFECT, pool);
    case FW_PART_SURFACE:
        fw_symbol_add(&model->making->uses, FW_KEY_PERIOD);
        return fw_make_surface(model, pool);
    case FW_PART_DEFECT:
        return fw_make_defect(model, pool);
    case FW_PART_DENSITY:
        return fw_make_density(model, pool);
    case FW_PART_PROBES:
        return fw_make_probes(model, pool);
    default:
        return fw_make_angles(model, pool);
    }
}

static fw_status update(fw_model *model, size_t last_part)
{
    FW_TRY(note_changes(model));
    for (size_t i = 0; i <= last_part; i++) {
        fw_part *part = &model->parts[i];
        if (part->current)
            continue;
        fw_pool_clear(&part->pool);
        part->uses = (fw_symbol_set){{0}};
        model->making = part;
        const fw_status status = make(model, i, &part->pool);
        model->making = NULL;
        FW_TRY(status);
        part->current = true;
    }
    return FURROW_OK;
}

fw_status fw_model_read_files(fw_model *model)
{
    return update(model, FW_PART_DEFECT_TABLE);
}

static fw_status refuse_stray(const fw_settings *settings, size_t key)
{
    const fw_key_rules *rules = fw_rules(key);
    const char *master = fw_rules(rules->master)->name;
    if (!rules->words)
        return FW_REFUSE(settings, key, "has no meaning without the key %s", master);
    size_t word = 0;
    while (!(rules->words >> word & 1))
        word++;
    const fw_span wanted = fw_key_word(rules->master, word);
    const fw_span given = fw_text_of(settings, rules->master);
    return FW_REFUSE(settings, key, "has no meaning with %s = %.*s; remove it, or set %s = %.*s",
                     master, FW_QUOTE(given), master, FW_QUOTE(wanted));
}

static fw_status refuse_missing(const fw_settings *settings, size_t key)
{
    const fw_key_rules *rules = fw_rules(key);
    if (key == FW_KEY_WAVENUMBER)
        return FW_REFUSE(settings, key, "is missing; give wavenumber or wavelength");
    if (key == FW_KEY_SURFACE)
        return FW_REFUSE(settings, key, "is missing; give surface, surface_points or surface_file");
    if (rules->kind == FW_VALUE_WORD)
        return FW_REFUSE(settings, key, "is missing; give one of: %s", rules->form);
    const char *example = rules->kind == FW_VALUE_FUNCTION ? "cos(t)^2" : rules->form;
    if (rules->master == FW_KEY_COUNT)
        return FW_REFUSE(settings, key, "is missing; add a line such as '%s = %s'", rules->name,
                         example);
    return FW_REFUSE(settings, rules->master, "%s is missing; add a line such as '%s = %s'",
                     rules->name, rules->name, example);
}

/* A stray key is reported before a missing one of the same master, which it often explains. */
static fw_status check_presence(const fw_settings *settings)
{
    fw_key_set given = 0;
    for (size_t key = 0; key < FW_KEY_COUNT; key++)
        given |= fw_is_given(settings, key) ? FW_KEY_BIT(key) : 0;
    size_t missing = FW_KEY_COUNT;
    for (size_t key = FW_KEY_COUNT; key-- > 0;)
        if (fw_rules(key)->required && !(given & (FW_KEY_BIT(key) | fw_alternatives(key))) &&
            fw_applies(settings, key))
            missing = key;
    if (missing < FW_KEY_COUNT && fw_rules(missing)->master == FW_KEY_COUNT)
        return refuse_missing(settings, missing);
    for (size_t key = 0; key < FW_KEY_COUNT; key++)
        if (given & FW_KEY_BIT(key) && !fw_applies(settings, key))
            return refuse_stray(settings, key);
    return missing < FW_KEY_COUNT ? refuse_missing(settings, missing) : FURROW_OK;
}

fw_status fw_model_check(fw_model *model)
{
    FW_TRY(check_presence(model->settings));
    FW_TRY(fw_settle_symbols(model->settings));
    FW_TRY(fw_make_wave(model));
    FW_TRY(update(model, FW_PART_COUNT - 1));
    FW_TRY(fw_make_incident(model));
    return fw_make_method(model);
}
