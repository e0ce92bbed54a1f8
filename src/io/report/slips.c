#include "io/report/slips.h"

#include "base/elementary.h"
#include "base/format.h"
#include "data/words.h"
#include "io/report/warning.h"
#include "io/text/material.h"
#include "io/text/names.h"
#include "io/text/symbols.h"

#include <string.h>

/* Take the next name off `rest`; its length is 0 at the end. Numbers and file(...) hold none. */
static fw_span next_name(fw_span *rest)
{
    for (bool in_number = false; rest->length > 0; rest->at++, rest->length--) {
        const char c = rest->at[0];
        in_number = fw_is_digit(c) || c == '.' || (in_number && fw_is_letter(c));
        if (in_number || !fw_is_letter(c))
            continue;
        const fw_span name = {rest->at, fw_name_length(*rest)};
        *rest = fw_trim((fw_span){name.at + name.length, rest->length - name.length});
        if (rest->length > 0 && rest->at[0] == '(' && fw_spells(name.at, name.length, "file")) {
            const size_t start = fw_skip_quoted(*rest, 0) + 1;
            const size_t end =
                start + fw_item_length((fw_span){rest->at + start, rest->length - start}, ')');
            *rest = (fw_span){rest->at + end, rest->length - end};
        }
        return name;
    }
    return *rest;
}

static bool is_followed_by(fw_span rest, char c)
{
    return rest.length > 0 && rest.at[0] == c;
}

/* The text of a slot that holds expressions, or else none. */
static fw_span expressions_of(const fw_settings *settings, size_t slot)
{
    const fw_value_kind kind = fw_kind_of(slot);
    const fw_entry *entry = &settings->entries[slot];
    return kind == FW_VALUE_WORD || kind == FW_VALUE_PATH ? (fw_span){NULL, 0}
                                                          : (fw_span){entry->text, entry->length};
}

static bool mentions(fw_span text, fw_span wanted)
{
    for (fw_span name = next_name(&text); name.length > 0; name = next_name(&text))
        if (name.length == wanted.length && !memcmp(name.at, wanted.at, name.length) &&
            !is_followed_by(text, '='))
            return true;
    return false;
}

static fw_status warn_of_unused_materials(const fw_settings *settings, fw_writer *writer)
{
    fw_span rest = fw_items_of(settings, FW_KEY_MATERIAL);
    for (size_t i = 0; rest.at; i++) {
        fw_span item = fw_take_item(&rest, ';');
        const fw_span name = fw_declared_name(&item);
        size_t key = FW_KEY_MATERIAL;
        while (key <= FW_KEY_DEFECT_BODY && !mentions(expressions_of(settings, key), name))
            key++;
        if (key > FW_KEY_DEFECT_BODY)
            FW_WARN(writer, settings, FW_KEY_MATERIAL, i,
                    "is never used; put it into the scene with a line such as 'substrate = %.*s'",
                    FW_QUOTE(name));
    }
    return FURROW_OK;
}

static fw_status warn_of_unused_parameter(const fw_settings *settings, size_t slot,
                                          fw_writer *writer)
{
    const char *name = fw_slot_name(settings, slot);
    const bool is_index = fw_is_among(fw_span_of(name), "n index");
    if (is_index || fw_is_among(fw_span_of(name), "eps epsilon"))
        FW_WARN(
            writer, settings, slot, FW_NONE,
            "this parameter is never used, so it changes nothing; a material is set with a line "
            "such as 'substrate = %s%s%s'",
            is_index ? "" : "permittivity(", name, is_index ? "" : ")");
    else
        FW_WARN(writer, settings, slot, FW_NONE,
                "this parameter is never used, so it changes nothing%s",
                fw_find_key(name) < FW_KEY_COUNT ? "; for the key of this name, leave out 'param'"
                                                 : "");
    return FURROW_OK;
}

/* sin(30) or tan(blaze), where the argument is more than a full turn. */
static fw_status warn_of_degrees(const fw_settings *settings, size_t slot, fw_span name,
                                 fw_span rest, fw_writer *writer)
{
    const fw_span inside = {rest.at + 1, rest.length - 1};
    const char *close = memchr(inside.at, ')', fw_smaller(inside.length, FW_NAME_SIZE));
    if (!close || !fw_is_among(name, "sin cos tan"))
        return FURROW_OK;
    const fw_span argument = fw_trim((fw_span){inside.at, (size_t)(close - inside.at)});
    const size_t symbol = fw_find_symbol(&settings->symbols, argument.at, argument.length);
    double value = symbol == FW_NONE ? 0 : settings->symbols.values[symbol];
    if (symbol == FW_NONE &&
        fw_parse_number(argument.at, argument.length, &value) < argument.length)
        return FURROW_OK;
    if (fabs(value) > 2 * FW_PI)
        FW_WARN(writer, settings, slot, FW_NONE,
                "%.*s takes radians, but %g looks like degrees; for those write %.*s(%.*s*pi/180)",
                FW_QUOTE(name), value, FW_QUOTE(name), FW_QUOTE(argument));
    return FURROW_OK;
}

