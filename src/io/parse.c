/* The lines of a case file. */
#include "io/settings.h"

#include "base/elementary.h"

#include <string.h>

typedef struct parser {
    fw_settings *settings;
    char *text;
    size_t length, line;
    fw_writer probes;
    size_t probe_count, probe_room;
} parser;

/* A '#' in a value that starts with a quotation mark is part of a file name. */
static fw_span without_comment(fw_span value)
{
    value = fw_trim(value);
    size_t from = 0;
    if (value.length > 1 && (value.at[0] == '"' || value.at[0] == '\'')) {
        const char *close = memchr(value.at + 1, value.at[0], value.length - 1);
        from = close ? (size_t)(close - value.at) : 0;
    }
    while (from < value.length && value.at[from] != '#')
        from++;
    return (fw_span){value.at, from};
}

/* The key is made plain in place. value->at is NULL if the line has no '='. */
static void split(parser *p, fw_span line, fw_span *key, fw_span *value)
{
    size_t end = 0;
    while (end < line.length && line.at[end] != '=' && line.at[end] != '#')
        end++;
    *value = (fw_span){NULL, 0};
    if (end < line.length && line.at[end] == '=')
        *value = without_comment((fw_span){line.at + end + 1, line.length - end - 1});
    char *start = p->text + (line.at - p->text);
    *key = fw_trim((fw_span){start, fw_make_plain(start, end)});
}

static fw_status add_probes(parser *p, fw_entry entry)
{
    fw_settings *settings = p->settings;
    size_t count = 1;
    entry.length -= entry.text[entry.length - 1] == ';';
    for (size_t i = 0; i < entry.length; i++)
        count += entry.text[i] == ';';
    if (p->probe_count + count > FW_MOST_PROBES)
        return fw_fail(settings->pool.context, FURROW_BAD_INPUT,
                       "there are more probes than the limit of %d", FW_MOST_PROBES);
    FW_TRY(fw_write(&p->probes, fw_span_of(p->probe_count ? ";" : "")));
    FW_TRY(fw_write(&p->probes, (fw_span){entry.text, entry.length}));
    FW_GROW(&settings->pool, settings->probe_lines, p->probe_room, p->probe_count + count);
    while (count-- > 0)
        settings->probe_lines[p->probe_count++] = p->line;
    fw_free(entry.text);
    settings->entries[FW_KEY_PROBE] =
        (fw_entry){p->probes.text, p->probes.length, settings->probe_lines[0], NULL, NULL};
    return FURROW_OK;
}

static fw_status add_entry(parser *p, size_t slot, fw_span value)
{
    fw_settings *settings = p->settings;
    fw_context *context = settings->pool.context;
    fw_entry entry;
    FW_TRY(fw_settings_tidy(settings, slot, value, &entry));
    if (entry.length == 0)
        return fw_fail(context, FURROW_BAD_INPUT, "the value is missing");
    if (slot == FW_KEY_PROBE)
        return add_probes(p, entry);
    if (fw_is_given(settings, slot))
        return fw_fail(context, FURROW_BAD_INPUT, "is given twice, here and on line %zu",
                       settings->entries[slot].line);
    for (size_t other = 0; slot < FW_KEY_COUNT && other < FW_KEY_COUNT; other++)
        if (fw_alternatives(slot) & FW_KEY_BIT(other) && fw_is_given(settings, other))
            return fw_fail(context, FURROW_BAD_INPUT,
                           "contradicts %s on line %zu; give only one of the two",
                           fw_rules(other)->name, settings->entries[other].line);
    entry.line = p->line;
    settings->entries[slot] = entry;
    return FURROW_OK;
}

static fw_status read_line(parser *p, fw_span line)
{
    fw_settings *settings = p->settings;
    fw_span key, value;
    split(p, line, &key, &value);
    if (!value.at) /* the '=' may have been a full-width one */
        split(p, key, &key, &value);
    if (key.length == 0 && !value.at)
        return FURROW_OK;
    char name[FW_NAME_SIZE];
    size_t slot = 0;
    const fw_status found =
        key.length && value.at
            ? fw_settings_find(settings, key, name, &slot)
            : fw_fail(settings->pool.context, FURROW_BAD_INPUT,
                      "expected 'key = value', not '%.*s%s'", FW_QUOTE(key), value.at ? "=" : "");
    FW_TRY(fw_blame_line(settings, p->line, NULL, found));
    if (slot == fw_slot_count(settings))
        FW_TRY(fw_settings_declare(settings, name));
    return fw_blame_line(settings, p->line, name, add_entry(p, slot, value));
}

static fw_status check_value(fw_settings *settings, size_t slot, size_t line, fw_span text)
{
    return fw_blame_line(settings, line, fw_slot_name(settings, slot),
                         fw_read_value(&settings->value, fw_smaller(slot, FW_KEY_COUNT), text,
                                       &settings->symbols, false));
}

/* Values are checked once all parameters are known. */
static fw_status check_values(fw_settings *settings)
{
    for (size_t slot = 0; slot < fw_slot_count(settings); slot++)
        if (slot != FW_KEY_PROBE && fw_is_given(settings, slot))
            FW_TRY(check_value(settings, slot, settings->entries[slot].line,
                               fw_text_of(settings, slot)));
    fw_span probes = fw_text_of(settings, FW_KEY_PROBE);
    for (size_t i = 0; probes.at; i++)
        FW_TRY(
            check_value(settings, FW_KEY_PROBE, settings->probe_lines[i], fw_take(&probes, ';')));
    return FURROW_OK;
}

fw_status fw_settings_parse(fw_settings *settings, fw_span bytes)
{
    parser p = {.settings = settings, .probes.pool = &settings->pool};
    FW_TRY(fw_blame_line(settings, 0, NULL, fw_decode(&settings->pool, bytes, &p.text, &p.length)));
    for (fw_span rest = {p.text, p.length}; rest.at;) {
        p.line++;
        FW_TRY(read_line(&p, fw_take(&rest, '\n')));
    }
    fw_free(p.text);
    return check_values(settings);
}
