#include "io/settings.h"

#include "base/elementary.h"
#include "base/format.h"

#include <string.h>

static fw_status copy_text(fw_pool *pool, fw_span text, char **copy)
{
    FW_NEW_RAW(pool, *copy, text.length + 1);
    memcpy(*copy, text.at, text.length);
    (*copy)[text.length] = '\0';
    return FURROW_OK;
}

static fw_status start(fw_settings *settings, const char *name)
{
    settings->value.expression.pool = &settings->pool;
    settings->changed_keys = ~(fw_key_set)0;
    settings->symbols.count = FW_KEY_SYMBOLS;
    for (size_t i = 0; i < FW_KEY_SYMBOLS; i++)
        settings->symbols.names[i] = fw_rules(i)->name;
    FW_GROW(&settings->pool, settings->entries, settings->entry_room, FW_KEY_COUNT);
    return name && *name ? copy_text(&settings->pool, fw_span_of(name), &settings->name)
                         : FURROW_OK;
}

fw_status fw_settings_new(fw_context *context, const char *name, fw_settings **settings)
{
    fw_settings *made = fw_object_new(context, sizeof *made);
    const fw_status status = made ? start(made, name) : FURROW_NO_MEMORY;
    if (status == FURROW_OK)
        *settings = made;
    else
        fw_object_free(made);
    return status;
}

size_t fw_slot_count(const fw_settings *settings)
{
    return FW_KEY_COUNT + settings->symbols.count - FW_KEY_SYMBOLS;
}

const char *fw_slot_name(const fw_settings *settings, size_t slot)
{
    return slot < FW_KEY_COUNT ? fw_rules(slot)->name
                               : settings->symbols.names[slot - FW_KEY_COUNT + FW_KEY_SYMBOLS];
}

bool fw_is_given(const fw_settings *settings, size_t key)
{
    return settings->entries[key].text || settings->entries[key].function;
}

fw_span fw_text_of(const fw_settings *settings, size_t slot)
{
    const fw_entry *entry = &settings->entries[slot];
    if (!entry->text && slot < FW_KEY_COUNT && fw_rules(slot)->fallback)
        return fw_span_of(fw_rules(slot)->fallback);
    return (fw_span){entry->text, entry->length};
}

size_t fw_word_of(const fw_settings *settings, size_t key)
{
    const fw_span text = fw_text_of(settings, key);
    fw_span choices = fw_span_of(fw_rules(key)->form);
    for (size_t i = 0; text.at && choices.at; i++) {
        const fw_span word = fw_trim(fw_take(&choices, ','));
        if (fw_spells(word.at, word.length, text.at))
            return i;
    }
    return FW_NONE;
}

bool fw_applies(const fw_settings *settings, size_t key)
{
    const fw_key_rules *rules = fw_rules(key);
    if (rules->master == FW_KEY_COUNT)
        return true;
    if (!rules->words)
        return fw_is_given(settings, rules->master);
    const size_t word = fw_word_of(settings, rules->master);
    return word != FW_NONE && rules->words >> word & 1;
}

fw_status fw_blame_line(const fw_settings *settings, size_t line, const char *what,
                        fw_status status)
{
    fw_context *context = settings->pool.context;
    if (status != FURROW_BAD_INPUT)
        return status;
    if (what)
        fw_fail(context, status, "%s: %s", what, context->message);
    if (line)
        fw_fail(context, status, "%s:%zu: %s", settings->name ? settings->name : "case", line,
                context->message);
    else if (settings->name)
        fw_fail(context, status, "%s: %s", settings->name, context->message);
    return status;
}

fw_status fw_blame(const fw_settings *settings, size_t slot, fw_status status)
{
    return fw_blame_line(settings, settings->entries[slot].line, fw_slot_name(settings, slot),
                         status);
}

/* Lower case, with one '_' for each run of spaces and hyphens. False if that is too long. */
static bool normalise(fw_span text, char name[FW_NAME_SIZE])
{
    size_t length = 0;
    for (size_t i = 0; i < text.length && length < FW_NAME_SIZE - 1; i++) {
        const bool gap = fw_is_blank(text.at[i]) || text.at[i] == '-';
        if (!gap)
            name[length++] = fw_lower(text.at[i]);
        else if (length == 0 || name[length - 1] != '_')
            name[length++] = '_';
    }
    name[length] = '\0';
    return length < FW_NAME_SIZE - 1;
}

static size_t find_parameter(const fw_settings *settings, const char *name)
{
    size_t slot = FW_KEY_COUNT;
    while (slot < fw_slot_count(settings) && strcmp(fw_slot_name(settings, slot), name) != 0)
        slot++;
    return slot;
}

