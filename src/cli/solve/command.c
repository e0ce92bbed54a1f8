#include "cli/solve/command.h"

#include "cli/base/output.h"
#include "cli/base/record.h"
#include "cli/base/report.h"
#include "cli/solve/field.h"
#include "cli/solve/plot.h"
#include "cli/solve/results.h"

#include <string.h>

static const option options[] = {
    {"--set", "KEY=VALUE...", "replace a key or a parameter of the case"},
    {"--json", NULL, "print the result as JSON"},
    {"--print-case", NULL, "print the case as understood, not the summary"},
    {"--field", "FILE...", "write the field as .png, .npy, .vtu or .csv"},
    {"--window", "X0:X1,Z0:Z1", "the field's window (default: about the defect)"},
    {"--resolution", "NXxNZ", "its points, such as 500x200, or only 500"},
    {"--part", "PART", "total, scattered or defect"},
    {"--show", "WHAT", "in a picture: real (default) or magnitude"},
    {"--plot", "FILE.svg", "plot the far field and the orders"},
    {"--mesh", "FILE.vtu", "write the mesh"},
    {NULL, NULL, NULL}};

/* A field map may be a .csv file, and so may the measurement that it would replace. */
static int protect_profile(const arguments *line, const char *profile)
{
    if (!profile)
        return EXIT_OK;
    const char *case_path = argument(line, NULL), *path = NULL;
    char input[4096];
    snprintf(input, sizeof input, "%.*s%.*s", profile[0] == '/' ? 0 : (int)folder_length(case_path),
             case_path, (int)strcspn(profile, "\n"), profile);
    for (int cursor = 0; (path = next_argument(line, "--field", &cursor)) != NULL;)
        if (is_same_file(path, input))
            return fail(EXIT_BAD_INPUT, "--field: %s is a profile that the case reads", path);
    return EXIT_OK;
}

static int prepare_case_for_field(session *work, const arguments *line)
{
    const char *record = NULL;
    int code = library_outcome(work->context,
                               furrow_case_text(work->description, FURROW_TEXT_RECORD, &record));
    if (!code)
        code = protect_profile(line, record_profile(record, "surface_file"));
    if (!code)
        code = protect_profile(line, record_profile(record, "defect_file"));
    if (code || record_has_key(record, "probe") || record_has_key(record, "mesh_size"))
        return code;
    /* Without probes, nothing else would hold the map to the tolerance. */
    return library_outcome(work->context, furrow_case_set(work->description, "check_field", "yes"));
}

static int prepare(session *work, field_request *files, const arguments *line)
{
    int code = session_load(work, line);
    if (!code)
        code = library_outcome(work->context, session_check(work));
    if (!code)
        code = output_check_as("--plot", argument(line, "--plot"), ".svg");
    if (!code)
        code = field_prepare(files, work, line);
    if (!code && argument(line, "--field"))
        code = prepare_case_for_field(work, line);
    return code;
}

static int print(session *work, const arguments *line)
{
    const char *record = NULL;
    if (argument(line, "--print-case")) {
        const furrow_status status =
            furrow_case_text(work->description, FURROW_TEXT_RECORD, &record);
        if (status)
            return library_outcome(work->context, status);
    }
    progress_erase();
    if (argument(line, "--json"))
        print_results_json(stdout, work->solver, record);
    else if (record)
        fputs(record, stdout);
    else
        print_results(stdout, work->solver);
    return flush_results();
}

static int needs_solve(const arguments *line)
{
    return !argument(line, "--print-case") || argument(line, "--json") ||
           argument(line, "--field") || argument(line, "--plot") || argument(line, "--mesh");
}

/* A result that misses the tolerance is given all the same, and one output that fails does not keep
 * the others from being written. */
static int solve(session *work, field_request *files, const arguments *line)
{
    const int solved =
        library_outcome(work->context, furrow_solve(work->solver, work->description));
    if (solved != EXIT_OK && solved != EXIT_NOT_CONVERGED)
        return solved;
    const char *plot = argument(line, "--plot");
    const int printed = print(work, line);
    const int plotted = plot ? plot_solution(plot, work) : EXIT_OK;
    const int written = field_write(files, work);
    session_report(work);
    return printed ? printed : plotted ? plotted : written ? written : solved;
}

static int run(const arguments *line)
{
    session work;
    field_request files;
    int code = session_open(&work, line);
    if (!code)
        code = prepare(&work, &files, line);
    if (!code)
        code = needs_solve(line) ? solve(&work, &files, line) : print(&work, line);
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