static fw_status warn_of_names(const fw_settings *settings, fw_writer *writer)
{
    fw_symbol_set used = {{0}};
    for (size_t slot = 0; slot < fw_slot_count(settings); slot++) {
        fw_span rest = expressions_of(settings, slot);
        const size_t before = writer->length;
        for (fw_span name = next_name(&rest); name.length > 0; name = next_name(&rest)) {
            const size_t symbol = fw_find_symbol(&settings->symbols, name.at, name.length);
            if (is_followed_by(rest, '(') && writer->length == before)
                FW_TRY(warn_of_degrees(settings, slot, name, rest, writer));
            else if (symbol != FW_NONE)
                fw_symbol_add(&used, symbol);
        }
    }
    for (size_t i = FW_KEY_SYMBOLS; i < settings->symbols.count; i++)
        if (!fw_symbol_in(&used, i))
            FW_TRY(warn_of_unused_parameter(settings, i - FW_KEY_SYMBOLS + FW_KEY_COUNT, writer));
    if (fw_find_symbol(&settings->symbols, "above", 5) != FW_NONE &&
        mentions(expressions_of(settings, FW_KEY_LAYER), fw_span_of("above")))
        FW_WARN(writer, settings, FW_KEY_LAYER, FW_NONE,
                "'above' is the parameter of that name here, not the face before; rename the "
                "parameter to use the face");
    return warn_of_unused_materials(settings, writer);
}

/* "-30 -20 -10": bare numbers, and a sign with a space before it and none after it. */
static bool lacks_commas(fw_span item)
{
    bool found = false;
    for (size_t i = 0; i < item.length; i++) {
        if (!fw_is_digit(item.at[i]) && !strchr(" .e+-", item.at[i]))
            return false;
        found = found || (i > 0 && i + 1 < item.length && strchr("+-", item.at[i]) &&
                          item.at[i - 1] == ' ' && item.at[i + 1] != ' ');
    }
    return found;
}

/* Whether from:to:count reads better as from:step:to. */
static bool looks_stepped(double from, double step, double to)
{
    const double steps = (to - from) / step;
    if (step == -from || !(steps >= 2) || to > 90)
        return false;
    return to == -from ? steps >= 4 : floor(to / 5) == to / 5 && fabs(steps - round(steps)) < 1e-9;
}

static fw_status warn_of_range(fw_settings *settings, size_t key, size_t index, fw_span item,
                               fw_writer *writer)
{
    const fw_reading reading = fw_reading_of(settings, true);
    const bool is_range = fw_count_items(item, ':') == 3;
    if (!is_range && !lacks_commas(item))
        return FURROW_OK;
    settings->value.count = 0;
    for (fw_span rest = item; rest.at;)
        FW_TRY(fw_read_number(&reading, fw_take_item(&rest, ':')));
    const double *n = settings->value.numbers;
    if (!is_range)
        FW_WARN(writer, settings, key, index,
                "'%.*s' is a sum, the one angle %g; put commas between the angles of a list",
                FW_QUOTE(item), n[0]);
    else if (looks_stepped(n[0], n[1], n[2]))
        FW_WARN(
            writer, settings, key, index,
            "'%.*s' is from:to:count, so %g angles from %g to %g; for steps of %g up to %g write "
            "%g:%g:%g",
            FW_QUOTE(item), n[2], n[0], n[1], n[1], n[2], n[0], n[2],
            round((n[2] - n[0]) / n[1]) + 1);
    return FURROW_OK;
}

static fw_status warn_of_radians(fw_settings *settings, size_t key, fw_writer *writer)
{
    const fw_span text = expressions_of(settings, key);
    if (!text.at || !mentions(text, fw_span_of("pi")) || strstr(text.at, "180"))
        return FURROW_OK;
    FW_TRY(fw_evaluate_key(settings, key));
    double largest = 0;
    for (size_t i = 0; i < settings->value.count; i++)
        largest = fw_max(largest, fabs(settings->value.numbers[i]));
    if (largest > 0 && largest <= FW_PI)
        FW_WARN(writer, settings, key, FW_NONE,
                "is in degrees, but '%.*s' looks like radians; multiply those by 180/pi",
                FW_QUOTE(text));
    return FURROW_OK;
}

fw_status fw_warn_of_slips(fw_settings *settings, fw_writer *writer)
{
    FW_TRY(warn_of_names(settings, writer));
    FW_TRY(warn_of_radians(settings, FW_KEY_ANGLE, writer));
    for (size_t key = FW_KEY_FAR_FIELD; key <= FW_KEY_FAR_FIELD_BELOW; key++) {
        const size_t before = writer->length;
        fw_span rest = fw_list_of(fw_text_of(settings, key), ',');
        for (size_t i = 0; rest.at && writer->length == before; i++)
            FW_TRY(warn_of_range(settings, key, i, fw_take_item(&rest, ','), writer));
        FW_TRY(warn_of_radians(settings, key, writer));
    }
    return FURROW_OK;
}
