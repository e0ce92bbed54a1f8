/* Only as much YAML as the database and programs that save it again use: a list of maps, whose
 * values may be quoted, in brackets, or spread over lines that are indented further. */
#include "data/optical/yaml.h"

#include "data/words.h"

#include <string.h>

/* A key's value. `start` stands on the key's line, cut down to what follows the colon. */
typedef struct value {
    fw_lines start;
    size_t last_line; /* 0 if the key is absent */
} value;

typedef struct entry {
    fw_lines start;
    value type, range, coefficients, data;
} entry;

static size_t indentation(const fw_lines *lines)
{
    return (size_t)(lines->line.at - lines->whole.at);
}

static bool next_content(fw_lines *lines)
{
    while (fw_next_line(lines))
        if (lines->line.at[0] != '#')
            return true;
    return false;
}

static bool starts_entry(fw_span line)
{
    return line.at[0] == '-' && (line.length == 1 || fw_is_blank(line.at[1]));
}

bool fw_find_yaml_data(fw_lines *lines)
{
    size_t margin = FW_NONE;
    for (fw_lines at = *lines; next_content(&at);) {
        fw_span rest = at.line;
        const fw_span key = fw_unquote(fw_take(&rest, ':'));
        const size_t column = indentation(&at);
        margin = column < margin ? column : margin;
        if (!rest.at || column > margin || key.length != 4 || memcmp(key.at, "DATA", 4) != 0)
            continue;
        fw_lines next = at;
        if (next_content(&next) && starts_entry(next.line)) {
            *lines = at;
            return true;
        }
    }
    return false;
}

/* The numbers of the present line, after the `count` that are there already. A comma between
 * digits divides them only in brackets; elsewhere it would be a decimal mark. */
static fw_status read_line(fw_context *context, const fw_lines *at, size_t room, double *numbers,
                           size_t *count)
{
    const fw_span line = at->line;
    const bool list = memchr(line.at, '[', line.length) != NULL;
    char mark = '.';
    for (size_t i = 0; i < line.length && line.at[i] != '#'; i++) {
        const size_t start = i;
        while (i < line.length && !fw_is_blank(line.at[i]) && !strchr("[]'\"", line.at[i]) &&
               (line.at[i] != ',' || (!list && i + 1 < line.length && fw_is_digit(line.at[i + 1]))))
            i++;
        const fw_span word = {line.at + start, i - start};
        if (word.length == 0 || word.at[0] == '|' || word.at[0] == '>' ||
            (start == 0 && starts_entry(line)))
            continue;
        if (!fw_is_number(word) || memchr(word.at, ',', word.length))
            return FW_REFUSE_LINE(context, *at, "'%.*s' is not a number%s", FW_QUOTE(word),
                                  fw_is_number(word) ? "; YAML needs a decimal point" : "");
        if (*count == room)
            return FW_REFUSE_LINE(context, *at,
                                  "there are more than the %zu numbers that belong here", room);
        fw_cell cell;
        FW_TRY(fw_take_cell(context, at, word, &mark, &cell));
        numbers[(*count)++] = cell.value;
    }
    return FURROW_OK;
}

static bool continues(const value *given, fw_lines *at)
{
    return next_content(at) && at->number <= given->last_line;
}

static fw_status read_list(fw_context *context, const value *given, size_t room, double *numbers,
                           size_t *count)
{
    *count = 0;
    fw_lines at = given->start;
    for (bool more = given->last_line > 0; more; more = continues(given, &at))
        FW_TRY(read_line(context, &at, room, numbers, count));
    return FURROW_OK;
}

static fw_status read_formula(fw_context *context, const entry *item, int formula, fw_dispersion *n)
{
    double range[2] = {0, 0};
    size_t count = 0;
    FW_TRY(read_list(context, &item->range, 2, range, &count));
    if (!(range[0] > 0 && range[1] >= range[0]))
        return FW_REFUSE_LINE(
            context, item->start,
            "formula %d needs a 'wavelength_range' of two rising wavelengths in micrometres",
            formula);
    FW_TRY(
        read_list(context, &item->coefficients, fw_formula_size(formula), n->coefficients, &count));
    if (count == 0)
        return FW_REFUSE_LINE(context, item->start, "formula %d has no 'coefficients'", formula);
    n->formula = formula;
    n->from = range[0];
    n->to = range[1];
    return FURROW_OK;
}

