#include "data/scan/columns.h"

#include "base/elementary.h"
#include "data/scan/curves.h"
#include "data/scan/header.h"

#include <string.h>

typedef struct reader {
    fw_context *context;
    const fw_body *body;
    fw_profile_request request;
    fw_table *table;
    size_t y;         /* the column that may tell a map's scan lines apart, or FW_NONE */
    bool must_be_map; /* or the columns are in doubt */
    fw_scan_points points;
    char mark;
    double direction; /* of the last step in x */
    size_t unplaced;  /* rows since the last sample that have lost their x too */
    fw_lines text;    /* the first line of text since the last sample, if its number is not 0 */
} reader;

/* Whether column `index` counts the rows, and column `x` never turns back. */
static bool is_indexed(const fw_body *body, size_t index, size_t x)
{
    double last_index = 0, last_x = 0, passed = 0;
    bool seen = false, rises = false, falls = false, counts_up = true, counts_down = true;
    fw_row row;
    for (fw_lines at = body->start; fw_next_row(&at, body->last_line, &row);) {
        passed++;
        if (row.numbers != body->model.numbers)
            continue;
        const double number = fw_read_cell(row.cells[index]).value;
        const double place = fw_read_cell(row.cells[x]).value;
        counts_up = counts_up && (!seen || number == last_index + passed);
        counts_down = counts_down && (!seen || number == last_index - passed);
        rises = rises || (seen && place > last_x);
        falls = falls || (seen && place < last_x);
        if (number != floor(number) || (!counts_up && !counts_down))
            return false;
        last_index = number;
        last_x = place;
        passed = 0;
        seen = true;
    }
    return rises != falls;
}

/* Whether the last header that names both columns calls the first z and the second x. */
static bool are_swapped(const fw_body *body, const size_t columns[2])
{
    bool swapped = false;
    fw_row row;
    for (fw_lines at = body->file; fw_next_row(&at, body->first_line - 1, &row);) {
        if (row.count != body->model.count || columns[1] >= row.count)
            continue;
        const int first = fw_named_axis(row.cells[columns[0]]);
        const int second = fw_named_axis(row.cells[columns[1]]);
        if (first >= 0 && second >= 0)
            swapped = first > second;
    }
    return swapped;
}

static fw_lines first_row(const fw_body *body)
{
    return (fw_lines){.path = body->file.path, .number = body->first_line};
}

/* As one line cut from a map has. */
static bool has_one_y(const reader *r)
{
    for (size_t i = 0; i < r->points.count; i++)
        if (r->points.at[i].y != r->points.at[0].y)
            return false;
    return r->points.count > 0;
}

static fw_status refuse_columns(const reader *r)
{
    const size_t count = r->body->model.number_count;
    const char *shape = r->request.shape;
    if (r->request.step > 0)
        return FW_REFUSE_LINE(r->context, first_row(r->body),
                              "the rows have %zu columns of numbers; remove %s_step if one is x, "
                              "or name that of the heights, as in '%s_columns = 2'",
                              count, shape, shape);
    return FW_REFUSE_LINE(
        r->context, first_row(r->body),
        "the rows have %zu columns of numbers; say which are x and z, as in '%s_columns = 1, %d'%s",
        count, shape, has_one_y(r) ? 3 : 2,
        count == 4 && r->body->model.separator == FW_COMMAS
            ? ", or if commas mark decimals too, separate the columns with ';'"
            : "");
}

static fw_status choose_curve_beside(reader *r)
{
    size_t first = 0;
    r->table->offered = r->body->model.count / 2;
    if (r->request.row == FW_MEAN_ROW)
        return FW_REFUSE_SCAN(
            r->context, &r->request,
            "curves side by side are not averaged; choose one, as in '%s_row = 1'",
            r->request.shape);
    FW_TRY(fw_choose_scan_line(r->context, &r->request, r->table, &first));
    r->table->columns[0] = 2 * first;
    r->table->columns[1] = 2 * first + 1;
    r->request.row = 0;
    return FURROW_OK;
}

