/* The body grows from the longest run of rows that have numbers in the same cells. Lines of text
 * around it are left out, but nothing that could be a sample is. */
#include "data/scan/body.h"

#include "base/elementary.h"
#include "data/scan/header.h"

typedef struct run {
    fw_lines start; /* just before its first row */
    size_t count, first_line, last_line;
    uint64_t numbers;
    bool has_text; /* in every row */
} run;

/* PCGrate's first line, "3 0 - Polygonal type", starts like a sample. */
static bool is_pcgrate_title(const fw_row *row)
{
    for (size_t i = 0; row->has_text && i < row->count; i++)
        if (fw_spells(row->cells[i].at, row->cells[i].length, "polygonal"))
            return true;
    return false;
}

bool fw_next_row(fw_lines *at, size_t last, fw_row *row)
{
    while (fw_next_line(at) && at->number <= last) {
        if (fw_is_comment(at->line))
            continue;
        fw_split_row(at->line, row);
        if (row->count > 0 && !is_pcgrate_title(row))
            return true;
    }
    return false;
}

/* Rows of numbers alone are the likelier data. */
static size_t weight(const run *rows)
{
    return rows->has_text ? rows->count : 8 * rows->count;
}

/* Among the rows with numbers in the `wanted` cells, and in `least` cells in all. */
static run longest_run(fw_lines file, uint64_t wanted, size_t least)
{
    run current = {.count = 0}, best = current;
    fw_row row;
    for (fw_lines at = file, before = at; fw_next_row(&at, FW_NONE, &row); before = at) {
        if (row.numbers != current.numbers || current.count == 0)
            current = (run){
                .start = before, .first_line = at.number, .numbers = row.numbers, .has_text = true};
        if (row.number_count < least || (row.numbers & wanted) != wanted)
            continue;
        current.count++;
        current.last_line = at.number;
        current.has_text = current.has_text && row.has_text;
        if (weight(&current) >= weight(&best))
            best = current;
    }
    return best;
}

bool fw_is_integer(fw_span number)
{
    const fw_cell cell = fw_read_cell(number);
    return cell.last_digit == 0 && cell.mark == 0;
}

/* Whether a row outside the run could be a sample. A header has labels before its numbers, or
 * whole numbers such as counts. */
static bool could_be_sample(const fw_row *model, const fw_row *row, bool before_run)
{
    size_t numbers = 0, fractions = 0, words = 0, broken = 0;
    for (size_t i = 0; i < row->count; i++) {
        if (!(model->numbers >> i & 1) || row->cells[i].length == 0)
            continue;
        if (row->numbers >> i & 1) {
            numbers++;
            fractions += !fw_is_integer(row->cells[i]);
        } else if (!fw_is_word(row->cells[i]) || (numbers > 0 && fw_is_missing(row->cells[i]))) {
            broken++;
        } else if (numbers + broken == 0) {
            return false;
        } else {
            words++;
        }
    }
    const bool longer = row->count > model->count;
    if (words > 0 || (broken > 0 && longer))
        return fractions > 0 && !longer;
    if (broken > 0)
        return numbers > 0 ||
               (broken > 1 && row->cells[0].length && fw_is_digit(row->cells[0].at[0]));
    return fractions > 0 || (numbers > 0 && !before_run);
}

/* Whether a row's first number lies halfway between that of the row before it and the
 * run's first. */
static bool lies_between(const fw_row *model, const fw_row *row, double before)
{
    if (!(model->numbers & row->numbers & 1) || row->count != model->count)
        return false;
    const double x = fw_read_cell(row->cells[0]).value;
    return x - before == fw_read_cell(model->cells[0]).value - x && x != before;
}

/* Take in earlier rows like the run's, and damaged rows just before either. One row of whole
 * numbers by itself is a header; several wider ones are curves of which some have since ended. */
