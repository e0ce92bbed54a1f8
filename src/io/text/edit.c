#include "io/text/edit.h"

#include "base/elementary.h"
#include "io/text/names.h"

#include <string.h>

static void store(fw_settings *settings, size_t slot, fw_entry entry)
{
    fw_entry *old = &settings->entries[slot];
    const bool same = old->text && entry.text && !strcmp(old->text, entry.text);
    if (!same && (fw_is_given(settings, slot) || entry.text || entry.function)) {
        if (slot < FW_KEY_COUNT)
            settings->changed_keys |= FW_KEY_BIT(slot);
        if (slot <= FW_KEY_UNIT || slot >= FW_KEY_COUNT)
            settings->symbols_settled = false;
    }
    fw_free(old->text);
    fw_free(old->marks);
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

/* The declarations, with that of `name` replaced, added or removed. */
static fw_status redeclare(const fw_settings *settings, const char *name, fw_span value,
                           fw_writer *list)
{
    const size_t old = fw_find_material(settings, name);
    fw_span rest = fw_items_of(settings, FW_KEY_MATERIAL);
    if (fw_count_items(value, ';') > 1)
        return fw_blame_line(settings, 0, name,
                             fw_fail(list->pool->context, FURROW_BAD_INPUT, "takes one material"));
    FW_TRY(fw_write(list, fw_span_of("")));
    for (size_t i = 0; rest.at; i++) {
        const fw_span item = fw_take_item(&rest, ';');
        if (i != old)
            FW_TRY(fw_print(list, "%.*s;", (int)item.length, item.at));
    }
    return value.length ? fw_print(list, "%s = %.*s", name, (int)value.length, value.at)
                        : FURROW_OK;
}

static fw_status check_entry(fw_settings *settings, size_t slot, const char *name,
                             const fw_entry *entry)
{
    const fw_span text = {entry->text, entry->length};
    fw_reading reading = fw_reading_of(settings, false);
    if (slot == FW_KEY_MATERIAL)
        reading.materials = fw_list_of(text, ';');
    const fw_status status = fw_read_value(&reading, fw_smaller(slot, FW_KEY_COUNT), text);
    return slot < FW_KEY_COUNT ? fw_blame_in(settings, slot, entry, settings->value.item, status)
                               : fw_blame_line(settings, 0, name, status);
}

static fw_status set_text(fw_settings *settings, size_t slot, const char *name, fw_span text)
{
    fw_entry entry;
    FW_TRY(fw_settings_tidy(settings, slot, text, &entry));
    fw_status status = entry.length > 0 ? check_entry(settings, slot, name, &entry) : FURROW_OK;
    if (entry.length > 0 && status == FURROW_OK && slot == fw_slot_count(settings)) {
        status = fw_settings_declare(settings, name);
        settings->changed_keys = ~(fw_key_set)0; /* the name may hide another */
    }
    if (entry.length == 0 || status != FURROW_OK) {
        fw_free(entry.text);
        entry.text = NULL;
    }
    FW_TRY(status);
    if (slot < FW_KEY_COUNT)
        replace_key(settings, slot, entry);
    else if (entry.text)
        store(settings, slot, entry);
    else if (slot < fw_slot_count(settings))
        remove_parameter(settings, slot);
    return FURROW_OK;
}

fw_status fw_settings_set_slot(fw_settings *settings, size_t slot, const char *name, fw_span text)
{
    if (slot != FW_KEY_MATERIAL)
        return set_text(settings, slot, name, text);
    fw_writer list = {.pool = &settings->pool};
    fw_status status = redeclare(settings, name, fw_trim(text), &list);
    if (status == FURROW_OK)
        status = set_text(settings, slot, name, (fw_span){list.text, list.length});
    fw_free(list.text);
    return status;
}

static fw_status find_for_call(fw_settings *settings, const char *key, char name[FW_NAME_SIZE],
                               size_t *slot)
{
    return fw_blame_line(settings, 0, NULL,
                         fw_settings_find(settings, fw_span_of(key), false, name, slot));
}

fw_status fw_settings_set(fw_settings *settings, const char *key, fw_span text)
{
    char name[FW_NAME_SIZE];
    size_t slot = 0;
    FW_TRY(find_for_call(settings, key, name, &slot));
    return fw_settings_set_slot(settings, slot, name, text);
}

static bool is_complex(fw_value_kind kind)
{
    return kind == FW_VALUE_COMPLEX || kind == FW_VALUE_MATERIAL || kind == FW_VALUE_DECLARATIONS;
}

static size_t most_numbers(size_t slot)
{
    const fw_value_kind kind = fw_kind_of(slot);
    if (kind == FW_VALUE_PAIR || kind == FW_VALUE_FACTORS || is_complex(kind))
        return 2;
    const size_t each = kind == FW_VALUE_DETECTORS ? 4 : kind == FW_VALUE_POINTS ? 2 : 1;
    return slot < FW_KEY_COUNT ? each * fw_most_items(slot) : 1;
}

static fw_status check_numbers(fw_context *context, size_t slot, size_t count,
                               const double *numbers)
{
    const fw_value_kind kind = fw_kind_of(slot);
    const size_t most = most_numbers(slot);
    if (count > 0 && (kind == FW_VALUE_WORD || kind == FW_VALUE_PATH || kind >= FW_VALUE_LAYERS))
        return fw_fail(context, FURROW_BAD_INPUT, "takes text, not numbers");
    if (count > most)
        return fw_fail(context, FURROW_BAD_INPUT, "got %zu numbers; the limit is %zu", count, most);
    for (size_t i = 0; i < count; i++)
        if (!isfinite(numbers[i]))
            return fw_fail(context, FURROW_BAD_INPUT, "number %zu is not finite: it is %s", i + 1,
                           isnan(numbers[i]) ? "NaN" : "infinite");
    return FURROW_OK;
}

static fw_status write_numbers(fw_writer *writer, size_t slot, size_t count, const double *numbers)
{
    const fw_value_kind kind = fw_kind_of(slot);
    if (count == 2 && is_complex(kind)) {
        char text[FW_COMPLEX_SIZE];
        fw_format_complex(text, fw_c(numbers[0], numbers[1]), true);
        return fw_write(writer, fw_span_of(text));
    }
    if (kind != FW_VALUE_DETECTORS)
        return fw_write_numbers(writer, count, numbers, kind == FW_VALUE_POINTS);
    for (size_t i = 0; i < count; i += 4) {
        FW_TRY(fw_write(writer, fw_span_of(i ? "; " : "")));
        FW_TRY(fw_write_numbers(writer, fw_smaller(4, count - i), numbers + i, false));
    }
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
    fw_status status = write_numbers(&writer, slot, count, numbers);
    if (status == FURROW_OK)
        status = fw_settings_set_slot(settings, slot, name,
                                      (fw_span){count ? writer.text : "", writer.length});
    fw_free(writer.text);
    return status;
}

fw_status fw_settings_set_function(fw_settings *settings, const char *key,
                                   double (*function)(void *user, double x), void *user)
{
    char name[FW_NAME_SIZE];
    size_t slot = 0;
    FW_TRY(find_for_call(settings, key, name, &slot));
    if (fw_kind_of(slot) != FW_VALUE_FUNCTION)
        return fw_blame_line(settings, 0, name,
                             fw_fail(settings->pool.context, FURROW_BAD_INPUT,
                                     "only surface, defect and density can be functions"));
    replace_key(settings, slot, (fw_entry){.function = function, .user = user});
    return FURROW_OK;
}
