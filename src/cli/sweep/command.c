#define _POSIX_C_SOURCE 200809L

#include "cli/sweep/command.h"

#include "cli/base/arithmetic.h"
#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/solve/results.h"
#include "cli/sweep/journal.h"
#include "cli/sweep/plan.h"
#include "cli/sweep/plot.h"

#include <stdlib.h>
#include <string.h>

#define MOST_NOTED_FAULTS 10
#define FIRST_LOG_LINE 5.0 /* seconds */
#define LONGEST_LOG_GAP 300.0

static const option options[] = {
    {"--vary", "KEY=VALUES...", "FROM:TO:COUNT, or a list A,B,C"},
    {"--out", "FILE.csv", "write the results here, or go on from there"},
    {"--shard", "I/N", "solve only part I of N, counted from 1"},
    {"--set", "KEY=VALUE...", "replace a key or a parameter of the case"},
    {"--plot", "FILE.svg", "plot the results against the first varied key"},
    {NULL, NULL, NULL}};

typedef struct sweeper {
    session work;
    sweep_plan plan;
    journal log;
    const char *case_path;
    size_t solved, reused, faults; /* in this run */
    double start, next_log_line;
} sweeper;

/* Leave out the case file's name, line and folder, which may differ from one shard to the next. */
static void copy_cause(char *cause, size_t size, const char *message, const char *case_path)
{
    const size_t folder = folder_length(case_path), name = strlen(case_path);
    if (strncmp(message, case_path, name) == 0 && message[name] == ':')
        message += name + strspn(message + name, ":0123456789 ");
    size_t used = 0;
    for (; *message && used + 1 < size; cause[used++] = *message++)
        if ((used == 0 || strchr(" '", cause[used - 1])) &&
            strncmp(message, case_path, folder) == 0 && message[folder])
            message += folder;
    cause[used] = '\0';
}

static void fill_item(sweep_row *row, furrow_group group, furrow_item item)
{
    row->quantity = group;
    row->number[COLUMN_ORDER] = group == FURROW_ORDERS ? (double)item.order : NAN;
    row->number[COLUMN_DIRECTION] = group != FURROW_PROBES ? item.angle : NAN;
    row->number[COLUMN_X] = group == FURROW_PROBES ? item.x : NAN;
    row->number[COLUMN_Z] = group == FURROW_PROBES ? item.z : NAN;
    row->number[COLUMN_EFFICIENCY] = group == FURROW_ORDERS ? item.efficiency : NAN;
    row->number[COLUMN_RE] = item.value.re;
    row->number[COLUMN_IM] = item.value.im;
    row->number[COLUMN_MAGNITUDE] = magnitude(item.value);
}

static void write_point(FILE *file, sweeper *job, sweep_row *row)
{
    const sweep_plan *plan = &job->plan;
    furrow_summary summary = {0};
    for (size_t column = 0; column < COLUMN_MESSAGE; column++)
        row->number[column] = NAN;
    if (row->status == POINT_CONVERGED || row->status == POINT_NOT_CONVERGED) {
        summary = result_summary(job->work.solver);
        row->number[COLUMN_ERROR_ESTIMATE] = summary.error_estimate;
        row->number[COLUMN_ENERGY_BALANCE] = summary.energy_balance;
        row->number[COLUMN_GUIDED_SHARE] = summary.guided_share;
        job->reused += summary.factorisations == 0;
    }
    row->rows = summary.probes + summary.orders + summary.angles;
    if (row->rows == 0) {
        row->rows = 1;
        row->quantity = NO_QUANTITY;
        write_sweep_row(file, row, plan->keys.count, &plan->id);
    }
    for (int each = FURROW_PROBES; each <= FURROW_FAR_FIELD; each++) {
        const furrow_group group = (furrow_group)each;
        for (size_t i = 0; i < group_size(&summary, group); i++) {
            fill_item(row, group, result_item(job->work.solver, group, i));
            write_sweep_row(file, row, plan->keys.count, &plan->id);
        }
    }
}

static int record_point(sweeper *job, sweep_row *row)
{
    char *rows = NULL;
    size_t length = 0;
    FILE *buffer = open_memstream(&rows, &length);
    if (!buffer)
        return fail_memory();
    write_point(buffer, job, row);
    const int is_whole = !ferror(buffer);
    const int code = fclose(buffer) == 0 && is_whole && rows
                         ? journal_add(&job->log, rows, length, row->status)
                         : fail_memory();
    free(rows);
    return code;
}

