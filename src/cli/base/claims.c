#define _POSIX_C_SOURCE 200809L

#include "cli/base/claims.h"

#include "cli/base/lines.h"
#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/base/streams.h"

#include <unistd.h>

static printed printing;
static int is_stdout_taken;

/* A place among all the values of a list of options. */
typedef struct walk {
    const arguments *line;
    const char *const *option;
    int cursor;
    const char *path;
} walk;

static int next_output(walk *at)
{
    for (; *at->option; at->option++, at->cursor = 0)
        if ((at->path = next_argument(at->line, *at->option, &at->cursor)) != NULL)
            return 1;
    return 0;
}

/* A terminal or a socket may well be read and written. */
static int would_replace(const char *path, const char *input)
{
    return is_same_file(path, input) && !is_stream(input);
}

static int check_output(walk at)
{
    const char *operand = NULL;
    for (walk later = at; next_output(&later);)
        if (later.option != at.option && is_same_file(at.path, later.path))
            return fail(EXIT_BAD_INPUT, "%s and %s both name %s", *at.option, *later.option,
                        at.path);
    for (int cursor = 0; (operand = next_argument(at.line, NULL, &cursor)) != NULL;)
        if (would_replace(at.path, operand))
            return fail(EXIT_BAD_INPUT, "%s: %s is %s", *at.option, at.path,
                        at.line->rules->many_operands ? "one of the parts" : "the case file");
    if (!is_shared_with(at.path, STDOUT_FILENO))
        return EXIT_OK;
    is_stdout_taken = 1;
    if (printing == PRINTS_DATA)
        return fail(EXIT_BAD_INPUT, "%s: %s is where standard output goes, and the result with it",
                    *at.option, at.path);
    return EXIT_OK;
}

int claim_outputs(const arguments *line, const char *const *outputs, printed what)
{
    int code = EXIT_OK;
    printing = what;
    if (what == PRINTS_DATA)
        expect_data(NULL);
    for (walk at = {line, outputs, 0, NULL}; next_output(&at);)
        expect_data(at.path);
    for (walk at = {line, outputs, 0, NULL}; !code && next_output(&at);)
        code = check_output(at);
    return code || what == PRINTS_NOTHING ? code
                                          : output_heed_lock(STDOUT_FILENO, "to standard output");
}

int protect_inputs(const arguments *line, const char *const *outputs, const char *inputs)
{
    char input[PATH_SIZE];
    for (; *inputs; inputs = next_line(inputs)) {
        snprintf(input, sizeof input, "%.*s", line_length(inputs), inputs);
        for (walk at = {line, outputs, 0, NULL}; next_output(&at);)
            if (would_replace(at.path, input))
                return fail(EXIT_BAD_INPUT, "%s: %s is a file that the case reads", *at.option,
                            at.path);
    }
    return EXIT_OK;
}

FILE *begin_printing(void)
{
    progress_erase();
    if (printing == PRINTS_DATA)
        begin_data(STDOUT_FILENO);
    if (!is_stdout_taken)
        return stdout;
    return is_said(SAY_WARNINGS) ? stderr : NULL;
}
