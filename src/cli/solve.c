#include "cli/solve.h"

#include "cli/output.h"
#include "cli/report.h"
#include "cli/results.h"
#include "cli/session.h"

static const option options[] = {
    {"--set", "KEY=VALUE...", "replace a key or a parameter of the case"},
    {"--json", NULL, "print the result as JSON"},
    {NULL, NULL, NULL}};

static int run(const arguments *line)
{
    session work;
    int code = session_open(&work, line);
    if (!code)
        code = session_load(&work, line);
    if (!code)
        code = library_outcome(work.context, session_check(&work));
    if (!code)
        code = library_outcome(work.context, furrow_solve(work.solver, work.description));
    if (code == EXIT_OK || code == EXIT_NOT_CONVERGED) {
        progress_erase();
        if (argument(line, "--json"))
            print_results_json(stdout, work.solver, NULL);
        else
            print_results(stdout, work.solver);
        if (!flush_results())
            session_report(&work);
    }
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
