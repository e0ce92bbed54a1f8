#define _POSIX_C_SOURCE 200809L

#include "cli/sweep/point.h"

#include "cli/base/lines.h"
#include "cli/base/results.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define CAUSE_SIZE 1024
#define MESSAGE_SIZE 800

static void add_line(char message[MESSAGE_SIZE], const char *prefix, const char *line,
                     const char *case_path)
{
    size_t used = strlen(message);
    snprintf(message + used, MESSAGE_SIZE - used, "%s%s", used ? " | " : "", prefix);
    used = strlen(message);
    copy_without_place(message + used, MESSAGE_SIZE - used, line, case_path);
}

static void compose_message(char message[MESSAGE_SIZE], const char *cause, const char *warnings,
                            const char *case_path)
{
    if (*cause)
        add_line(message, "", cause, case_path);
    for (; *warnings; warnings = next_line(warnings))
        add_line(message, "warning: ", warnings, case_path);
}

static void fill_row(sweep_row *row, const entry *each)
{
    row->quantity = each->quantity;
    row->number[COLUMN_ORDER] = each->number;
    row->number[COLUMN_DIRECTION] = each->direction;
    row->number[COLUMN_X] = each->x;
    row->number[COLUMN_Z] = each->z;
    row->number[COLUMN_EFFICIENCY] = each->power;
    row->number[COLUMN_RE] = each->value.re;
    row->number[COLUMN_IM] = each->value.im;
    row->number[COLUMN_MAGNITUDE] = each->magnitude;
}

/* Returns the number of rows, and writes them unless `file` is NULL. */
static size_t put_entries(FILE *file, const sweep_plan *plan, const results *found, sweep_row *row)
{
    size_t rows = 0;
    for (int group = 0; group < GROUP_COUNT; group++)
        for (size_t i = 0; i < found->counts[group]; i++) {
            const entry each = result_entry(found, (furrow_group)group, i);
            if (!is_listed(&each))
                continue;
            rows++;
            if (file) {
                fill_row(row, &each);
                write_sweep_row(file, row, plan->keys.count, &plan->id);
            }
        }
    return rows;
}

/* `found` has no solver if the point has no result. */
static void put_rows(FILE *file, const sweep_plan *plan, const results *found, sweep_row *row)
{
    for (size_t column = 0; column < COLUMN_MESSAGE; column++)
        row->number[column] = NAN;
    if (found->solver) {
        row->number[COLUMN_ERROR_ESTIMATE] = found->summary.error_estimate;
        row->number[COLUMN_ENERGY_BALANCE] = found->summary.energy_balance;
        row->number[COLUMN_GUIDED_SHARE] = found->summary.guided_share;
    }
    row->rows = put_entries(NULL, plan, found, row);
    if (row->rows > 0) {
        put_entries(file, plan, found, row);
        return;
    }
    row->rows = 1;
    row->quantity = NO_QUANTITY;
    write_sweep_row(file, row, plan->keys.count, &plan->id);
}

static int pack(solved_point *solved, const sweep_plan *plan, const results *found, sweep_row *row,
                const char *cause, const char *warnings)
{
    FILE *buffer = open_memstream(&solved->rows, &solved->bytes);
    if (!buffer)
        return 0;
    put_rows(buffer, plan, found, row);
    fprintf(buffer, "%c%s%c%s", '\0', cause, '\0', warnings);
    const int is_whole = !ferror(buffer);
    if (fclose(buffer) != 0 || !is_whole || !solved->rows) {
        free(solved->rows);
        return 0;
    }
    solved->length = strlen(solved->rows);
    solved->cause = solved->rows + solved->length + 1;
    solved->warnings = solved->cause + strlen(solved->cause) + 1;
    return 1;
}

static furrow_status solve_case(session *work, results *found, char cause[CAUSE_SIZE],
                                const char **warnings)
{
    const furrow_status solved = furrow_solve(work->solver, work->description);
    if (solved != FURROW_OK && solved != FURROW_NOT_CONVERGED)
        return solved;
    if (solved)
        snprintf(cause, CAUSE_SIZE, "%s", furrow_message(work->context));
    furrow_status status = results_read(found, work->solver, work->description);
    if (!status)
        status = furrow_case_text(work->description, FURROW_TEXT_WARNINGS, warnings);
    return status ? status : solved;
}

int solve_point(session *work, const sweep_plan *plan, size_t point, solved_point *solved)
{
    char cause[CAUSE_SIZE] = "", message[MESSAGE_SIZE] = "";
    const char *warnings = "";
    results found = {0};
    sweep_row row = {.point = point + 1, .message = message};
    plan_values(plan, point, row.values);
    furrow_status status = plan_apply(plan, row.values, work->description);
    if (!status)
        status = solve_case(work, &found, cause, &warnings);
    row.status = status == FURROW_OK              ? POINT_CONVERGED
                 : status == FURROW_NOT_CONVERGED ? POINT_NOT_CONVERGED
                 : status == FURROW_NO_MEMORY     ? POINT_NO_MEMORY
                                                  : POINT_FAILED;
    if (row.status >= POINT_FAILED) {
        snprintf(cause, sizeof cause, "%s", furrow_message(work->context));
        found = (results){0};
        warnings = "";
    }
    /* The amounts of memory depend on the machine. */
    compose_message(message, status == FURROW_NO_MEMORY ? "out of memory" : cause, warnings,
                    plan->case_path);
    *solved = (solved_point){.point = point,
                             .status = row.status,
                             .reused = found.solver && found.summary.factorisations == 0};
    return pack(solved, plan, &found, &row, cause, warnings);
}
