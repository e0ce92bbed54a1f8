#include "data/units.h"

#include <string.h>

static const struct {
    fw_unit unit;
    const char *words; /* in lower case; a word for a unit may take an s */
} known[] = {{{"m", 1}, "m meter metre"},
             {{"cm", 1e-2}, "cm centimeter centimetre"},
             {{"mm", 1e-3}, "mm millimeter millimetre"},
             {{"um", 1e-6}, "um \xc2\xb5m \xce\xbcm \xef\xbf\xbdm micron micrometer micrometre"},
             {{"nm", 1e-9}, "nm nanometer nanometre"},
             {{"pm", 1e-12}, "pm picometer picometre"},
             {{"angstrom", 1e-10}, "angstrom ang \xc3\x85 \xe2\x84\xab \xc3\x85ngstr\xc3\xb6m"},
             {{"kiloangstrom", 1e-7}, "ka k\xc3\x85 kiloangstrom"},
             {{"inch", 0.0254}, "inch inches"},
             {{"mil", 2.54e-5}, "mil"},
             {{"microinch", 2.54e-8}, "uin \xc2\xb5in microinch microinches"}};

static bool in_word(char c)
{
    return (fw_is_letter(c) && c != '_') || (unsigned char)c >= 0x80;
}

/* Take the next run of letters off `rest`. Its length is 0 at the end. */
static fw_span next_word(fw_span *rest)
{
    size_t start = 0;
    while (start < rest->length && !in_word(rest->at[start]))
        start++;
    size_t end = start;
    while (end < rest->length && in_word(rest->at[end]))
        end++;
    const fw_span word = {rest->at + start, end - start};
    *rest = (fw_span){rest->at + end, rest->length - end};
    return word;
}

static bool is_among(fw_span word, const char *words)
{
    for (fw_span rest = fw_span_of(words); rest.at;) {
        const fw_span other = fw_take(&rest, ' ');
        const bool plural = other.length > 2 && word.length == other.length + 1 &&
                            fw_lower(word.at[other.length]) == 's';
        size_t i = 0;
        while (i < other.length && i < word.length && fw_lower(word.at[i]) == other.at[i])
            i++;
        if (i == other.length && (plural || i == word.length))
            return true;
    }
    return false;
}

/* "A" and "in" are units only before a closing bracket. */
static fw_unit unit_of(fw_span word, fw_span after)
{
    if (after.length > 0 && (after.at[0] == ')' || after.at[0] == ']') && is_among(word, "a in"))
        word = fw_span_of(word.length == 1 ? "angstrom" : "inch");
    for (size_t i = 0; word.length <= 16 && i < sizeof known / sizeof *known; i++)
        if (is_among(word, known[i].words))
            return known[i].unit;
    return (fw_unit){NULL, 0};
}

/* How many units a text names; found[i] is number wanted[i] of them, or else the last. */
static size_t list_units(fw_span text, const size_t wanted[2], fw_unit found[2])
{
    size_t count = 0;
    for (fw_span word = next_word(&text); word.length > 0; word = next_word(&text)) {
        const fw_unit unit = unit_of(word, text);
        for (size_t i = 0; i < 2 && unit.name; i++)
            if (count <= wanted[i])
                found[i] = unit;
        count += unit.name != NULL;
    }
    return count;
}

static bool mentions(fw_span text, const char *words)
{
    for (fw_span word = next_word(&text); word.length > 0; word = next_word(&text))
        if (is_among(word, words))
            return true;
    return false;
}

static bool has_digit(fw_span text)
{
    for (size_t i = 0; i < text.length; i++)
        if (fw_is_digit(text.at[i]) && (i == 0 || !fw_is_letter(text.at[i - 1])))
            return true;
    return false;
}

int fw_named_axis(fw_span text)
{
    const bool x = mentions(text, "x xunit lateral horizontal distance");
    const bool z = mentions(text, "y z yunit zunit height vertical value");
    return x == z ? -1 : z;
}

/* "Z unit: nm" */
static bool read_statement(fw_span line, fw_unit units[2])
{
    const size_t last[2] = {FW_NONE, FW_NONE};
    const int axis = fw_named_axis(line);
    fw_unit found[2];
    if (axis < 0 || !mentions(line, "unit xunit yunit zunit") || list_units(line, last, found) != 1)
        return false;
    units[axis] = found[0];
    return true;
}

/* A line with numbers in it describes the instrument, not the columns. */
void fw_find_units(fw_span line, size_t cell_count, const size_t columns[2], fw_unit units[2])
{
    const size_t last[2] = {FW_NONE, FW_NONE};
    const size_t in_turn[2] = {columns[0] > columns[1], columns[0] < columns[1]};
    fw_unit found[2] = {{NULL, 0}, {NULL, 0}};
    const size_t count = list_units(line, columns, found);
    if (count == 0 || has_digit(line) || read_statement(line, units))
        return;
    fw_row row;
    fw_split_row(line, &row);
    if (count != cell_count && row.count == cell_count) {
        for (size_t i = 0; i < 2; i++)
            if (list_units(row.cells[columns[i]], last, found))
                units[i] = found[0];
    } else if (count == cell_count || (count == 2 && list_units(line, in_turn, found))) {
        memcpy(units, found, sizeof found);
    }
}