static fw_status find_declared(fw_settings *settings, fw_span text, char name[FW_NAME_SIZE],
                               size_t *slot)
{
    fw_context *context = settings->pool.context;
    bool valid = normalise(text, name) && fw_is_letter(name[0]);
    for (size_t i = 0; i < text.length; i++)
        valid = valid && (fw_is_letter(text.at[i]) || fw_is_digit(text.at[i]));
    if (!valid)
        return fw_fail(
            context, FURROW_BAD_INPUT,
            "param: '%.*s' is not a name; use up to %d letters, digits and '_', starting "
            "with a letter",
            FW_QUOTE(text), FW_NAME_SIZE - 2);
    if (fw_find_key(name) < FW_KEY_COUNT || !strcmp(name, "x") || !strcmp(name, "t") ||
        !strcmp(name, "pi"))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "param: '%s' is already a key, a variable or pi; choose another name", name);
    *slot = find_parameter(settings, name);
    if (*slot == FW_KEY_COUNT + FW_MOST_PARAMETERS)
        return fw_fail(context, FURROW_BAD_INPUT, "param: the limit is %d parameters",
                       FW_MOST_PARAMETERS);
    return FURROW_OK;
}

fw_status fw_settings_find(fw_settings *settings, fw_span text, char name[FW_NAME_SIZE],
                           size_t *slot)
{
    text = fw_trim(text);
    if (text.length > 6 && fw_spells(text.at, 5, "param") && fw_is_blank(text.at[5]))
        return find_declared(settings, fw_trim((fw_span){text.at + 6, text.length - 6}), name,
                             slot);
    normalise(text, name);
    *slot = find_parameter(settings, name);
    if (*slot < fw_slot_count(settings) || (*slot = fw_find_key(name)) < FW_KEY_COUNT)
        return FURROW_OK;
    fw_guess guess = {.text = name, .length = strlen(name)};
    fw_guess_key(&guess);
    for (size_t i = FW_KEY_COUNT; i < fw_slot_count(settings); i++)
        fw_guess_offer(&guess, fw_slot_name(settings, i));
    if (guess.best)
        return fw_fail(settings->pool.context, FURROW_BAD_INPUT,
                       "unknown key '%.*s'; did you mean '%s'?", FW_QUOTE(text), guess.best);
    return fw_fail(
        settings->pool.context, FURROW_BAD_INPUT,
        "unknown key '%.*s'; a parameter of your own is declared as 'param NAME = VALUE'",
        FW_QUOTE(text));
}

fw_status fw_settings_declare(fw_settings *settings, const char *name)
{
    const size_t slot = fw_slot_count(settings);
    char *copy = NULL;
    FW_GROW(&settings->pool, settings->entries, settings->entry_room, slot + 1);
    FW_TRY(copy_text(&settings->pool, fw_span_of(name), &copy));
    settings->entries[slot] = (fw_entry){0};
    settings->symbols.names[settings->symbols.count++] = copy;
    return FURROW_OK;
}

static fw_value_kind kind_of(size_t slot)
{
    return slot < FW_KEY_COUNT ? fw_rules(slot)->kind : FW_VALUE_NUMBER;
}

/* A path stays as it is. The rest becomes one line of plain lower case with single spaces. */
fw_status fw_settings_tidy(fw_settings *settings, size_t slot, fw_span text, fw_entry *entry)
{
    const bool is_path = kind_of(slot) == FW_VALUE_PATH;
    *entry = (fw_entry){0};
    FW_TRY(copy_text(&settings->pool, text, &entry->text));
    text = (fw_span){entry->text, is_path ? text.length : fw_make_plain(entry->text, text.length)};
    text = fw_unquote(fw_trim(text));
    if (!is_path)
        text = fw_trim(text);
    for (size_t i = 0; i < text.length; i++)
        if (is_path)
            entry->text[entry->length++] = text.at[i];
        else if (!fw_is_blank(text.at[i]))
            entry->text[entry->length++] = fw_lower(text.at[i]);
        else if (entry->text[entry->length - 1] != ' ')
            entry->text[entry->length++] = ' ';
    entry->text[entry->length] = '\0';
    return FURROW_OK;
}

static void store(fw_settings *settings, size_t slot, fw_entry entry)
{
    fw_entry *old = &settings->entries[slot];
    const bool same = old->text && entry.text && !strcmp(old->text, entry.text);
    if (!same && (fw_is_given(settings, slot) || entry.text || entry.function)) {
        if (slot < FW_KEY_COUNT)
            settings->changed_keys |= FW_KEY_BIT(slot);
        if (slot < FW_KEY_SYMBOLS || slot >= FW_KEY_COUNT)
            settings->symbols_settled = false;
    }
    fw_free(old->text);
    *old = entry;
}

static fw_key_set applying_keys(const fw_settings *settings)
{
    fw_key_set keys = 0;
    for (size_t key = 0; key < FW_KEY_COUNT; key++)
        if (fw_is_given(settings, key) && fw_applies(settings, key))
            keys |= FW_KEY_BIT(key);
    return keys;
}

static void remove_keys(fw_settings *settings, fw_key_set keys)
{
    for (size_t key = 0; key < FW_KEY_COUNT; key++)
        if (keys & FW_KEY_BIT(key))
            store(settings, key, (fw_entry){0});
}

