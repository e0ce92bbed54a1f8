#include "cli/paper/command.h"

#include "cli/base/claims.h"
#include "cli/base/report.h"
#include "cli/base/streams.h"
#include "cli/paper/published.h"
#include "cli/paper/table.h"

#include <math.h>
#include <unistd.h>

#define MOST_BLOCH_POINTS 100000

static const option options[] = {
    {"--example", "1..8", "solve one example, with the next two options"},
    {"--bloch-points", "N", "the number of intervals in alpha"},
    {"--mesh-size", "H", "about the longest edge; the period is 2 pi"},
    {"--table", "1..8", "an example's errors beside the published ones"},
    {"--all", NULL, "with --table: the slow cells too (minutes, up to 8 GB)"},
    {"--plot", "FILE.svg", "with --table: draw the errors against N and h"},
    {"--preconditioner", "NAME", "condensed (default), or ilu0 as in the paper"},
    {"--tolerance", "T", "of the residual (default: 1e-6, as in the paper)"},
    {"--json", NULL, "print the result as JSON"},
    {NULL, NULL, NULL}};

static int check_combination(const arguments *line)
{
    static const char *const of_example[] = {"--bloch-points", "--mesh-size"};
    static const char *const of_table[] = {"--all", "--plot"};
    const int is_table = argument(line, "--table") != NULL;
    if (is_table == (argument(line, "--example") != NULL))
        return fail(EXIT_BAD_INPUT, "give either --example or --table; see 'furrow paper --help'");
    for (size_t i = 0; i < 2; i++) {
        if (is_table && argument(line, of_example[i]))
            return fail(EXIT_BAD_INPUT, "%s goes with --example, not --table", of_example[i]);
        if (!is_table && argument(line, of_table[i]))
            return fail(EXIT_BAD_INPUT, "%s goes with --table, not --example", of_table[i]);
    }
    return EXIT_OK;
}

static int read_run(const arguments *line, paper_run *run)
{
    const int is_table = argument(line, "--table") != NULL;
    int code = count_argument(line, is_table ? "--table" : "--example", 1, EXAMPLES, &run->example);
    if (!code)
        code = count_argument(line, "--bloch-points", 1, MOST_BLOCH_POINTS, &run->bloch_points);
    if (!code)
        code = positive_argument(line, "--mesh-size", &run->mesh_size);
    if (!code)
        code =
            choice_argument(line, "--preconditioner", preconditioner_names, &run->preconditioner);
    if (!code)
        code = positive_argument(line, "--tolerance", &run->tolerance);
    if (!code && run->tolerance >= 1)
        return fail(EXIT_BAD_INPUT, "--tolerance: %g is not below 1", run->tolerance);
    if (!code && !is_table && !(run->bloch_points && run->mesh_size > 0))
        return fail(EXIT_BAD_INPUT,
                    "--example needs --bloch-points and --mesh-size, such as 20 and "
                    "0.08");
    return code;
}

static void print_text(const paper_run *run)
{
    const double published = paper_published_error(run);
    printf("Example %zu of Lechleiter and Zhang, N = %zu, h = %g\n", run->example,
           run->bloch_points, run->mesh_size);
    printf("  relative L2 error  %.3e", run->error);
    if (!isnan(published))
        printf(" (published: %.2e)", published);
    printf("\n  unknowns           %zu (%zu nodes)\n", run->unknowns, run->nodes);
    printf("  iterations         %zu (%s)\n", run->iterations,
           preconditioner_names[run->preconditioner]);
    printf("  true residual      %.1e%s\n", run->residual,
           run->converged ? "" : " (not converged)");
}

static int run_example(session *work, const arguments *line, paper_run *run)
{
    const int code = paper_solve(work, run);
    if (run->solved && argument(line, "--json")) {
        json out = {begin_printing(), 0, 0};
        json_open(&out, NULL, '{');
        json_number(&out, "format", 1);
        paper_run_json(&out, run);
        json_close(&out, '}');
    } else if (run->solved) {
        print_text(run);
    }
    return code;
}

static int run(const arguments *line)
{
    static const char *const outputs[] = {"--plot", NULL};
    const char *plot = argument(line, "--plot");
    session work = {0};
    paper_run model = {0};
    /* The table is printed as it grows, and has no other place if the plot takes
     * standard output. */
    const int is_data = argument(line, "--json") || (plot && is_shared_with(plot, STDOUT_FILENO));
    int code = claim_outputs(line, outputs, is_data ? PRINTS_DATA : PRINTS_SUMMARY);
    if (!code)
        code = session_open(&work, line);
    if (!code)
        code = check_combination(line);
    if (!code)
        code = read_run(line, &model);
    if (!code)
        code = argument(line, "--table") ? paper_table(&work, line, &model)
                                         : run_example(&work, line, &model);
    if ((code == EXIT_OK || code == EXIT_NOT_CONVERGED) && !flush_results())
        session_report(&work);
    session_close(&work);
    return code;
}

int paper_command(int argc, char **argv)
{
    static const syntax rules = {
        .command = "paper",
        .usage = "Usage: furrow paper --example 1..8 --bloch-points N --mesh-size H [OPTION]...\n"
                 "       furrow paper --table 1..8 [--all] [--plot FILE.svg] [OPTION]...\n\n"
                 "Run the examples of Lechleiter and Zhang with their scheme.",
        .options = options,
        .more_options = session_options};
    return run_command(&rules, argc, argv, run);
}
