#include "io/model/presence.h"

#include "io/text/symbols.h"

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
    if (!given.at)
        return FW_REFUSE(settings, key, "has no meaning without %s = %.*s", master,
                         FW_QUOTE(wanted));
    return FW_REFUSE(settings, key, "has no meaning with %s = %.*s; remove it, or set %s = %.*s",
                     master, FW_QUOTE(given), master, FW_QUOTE(wanted));
}

fw_status fw_refuse_missing(const fw_settings *settings, size_t key)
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

/* Bodies alone need no surface, and what does not repeat needs no period. */
static bool is_needed(const fw_settings *settings, size_t key, fw_key_set given)
{
    if (key == FW_KEY_PERIOD)
        return given & (FW_KEYS(SURFACE_POINTS, SURFACE_FILE) | FW_KEY_BIT(FW_KEY_BODY)) ||
               !(given & (FW_KEY_BIT(FW_KEY_SURFACE) | FW_KEY_BIT(FW_KEY_DEFECT_BODY)));
    if (key >= FW_KEY_SURFACE && key <= FW_KEY_SURFACE_FILE)
        return !(given & FW_KEYS(BODY, DEFECT_BODY)) ||
               given & (FW_KEYS(DEFECT, DEFECT_FILE) | FW_KEY_BIT(FW_KEY_LAYER));
    return fw_rules(key)->required && fw_applies(settings, key);
}

static fw_status check_unit(const fw_settings *settings)
{
    const size_t key = fw_wave_key(settings);
    if (key <= FW_KEY_WAVELENGTH || fw_is_given(settings, FW_KEY_UNIT))
        return FURROW_OK;
    return FW_REFUSE(settings, key,
                     "needs the unit of the case's lengths; add a line such as 'unit = %s'",
                     key == FW_KEY_ENERGY ? "nm" : "m");
}

/* A stray key is reported before a missing one of the same master, which it often explains. */
fw_status fw_check_presence(const fw_settings *settings)
{
    fw_key_set given = 0;
    for (size_t key = 0; key < FW_KEY_COUNT; key++)
        given |= fw_is_given(settings, key) ? FW_KEY_BIT(key) : 0;
    size_t missing = FW_KEY_COUNT;
    for (size_t key = FW_KEY_COUNT; key-- > 0;)
        if (!(given & (FW_KEY_BIT(key) | fw_alternatives(key))) && is_needed(settings, key, given))
            missing = key;
    if (missing < FW_KEY_COUNT && fw_rules(missing)->master == FW_KEY_COUNT)
        return fw_refuse_missing(settings, missing);
    for (size_t key = 0; key < FW_KEY_COUNT; key++)
        if (given & FW_KEY_BIT(key) && !fw_applies(settings, key))
            return refuse_stray(settings, key);
    return missing < FW_KEY_COUNT ? fw_refuse_missing(settings, missing) : check_unit(settings);
}
