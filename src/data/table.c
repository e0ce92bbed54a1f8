/* The data are the longest run of rows that have numbers in the same cells. Lines of text around
 * them are skipped, but nothing that could be a lost sample is. */
#include "data/table.h"

#include "base/elementary.h"
#include "data/hash.h"

#define HEADER_LINES 200 /* before the data, that are searched for units */

typedef struct cursor {
    fw_span rest, line;
    size_t number;
} cursor;

typedef struct run {
    cursor start; /* just before its first row */
    size_t count, first_line, last_line, cell_count;
    uint64_t numbers;
    bool has_text; /* in every row */
} run;

typedef struct reader {
    fw_pool *pool;
    const char *path, *shape;
    cursor start;
    run data;
    fw_row row;
} reader;

#define REFUSE(r, line, format, ...)                                                               \
    fw_fail((r)->pool->context, FURROW_BAD_INPUT, "%s:%zu: " format, (r)->path, line, __VA_ARGS__)

/* PCGrate's first line, "3 0 - Polygonal type", starts like a sample. */
static bool is_pcgrate_title(const fw_row *row)
{
    for (size_t i = 0; row->has_text && i < row->count; i++)
        if (fw_spells(row->cells[i].at, row->cells[i].length, "polygonal"))
            return true;
    return false;
}

/* Go on to the next line that is neither empty nor a comment, and split it. */
static bool next_row(reader *r, cursor *at)
{
    while (at->rest.at) {
        at->line = fw_trim(fw_take(&at->rest, '\n'));
        at->number++;
        if (at->line.length == 0 || fw_is_comment(at->line))
            continue;
        fw_split_row(at->line, &r->row);
        if (r->row.count > 0 && !is_pcgrate_title(&r->row))
            return true;
    }
    return false;
}

/* Rows of numbers alone are the likelier data. */
static size_t weight(const run *rows)
{
    return rows->has_text ? rows->count : 8 * rows->count;
}

static fw_status find_data(reader *r)
{
    run current = {.count = 0};
    for (cursor at = r->start, before = at; next_row(r, &at); before = at) {
        if (r->row.numbers != current.numbers || current.count == 0)
            current = (run){before, 0, at.number, 0, r->row.count, r->row.numbers, true};
        if (r->row.number_count < 2)
            continue;
        current.count++;
        current.last_line = at.number;
        current.has_text = current.has_text && r->row.has_text;
        if (weight(&current) >= weight(&r->data))
            r->data = current;
        if (current.count > FW_MOST_POINTS)
            return REFUSE(r, at.number, "there are more samples than the limit of %d",
                          FW_MOST_POINTS);
    }
    if (r->data.count < 2)
        return fw_fail(r->pool->context, FURROW_BAD_INPUT,
                       "%s: found no table of samples; it needs at least two rows, each with a "
                       "number for x and one for z",
                       r->path);
    return FURROW_OK;
}

static bool is_integer(fw_span cell)
{
    return fw_read_cell(cell).last_digit == 0 && fw_read_cell(cell).mark == 0;
}

/* Whether the row just split, which is outside the data, could be a sample. A header has labels
 * before its numbers, or whole numbers such as counts. */
static bool could_be_sample(const reader *r, bool before_data)
{
    const fw_row *row = &r->row;
    size_t numbers = 0, fractions = 0, words = 0, broken = 0;
    for (size_t i = 0; i < row->count; i++) {
        if (!(r->data.numbers >> i & 1) || row->cells[i].length == 0)
            continue;
        if (row->numbers >> i & 1) {
            numbers++;
            fractions += !is_integer(row->cells[i]);
        } else if (!fw_is_word(row->cells[i])) {
            broken++;
        } else if (numbers + broken == 0) {
            return false;
        } else {
            words++;
        }
    }
    const bool longer = row->count > r->data.cell_count;
    if (words > 0 || (broken > 0 && longer))
        return fractions > 0 && !longer;
    if (broken > 0)
        return numbers > 0 ||
               (broken > 1 && row->cells[0].length && fw_is_digit(row->cells[0].at[0]));
    return fractions > 0 || (numbers > 0 && !before_data);
}

