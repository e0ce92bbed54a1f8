#include "data/row.h"

#include "base/format.h"
#include "data/words.h"

#include <string.h>

#define LONGEST_NUMBER 80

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

static fw_separator choose(marks m)
{
    if (m.semicolon)
        return FW_SEMICOLONS;
    if (m.spaced && m.tight && !m.loose && !m.point)
        return FW_SPACED_COMMAS;
    if (m.loose || m.spaced || (m.tight && (!m.divided || (m.point && !m.tab))))
        return FW_COMMAS;
    return m.tab ? FW_TABS : FW_BLANKS;
}

static bool separates(fw_separator kind, fw_span line, size_t i)
{
    const char c = line.at[i];
    if (kind == FW_BLANKS)
        return fw_is_blank(c);
    if (kind == FW_TABS || kind == FW_EACH_TAB)
        return c == '\t';
    if (kind == FW_SEMICOLONS)
        return c == ';';
    return c == ',' && (kind == FW_COMMAS || !joins_digits(line, i));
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

static size_t cell_end(fw_span line, fw_separator kind, size_t i)
{
    for (bool quoted = false; (i = skip_digits(line, i)) < line.length; i++) {
        if (!quoted && separates(kind, line, i))
            break;
        quoted = quoted != (line.at[i] == '"');
    }
    return i;
}

bool fw_next_cell(fw_span *rest, fw_separator kind, fw_span *cell)
{
    while (rest->at) {
        const size_t end = cell_end(*rest, kind, 0);
        *cell = fw_trim(fw_unquote(fw_trim((fw_span){rest->at, end})));
        *rest = end < rest->length ? (fw_span){rest->at + end + 1, rest->length - end - 1}
                                   : (fw_span){NULL, 0};
        if (cell->length > 0 || (kind != FW_BLANKS && kind != FW_TABS))
            return true;
    }
    return false;
}

void fw_split_at(fw_span line, fw_separator kind, fw_row *row)
{
    row->line = line;
    row->separator = kind;
    row->count = row->number_count = 0;
    row->numbers = 0;
    row->has_text = false;
    fw_span cell;
    for (size_t used = 0; used < FW_ROW_CELLS && fw_next_cell(&line, kind, &cell);) {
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
    const fw_separator kind = choose(find_marks(&line));
    fw_split_at(line, kind, row);
    if (kind == FW_TABS && row->has_text) { /* tabs and spaces may be mixed between numbers */
        fw_split_at(line, FW_BLANKS, row);
        if (row->has_text)
            fw_split_at(line, FW_TABS, row);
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

bool fw_is_missing(fw_span cell)
{
    fw_span rest = cell;
    const fw_span word = fw_next_word(&rest);
    if (word.length == 0)
        return !fw_has_number(cell);
    if (cell.at[0] == '#' || fw_is_among(cell, "n/a n.a."))
        return true;
    if (word.at > cell.at && word.at[-1] == '#') /* "1.#QNAN" and "-1.#IND", of old Windows */
        return true;
    return word.at <= cell.at + 1 &&
           fw_is_among(word, "nan qnan inf infinity na null none bad invalid void missing lost "
                             "nodata err error") &&
           (rest.length == 0 || strchr("(:>", rest.at[0]));
}

bool fw_is_word(fw_span cell)
{
    if (cell.length == 0 || is_date(cell))
        return cell.length > 0;
    if (fw_is_among(cell, "nan inf infinity na n/a null none"))
        return false;
    for (size_t i = 0; i < cell.length; i++) /* a digit may end a name, as in "Line1" */
        if (fw_is_digit(cell.at[i]) && (i == 0 || strchr(" +-.,(<>~", cell.at[i - 1])))
            return false;
    return !strchr("#+-.*?", cell.at[0]);
}
