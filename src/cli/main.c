/* The program: picks the command. */
#include "cli/base/options.h"
#include "cli/base/report.h"
#include "cli/base/streams.h"
#include "cli/fit/command.h"
#include "cli/paper/command.h"
#include "cli/solve/command.h"
#include "cli/sweep/command.h"
#include "cli/sweep/merge.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *help;
} commands[] = {
    {"solve", solve_command, "solve a case file: probes, orders, far field, pictures"},
    {"paper", paper_command, "run the published examples and tables"},
    {"sweep", sweep_command, "solve a case over ranges of its keys or parameters"},
    {"merge", merge_command, "join the shards of a sweep"},
    {"fit", fit_command, "find parameters or a defect from measurements"},
};

static void print_usage(FILE *file)
{
    fputs("Usage: furrow COMMAND [ARGUMENT]...\n\n"
          "Waves scattered by a periodic surface with a local defect.\n\nCommands:\n",
          file);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(file, "  %-8s%s\n", commands[i].name, commands[i].help);
    fputs("\n'furrow COMMAND --help' lists a command's options, and 'furrow --version' gives the\n"
          "version. Exit codes: 0 solved, 1 out of memory or a failed write, 2 bad input,\n"
          "3 tolerance not reached, or no fit.\n",
          file);
}

static int dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_usage(stderr);
        return EXIT_BAD_INPUT;
    }
    const char *name = argv[1];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_usage(stdout);
        return EXIT_OK;
    }
    if (strcmp(name, "--version") == 0) {
        printf("furrow %s\n", furrow_version());
        return EXIT_OK;
    }
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (strcmp(name, commands[i].name) == 0)
            return commands[i].run(argc - 1, argv + 1);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (is_near_miss(name, commands[i].name))
            return fail(EXIT_BAD_INPUT, "unknown command '%s'; did you mean '%s'?", name,
                        commands[i].name);
    return fail(EXIT_BAD_INPUT, "unknown command '%s'; see 'furrow --help'", name);
}

int main(int argc, char **argv)
{
    seconds();
    streams_prepare();
    const int code = dispatch(argc, argv);
    return flush_results() ? EXIT_RESOURCE : code;
}
