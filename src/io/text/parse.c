#include "io/text/parse.h"

#include "base/elementary.h"
#include "io/bounds.h"
#include "io/text/names.h"

#include <string.h>

typedef struct parser {
    fw_settings *settings;
    char *text;
    size_t length, line;
    /* The key of the last line that had one, or FW_NONE; that line; where its value starts in the
     * key's text; and how many brackets are open in it. */
    size_t open, open_line, open_at;
    long depth;
    size_t material_count;
    size_t text_rooms[FW_KEY_COUNT], mark_rooms[FW_KEY_COUNT];
} parser;

/* A '#' in a quoted file name is part of it. */
static fw_span without_comment(fw_span value)
{
    value = fw_trim(value);
    size_t from = 0;
    if (value.length > 1 && (value.at[0] == '"' || value.at[0] == '\'')) {
        const char *close = memchr(value.at + 1, value.at[0], value.length - 1);
        from = close ? (size_t)(close - value.at) : 0;
    }
    while (from < value.length && value.at[from] != '#')
        from = fw_skip_quoted(value, from) + 1;
    return (fw_span){value.at, from};
}

/* A key is made plain in place. If the line has no '=', value->at is NULL and all of it is
 * the key. */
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

/* Add text to a list, after `joint`. */
static fw_status append(parser *p, size_t key, const char *joint, fw_span text)
{
    fw_pool *pool = &p->settings->pool;
    fw_entry *entry = &p->settings->entries[key];
    fw_writer writer = {pool, entry->text, entry->length, p->text_rooms[key]};
    FW_TRY(fw_write(&writer, fw_span_of(joint)));
    FW_GROW(pool, entry->marks, p->mark_rooms[key], entry->mark_count + 1);
    entry->marks[entry->mark_count++] = (fw_mark){writer.length, p->line};
    FW_TRY(fw_write(&writer, text));
    entry->text = writer.text;
    entry->length = writer.length;
    p->text_rooms[key] = writer.room;
    for (size_t i = 0; i < text.length; i = fw_skip_quoted(text, i) + 1)
        p->depth += (text.at[i] == '(') - (text.at[i] == ')');
    return FURROW_OK;
}

static fw_status check_unique(const parser *p, size_t slot, const char *name)
{
    const fw_settings *settings = p->settings;
    fw_context *context = settings->pool.context;
    const fw_entry *entry = &settings->entries[slot];
    const size_t twin = slot == FW_KEY_MATERIAL ? fw_find_material(settings, name) : FW_NONE;
    if (twin != FW_NONE || (fw_is_given(settings, slot) && !fw_is_repeated(slot)))
        return fw_fail(context, FURROW_BAD_INPUT, "is given twice, here and on line %zu",
                       twin < entry->mark_count ? entry->marks[twin].line : entry->line);
    for (size_t other = 0; slot < FW_KEY_COUNT && other < FW_KEY_COUNT; other++)
        if (fw_alternatives(slot) & FW_KEY_BIT(other) && fw_is_given(settings, other))
            return fw_fail(context, FURROW_BAD_INPUT,
                           "contradicts %s on line %zu; give only one of the two",
                           fw_rules(other)->name, settings->entries[other].line);
    return FURROW_OK;
}

static fw_status add_material(parser *p, const char *name, fw_span value)
{
    fw_writer item = {.pool = &p->settings->pool};
    if (fw_count_items(value, ';') > 1)
        return fw_fail(item.pool->context, FURROW_BAD_INPUT, "takes one material");
    if (++p->material_count > FW_MOST_ITEMS)
        return fw_fail(item.pool->context, FURROW_BAD_INPUT,
                       "there are more materials than the limit of %d", FW_MOST_ITEMS);
    FW_TRY(fw_print(&item, "%s = %.*s", name, (int)value.length, value.at));
    FW_TRY(append(p, FW_KEY_MATERIAL, p->material_count > 1 ? ";" : "",
                  (fw_span){item.text, item.length}));
    fw_free(item.text);
    return FURROW_OK;
}

