#include "io/text/settings.h"

#include "base/elementary.h"
#include "base/format.h"

#include <string.h>

fw_status fw_copy_text(fw_pool *pool, fw_span text, char **copy)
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
    return name && *name ? fw_copy_text(&settings->pool, fw_span_of(name), &settings->name)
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
    if (!entry->text && slot == FW_KEY_BOUNDARY && fw_is_given(settings, FW_KEY_POLARISATION))
        return (fw_span){NULL, 0};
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

static fw_span item_of(const fw_entry *entry, char separator, size_t item)
{
    fw_span rest = {entry->text, entry->length}, text = rest;
    for (size_t i = 0; i <= item && rest.at; i++)
        text = fw_take_item(&rest, separator);
    return text;
}

static size_t line_at(const fw_entry *entry, fw_span item)
{
    size_t line = entry->line;
    for (size_t i = 0; i < entry->mark_count && entry->text + entry->marks[i].offset <= item.at;
         i++)
        line = entry->marks[i].line;
    return line;
}

size_t fw_line_of(const fw_settings *settings, size_t key, size_t item)
{
    const fw_entry *entry = &settings->entries[key];
    return entry->marks ? line_at(entry, item_of(entry, fw_item_separator(key), item))
                        : entry->line;
}

fw_status fw_blame_in(const fw_settings *settings, size_t slot, const fw_entry *entry, size_t item,
                      fw_status status)
{
    const char separator = fw_item_separator(slot);
    const char *name = fw_slot_name(settings, slot);
    if (status != FURROW_BAD_INPUT || !separator || item == FW_NONE || !entry->text)
        return fw_blame_line(settings, entry->line, name, status);
    const fw_span text = item_of(entry, separator, item);
    const bool alone = fw_count_items(fw_list_of((fw_span){entry->text, entry->length}, separator),
                                      separator) == 1;
    const size_t line = line_at(entry, text);
    char what[FW_NAME_SIZE + 32];
    if (slot == FW_KEY_MATERIAL)
        fw_format(what, sizeof what, "%s %.*s", name, (int)fw_name_length(text), text.at);
    else if (alone || separator == ',' || (slot == FW_KEY_PROBE && line))
        fw_format(what, sizeof what, "%s", name);
    else
        fw_format(what, sizeof what, "%s%s %zu", name,
                  fw_rules(slot)->kind == FW_VALUE_POINTS ? ": point" : "", item + 1);
    return fw_blame_line(settings, line, what, status);
}

fw_status fw_blame_item(const fw_settings *settings, size_t slot, size_t item, fw_status status)
{
    return fw_blame_in(settings, slot, &settings->entries[slot], item, status);
}

fw_span fw_items_of(const fw_settings *settings, size_t key)
{
    return fw_list_of(fw_text_of(settings, key), ';');
}

fw_reading fw_reading_of(fw_settings *settings, bool settled)
{
    return (fw_reading){&settings->value, settings->pool.context, &settings->symbols,
                        fw_items_of(settings, FW_KEY_MATERIAL), settled};
}

fw_status fw_read_slot(fw_settings *settings, size_t slot, bool settled)
{
    const fw_reading reading = fw_reading_of(settings, settled);
    const fw_status status =
        fw_read_value(&reading, fw_smaller(slot, FW_KEY_COUNT), fw_text_of(settings, slot));
    return fw_blame_item(settings, slot, settings->value.item, status);
}

fw_status fw_settings_declare(fw_settings *settings, const char *name)
{
    const size_t slot = fw_slot_count(settings);
    char *copy = NULL;
    FW_GROW(&settings->pool, settings->entries, settings->entry_room, slot + 1);
    FW_TRY(fw_copy_text(&settings->pool, fw_span_of(name), &copy));
    settings->entries[slot] = (fw_entry){0};
    settings->symbols.names[settings->symbols.count++] = copy;
    return FURROW_OK;
}

static fw_status copy_entry(fw_pool *pool, const fw_entry *entry, fw_entry *copy)
{
    *copy = *entry;
    if (entry->text)
        FW_TRY(fw_copy_text(pool, (fw_span){entry->text, entry->length}, &copy->text));
    if (entry->marks) {
        FW_NEW_RAW(pool, copy->marks, entry->mark_count);
        memcpy(copy->marks, entry->marks, entry->mark_count * sizeof *copy->marks);
    }
    return FURROW_OK;
}

fw_status fw_settings_copy(const fw_settings *settings, fw_settings *copy)
{
    for (size_t slot = 0; slot < fw_slot_count(settings); slot++) {
        if (slot >= FW_KEY_COUNT)
            FW_TRY(fw_settings_declare(copy, fw_slot_name(settings, slot)));
        FW_TRY(copy_entry(&copy->pool, &settings->entries[slot], &copy->entries[slot]));
    }
    memcpy(copy->symbols.values, settings->symbols.values, sizeof copy->symbols.values);
    return FURROW_OK;
}
