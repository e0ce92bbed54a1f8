#include "data/measured/columns.h"

#include "data/words.h"

#include <string.h>

/* A sweep writes these too. */
#define IGNORED "point status error_estimate energy_balance guided_share message rows sweep comment"

const char *fw_role_name(fw_role role)
{
    static const char *const names[FW_ROLES] = {"re",        "im",       "efficiency", "magnitude",
                                                "deviation", "quantity", "order",      "direction",
                                                "x",         "z"};
    return names[role];
}

bool fw_is_called(fw_span text, const char *name)
{
    for (size_t i = 0; i < text.length; i++) {
        const char c = fw_lower(text.at[i]);
        if (!name[i] || (c != name[i] && !(name[i] == '_' && (c == ' ' || c == '-'))))
            return false;
    }
    return !name[text.length];
}

/* Take "(unit)" or "[unit]" off the end of a name. */
static fw_span take_unit(fw_span *name)
{
    size_t open = 0;
    while (open < name->length && name->at[open] != '(' && name->at[open] != '[')
        open++;
    if (open + 2 > name->length || !strchr(")]", name->at[name->length - 1]))
        return (fw_span){name->at, 0};
    const fw_span unit = fw_trim((fw_span){name->at + open + 1, name->length - open - 2});
    *name = fw_trim((fw_span){name->at, open});
    return unit;
}

static fw_role find_role(fw_span name)
{
    int role = 0;
    while (role < FW_ROLES && !fw_is_called(name, fw_role_name((fw_role)role)))
        role++;
    return (fw_role)role;
}

/* Between blanks, a unit is a cell of its own. Returns how many columns the reader knows, or 0
 * if they are only x and z. */
static size_t split_header(fw_span line, fw_table_head *columns)
{
    fw_row *row = &columns->header;
    size_t count = 0, known = 0;
    bool is_header = false;
    fw_split_row(line, row);
    if (row->separator == FW_TABS)
        fw_split_at(row->line, FW_EACH_TAB, row);
    for (size_t i = 0; i < row->count; i++) {
        fw_span name = row->cells[i];
        const fw_span unit = take_unit(&name);
        count -= row->separator == FW_BLANKS && count > 0 && name.length == 0;
        if (name.length > 0 || row->separator != FW_BLANKS)
            row->cells[count] = name;
        columns->units[count++] = unit;
        const fw_role role = find_role(name);
        known += role < FW_ROLES;
        is_header = is_header || role < FW_ROLE_X;
    }
    row->count = count;
    return is_header && row->number_count == 0 ? known : 0;
}

/* Prose before the table may name a column too, so take the line that names the most, of those
 * before a row with numbers follows one. */
static bool find_header(fw_lines *lines, fw_table_head *columns)
{
    size_t most = 0;
    for (fw_lines at = *lines; fw_next_line(&at);) {
        const size_t known = split_header(fw_uncomment(at.line), columns);
        if (known > 0 && known >= most) {
            most = known;
            *lines = at;
        } else if (most > 1 && !fw_is_comment(at.line) && columns->header.number_count > 0) {
            break;
        }
    }
    return most > 0 &&
           split_header(fw_is_comment(lines->line) ? fw_uncomment(lines->line) : lines->whole,
                        columns);
}

fw_status fw_read_table_head(fw_context *context, fw_lines *lines, fw_table_head *columns)
{
    const fw_row *header = &columns->header;
    if (!find_header(lines, columns))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "%s: found no header; a line must name the columns, as in 'wavelength, "
                       "quantity, order, efficiency, deviation'",
                       lines->path);
    if (header->count == FW_ROW_CELLS)
        return FW_REFUSE_LINE(context, *lines, "the limit is %d columns", FW_ROW_CELLS - 1);
    columns->key_count = 0;
    for (size_t role = 0; role < FW_ROLES; role++)
        columns->of_role[role] = FW_NONE;
    for (size_t i = 0; i < header->count; i++) {
        const fw_span name = header->cells[i];
        const fw_role role = find_role(name);
        if (role < FW_ROLES && columns->of_role[role] != FW_NONE)
            return FW_REFUSE_LINE(context, *lines, "there are two columns '%.*s'", FW_QUOTE(name));
        if (role < FW_ROLES)
            columns->of_role[role] = i;
        /* A data frame's index has no name. A plural may be a parameter. */
        else if (name.length > 0 && (!fw_is_among(name, IGNORED) ||
                                     fw_is_among((fw_span){name.at, name.length - 1}, IGNORED)))
            columns->of_key[columns->key_count++] = i;
    }
    return FURROW_OK;
}

fw_status fw_split_under(fw_context *context, const fw_lines *lines, const fw_table_head *columns,
                         fw_row *row)
{
    const fw_row *header = &columns->header;
    fw_row own;
    fw_split_row(lines->whole, &own);
    fw_split_at(own.line, header->separator, row);
    /* Where blanks alone divide the cells, one that is missing would shift the others. */
    const bool fits = header->separator == FW_BLANKS
                          ? row->count == header->count
                          : row->count <= header->count && row->number_count >= own.number_count;
    if (!fits && own.count == header->count)
        *row = own;
    else if (own.number_count == 0 && row->number_count == 0 && !fw_has_number(own.line))
        row->count = 0;
    else if (row->count > header->count || (!fits && row->count < header->count))
        return FW_REFUSE_LINE(context, *lines, "this row has %zu cells, but the header has %zu",
                              row->count, header->count);
    if (row->number_count == 0 && fw_mentions(own.line, "re efficiency magnitude quantity"))
        row->count = 0;
    for (size_t i = row->count; i < header->count; i++)
        row->cells[i] = (fw_span){"", 0};
    return FURROW_OK;
}