static fw_status add_entry(parser *p, size_t slot, const char *name, fw_span value)
{
    fw_settings *settings = p->settings;
    fw_entry entry, *stored = &settings->entries[slot];
    const bool goes_on = fw_item_separator(slot) && slot != FW_KEY_MATERIAL;
    FW_TRY(fw_settings_tidy(settings, slot, value, &entry));
    if (entry.length == 0 && !goes_on)
        return fw_fail(settings->pool.context, FURROW_BAD_INPUT, "the value is missing");
    FW_TRY(check_unique(p, slot, name));
    if (!fw_is_given(settings, slot))
        stored->line = p->line;
    if (!fw_item_separator(slot)) {
        stored->text = entry.text;
        stored->length = entry.length;
        return FURROW_OK;
    }
    const bool joined = stored->length == 0 || stored->text[stored->length - 1] == ';';
    value = (fw_span){entry.text, entry.length};
    p->depth = 0;
    FW_TRY(goes_on ? append(p, slot, joined ? "" : ";", value) : add_material(p, name, value));
    p->open = goes_on ? slot : FW_NONE;
    p->open_line = p->line;
    p->open_at = stored->length - entry.length;
    fw_free(entry.text);
    return FURROW_OK;
}

static fw_status close_list(parser *p)
{
    const size_t key = p->open;
    p->open = FW_NONE;
    if (key == FW_NONE || p->settings->entries[key].length > p->open_at)
        return FURROW_OK;
    return fw_blame_line(
        p->settings, p->open_line, fw_rules(key)->name,
        fw_fail(p->settings->pool.context, FURROW_BAD_INPUT, "the value is missing"));
}

/* Whether a line without '=' is a key and its value all the same, as "angle 30" is. */
static bool starts_with_key(fw_span line)
{
    char word[FW_NAME_SIZE] = "";
    const size_t length = fw_name_length(line);
    for (size_t i = 0; i < length && i + 1 < sizeof word; i++)
        word[i] = fw_lower(line.at[i]);
    const fw_span rest = fw_trim((fw_span){line.at + length, line.length - length});
    return (fw_find_key(word) < FW_KEY_COUNT || !strcmp(word, "param")) &&
           (rest.length == 0 || !strchr(",;+-*/^)", rest.at[0]));
}

/* A line end separates two items, or two corners of a polygon, unless a sign says otherwise. */
static fw_status continue_list(parser *p, fw_span line)
{
    const size_t key = p->open;
    const fw_entry *stored = &p->settings->entries[key];
    char joint[3] = {' ', '\0', '\0'};
    fw_entry entry;
    FW_TRY(fw_settings_tidy(p->settings, key, line, &entry));
    if (stored->length == p->open_at) {
        joint[0] = '\0';
    } else if (!strchr(",;:+-*/^(", stored->text[stored->length - 1]) &&
               !strchr(",;:*/^)", entry.text[0]) &&
               p->depth <= (fw_rules(key)->kind == FW_VALUE_BODIES)) {
        joint[0] = (char)(p->depth > 0 ? ',' : fw_item_separator(key));
        joint[1] = ' ';
    }
    FW_TRY(append(p, key, joint, (fw_span){entry.text, entry.length}));
    fw_free(entry.text);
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
    if (!value.at && p->open != FW_NONE && !starts_with_key(key))
        return continue_list(p, key);
    FW_TRY(close_list(p));
    char name[FW_NAME_SIZE];
    size_t slot = 0;
    const fw_status found =
        key.length && value.at
            ? fw_settings_find(settings, key, true, name, &slot)
            : fw_fail(settings->pool.context, FURROW_BAD_INPUT,
                      "expected 'key = value', not '%.*s%s'", FW_QUOTE(key), value.at ? "=" : "");
    FW_TRY(fw_blame_line(settings, p->line, NULL, found));
    if (slot == fw_slot_count(settings))
        FW_TRY(fw_settings_declare(settings, name));
    return fw_blame_line(settings, p->line, name, add_entry(p, slot, name, value));
}

fw_status fw_settings_parse(fw_settings *settings, fw_span bytes)
{
    parser p = {.settings = settings, .open = FW_NONE};
    FW_TRY(fw_blame_line(settings, 0, NULL, fw_decode(&settings->pool, bytes, &p.text, &p.length)));
    for (fw_span rest = {p.text, p.length}; rest.at;) {
        p.line++;
        FW_TRY(read_line(&p, fw_take(&rest, '\n')));
    }
    FW_TRY(close_list(&p));
    fw_free(p.text);
    /* Values are checked once all parameters are known. */
    for (size_t slot = 0; slot < fw_slot_count(settings); slot++)
        if (fw_is_given(settings, slot))
            FW_TRY(fw_read_slot(settings, slot, false));
    return FURROW_OK;
}