static int solve_point(sweeper *job, size_t point)
{
    session *work = &job->work;
    char cause[1024] = "";
    sweep_row row = {.point = point + 1, .message = cause};
    furrow_status status = plan_apply(&job->plan, point, work->description, row.values);
    if (!status)
        status = furrow_solve(work->solver, work->description);
    row.status = status == FURROW_OK              ? POINT_CONVERGED
                 : status == FURROW_NOT_CONVERGED ? POINT_NOT_CONVERGED
                 : status == FURROW_NO_MEMORY     ? POINT_NO_MEMORY
                                                  : POINT_FAILED;
    if (status == FURROW_NO_MEMORY) /* the amounts depend on the machine */
        row.message = "out of memory";
    else if (status)
        copy_cause(cause, sizeof cause, furrow_message(work->context), job->case_path);
    if (status && job->faults++ < MOST_NOTED_FAULTS)
        note("point %zu: %s", row.point, furrow_message(work->context));
    job->solved++;
    return record_point(job, &row);
}

static void format_time_left(char *text, size_t size, double left)
{
    if (left < 100)
        snprintf(text, size, ", %.0f s left", ceil(left));
    else if (left < 6000)
        snprintf(text, size, ", %.0f min left", left / 60);
    else
        snprintf(text, size, ", %.1f h left", left / 3600);
}

/* Where there is no terminal, as in a batch job, a line is logged at growing intervals. */
static void show_progress(sweeper *job, size_t due)
{
    const double elapsed = seconds() - job->start;
    char left[24] = "";
    if (job->solved > 0)
        format_time_left(left, sizeof left,
                         elapsed / (double)job->solved * (double)(due - job->log.points));
    snprintf(job->work.task, sizeof job->work.task, "point %zu of %zu%s", job->log.points + 1, due,
             left);
    progress_show("%s", job->work.task);
    if (elapsed > job->next_log_line && !progress_is_live()) {
        note("%s", job->work.task);
        job->next_log_line = elapsed + fmin(elapsed, LONGEST_LOG_GAP);
    }
}

static int solve_shard(sweeper *job)
{
    const sweep_id *id = &job->plan.id;
    const size_t first = points_before(id, id->shard);
    const size_t due = points_before(id, id->shard + 1) - first;
    if (job->log.points > 0)
        note("%s holds %zu of %zu points already", job->log.path, job->log.points, due);
    job->start = seconds();
    job->next_log_line = FIRST_LOG_LINE;
    int code = EXIT_OK;
    while (!code && job->log.points < due) {
        show_progress(job, due);
        code = solve_point(job, first + job->log.points);
    }
    if (!code) {
        note("%zu point%s added to %s, %zu with factorisations reused", job->solved,
             job->solved == 1 ? "" : "s", job->log.path, job->reused);
        session_report(&job->work);
    }
    return code;
}

static int run(const arguments *line)
{
    const char *path = argument(line, "--out"), *plot = argument(line, "--plot");
    if (!argument(line, "--vary") || !path)
        return fail(EXIT_BAD_INPUT, "sweep needs %s",
                    path ? "--vary KEY=FROM:TO:COUNT" : "--out FILE.csv");
    sweeper job = {.case_path = argument(line, NULL)};
    int code = session_open(&job.work, line);
    if (!code)
        code = session_load(&job.work, line);
    if (!code)
        code = plan_make(&job.plan, &job.work, line);
    if (!code)
        code = check_sweep_plot(plot, path);
    if (!code)
        code = journal_open(&job.log, path, &job.plan.keys, &job.plan.id);
    if (!code)
        code = solve_shard(&job);
    code = journal_close(&job.log, code);
    if (!code && plot)
        code = plot_sweep(plot, path);
    plan_free(&job.plan);
    session_close(&job.work);
    return code ? code : report_statuses(job.log.status_counts);
}

int sweep_command(int argc, char **argv)
{
    static const syntax rules = {
        .command = "sweep",
        .usage =
            "Usage: furrow sweep CASE --vary KEY=FROM:TO:COUNT... --out FILE.csv [OPTION]...\n\n"
            "Solve a case for every combination of the varied keys or parameters. The same\n"
            "command takes up a sweep that was stopped.",
        .options = options,
        .more_options = session_options,
        .operand = "case file"};
    return run_command(&rules, argc, argv, run);
}
