#include "cli/solve/command.h"

#include "cli/base/claims.h"
#include "cli/base/lines.h"
#include "cli/base/output.h"
#include "cli/base/record.h"
#include "cli/base/report.h"
#include "cli/base/streams.h"
#include "cli/solve/field.h"
#include "cli/solve/plot.h"
#include "cli/solve/print.h"
#include "cli/solve/print_json.h"
#include "cli/solve/scene.h"

static const option options[] = {
    {"--set", "KEY=VALUE...", "replace a key or a parameter of the case"},
    {"--json", NULL, "print the result as JSON"},
    {"--derivative", "NAME,...", "differentiate the results by parameters or keys"},
    {"--print-case", NULL, "print the case as understood, not the summary"},
    {"--scene", "FILE.svg", "draw the scene as understood, without solving"},
    {"--field", "FILE...", "write the field as .png, .npy, .vtu or .csv"},
    {"--window", "X0:X1,Z0:Z1", "what maps and scenes show (default: by the defect)"},
    {"--resolution", "NXxNZ", "its points, such as 500x200, or only 500"},
    {"--part", "PART", "total, scattered or defect"},
    {"--show", "WHAT", "in a picture: real (default) or magnitude"},
    {"--plot", "FILE.svg", "plot the far field and the orders"},
    {"--log", "y", "give the plot logarithmic vertical axes"},
    {"--mesh", "FILE.vtu", "write the mesh"},
    {NULL, NULL, NULL}};

/* What a run prints. */
typedef struct outcome {
    results found;
    char cause[CAUSE_SIZE]; /* why the tolerance was missed; else empty */
    derivative_list derivatives;
} outcome;

static const char *const outputs[] = {"--field", "--mesh", "--plot", "--scene", NULL};

/* Without probes, nothing else would hold a map to the tolerance. */
static int check_field_if_needed(session *work)
{
    const char *record = NULL;
    const int code = session_text(work, FURROW_TEXT_RECORD, &record);
    if (code || record_has_key(record, "probe") || record_has_key(record, "mesh_size"))
        return code;
    return library_outcome(work->context, furrow_case_set(work->description, "check_field", "yes"));
}

static int check_plot(const arguments *line)
{
    static const char *const axes[] = {"y", NULL};
    size_t axis = 0;
    if (argument(line, "--log") && !argument(line, "--plot"))
        return fail(EXIT_BAD_INPUT, "--log needs --plot");
    const int code = choice_argument(line, "--log", axes, &axis);
    return code ? code : output_check_as("--plot", argument(line, "--plot"), ".svg");
}

static int prepare(session *work, field_request *files, const arguments *line)
{
    const char *inputs = NULL;
    int code = session_load(work, line);
    if (!code)
        code = session_say(work, FURROW_TEXT_NOTES);
    if (!code)
        code = session_say(work, FURROW_TEXT_WARNINGS);
    if (!code)
        code = session_text(work, FURROW_TEXT_FILES, &inputs);
    if (!code)
        code = protect_inputs(line, outputs, inputs);
    if (!code)
        code = check_plot(line);
    if (!code)
        code = output_check_as("--scene", argument(line, "--scene"), ".svg");
    if (!code)
        code = field_prepare(files, work, line);
    if (!code && argument(line, "--field"))
        code = check_field_if_needed(work);
    return code;
}

static int print_record(session *work)
{
    const char *record = NULL;
    const int code = session_text(work, FURROW_TEXT_RECORD, &record);
    if (!code)
        fputs(record, begin_printing());
    return code;
}

static void put_message(json *out, const char *key, const char *text, const arguments *line)
{
    char message[2 * CAUSE_SIZE];
    copy_without_place(message, sizeof message, text, argument(line, NULL));
    json_text(out, key, message);
}

static int print_json(session *work, const arguments *line, const outcome *solved)
{
    const char *text = NULL;
    int code = session_text(work, FURROW_TEXT_WARNINGS, &text);
    if (code)
        return code;
    json out = {begin_printing(), 0, 0};
    json_open(&out, NULL, '{');
    put_results(&out, &solved->found, &solved->derivatives);
    json_open(&out, "warnings", '[');
    for (; *text; text = next_line(text))
        put_message(&out, NULL, text, line);
    json_close(&out, ']');
    if (solved->cause[0])
        put_message(&out, "message", solved->cause, line);
    if (argument(line, "--print-case") && !(code = session_text(work, FURROW_TEXT_RECORD, &text)))
        json_text(&out, "case", text);
    json_close(&out, '}');
    return code;
}

static int print(session *work, const arguments *line, const outcome *solved)
{
    int code = EXIT_OK;
    FILE *file = NULL;
    if (argument(line, "--json"))
        code = print_json(work, line, solved);
    else if (argument(line, "--print-case"))
        code = print_record(work);
    else if ((file = begin_printing()) != NULL)
        print_results(file, &solved->found, &solved->derivatives);
    return code ? code : flush_results();
}

static int needs_solve(const arguments *line)
{
    return !(argument(line, "--print-case") || argument(line, "--scene")) ||
           argument(line, "--json") || argument(line, "--field") || argument(line, "--plot") ||
           argument(line, "--mesh") || argument(line, "--derivative");
}

/* A result that misses the tolerance is given all the same, and one output that fails does not keep
 * the others from being written. */
static int solve(session *work, field_request *files, outcome *solved, const arguments *line)
{
    const int verdict =
        library_outcome(work->context, furrow_solve(work->solver, work->description));
    if (verdict != EXIT_OK && verdict != EXIT_NOT_CONVERGED)
        return verdict;
    snprintf(solved->cause, CAUSE_SIZE, "%s", verdict ? furrow_message(work->context) : "");
    int code = library_outcome(work->context,
                               results_read(&solved->found, work->solver, work->description));
    if (code)
        return code;
    const char *plot = argument(line, "--plot");
    const int is_log = argument(line, "--log") != NULL;
    const int derived = derivatives_find(&solved->derivatives, work, &solved->found);
    code = print(work, line, solved);
    const int plotted = plot ? plot_solution(plot, is_log, work, &solved->found) : EXIT_OK;
    const int written = field_write(files, work);
    session_report(work);
    return code ? code : plotted ? plotted : written ? written : derived ? derived : verdict;
}

static int run(const arguments *line)
{
    const int prints_data = argument(line, "--json") || argument(line, "--print-case");
    session work = {0};
    field_request files;
    outcome solved = {0};
    int code = claim_outputs(line, outputs, prints_data ? PRINTS_DATA : PRINTS_SUMMARY);
    if (!code)
        code = session_open(&work, line);
    if (!code)
        code = prepare(&work, &files, line);
    if (!code)
        code = derivatives_read(&solved.derivatives, &work, line);
    if (!code && argument(line, "--scene"))
        code = draw_scene(argument(line, "--scene"), &work, line);
    if (!code && needs_solve(line))
        code = solve(&work, &files, &solved, line);
    else if (!code && prints_data)
        code = print_record(&work);
    derivatives_free(&solved.derivatives);
    session_close(&work);
    return code;
}

int solve_command(int argc, char **argv)
{
    static const syntax rules = {.command = "solve",
                                 .usage = "Usage: furrow solve CASE [OPTION]...\n\n"
                                          "Solve a case file to its tolerance.",
                                 .options = options,
                                 .more_options = session_options,
                                 .operand = "case file"};
    return run_command(&rules, argc, argv, run);
}