static void grow_upward(fw_body *body, const run *core)
{
    fw_lines chain = body->file, earliest = chain; /* before rows that may all be samples */
    size_t like_run = 0, fuller_rows = 0;
    bool suspect = false;
    double like_x = NAN; /* of the row before, if that is like the run's */
    fw_row row;
    for (fw_lines at = body->file; fw_next_row(&at, core->first_line - 1, &row);) {
        const bool like = row.numbers == core->numbers && row.has_text == core->has_text;
        const bool fuller = (row.numbers & core->numbers) == core->numbers && row.number_count >= 4;
        fuller_rows = fuller ? fuller_rows + 1 : 0;
        suspect = could_be_sample(&body->model, &row, true) || fuller_rows > 1 ||
                  lies_between(&body->model, &row, like_x);
        like_x = like && row.numbers & 1 ? fw_read_cell(row.cells[0]).value : NAN;
        earliest = like_run == 0 ? chain : earliest;
        like_run += like ? 1 + (size_t)suspect : 0;
        chain = like || fuller || suspect ? chain : at;
    }
    body->start = like_run > 1 ? earliest : suspect ? chain : core->start;
}

/* Returns the cells that hold numbers in the fullest row that has all those of the run. */
static uint64_t grow(fw_body *body, const run *core)
{
    fw_lines at = core->start;
    fw_next_row(&at, FW_NONE, &body->model);
    grow_upward(body, core);
    uint64_t fullest = core->numbers;
    size_t count = 0;
    fw_row row;
    for (at = body->start; fw_next_row(&at, FW_NONE, &row);) {
        body->first_line = count++ == 0 ? at.number : body->first_line;
        if (at.number > core->last_line && !could_be_sample(&body->model, &row, false))
            continue;
        body->last_line = at.number;
        body->row_count = count;
        fullest = (row.numbers & fullest) == fullest ? row.numbers : fullest;
    }
    return fullest;
}

fw_status fw_find_body(fw_context *context, fw_lines file, const fw_profile_request *request,
                       fw_body *body)
{
    *body = (fw_body){.file = file, .start = file};
    const size_t least = request->step > 0 && request->columns[0] > 0 ? 1 : 2;
    uint64_t wanted = 0;
    for (size_t i = 0; i < 2; i++)
        if (request->columns[i] > 0 && request->columns[i] <= FW_ROW_CELLS)
            wanted |= (uint64_t)1 << (request->columns[i] - 1);
    run core = longest_run(file, wanted, least);
    if (core.count == 0 && wanted != 0) /* so that the refusal can name the column */
        core = longest_run(file, 0, least);
    if (core.count == 0)
        return FURROW_OK;
    const uint64_t fullest = grow(body, &core);
    if (fullest != core.numbers) {
        core = longest_run(body->start, fullest, least);
        grow(body, &core);
    }
    if (body->row_count > FW_MOST_SAMPLES)
        return FW_REFUSE_SCAN(context, request, "there are more samples than the limit of %d",
                              FW_MOST_SAMPLES);
    return FURROW_OK;
}

static bool names_pairs(fw_span line, size_t count)
{
    fw_row row;
    fw_split_row(line, &row);
    for (size_t i = 0; i < row.count; i++)
        if (fw_named_axis(row.cells[i]) != (int)(i % 2))
            return false;
    return row.count == count;
}

/* Whether every other cell holds the same x. `differs` is set if one between them does not. */
static bool repeats_x(const fw_row *row, size_t count, double *x, bool *differs)
{
    if (row->count != count || row->number_count != count)
        return false;
    *x = fw_read_cell(row->cells[0]).value;
    for (size_t i = 1; i < count; i++) {
        const bool same = fw_read_cell(row->cells[i]).value == *x;
        if (i % 2 == 0 && !same)
            return false;
        *differs = *differs || !same;
    }
    return true;
}

bool fw_has_curves_beside(const fw_body *body)
{
    const size_t count = body->model.count;
    if (count < 4 || count % 2 != 0 || body->model.number_count != count)
        return false;
    for (fw_lines at = body->file; fw_next_line(&at) && at.number < body->first_line;)
        if (names_pairs(fw_uncomment(at.line), count))
            return true;
    fw_lines at = body->start;
    fw_row row;
    double x[3];
    bool differs = false;
    for (size_t i = 0; i < 3; i++)
        if (!fw_next_row(&at, body->last_line, &row) || !repeats_x(&row, count, &x[i], &differs))
            return false;
    return differs && (x[1] - x[0]) * (x[2] - x[1]) > 0;
}
