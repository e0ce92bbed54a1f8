#include "data/scan/matrix.h"

#include "base/elementary.h"
#include "data/scan/header.h"

#include <string.h>

#define NARROWEST 4 /* three columns are a map, or x and z with an index */
/* More columns than this are a matrix, even if the case does not say so. */
#define WIDEST_TABLE 12

typedef struct shape {
    size_t width, rows;
    fw_lines start; /* on the first row */
    size_t last_line;
} shape;

bool fw_is_matrix(const fw_body *body, const fw_profile_request *request)
{
    const size_t count = body->model.number_count;
    fw_table header = {.first_line = body->first_line};
    if (count < NARROWEST)
        return false;
    fw_read_heights_header(body->file, &header);
    return header.width > 0 || ((count > WIDEST_TABLE || request->row > 0 ||
                                 (request->step > 0 && body->row_count == 1)) &&
                                !fw_has_curves_beside(body));
}

/* A row's cells up to the last that is not empty, or 0 if it is text. */
static size_t count_cells(fw_span line, fw_separator kind, size_t *all)
{
    size_t count = 0, numbers = 0, missing = 0;
    fw_span cell;
    for (*all = 0; fw_next_cell(&line, kind, &cell);) {
        const bool number = fw_is_number(cell);
        numbers += number;
        missing += !number && fw_is_missing(cell);
        ++*all;
        count = cell.length > 0 ? *all : count;
    }
    return numbers > *all - numbers - missing || missing == *all ? count : 0;
}

/* Whether the line is a row of `width` cells, and how it is then split. */
static bool fits(const fw_lines *at, size_t width, fw_row *row)
{
    size_t all = 0;
    if (count_cells(row->line, row->separator, &all) > 0 && all >= width)
        return true;
    if (!memchr(at->whole.at, '\t', at->whole.length) ||
        count_cells(at->whole, FW_EACH_TAB, &all) == 0 || all < width)
        return false;
    row->line = at->whole;
    row->separator = FW_EACH_TAB;
    return true;
}

static fw_status measure(fw_context *context, fw_lines file, shape *matrix)
{
    fw_row row;
    size_t all = 0;
    for (fw_lines at = file; fw_next_row(&at, FW_NONE, &row);)
        if (row.number_count > 0)
            matrix->width = fw_larger(matrix->width, count_cells(row.line, row.separator, &all));
    fw_lines stray = {.number = 0};
    for (fw_lines at = file; fw_next_row(&at, FW_NONE, &row);) {
        const size_t count = row.number_count > 0 ? count_cells(row.line, row.separator, &all) : 0;
        const bool is_row = fits(&at, matrix->width, &row),
                   is_short = !is_row && count >= NARROWEST &&
                              (matrix->rows > 0 || 2 * count > matrix->width);
        if (!is_row && stray.number == 0 && (is_short || matrix->rows > 0))
            stray = at;
        if (stray.number > 0 && (is_row || is_short))
            return FW_REFUSE_LINE(context, stray,
                                  "'%.*s' is not a row of %zu heights, as the longest is; correct "
                                  "it, or keep only one matrix in the file",
                                  FW_QUOTE(stray.line), matrix->width);
        if (is_row && matrix->rows++ == 0)
            matrix->start = at;
        matrix->last_line = is_row ? at.number : matrix->last_line;
    }
    return FURROW_OK;
}

/* The last `count` of the present line's `width` cells. */
static fw_status read_cells(fw_context *context, const fw_lines *at, size_t width, size_t count,
                            char *mark, double *numbers)
{
    fw_row row;
    fw_span cell;
    fw_split_row(at->line, &row);
    fits(at, width, &row);
    for (size_t i = 0; i < width && fw_next_cell(&row.line, row.separator, &cell); i++)
        if (i + count >= width)
            FW_TRY(fw_take_height(context, at, cell, mark, numbers + i + count - width));
    return FURROW_OK;
}

/* A first row with a label or nothing in its corner and then numbers that rise evenly gives x, and
 * the first column then gives y. */
static bool has_axes(const shape *matrix)
{
    fw_row row;
    fw_split_row(matrix->start.line, &row);
    fits(&matrix->start, matrix->width, &row);
    fw_split_at(row.line, row.separator, &row);
    if (matrix->rows < 2 || row.numbers & 1 || row.number_count + 1 != row.count ||
        row.count < NARROWEST)
        return false;
    const double step = fw_read_cell(row.cells[2]).value - fw_read_cell(row.cells[1]).value;
    for (size_t i = 3; i < row.count; i++)
        if (!(fabs(fw_read_cell(row.cells[i]).value - fw_read_cell(row.cells[i - 1]).value - step) <
              step / 4))
            return false;
    return row.cells[0].length == 0 || fw_is_word(row.cells[0]);
}

static fw_status read_axis(fw_context *context, const shape *matrix, char *mark, fw_table *table)
{
    FW_TRY(read_cells(context, &matrix->start, matrix->width, table->count, mark, table->x));
    for (size_t i = 1; i < table->count; i++)
        if (!(table->x[i] > table->x[i - 1]))
            return FW_REFUSE_LINE(
                context, matrix->start,
                "this row starts as values of x, but they do not rise in column %zu", i + 2);
    return FURROW_OK;
}

fw_status fw_read_matrix(fw_pool *pool, fw_lines file, const fw_profile_request *request,
                         fw_table *table)
{
    fw_context *context = pool->context;
    const char *key = request->shape;
    shape matrix = {.rows = 0};
    size_t first = 0;
    char mark = 0;
    FW_TRY(measure(context, file, &matrix));
    if (matrix.width < NARROWEST || matrix.rows == 0)
        return FW_REFUSE_SCAN(
            context, request,
            "the rows are mostly text; say which columns are x and z, as in '%s_columns = 1, 2'",
            key);
    const size_t axes = has_axes(&matrix);
    table->layout = FW_LAYOUT_MATRIX;
    table->offered = matrix.rows - axes;
    table->counted = !axes || request->step > 0;
    table->first_line = matrix.start.number;
    table->last_line = matrix.last_line;
    fw_read_heights_header(file, table);
    const bool needs_step = table->counted && !(request->step > 0) && !(table->width > 0);
    if (request->row == 0 && table->offered > 1)
        return FW_REFUSE_SCAN(
            context, request,
            "this is a matrix of %zu rows of %zu heights; choose a scan line with '%s_row = 1' or "
            "'%s_row = mean', or if two columns are x and z, set %s_columns",
            table->offered, matrix.width - axes, key, key, key);
    if (needs_step)
        return FW_REFUSE_SCAN(context, request,
                              "the header does not give the matrix's width; give the spacing of "
                              "its columns as %s_step",
                              key);
    FW_TRY(fw_choose_scan_line(context, request, table, &first));
    FW_TRY(fw_start_table(pool, request, matrix.width - axes, table));
    if (!table->counted)
        FW_TRY(read_axis(context, &matrix, &mark, table));
    fw_lines at = matrix.start;
    fw_row row;
    first += axes;
    for (size_t i = 0; i < first + table->averaged && (i == 0 || fw_next_row(&at, FW_NONE, &row));
         i++)
        if (i >= first)
            FW_TRY(read_cells(context, &at, matrix.width, table->count, &mark,
                              table->z + (i - first) * table->count));
    return FURROW_OK;
}