static fw_status refuse_line(const reader *r, cursor at)
{
    return REFUSE(r, at.number,
                  "'%.*s' is not a row of numbers like those on lines %zu to %zu, yet samples seem "
                  "to lie in or beyond it; correct it, or keep only one table in the file",
                  FW_QUOTE(at.line), r->data.first_line, r->data.last_line);
}

/* An earlier table, or a damaged row just before the data. One row of whole numbers is a header. */
static fw_status check_header(reader *r)
{
    size_t like_data = 0;
    bool suspect = false;
    cursor last = r->start;
    for (cursor at = r->start; next_row(r, &at) && at.number < r->data.first_line; last = at) {
        suspect = could_be_sample(r, true);
        if (r->row.numbers == r->data.numbers && r->row.has_text == r->data.has_text)
            like_data += suspect ? 2 : 1;
    }
    return suspect || like_data > 1 ? refuse_line(r, last) : FURROW_OK;
}

static fw_status check_footer(reader *r, cursor end)
{
    for (cursor at = end; next_row(r, &at);)
        if (could_be_sample(r, false)) {
            next_row(r, &end);
            return refuse_line(r, end);
        }
    return FURROW_OK;
}

/* Whether column `index` counts the rows, and column `x` never turns back. */
static bool is_indexed(reader *r, size_t index, size_t x)
{
    cursor at = r->data.start;
    double last_index = 0, last_x = 0;
    bool rises = false, falls = false, counts_up = true, counts_down = true;
    for (size_t i = 0; i < r->data.count && next_row(r, &at); i++) {
        const double number = fw_read_cell(r->row.cells[index]).value;
        const double place = fw_read_cell(r->row.cells[x]).value;
        counts_up = counts_up && (i == 0 || number == last_index + 1);
        counts_down = counts_down && (i == 0 || number == last_index - 1);
        rises = rises || (i > 0 && place > last_x);
        falls = falls || (i > 0 && place < last_x);
        if (number != floor(number) || (!counts_up && !counts_down))
            return false;
        last_index = number;
        last_x = place;
    }
    return rises != falls;
}

/* Whether the last header that names both columns calls the first z and the second x. */
static bool are_swapped(reader *r, const size_t columns[2])
{
    bool swapped = false;
    for (cursor at = r->start; next_row(r, &at) && at.number < r->data.first_line;) {
        if (r->row.count != r->data.cell_count || columns[1] >= r->row.count)
            continue;
        const int first = fw_named_axis(r->row.cells[columns[0]]);
        const int second = fw_named_axis(r->row.cells[columns[1]]);
        if (first >= 0 && second >= 0)
            swapped = first > second;
    }
    return swapped;
}

static fw_status find_columns(reader *r, size_t columns[2])
{
    size_t numeric[FW_ROW_CELLS] = {0}, count = 0;
    for (size_t i = 0; i < FW_ROW_CELLS; i++)
        if (r->data.numbers >> i & 1)
            numeric[count++] = i;
    /* Of three columns, the first or the last may be an index. */
    for (size_t first = 0; count <= 3 && first + 2 <= count; first++) {
        const size_t *pair = numeric + count - 2 - first, swapped = are_swapped(r, pair);
        columns[0] = pair[swapped];
        columns[1] = pair[!swapped];
        if (count == 2 || is_indexed(r, numeric[2 * first], columns[0]))
            return FURROW_OK;
    }
    return REFUSE(r, r->data.first_line,
                  "the rows have %zu columns of numbers; say which are x and z, as in "
                  "'%s_columns = 1, 2'%s",
                  count, r->shape,
                  count == 4 ? ", or if commas mark decimals too, separate the columns with ';'"
                             : "");
}

static fw_status take_columns(reader *r, const size_t asked[2], size_t columns[2])
{
    for (size_t i = 0; i < 2; i++) {
        columns[i] = asked[i] - 1;
        if (columns[i] >= FW_ROW_CELLS || !(r->data.numbers >> columns[i] & 1))
            return REFUSE(r, r->data.first_line,
                          "%s_columns asks for column %zu, which holds no numbers", r->shape,
                          columns[i] + 1);
    }
    if (columns[0] == columns[1])
        return REFUSE(r, r->data.first_line, "%s_columns asks for column %zu twice", r->shape,
                      columns[0] + 1);
    return FURROW_OK;
}

