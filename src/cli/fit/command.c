#define _POSIX_C_SOURCE 200809L

#include "cli/fit/command.h"

#include "cli/base/claims.h"
#include "cli/base/lines.h"
#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/base/session.h"
#include "cli/base/streams.h"
#include "cli/fit/plot.h"
#include "cli/fit/print.h"
#include "cli/fit/save.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define CAUSE_SIZE 1024
#define LOG_SECONDS 30 /* between the lines of progress in a batch job */

static const option options[] = {
    {"--data", "FILE.csv", "the measurements, in the columns of a sweep's file"},
    {"--free", "NAME[=LOW:HIGH],...", "parameters or keys to find, or defect for its shape"},
    {"--set", "KEY=VALUE...", "replace a key or a parameter of the case"},
    {"--json", NULL, "print the result as JSON"},
    {"--plot", "FILE.svg", "plot the data against the model, and a free defect"},
    {"--save", "FILE.case", "write the case with the values that were found"},
    {NULL, NULL, NULL}};

static const char *const outputs[] = {"--plot", "--save", NULL};

typedef struct fitting {
    session work;
    furrow_fit *fit;
    double logged; /* when progress last was */
} fitting;

static int watch(void *user, size_t step, double misfit)
{
    fitting *job = user;
    snprintf(job->work.task, sizeof job->work.task, "step %zu, misfit %.3g", step, misfit);
    progress_show("%s", job->work.task);
    if (!progress_is_live() && seconds() >= job->logged + LOG_SECONDS) {
        job->logged = seconds();
        note("%s", job->work.task);
    }
    return 0;
}

/* A bound that is left out stays as it is. */
static int read_bound(fitting *job, const char *text, size_t length, double *bound)
{
    return strspn(text, " ") >= length
               ? EXIT_OK
               : session_evaluate(&job->work, "--free", text, length, bound);
}

static int free_one(fitting *job, char *text)
{
    double low = -HUGE_VAL, high = HUGE_VAL;
    char *bounds = strchr(text, '=');
    const size_t length = bounds ? part_length(bounds + 1, ":") : 0;
    if (!*text || bounds == text ||
        (bounds && (!bounds[1 + length] || strchr(bounds + 2 + length, ':'))))
        return fail(EXIT_BAD_INPUT, "--free: '%s' is not NAME or NAME=LOW:HIGH", text);
    int code = EXIT_OK;
    if (bounds) {
        *bounds++ = '\0';
        code = read_bound(job, bounds, length, &low);
    }
    if (bounds && !code)
        code = read_bound(job, bounds + length + 1, strlen(bounds + length + 1), &high);
    if (code)
        return code;
    const furrow_status status = furrow_fit_unknown(job->fit, text, low, high);
    return status == FURROW_BAD_INPUT
               ? fail(EXIT_BAD_INPUT, "--free: %s", furrow_message(job->work.context))
               : library_outcome(job->work.context, status);
}

static int free_all(fitting *job, const char *list)
{
    for (;; list++) {
        const size_t length = part_length(list, ",");
        char *text = strndup(list, length);
        const int code = text ? free_one(job, text) : fail_memory();
        free(text);
        list += length;
        if (code || !*list)
            return code;
    }
}

/* The data may give keys that the case lacks, so it is the fit that says what is wrong with it. */
static int protect_files(fitting *job, const arguments *line)
{
    const char *inputs = "";
    const furrow_status status =
        furrow_case_text(job->work.description, FURROW_TEXT_FILES, &inputs);
    if (status == FURROW_NO_MEMORY)
        return library_outcome(job->work.context, status);
    const int code = protect_inputs(line, outputs, argument(line, "--data"));
    return code || status ? code : protect_inputs(line, outputs, inputs);
}

static int prepare(fitting *job, const arguments *line)
{
    const char *list = NULL;
    int code = session_load(&job->work, line);
    if (!code)
        code = library_outcome(job->work.context, furrow_fit_new(job->work.context, &job->fit));
    for (int cursor = 0; !code && (list = next_argument(line, "--free", &cursor)) != NULL;)
        code = free_all(job, list);
    if (!code)
        code = protect_files(job, line);
    if (!code)
        code = output_check_as("--plot", argument(line, "--plot"), ".svg");
    if (!code)
        code = output_check(argument(line, "--save"));
    if (!code)
        code =
            library_outcome(job->work.context, furrow_fit_load(job->fit, argument(line, "--data")));
    return code;
}

static int say_notes(const fitting *job, const furrow_fit_result *result)
{
    const char *text = NULL;
    const furrow_status status = furrow_case_text(result->fitted, FURROW_TEXT_NOTES, &text);
    for (; !status && *text; text = next_line(text))
        note("%.*s", line_length(text), text);
    for (text = result->warnings; *text; text = next_line(text))
        warn_user("%.*s", line_length(text), text);
    return status == FURROW_NO_MEMORY ? library_outcome(job->work.context, status) : EXIT_OK;
}

/* A fit that fails is shown all the same, and one output that fails does not keep the others from
 * being written. */
static int fit(fitting *job, const arguments *line)
{
    furrow_context *context = job->work.context;
    const int found =
        library_outcome(context, furrow_fit_run(job->fit, job->work.description, watch, job));
    if (found != EXIT_OK && found != EXIT_NOT_CONVERGED)
        return found;
    char cause[CAUSE_SIZE];
    furrow_fit_result result = {.size = sizeof result};
    snprintf(cause, sizeof cause, "%s", found ? furrow_message(context) : "");
    int code = library_outcome(context, furrow_fit_get_result(job->fit, &result));
    if (!code)
        code = say_notes(job, &result);
    if (code)
        return code;
    FILE *file = begin_printing();
    if (argument(line, "--json"))
        print_fit_json(file, &result, cause, argument(line, NULL));
    else if (file)
        print_fit(file, &result);
    const char *plot = argument(line, "--plot"), *save = argument(line, "--save");
    const int printed_code = flush_results();
    const int saved = save ? save_fit(save, argument(line, NULL), context, &result) : EXIT_OK;
    const int plotted = plot ? plot_fit(plot, job->fit, &result) : EXIT_OK;
    session_report(&job->work);
    return printed_code ? printed_code : saved ? saved : plotted ? plotted : found;
}

static int run(const arguments *line)
{
    fitting job = {0};
    if (!argument(line, "--data") || !argument(line, "--free"))
        return fail(EXIT_BAD_INPUT, "fit needs %s; see 'furrow fit --help'",
                    argument(line, "--data") ? "--free NAME" : "--data FILE.csv");
    int code =
        claim_outputs(line, outputs, argument(line, "--json") ? PRINTS_DATA : PRINTS_SUMMARY);
    if (!code)
        code = session_open(&job.work, line);
    if (!code)
        code = prepare(&job, line);
    if (!code)
        code = fit(&job, line);
    furrow_fit_free(job.fit);
    session_close(&job.work);
    return code;
}

int fit_command(int argc, char **argv)
{
    static const syntax rules = {
        .command = "fit",
        .usage =
            "Usage: furrow fit CASE --data FILE.csv --free NAME[=LOW:HIGH][,...] [OPTION]...\n\n"
            "Find the values, or the defect, with which a case gives what was measured. The\n"
            "case's own values are the first guess.",
        .options = options,
        .more_options = session_options,
        .operand = "case file"};
    return run_command(&rules, argc, argv, run);
}
