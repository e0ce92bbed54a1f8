#include "data/units.h"

#include <string.h>

/* How many units a text names; found[i] is number wanted[i] of them, or else the last. */
static size_t list_units(fw_span text, const size_t wanted[2], fw_unit found[2])
{
    size_t count = 0;
    for (fw_span word = fw_next_word(&text); word.length > 0; word = fw_next_word(&text)) {
        const fw_unit unit = fw_length_unit(word, text);
        for (size_t i = 0; i < 2 && unit.name; i++)
            if (count <= wanted[i])
                found[i] = unit;
        count += unit.name != NULL;
    }
    return count;
}

int fw_named_axis(fw_span text)
{
    const bool x = fw_mentions(text, "x xunit lateral horizontal distance");
    const bool z = fw_mentions(text, "y z yunit zunit height vertical value");
    return x == z ? -1 : z;
}

/* "Z unit: nm" */
static bool read_statement(fw_span line, fw_unit units[2])
{
    const size_t last[2] = {FW_NONE, FW_NONE};
    const int axis = fw_named_axis(line);
    fw_unit found[2];
    if (axis < 0 || !fw_mentions(line, "unit xunit yunit zunit") ||
        list_units(line, last, found) != 1)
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
    if (count == 0 || fw_has_number(line) || read_statement(line, units))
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