/* What the samples so far have in common. */
typedef struct habits {
    char mark;
    double direction;
} habits;

static fw_status read_sample(reader *r, size_t line, habits *seen, fw_table *table)
{
    double *point = table->xz + 2 * table->count;
    for (size_t i = 0; i < 2; i++) {
        const fw_span text = r->row.cells[table->columns[i]];
        const fw_cell cell = fw_read_cell(text);
        if (!(fabs(cell.value) <= 1e100))
            return REFUSE(r, line, "'%.*s' is too large", FW_QUOTE(text));
        if (cell.mark && seen->mark && cell.mark != seen->mark)
            return REFUSE(r, line,
                          "'%.*s' has a '%c' where earlier numbers have a '%c'; use one decimal "
                          "mark, and none for thousands",
                          FW_QUOTE(text), cell.mark, seen->mark);
        if (cell.mark)
            seen->mark = cell.mark;
        if (i == 0 && (table->count == 0 || cell.last_digit < table->last_digit))
            table->last_digit = cell.last_digit;
        if (i == 0 && cell.digits > table->digits)
            table->digits = cell.digits;
        point[i] = cell.value;
    }
    const double step = table->count++ > 0 ? point[0] - point[-2] : 0;
    if (step * seen->direction < 0)
        return REFUSE(r, line,
                      "x turns back from %.12g to %.12g; overhangs are not supported, so the rows "
                      "must be in order of x (if x is not in column %zu, set %s_columns)",
                      point[-2], point[0], table->columns[0] + 1, r->shape);
    if (step != 0)
        seen->direction = step > 0 ? 1 : -1;
    return FURROW_OK;
}

static fw_status read_samples(reader *r, fw_table *table)
{
    habits seen = {0, 0};
    cursor at = r->data.start;
    FW_NEW_RAW(r->pool, table->xz, 2 * r->data.count);
    while (table->count < r->data.count && next_row(r, &at))
        FW_TRY(read_sample(r, at.number, &seen, table));
    return check_footer(r, at);
}

static void read_units(const reader *r, fw_table *table)
{
    fw_span rest = r->start.rest;
    for (size_t number = 1; number < r->data.first_line; number++) {
        fw_span line = fw_trim(fw_take(&rest, '\n'));
        while (fw_is_comment(line))
            line = fw_trim((fw_span){line.at + 1, line.length - 1});
        if (number + HEADER_LINES >= r->data.first_line && line.length < 4096)
            fw_find_units(line, r->data.cell_count, table->columns, table->units);
    }
}

fw_status fw_read_table(fw_pool *pool, fw_span bytes, const fw_profile_request *request,
                        fw_table *table)
{
    const char *path = request->path, *shape = request->shape;
    const size_t *columns = request->columns[0] ? request->columns : NULL;
    char *text = NULL;
    size_t length = 0;
    const fw_status decoded = fw_decode(pool, bytes, &text, &length);
    if (decoded == FURROW_BAD_INPUT)
        return fw_fail(pool->context, decoded, "%s: %s", path, pool->context->message);
    FW_TRY(decoded);
    reader r = {.pool = pool, .path = path, .shape = shape};
    r.start.rest = (fw_span){text, fw_make_plain(text, length)};
    FW_TRY(find_data(&r));
    *table = (fw_table){.first_line = r.data.first_line, .last_line = r.data.last_line};
    FW_TRY(check_header(&r));
    FW_TRY(columns ? take_columns(&r, columns, table->columns) : find_columns(&r, table->columns));
    FW_TRY(read_samples(&r, table));
    read_units(&r, table);
    fw_free(text);
    return FURROW_OK;
}

uint64_t fw_hash_table(uint64_t hash, const fw_table *table, bool with_units)
{
    hash = fw_hash_numbers(hash, 2 * table->count, table->xz);
    for (size_t i = 0; with_units && i < 2; i++)
        hash = fw_hash_numbers(hash, 1, &table->units[i].metres);
    return hash;
}