/* The key's alternatives go, and so do the keys that had a meaning only through the old value. */
static void replace_key(fw_settings *settings, size_t key, fw_entry entry)
{
    const fw_key_set applied = applying_keys(settings);
    store(settings, key, entry);
    if (fw_is_given(settings, key))
        remove_keys(settings, fw_alternatives(key));
    remove_keys(settings, applied & ~applying_keys(settings));
}

/* The later symbols are renumbered, so everything counts as changed. */
static void remove_parameter(fw_settings *settings, size_t slot)
{
    const size_t symbol = slot - FW_KEY_COUNT + FW_KEY_SYMBOLS;
    const size_t later = --settings->symbols.count - symbol;
    const char **names = settings->symbols.names + symbol;
    store(settings, slot, (fw_entry){0});
    fw_free((void *)*names);
    memmove((void *)names, (const void *)(names + 1), later * sizeof *names);
    memmove(settings->entries + slot, settings->entries + slot + 1, later * sizeof(fw_entry));
    settings->changed_keys = ~(fw_key_set)0;
}

static fw_status set_slot(fw_settings *settings, size_t slot, const char *name, fw_span text)
{
    fw_entry entry;
    FW_TRY(fw_settings_tidy(settings, slot, text, &entry));
    fw_status status = FURROW_OK;
    if (entry.length > 0)
        status = fw_read_value(&settings->value, fw_smaller(slot, FW_KEY_COUNT),
                               (fw_span){entry.text, entry.length}, &settings->symbols, false);
    if (entry.length > 0 && status == FURROW_OK && slot == fw_slot_count(settings))
        status = fw_settings_declare(settings, name);
    if (entry.length == 0 || status != FURROW_OK) {
        fw_free(entry.text);
        entry.text = NULL;
    }
    FW_TRY(fw_blame_line(settings, 0, name, status));
    if (slot < FW_KEY_COUNT)
        replace_key(settings, slot, entry);
    else if (entry.text)
        store(settings, slot, entry);
    else if (slot < fw_slot_count(settings))
        remove_parameter(settings, slot);
    return FURROW_OK;
}

static fw_status find_for_call(fw_settings *settings, const char *key, char name[FW_NAME_SIZE],
                               size_t *slot)
{
    return fw_blame_line(settings, 0, NULL,
                         fw_settings_find(settings, fw_span_of(key), name, slot));
}

fw_status fw_settings_set(fw_settings *settings, const char *key, fw_span text)
{
    char name[FW_NAME_SIZE];
    size_t slot = 0;
    FW_TRY(find_for_call(settings, key, name, &slot));
    return set_slot(settings, slot, name, text);
}

static fw_status check_numbers(fw_context *context, size_t slot, size_t count,
                               const double *numbers)
{
    const fw_value_kind kind = kind_of(slot);
    const size_t most = slot == FW_KEY_PROBE      ? 2 * (size_t)FW_MOST_PROBES
                        : kind == FW_VALUE_POINTS ? 2 * (size_t)FW_MOST_POINTS
                        : kind == FW_VALUE_ANGLES ? FW_MOST_ANGLES
                        : kind == FW_VALUE_PAIR || kind == FW_VALUE_FACTORS ? 2
                                                                            : 1;
    if (count > 0 && (kind == FW_VALUE_WORD || kind == FW_VALUE_PATH))
        return fw_fail(context, FURROW_BAD_INPUT, "takes text, not numbers");
    if (count > most)
        return fw_fail(context, FURROW_BAD_INPUT, "got %zu numbers; the limit is %zu", count, most);
    for (size_t i = 0; i < count; i++)
        if (!isfinite(numbers[i]))
            return fw_fail(context, FURROW_BAD_INPUT, "number %zu is not finite: it is %s", i + 1,
                           isnan(numbers[i]) ? "NaN" : "infinite");
    return FURROW_OK;
}

fw_status fw_settings_set_numbers(fw_settings *settings, const char *key, size_t count,
                                  const double *numbers)
{
    char name[FW_NAME_SIZE];
    size_t slot = 0;
    FW_TRY(find_for_call(settings, key, name, &slot));
    FW_TRY(fw_blame_line(settings, 0, name,
                         check_numbers(settings->pool.context, slot, count, numbers)));
    fw_writer writer = {.pool = &settings->pool};
    fw_status status = fw_write_numbers(&writer, count, numbers, kind_of(slot) == FW_VALUE_POINTS);
    if (status == FURROW_OK)
        status = set_slot(settings, slot, name, (fw_span){count ? writer.text : "", writer.length});
    fw_free(writer.text);
    return status;
}

fw_status fw_settings_set_function(fw_settings *settings, const char *key,
                                   double (*function)(void *user, double x), void *user)
{
    char name[FW_NAME_SIZE];
    size_t slot = 0;
    FW_TRY(find_for_call(settings, key, name, &slot));
    if (kind_of(slot) != FW_VALUE_FUNCTION)
        return fw_blame_line(settings, 0, name,
                             fw_fail(settings->pool.context, FURROW_BAD_INPUT,
                                     "only surface, defect and density can be functions"));
    replace_key(settings, slot, (fw_entry){.function = function, .user = user});
    return FURROW_OK;
}