static fw_status find_columns(reader *r)
{
    size_t numeric[FW_ROW_CELLS] = {0}, count = 0, *columns = r->table->columns;
    if (r->request.step > 0)
        return refuse_columns(r);
    if (fw_has_curves_beside(r->body))
        return choose_curve_beside(r);
    for (size_t i = 0; i < FW_ROW_CELLS; i++)
        if (r->body->model.numbers >> i & 1)
            numeric[count++] = i;
    /* Of three columns, the first or the last may be an index. */
    for (size_t first = 0; count <= 3 && first + 2 <= count; first++) {
        const size_t *pair = numeric + count - 2 - first, swapped = are_swapped(r->body, pair);
        columns[0] = pair[swapped];
        columns[1] = pair[!swapped];
        if (count == 2 || is_indexed(r->body, numeric[2 * first], columns[0]))
            return FURROW_OK;
    }
    if (count != 3)
        return refuse_columns(r);
    columns[0] = numeric[0];
    r->y = numeric[1];
    columns[1] = numeric[2];
    r->must_be_map = true;
    return FURROW_OK;
}

static fw_status take_columns(reader *r)
{
    const uint64_t numbers = r->body->model.numbers;
    size_t *columns = r->table->columns;
    r->table->counted = r->request.step > 0;
    for (size_t i = 0; i < 2; i++) {
        columns[i] = r->request.columns[r->table->counted ? 0 : i] - 1;
        if (columns[i] >= FW_ROW_CELLS || !(numbers >> columns[i] & 1))
            return FW_REFUSE_LINE(r->context, first_row(r->body),
                                  "%s_columns asks for column %zu, which holds no numbers",
                                  r->request.shape, columns[i] + 1);
    }
    if (columns[0] == columns[1] && !r->table->counted)
        return FW_REFUSE_LINE(r->context, first_row(r->body),
                              "%s_columns asks for column %zu twice", r->request.shape,
                              columns[0] + 1);
    for (size_t i = FW_ROW_CELLS; i-- > 0 && !r->table->counted;)
        if (numbers >> i & 1 && i != columns[0] && i != columns[1])
            r->y = i;
    return FURROW_OK;
}

static fw_status refuse_row(const reader *r, fw_lines at)
{
    return FW_REFUSE_LINE(
        r->context, at,
        "'%.*s' is not a row of numbers like the others on lines %zu to %zu, yet samples seem "
        "to lie in or beyond it; correct it, or keep only one table in the file",
        FW_QUOTE(at.line), r->body->first_line, r->body->last_line);
}

/* Split a row that lacks cells so that the others keep their columns. False if that is in doubt:
 * between blanks an empty cell cannot be seen, unless whole curves end early on the right. */
static bool align(const reader *r, const fw_lines *at, fw_row *row)
{
    const fw_row *model = &r->body->model;
    const bool commas = model->separator == FW_COMMAS;
    if (row->separator == FW_COMMAS && !commas && fw_is_number(at->line) &&
        (r->mark == ',' || memchr(model->line.at, ',', model->line.length)))
        fw_split_at(at->line, FW_BLANKS, row);
    if (row->numbers == model->numbers || row->count >= model->count ||
        (row->separator != FW_BLANKS && row->separator != FW_TABS))
        return true;
    if (model->separator == FW_TABS && memchr(at->whole.at, '\t', at->whole.length)) {
        fw_row strict;
        fw_split_at(model->line, FW_EACH_TAB, &strict);
        if (strict.numbers == model->numbers) {
            fw_split_at(at->whole, FW_EACH_TAB, row);
            return true;
        }
    }
    return row->number_count <= 1 ||
           (model->count % 2 == 0 && row->count % 2 == 0 &&
            at->line.at - at->whole.at < model->cells[1].at - model->cells[0].at);
}

static fw_span cell_at(const fw_row *row, size_t column)
{
    return column < row->count ? row->cells[column] : fw_span_of("");
}

/* Rows that have lost x as well lie evenly between their neighbours. */
static fw_status add_point(reader *r, fw_scan_point point)
{
    fw_scan_points *points = &r->points;
    const double last = points->count > 0 ? points->at[points->count - 1].x : point.x,
                 step = point.x - last;
    const bool goes_on = step * r->direction >= 0;
    if (r->text.number > 0 && goes_on)
        return refuse_row(r, r->text);
    for (size_t i = 1; goes_on && step != 0 && i <= r->unplaced; i++)
        points->at[points->count++] =
            (fw_scan_point){last + step * ((double)i / (double)(r->unplaced + 1)), point.y, NAN,
                            point.line, FW_AFTER_ROW};
    points->at[points->count++] = point;
    r->direction = !goes_on ? 0 : step == 0 ? r->direction : step > 0 ? 1 : -1;
    r->unplaced = r->text.number = 0;
    return FURROW_OK;
}

