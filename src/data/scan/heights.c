/* Since a height's place follows from its row, a row must be neither dropped nor invented. */
#include "data/scan/heights.h"

#include "base/elementary.h"
#include "data/scan/body.h"
#include "data/scan/header.h"

#define HEADER_NUMBERS 4 /* that may stand before the heights without a label */

/* The only cell of the present line, in which a comma between digits is a decimal mark. False if
 * there are more. */
static bool only_cell(const fw_lines *at, fw_span *cell)
{
    fw_row row;
    fw_span line = at->line;
    while (line.length > 0 && (line.at[line.length - 1] == ',' || line.at[line.length - 1] == ';'))
        line.length--;
    *cell = line;
    if (fw_is_number(line))
        return true;
    fw_split_row(at->line, &row);
    *cell = row.count > 0 ? row.cells[0] : fw_span_of("");
    return row.count <= 1;
}

static bool next_entry(fw_lines *at, size_t last)
{
    while (fw_next_line(at) && at->number <= last)
        if (!fw_is_comment(at->line))
            return true;
    return false;
}

bool fw_holds_only_heights(fw_lines file)
{
    size_t alone = 0, together = 0;
    while (next_entry(&file, FW_NONE)) {
        fw_span cell;
        fw_row row;
        if (only_cell(&file, &cell)) {
            alone += fw_is_number(cell);
        } else {
            fw_split_row(file.line, &row);
            together += row.number_count >= 2;
        }
    }
    return alone >= 2 && alone > 2 * together;
}

typedef struct column {
    fw_lines start; /* just before its first row */
    size_t last_line;
    bool dense; /* an empty line is a lost point, unless one follows every row */
} column;

/* Text belongs to the header until more numbers have come in a row than a header has. A single word
 * after two fractions is a lost point. */
static column find_column(fw_lines file)
{
    column found = {.start = file};
    size_t entries = 0, fractions = 0;
    for (fw_lines at = file, before = at; next_entry(&at, FW_NONE); before = at) {
        fw_span cell;
        const bool alone = only_cell(&at, &cell), number = alone && fw_is_number(cell);
        const bool rule = cell.length > 1 && (cell.at[1] == '-' || cell.at[1] == '=');
        if (number || (alone && fw_is_missing(cell) && !rule && (cell.length > 0 || entries > 0))) {
            found.dense =
                found.dense || (entries > HEADER_NUMBERS && at.number == before.number + 1);
            found.last_line = cell.length > 0 ? at.number : found.last_line;
            fractions += number && !fw_is_integer(cell);
            entries++;
        } else if (entries <= HEADER_NUMBERS &&
                   (entries == 0 || !alone || rule || (fractions < 2 && fw_is_word(cell)))) {
            found.start = at;
            entries = fractions = 0;
        }
    }
    return found;
}

/* Store the heights unless `z` is NULL, and count them. */
static fw_status read_column(fw_context *context, const column *rows, double *z, size_t *count)
{
    char mark = 0;
    *count = 0;
    for (fw_lines at = rows->start, before = at; fw_next_line(&at) && at.number <= rows->last_line;
         before = at) {
        fw_span cell;
        double height = NAN;
        if (fw_is_comment(at.line))
            continue;
        if (*count > 0 && rows->dense && !fw_is_comment(before.line))
            *count += at.number - before.number - 1;
        if (!only_cell(&at, &cell))
            return FW_REFUSE_LINE(context, at,
                                  "'%.*s' is not one height, yet heights follow it; correct it, or "
                                  "keep only one scan in the file",
                                  FW_QUOTE(at.line));
        FW_TRY(fw_take_height(context, &at, cell, &mark, &height));
        if (z)
            z[*count] = height;
        ++*count;
    }
    return FURROW_OK;
}

/* Pass the first numbers if one of them counts the rows after them, as in "length, count". One
 * that looks like a count but is wrong means that the file is not whole. */
static fw_status pass_count(fw_context *context, column *rows)
{
    fw_lines at = rows->start, lines[HEADER_NUMBERS];
    double claims[HEADER_NUMBERS], largest = 0;
    size_t seen = 0, fractions = 0;
    for (fw_span cell; next_entry(&at, rows->last_line); seen++) {
        const bool number = only_cell(&at, &cell) && fw_is_number(cell);
        if (seen < HEADER_NUMBERS) {
            lines[seen] = at;
            claims[seen] = number && fw_is_integer(cell) ? fw_read_cell(cell).value : 0;
        } else if (number) {
            largest = fw_max(largest, fabs(fw_read_cell(cell).value));
            fractions += !fw_is_integer(cell);
        }
    }
    for (size_t last = 0; last < HEADER_NUMBERS && last + 2 < seen; last++) {
        column rest = *rows;
        size_t count = 0;
        rest.start = lines[last];
        if (read_column(context, &rest, NULL, &count) != FURROW_OK)
            continue;
        for (size_t i = 0; i <= last; i++)
            if (claims[i] == (double)count && count > HEADER_NUMBERS) {
                *rows = rest;
                return FURROW_OK;
            }
    }
    for (size_t i = 0; i < HEADER_NUMBERS && 2 * fractions > seen; i++)
        if (claims[i] > HEADER_NUMBERS && claims[i] > 10 * largest)
            return FW_REFUSE_LINE(context, lines[i],
                                  "%g looks like a count of heights, but %zu follow; if the file "
                                  "is whole, remove this line and the numbers before it",
                                  claims[i], seen - i - 1);
    return FURROW_OK;
}

fw_status fw_read_heights(fw_pool *pool, fw_lines file, const fw_profile_request *request,
                          fw_table *table)
{
    fw_context *context = pool->context;
    column rows = find_column(file);
    size_t count = 0, first = 0;
    FW_TRY(pass_count(context, &rows));
    FW_TRY(read_column(context, &rows, NULL, &count));
    FW_TRY(fw_choose_scan_line(context, request, table, &first));
    FW_TRY(fw_start_table(pool, request, count, table));
    FW_TRY(read_column(context, &rows, table->z, &count));
    next_entry(&rows.start, FW_NONE);
    table->layout = FW_LAYOUT_HEIGHTS;
    table->counted = true;
    table->first_line = rows.start.number;
    table->last_line = rows.last_line;
    fw_read_heights_header(file, table);
    return FURROW_OK;
}
