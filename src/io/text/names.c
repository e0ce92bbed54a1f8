#include "io/text/names.h"

#include "io/text/material.h"

#include <string.h>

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

size_t fw_find_material(const fw_settings *settings, const char *name)
{
    fw_span rest = fw_items_of(settings, FW_KEY_MATERIAL);
    for (size_t i = 0; rest.at; i++) {
        fw_span item = fw_take_item(&rest, ';');
        const fw_span declared = fw_declared_name(&item);
        if (fw_spells(declared.at, declared.length, name))
            return i;
    }
    return FW_NONE;
}

/* Whether the text is `word NAME`; if so, leave NAME. */
static bool declares(fw_span *text, const char *word)
{
    const size_t length = strlen(word);
    if (text->length <= length + 1 || !fw_spells(text->at, length, word) ||
        !fw_is_blank(text->at[length]))
        return false;
    *text = fw_trim((fw_span){text->at + length, text->length - length});
    return true;
}

static fw_status check_name(fw_context *context, const char *word, fw_span text,
                            char name[FW_NAME_SIZE])
{
    if (!normalise(text, name) || fw_name_length(text) != text.length)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "%s: '%.*s' is not a name; use up to %d letters, digits and '_', starting "
                       "with a letter",
                       word, FW_QUOTE(text), FW_NAME_SIZE - 2);
    if (fw_is_original(fw_find_key(name)) || !strcmp(name, "x") || !strcmp(name, "t") ||
        !strcmp(name, "pi"))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "%s: '%s' is already a key, a variable or pi; choose another name", word,
                       name);
    return FURROW_OK;
}

static fw_status find_declared(const fw_settings *settings, fw_span text, char name[FW_NAME_SIZE],
                               size_t *slot)
{
    fw_context *context = settings->pool.context;
    FW_TRY(check_name(context, "param", text, name));
    if (fw_find_material(settings, name) != FW_NONE)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "param: '%s' is already a material; choose another name", name);
    *slot = find_parameter(settings, name);
    if (*slot == FW_KEY_COUNT + FW_MOST_PARAMETERS)
        return fw_fail(context, FURROW_BAD_INPUT, "param: the limit is %d parameters",
                       FW_MOST_PARAMETERS);
    return FURROW_OK;
}

static fw_status check_material_name(const fw_settings *settings, fw_span text,
                                     char name[FW_NAME_SIZE])
{
    FW_TRY(check_name(settings->pool.context, "material", text, name));
    if (fw_find_symbol(&settings->symbols, text.at, text.length) != FW_NONE ||
        !strcmp(name, "solid") || !strcmp(name, "i"))
        return fw_fail(settings->pool.context, FURROW_BAD_INPUT,
                       "material: '%s' is already a parameter or a value; choose another name",
                       name);
    return FURROW_OK;
}

fw_status fw_settings_find(const fw_settings *settings, fw_span text, bool in_file,
                           char name[FW_NAME_SIZE], size_t *slot)
{
    text = fw_trim(text);
    if (declares(&text, "param"))
        return find_declared(settings, text, name, slot);
    normalise(text, name);
    const size_t parameter = find_parameter(settings, name), key = fw_find_key(name);
    *slot =
        parameter < fw_slot_count(settings) && !(in_file && key < FW_KEY_COUNT) ? parameter : key;
    if (*slot == FW_KEY_MATERIAL)
        return fw_fail(
            settings->pool.context, FURROW_BAD_INPUT,
            "material: a name is missing, as in 'material gold = file(Au.yml)'; what lies "
            "under the surface is set with 'substrate'");
    if (parameter < fw_slot_count(settings) || key < FW_KEY_COUNT)
        return FURROW_OK;
    *slot = FW_KEY_MATERIAL;
    if (declares(&text, "material"))
        return check_material_name(settings, text, name);
    if (fw_find_material(settings, name) != FW_NONE)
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

fw_value_kind fw_kind_of(size_t slot)
{
    return slot < FW_KEY_COUNT ? fw_rules(slot)->kind : FW_VALUE_NUMBER;
}

/* Take the text up to and with the next "file(" off `rest`. */
static fw_span take_before_path(fw_span *rest)
{
    size_t end = 0;
    for (bool found = false; !found && end < rest->length;) {
        const size_t length = fw_name_length((fw_span){rest->at + end, rest->length - end});
        const bool is_file = fw_spells(rest->at + end, length, "file");
        end += length ? length : 1;
        while (is_file && end < rest->length && fw_is_blank(rest->at[end]))
            end++;
        found = is_file && end < rest->length && rest->at[end] == '(';
        end += found;
    }
    const fw_span before = {rest->at, end};
    *rest = (fw_span){rest->at + end, rest->length - end};
    return before;
}

/* Both add to an entry's text from later in the same block. */
static void keep_as_typed(fw_entry *entry, fw_span text)
{
    memmove(entry->text + entry->length, text.at, text.length);
    entry->length += text.length;
}

static void keep_plain(fw_entry *entry, fw_span text)
{
    text.length = fw_make_plain(entry->text + (text.at - entry->text), text.length);
    for (size_t i = 0; i < text.length; i++)
        if (!fw_is_blank(text.at[i]))
            entry->text[entry->length++] = fw_lower(text.at[i]);
        else if (entry->length > 0 && entry->text[entry->length - 1] != ' ')
            entry->text[entry->length++] = ' ';
}

static void keep_all_but_paths_plain(fw_entry *entry, fw_span rest)
{
    while (rest.length > 0) {
        keep_plain(entry, take_before_path(&rest));
        if (rest.length == 0)
            return;
        /* The quotation marks count only after a bracket, so the one before is put back. */
        entry->text[rest.at - 1 - entry->text] = '(';
        size_t end = fw_skip_quoted((fw_span){rest.at - 1, rest.length + 1}, 0);
        end += fw_item_length((fw_span){rest.at + end, rest.length - end}, ')');
        keep_as_typed(entry, (fw_span){rest.at, end});
        rest = (fw_span){rest.at + end, rest.length - end};
    }
}

static fw_span usual_spelling(fw_span word)
{
    static const char spellings[][2][12] = {
        {"unpolarized", "unpolarised"}, {"\xc2\xb5m", "um"}, {"\xce\xbcm", "um"}};
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
        if (fw_spells(word.at, word.length, spellings[i][0]))
            return fw_span_of(spellings[i][1]);
    return word;
}

/* A path stays as it is. The rest becomes one line of plain lower case with single spaces. */
fw_status fw_settings_tidy(fw_settings *settings, size_t slot, fw_span text, fw_entry *entry)
{
    const fw_value_kind kind = fw_kind_of(slot);
    *entry = (fw_entry){0};
    FW_TRY(fw_copy_text(&settings->pool, text, &entry->text));
    text.at = entry->text;
    if (kind == FW_VALUE_PATH)
        keep_as_typed(entry, text);
    else if (kind >= FW_VALUE_MATERIAL)
        keep_all_but_paths_plain(entry, text);
    else
        keep_plain(entry, text);
    text = fw_unquote(fw_trim((fw_span){entry->text, entry->length}));
    text = kind == FW_VALUE_PATH ? text : fw_trim(text);
    entry->length = 0;
    keep_as_typed(entry, kind == FW_VALUE_WORD ? usual_spelling(text) : text);
    entry->text[entry->length] = '\0';
    return FURROW_OK;
}