static fw_status read_x(reader *r, const fw_lines *at, fw_span text, double *x)
{
    fw_table *table = r->table;
    fw_cell cell;
    FW_TRY(fw_take_cell(r->context, at, text, &r->mark, &cell));
    if (r->points.count == 0 || cell.last_digit < table->last_digit)
        table->last_digit = cell.last_digit;
    if (cell.digits > table->digits)
        table->digits = cell.digits;
    *x = cell.value;
    return FURROW_OK;
}

static fw_status read_row(reader *r, const fw_lines *at, fw_row *row, fw_after after)
{
    const bool aligned = align(r, at, row);
    const fw_span x = cell_at(row, r->table->columns[0]), z = cell_at(row, r->table->columns[1]);
    const bool is_count = after == FW_AFTER_HEADING && row->count == 1 && row->numbers &&
                          fw_is_integer(row->cells[0]);
    fw_scan_point point = {(double)r->points.count, NAN, NAN, (uint32_t)at->number, after};
    if (!r->table->counted && fw_is_missing(x) && fw_is_missing(z)) {
        r->unplaced++;
        return FURROW_OK;
    }
    if (!r->table->counted &&
        (is_count || (!fw_is_number(x) && (fw_is_word(x) || row->number_count == 0)))) {
        r->text = r->text.number > 0 ? r->text : *at;
        return FURROW_OK;
    }
    if (!aligned)
        return FW_REFUSE_LINE(r->context, *at,
                              "'%.*s' is not a row of %zu cells, and blanks do not show which is "
                              "empty; write NaN there",
                              FW_QUOTE(at->line), r->body->model.count);
    if (!r->table->counted && !fw_is_number(x))
        return FW_REFUSE_LINE(r->context, *at, "'%.*s' has no number for x; correct or remove it",
                              FW_QUOTE(at->line));
    if (!r->table->counted)
        FW_TRY(read_x(r, at, x, &point.x));
    FW_TRY(fw_take_height(r->context, at, z, &r->mark, &point.z));
    if (r->y < row->count && row->numbers >> r->y & 1)
        point.y = fw_read_cell(row->cells[r->y]).value;
    return add_point(r, point);
}

static fw_status read_points(reader *r)
{
    fw_row row;
    for (fw_lines at = r->body->start, before = at; fw_next_row(&at, r->body->last_line, &row);
         before = at) {
        fw_after after = r->text.number > 0              ? FW_AFTER_HEADING
                         : at.number > before.number + 1 ? FW_AFTER_GAP
                                                         : FW_AFTER_ROW;
        while (after == FW_AFTER_GAP && fw_next_line(&before) && before.number < at.number)
            after = fw_is_comment(before.line) ? FW_AFTER_HEADING : after;
        FW_TRY(read_row(r, &at, &row, after));
    }
    return r->text.number > 0 ? refuse_row(r, r->text) : FURROW_OK;
}

fw_status fw_read_sample_columns(fw_pool *pool, const fw_body *body,
                                 const fw_profile_request *request, fw_table *table)
{
    reader r = {
        .context = pool->context, .body = body, .request = *request, .table = table, .y = FW_NONE};
    bool is_map = false;
    FW_TRY(request->columns[0] > 0 ? take_columns(&r) : find_columns(&r));
    const size_t beside = table->offered;
    FW_NEW_RAW(pool, r.points.at, body->row_count);
    FW_TRY(read_points(&r));
    if (r.y != FW_NONE)
        FW_TRY(fw_sort_map(pool, &r.points, &is_map));
    if (r.must_be_map && !is_map)
        return refuse_columns(&r);
    table->layout = is_map ? FW_LAYOUT_MAP : FW_LAYOUT_COLUMNS;
    FW_TRY(fw_take_curves(pool, r.points, &r.request, table));
    fw_free(r.points.at);
    table->offered = fw_larger(table->offered, beside);
    fw_read_header(body->file, body->first_line, body->model.count, table);
    if (table->first_line > body->first_line)
        fw_read_header(body->start, table->first_line, body->model.count, table);
    if (table->counted)
        table->units[0] = (fw_unit){NULL, 0};
    return FURROW_OK;
}