/* `tables` has one for each column after the wavelength. */
static fw_status read_rows(fw_pool *pool, const entry *item, size_t width,
                           fw_dispersion *const *tables)
{
    fw_context *context = pool->context;
    fw_lines at = item->data.start;
    for (bool more = item->data.last_line > 0; more; more = continues(&item->data, &at)) {
        double row[3] = {0, 0, 0};
        size_t count = 0;
        FW_TRY(read_line(context, &at, width + 1, row, &count));
        if (count == 0)
            continue;
        if (count <= width || !(row[0] >= 1e-100))
            return FW_REFUSE_LINE(context, at, "'%.*s' is not a positive wavelength and %s",
                                  FW_QUOTE(at.line), width == 1 ? "one value" : "two values");
        if (tables[0]->count == FW_MOST_MATERIAL_ROWS)
            return FW_REFUSE_LINE(context, at, "there are more rows than the limit of %d",
                                  FW_MOST_MATERIAL_ROWS);
        for (size_t i = 0; i < width; i++)
            FW_TRY(fw_add_row(pool, tables[i], row[0], row[i + 1]));
    }
    if (tables[0]->count == 0)
        return FW_REFUSE_LINE(context, item->start, "this table has no rows under '%s'", "data: |");
    return FURROW_OK;
}

static fw_status read_entry(fw_pool *pool, const entry *item, fw_constants *constants)
{
    fw_context *context = pool->context;
    if (item->type.last_line == 0)
        return FW_REFUSE_LINE(context, item->start, "this entry of DATA has no '%s'", "type");
    fw_span rest = item->type.start.line;
    const fw_span type = fw_unquote(fw_trim(fw_take(&rest, '#')));
    rest = type;
    const fw_span kind = fw_next_word(&rest), which = fw_trim(rest);
    const bool tabulated = fw_is_among(kind, "tabulated");
    const bool formula = fw_is_among(kind, "formula") && which.length == 1 && which.at[0] >= '1' &&
                         which.at[0] <= '0' + FW_FORMULAS;
    const bool has_n = formula || (tabulated && fw_is_among(which, "n nk"));
    const bool has_k = tabulated && fw_is_among(which, "k nk");
    if (tabulated && fw_is_among(which, "n2")) /* the nonlinear index */
        return FURROW_OK;
    if (!has_n && !has_k)
        return FW_REFUSE_LINE(
            context, item->type.start,
            "the type '%.*s' is not 'tabulated' with n, k or nk, nor 'formula' with 1 to %d",
            FW_QUOTE(type), FW_FORMULAS);
    const bool n_again = has_n && fw_is_known(&constants->n);
    if (n_again || (has_k && fw_is_known(&constants->k)))
        return FW_REFUSE_LINE(context, item->start,
                              "this entry gives %s a second time; keep only one",
                              n_again ? "n" : "k");
    if (formula)
        return read_formula(context, item, which.at[0] - '0', &constants->n);
    fw_dispersion *const tables[2] = {&constants->n, &constants->k};
    return read_rows(pool, item, has_n && has_k ? 2 : 1, tables + !has_n);
}

/* Where the value of a key goes, or NULL if it is of no use. Early files say `range`. */
static value *value_of(entry *item, fw_span key)
{
    if (fw_is_among(key, "type"))
        return &item->type;
    if (fw_is_among(key, "wavelength_range range"))
        return &item->range;
    if (fw_is_among(key, "coefficients"))
        return &item->coefficients;
    return fw_is_among(key, "data") ? &item->data : NULL;
}

fw_status fw_read_yaml_data(fw_pool *pool, fw_lines lines, fw_constants *constants)
{
    const size_t margin = indentation(&lines);
    entry item = {.start = {.number = 0}};
    value *open = NULL;
    size_t dashes = FW_NONE; /* the column of those that start the entries */
    while (next_content(&lines)) {
        const size_t column = indentation(&lines);
        fw_span rest = lines.line;
        if (starts_entry(rest) && (column <= dashes || memchr(rest.at, ':', rest.length))) {
            if (item.start.number > 0)
                FW_TRY(read_entry(pool, &item, constants));
            item = (entry){.start = lines};
            open = NULL;
            dashes = column;
            rest = fw_trim((fw_span){rest.at + 1, rest.length - 1});
        } else if (column <= margin && !fw_is_digit(rest.at[0])) {
            break;
        }
        const fw_span key = fw_unquote(fw_trim(fw_take(&rest, ':')));
        if (rest.at && key.length > 0 && fw_is_letter(key.at[0])) {
            open = value_of(&item, key);
            if (open && open->last_line > 0)
                return FW_REFUSE_LINE(
                    pool->context, lines,
                    "'%.*s' stands twice in one entry; each entry starts with '- '", FW_QUOTE(key));
            if (open) {
                open->start = lines;
                open->start.line = fw_trim(rest);
            }
        }
        if (open)
            open->last_line = lines.number;
    }
    return read_entry(pool, &item, constants);
}
