#include "cli/sweep/command.h"

#include "cli/base/claims.h"
#include "cli/base/lines.h"
#include "cli/base/report.h"
#include "cli/sweep/crew.h"
#include "cli/sweep/journal.h"
#include "cli/sweep/plot.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_NOTED_FAULTS 10
#define MOST_WARNINGS 20
#define FIRST_LOG_LINE 5.0 /* seconds */
#define LONGEST_LOG_GAP 300.0

/* Each thread of a crew factorises anew, so the rest must be worth so many factorisations. */
#define CREW_PAYS_FROM 2.5

static const option options[] = {
    {"--vary", "KEY=VALUES...", "FROM:TO:COUNT, FROM:TO:COUNT:log, or A,B,C"},
    {"--out", "FILE.csv", "write the results here, or go on from there"},
    {"--shard", "I/N", "solve only part I of N, counted from 1"},
    {"--set", "KEY=VALUE...", "replace a key or a parameter of the case"},
    SWEEP_PLOT_OPTIONS,
    {NULL, NULL, NULL}};

static const char *const outputs[] = {"--plot", "--out", NULL};

typedef struct sweeper {
    session work;
    sweep_plan plan;
    journal log;
    size_t first, due;             /* of the shard */
    size_t solved, reused, faults; /* in this run */
    size_t warning_count;
    unsigned long warnings[MOST_WARNINGS]; /* hashes of those given */
    double start, next_log_line;
    double fresh_time, reusing_time; /* of the last point that factorised, and that did not */
    int has_had_crew;
} sweeper;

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
static void show_progress(sweeper *job)
{
    const double elapsed = seconds() - job->start;
    const size_t done = job->log.points;
    char left[24] = "";
    if (done == job->due || !is_said(SAY_ALL))
        return;
    if (job->solved > 0)
        format_time_left(left, sizeof left,
                         elapsed / (double)job->solved * (double)(job->due - done));
    snprintf(job->work.task, sizeof job->work.task, "point %zu of %zu%s", done + 1, job->due, left);
    progress_show("%s", job->work.task);
    if (elapsed > job->next_log_line) {
        if (!progress_is_live())
            note("%s", job->work.task);
        job->next_log_line = elapsed + fmin(elapsed, LONGEST_LOG_GAP);
    }
}

/* Warnings that differ only in numbers after their place in the case file count as one. */
static int is_new_warning(sweeper *job, const char *line)
{
    unsigned long hash = 0;
    const size_t place = strcspn(line, " "), length = (size_t)line_length(line);
    for (size_t i = 0; i < length; i++)
        if (i < place || (isalpha((unsigned char)line[i]) && line[i] != 'e'))
            hash = 31 * hash + (unsigned char)line[i];
    for (size_t i = 0; i < job->warning_count; i++)
        if (job->warnings[i] == hash)
            return 0;
    if (job->warning_count == MOST_WARNINGS)
        return 0;
    job->warnings[job->warning_count++] = hash;
    return 1;
}

static int receive_point(void *user, const solved_point *solved)
{
    sweeper *job = user;
    for (const char *line = solved->warnings; *line; line = next_line(line))
        if (is_new_warning(job, line))
            warn_user("%.*s (first at point %zu)", line_length(line), line, solved->point + 1);
    if (*solved->cause && job->faults++ < MOST_NOTED_FAULTS)
        note("point %zu: %s", solved->point + 1, solved->cause);
    job->solved++;
    job->reused += (size_t)solved->reused;
    const int code = journal_add(&job->log, solved->rows, solved->length, solved->status);
    if (!code)
        show_progress(job);
    return code;
}

static int solve_alone(sweeper *job)
{
    const double start = seconds();
    solved_point solved;
    if (!solve_point(&job->work, &job->plan, job->first + job->log.points, &solved))
        return fail_memory();
    if (solved.status <= POINT_NOT_CONVERGED)
        *(solved.reused ? &job->reusing_time : &job->fresh_time) = seconds() - start;
    const int code = receive_point(job, &solved);
    free(solved.rows);
    return code;
}

/* The clock decides only who solves a point, which its numbers do not depend on. */
static size_t choose_crew(const sweeper *job)
{
    const size_t left = job->due - job->log.points, runs = left / job->plan.run;
    const double time = (double)runs * job->fresh_time + (double)(left - runs) * job->reusing_time;
    const int pays = job->fresh_time > 0 && time > CREW_PAYS_FROM * job->fresh_time;
    return pays && !job->has_had_crew ? crew_size(&job->work, left) : 1;
}

static int solve_with_crew(sweeper *job, size_t size)
{
    session *work = &job->work;
    job->has_had_crew = 1;
    furrow_solver_free(work->solver); /* with the factorisations, whose memory the crew may need */
    const int code =
        library_outcome(work->context, furrow_solver_new(work->context, &work->solver));
    return code ? code
                : crew_solve(work, &job->plan, size, job->first + job->log.points,
                             job->first + job->due, receive_point, job);
}

static int solve_shard(sweeper *job)
{
    const sweep_id *id = &job->plan.id;
    job->first = points_before(id, id->shard);
    job->due = points_in_shard(id);
    if (job->log.points > 0)
        note("%s holds %zu of %zu points already", job->log.path, job->log.points, job->due);
    job->start = seconds();
    job->next_log_line = FIRST_LOG_LINE;
    show_progress(job);
    int code = EXIT_OK;
    while (!code && job->log.points < job->due) {
        const size_t size = choose_crew(job);
        code = size > 1 ? solve_with_crew(job, size) : solve_alone(job);
    }
    if (!code) {
        note("%zu point%s added to %s, %zu with factorisations reused", job->solved,
             job->solved == 1 ? "" : "s", job->log.path, job->reused);
        session_report(&job->work);
    }
    return code;
}

static int prepare(sweeper *job, plot_request *plot, const arguments *line)
{
    const char *inputs = NULL;
    int code = claim_outputs(line, outputs, PRINTS_NOTHING);
    if (!code)
        code = session_open(&job->work, line);
    if (!code)
        code = session_load(&job->work, line);
    if (!code)
        code = plan_make(&job->plan, &job->work, line);
    if (!code)
        code = session_say(&job->work, FURROW_TEXT_NOTES);
    if (!code)
        code = session_text(&job->work, FURROW_TEXT_FILES, &inputs);
    if (!code)
        code = protect_inputs(line, outputs, inputs);
    return code ? code : read_plot_request(plot, line);
}

static int run(const arguments *line)
{
    const char *path = argument(line, "--out");
    if (!argument(line, "--vary") || !path)
        return fail(EXIT_BAD_INPUT, "sweep needs %s",
                    path ? "--vary KEY=FROM:TO:COUNT" : "--out FILE.csv");
    sweeper job = {0};
    plot_request plot = {0};
    int code = prepare(&job, &plot, line);
    if (!code)
        code = journal_open(&job.log, path, &job.plan);
    if (!code)
        code = solve_shard(&job);
    plan_free(&job.plan);
    session_close(&job.work);
    if (!code && plot.path)
        code = plot_sweep(&plot, job.log.file);
    code = journal_close(&job.log, code);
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
