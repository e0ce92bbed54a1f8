#include "data/scan/header.h"

#include <string.h>

#define HEADER_LINES 200    /* before the data, that are searched */
#define LONGEST_HEADER 4096 /* a longer line is no header */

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

/* Whether the line has a number other than in brackets without a unit, as in "valid [1/0]". Such a
 * line describes the instrument, and not the columns. */
static bool has_measure(fw_span line)
{
    const size_t last[2] = {FW_NONE, FW_NONE};
    fw_unit found[2];
    size_t start = 0;
    for (size_t i = 0; i <= line.length; i++) {
        if (i < line.length && !strchr("()[]", line.at[i]))
            continue;
        const fw_span part = {line.at + start, i - start};
        const bool bracketed = start > 0 && strchr("([", line.at[start - 1]);
        if (fw_has_number(part) && (!bracketed || list_units(part, last, found) > 0))
            return true;
        start = i + 1;
    }
    return false;
}

/* The unit of a heading that has no number, or has the unit in brackets: "Profile 1 [nm]". */
static fw_unit heading_unit(fw_span cell)
{
    const size_t last[2] = {FW_NONE, FW_NONE};
    fw_unit found[2] = {{NULL, 0}, {NULL, 0}};
    for (size_t i = fw_has_number(cell) ? cell.length : 0; i-- > 0;)
        if (strchr("([", cell.at[i])) {
            cell = (fw_span){cell.at + i, cell.length - i};
            break;
        }
    if (!fw_has_number(cell))
        list_units(cell, last, found);
    return found[0];
}

static void read_line(fw_span line, size_t cell_count, const size_t columns[2], fw_unit units[2])
{
    const size_t in_turn[2] = {columns[0] > columns[1], columns[0] < columns[1]};
    fw_unit found[2] = {{NULL, 0}, {NULL, 0}};
    const size_t count = list_units(line, columns, found);
    const bool measure = has_measure(line);
    if (count == 0 || (!measure && read_statement(line, units)))
        return;
    fw_row row;
    fw_split_row(line, &row);
    if ((measure || count != cell_count) && row.count == cell_count) {
        for (size_t i = 0; i < 2; i++)
            found[i] = heading_unit(row.cells[columns[i]]);
        for (size_t i = 0; i < 2; i++)
            if (found[i].name && (!measure || found[!i].name))
                units[i] = found[i];
    } else if (!measure &&
               (count == cell_count || (count == 2 && list_units(line, in_turn, found)))) {
        memcpy(units, found, sizeof found);
    }
}

/* Whether a line of the header calls the heights' column a depth; `before` if it does not say. */
static bool names_depth(fw_span line, size_t cell_count, size_t column, bool before)
{
    fw_row row;
    fw_split_row(line, &row);
    const fw_span heading = row.count == cell_count ? row.cells[column] : line;
    if (has_measure(heading) ||
        (row.count != cell_count &&
         (cell_count != 2 || !fw_mentions(line, "x lateral distance position"))))
        return before;
    return fw_mentions(heading, "depth tiefe profondeur") ||
           (before && fw_named_axis(heading) != 1);
}

/* Go on to the next of the lines just before line `end`, without its comment mark. */
static bool next_header(fw_lines *at, size_t end)
{
    while (fw_next_line(at) && at->number < end) {
        at->line = fw_uncomment(at->line);
        if (at->number + HEADER_LINES >= end && at->line.length < LONGEST_HEADER)
            return true;
    }
    return false;
}

void fw_read_header(fw_lines at, size_t end, size_t cell_count, fw_table *table)
{
    while (next_header(&at, end)) {
        read_line(at.line, cell_count, table->columns, table->units);
        table->depth = names_depth(at.line, cell_count, table->columns[1], table->depth);
    }
}

/* Gwyddion's "Width: 2.000 um", which it translates. */
static bool read_width(fw_span line, double *width, fw_unit *unit)
{
    const fw_span label = fw_trim(fw_take(&line, ':'));
    fw_span number;
    if (!fw_is_among(label, "width breite largeur larghezza anchura") ||
        !fw_next_cell(&line, FW_BLANKS, &number) || !fw_is_number(number))
        return false;
    *width = fw_read_cell(number).value;
    *unit = line.at ? heading_unit(line) : (fw_unit){NULL, 0};
    return true;
}

void fw_read_heights_header(fw_lines at, fw_table *table)
{
    const size_t last[2] = {FW_NONE, FW_NONE};
    while (next_header(&at, table->first_line)) {
        fw_unit found[2];
        if (read_width(at.line, &table->width, &table->units[0]) || has_measure(at.line))
            continue;
        if (!read_statement(at.line, table->units) && list_units(at.line, last, found) == 1 &&
            !fw_mentions(at.line, "x lateral step spacing length width"))
            table->units[1] = found[0];
        table->depth = names_depth(at.line, 1, 0, table->depth);
    }
}
