#include "data/row.h"

#include "base/elementary.h"
#include "base/format.h"

#include <string.h>

#define LONGEST_NUMBER 80

typedef enum separator {
    BLANKS,
    TABS,
    COMMAS,
    SPACED_COMMAS, /* "0,5, 1,25" */
    SEMICOLONS
} separator;

static size_t skip_digits(fw_span text, size_t i)
{
    while (i < text.length && fw_is_digit(text.at[i]))
        i++;
    return i;
}

static bool joins_digits(fw_span line, size_t i)
{
    return i > 0 && i + 1 < line.length && fw_is_digit(line.at[i - 1]) &&
           fw_is_digit(line.at[i + 1]);
}

/* What a line holds outside quotation marks. */
typedef struct marks {
    bool tight, spaced, loose;           /* commas: between digits, before a blank, and others */
    bool point, semicolon, tab, divided; /* divided: by blanks */
} marks;

static bool starts_comment(fw_span line, size_t i)
{
    return line.at[i] == '#' && i > 0 && fw_is_blank(line.at[i - 1]) &&
           (i + 1 == line.length || line.at[i + 1] == ' ');
}

/* This also cuts a comment off the line. */
static marks find_marks(fw_span *line)
{
    marks found = {0};
    bool quoted = false;
    for (size_t i = 0; (i = skip_digits(*line, i)) < line->length; i++) {
        const char c = line->at[i], next = (char)(i + 1 < line->length ? line->at[i + 1] : '#');
        quoted = quoted != (c == '"');
        found.point = found.point || c == '.';
        if (quoted)
            continue;
        if (starts_comment(*line, i))
            line->length = i;
        else if (c == ',' && joins_digits(*line, i))
            found.tight = true;
        else if (c == ',' && fw_is_blank(next))
            found.spaced = true;
        else if (c == ',')
            found.loose = true;
        found.semicolon = found.semicolon || c == ';';
        found.tab = found.tab || c == '\t';
        found.divided = found.divided || (fw_is_blank(c) && !fw_is_blank(next) && next != '#');
    }
    return found;
}

static separator choose(marks m)
{
    if (m.semicolon)
        return SEMICOLONS;
    if (m.spaced && m.tight && !m.loose && !m.point)
        return SPACED_COMMAS;
    if (m.loose || m.spaced || (m.tight && (!m.divided || (m.point && !m.tab))))
        return COMMAS;
    return m.tab ? TABS : BLANKS;
}

static bool separates(separator kind, fw_span line, size_t i)
{
    const char c = line.at[i];
    if (kind == BLANKS || kind == TABS)
        return kind == TABS ? c == '\t' : fw_is_blank(c);
    if (kind == SEMICOLONS)
        return c == ';';
    return c == ',' && (kind == COMMAS || !joins_digits(line, i));
}

static size_t skip_sign(fw_span text, size_t i)
{
    return i + (i < text.length && (text.at[i] == '-' || text.at[i] == '+'));
}

/* Fortran writes its exponents with a D. */
static bool is_exponent(char c)
{
    return fw_lower(c) == 'e' || fw_lower(c) == 'd';
}

bool fw_is_number(fw_span cell)
{
    const size_t start = skip_sign(cell, 0);
    size_t i = skip_digits(cell, start), digits = i - start;
    if (i < cell.length && (cell.at[i] == '.' || cell.at[i] == ',')) {
        const size_t end = skip_digits(cell, i + 1);
        digits += end - i - 1;
        i = end;
    }
    if (i < cell.length && is_exponent(cell.at[i])) {
        const size_t exponent = skip_sign(cell, i + 1);
        i = skip_digits(cell, exponent);
        if (i == exponent)
            return false;
    }
    return digits > 0 && i == cell.length && cell.length <= LONGEST_NUMBER;
}

static size_t cell_end(fw_span line, separator kind, size_t i)
{
    for (bool quoted = false; (i = skip_digits(line, i)) < line.length; i++) {
        if (!quoted && separates(kind, line, i))
            break;
        quoted = quoted != (line.at[i] == '"');
    }
    return i;
}

static void split(fw_span line, separator kind, fw_row *row)
{
    row->count = row->number_count = 0;
    row->numbers = 0;
    row->has_text = false;
    for (size_t i = 0, used = 0; i <= line.length && used < FW_ROW_CELLS; i++) {
        const size_t start = i;
        i = cell_end(line, kind, i);
        const fw_span cell = fw_trim(fw_unquote(fw_trim((fw_span){line.at + start, i - start})));
        if (cell.length == 0 && (kind == BLANKS || kind == TABS))
            continue;
        if (fw_is_number(cell)) {
            row->numbers |= (uint64_t)1 << used;
            row->number_count++;
        } else if (cell.length > 0) {
            row->has_text = true;
        }
        row->cells[used++] = cell;
        row->count = cell.length > 0 ? used : row->count;
    }
}

void fw_split_row(fw_span line, fw_row *row)
{
    const separator kind = choose(find_marks(&line));
    split(line, kind, row);
    if (kind == TABS && row->has_text) { /* tabs and spaces may be mixed between numbers */
        split(line, BLANKS, row);
        if (row->has_text)
            split(line, TABS, row);
    }
}

fw_cell fw_read_cell(fw_span cell)
{
    char digits[LONGEST_NUMBER];
    fw_cell read = {0, 0, 0, 0};
    size_t length = 0, i = skip_sign(cell, 0);
    for (; i < cell.length && !is_exponent(cell.at[i]); i++) {
        read.last_digit -= read.mark != 0;
        if (!fw_is_digit(cell.at[i]))
            read.mark = cell.at[i];
        else if (read.digits > 0 || cell.at[i] != '0')
            read.digits++;
        digits[length++] = (char)(fw_is_digit(cell.at[i]) ? cell.at[i] : '.');
    }
    if (i < cell.length) {
        int exponent = 0;
        for (size_t j = skip_sign(cell, i + 1); j < cell.length && exponent < 1000; j++)
            exponent = 10 * exponent + (cell.at[j] - '0');
        read.last_digit += cell.at[i + 1] == '-' ? -exponent : exponent;
        memcpy(digits + length, cell.at + i, cell.length - i);
        digits[length] = 'e';
        length += cell.length - i;
    }
    fw_parse_number(digits, length, &read.value);
    read.value = cell.at[0] == '-' ? -read.value : read.value;
    return read;
}

/* A date, a time, or a fraction as in "600/mm". */
static bool is_date(fw_span cell)
{
    size_t points = 0;
    for (size_t i = 1; i + 1 < cell.length; i++) {
        const char c = cell.at[i];
        points += c == '.';
        if (fw_is_digit(cell.at[i - 1]) && (c == ':' || c == '/' || c == '-'))
            return true;
    }
    return points > 1 && !memchr(cell.at, ',', cell.length);
}

bool fw_is_word(fw_span cell)
{
    static const char missing[][9] = {"nan", "inf", "infinity", "na", "n/a", "null", "none"};
    if (cell.length == 0 || is_date(cell))
        return cell.length > 0;
    for (size_t i = 0; i < sizeof missing / sizeof *missing; i++)
        if (fw_spells(cell.at, cell.length, missing[i]))
            return false;
    for (size_t i = 0; i < cell.length; i++) /* a digit may end a name, as in "Line1" */
        if (fw_is_digit(cell.at[i]) && (i == 0 || strchr(" +-.,(<>~", cell.at[i - 1])))
            return false;
    return !strchr("#+-.*?", cell.at[0]);
}

bool fw_is_comment(fw_span line)
{
    static const char errors[][6] = {"#N/A", "#DIV/", "#VALU", "#REF!", "#NUM!", "#NAME", "#NULL"};
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++) /* from a spreadsheet's formula */
        if (line.length >= strlen(errors[i]) && !memcmp(line.at, errors[i], strlen(errors[i])))
            return false;
    return line.length > 0 && (line.at[0] == '#' || line.at[0] == '%' || line.at[0] == '!' ||
                               (line.length > 1 && line.at[0] == '/' && line.at[1] == '/'));
}

fw_span fw_uncomment(fw_span line)
{
    while (fw_is_comment(line)) {
        const size_t mark = line.at[0] == '/' ? 2 : 1;
        line = fw_trim((fw_span){line.at + mark, line.length - mark});
    }
    return line;
}

fw_status fw_open_lines(fw_pool *pool, fw_span bytes, const char *path, fw_lines *lines)
{
    char *text = NULL;
    size_t length = 0;
    const fw_status decoded = fw_decode(pool, bytes, &text, &length);
    if (decoded == FURROW_BAD_INPUT)
        return fw_fail(pool->context, decoded, "%s: %s", path, pool->context->message);
    FW_TRY(decoded);
    *lines =
        (fw_lines){.path = path, .line = {text, 0}, .rest = {text, fw_make_plain(text, length)}};
    return FURROW_OK;
}

bool fw_next_line(fw_lines *lines)
{
    while (lines->rest.at) {
        lines->line = fw_trim(fw_take(&lines->rest, '\n'));
        lines->number++;
        if (lines->line.length > 0)
            return true;
    }
    return false;
}

fw_status fw_take_cell(fw_context *context, const fw_lines *lines, fw_span text, char *mark,
                       fw_cell *cell)
{
    *cell = fw_read_cell(text);
    if (!(fabs(cell->value) <= 1e100))
        return FW_REFUSE_LINE(context, *lines, "'%.*s' is too large", FW_QUOTE(text));
    if (cell->mark && *mark && cell->mark != *mark)
        return FW_REFUSE_LINE(
            context, *lines,
            "'%.*s' has a '%c' where earlier numbers have a '%c'; use one decimal "
            "mark, and none for thousands",
            FW_QUOTE(text), cell->mark, *mark);
    if (cell->mark)
        *mark = cell->mark;
    return FURROW_OK;
}
