#define _XOPEN_SOURCE 700

#include "cli/fit/save.h"

#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/base/streams.h"

#include <stdlib.h>
#include <string.h>

/* The folder of a file from the root, without links and with a slash at its end. */
static int find_folder(const char *path, char folder[PATH_SIZE])
{
    snprintf(folder, PATH_SIZE, "%.*s.", (int)folder_length(path), path);
    char *found = realpath(folder, NULL);
    const int fits =
        found && snprintf(folder, PATH_SIZE, "%s%s", found, found[1] ? "/" : "") < PATH_SIZE;
    free(found);
    return fits;
}

/* From one such folder to another: by relative steps, unless they share only the root. */
static void find_way(const char *from, const char *to, char way[3 * PATH_SIZE])
{
    size_t shared = 0, used = 0;
    for (size_t i = 0; from[i] && from[i] == to[i]; i++)
        shared = from[i] == '/' ? i + 1 : shared;
    shared = shared > 1 ? shared : 0;
    for (const char *c = from + shared; shared && *c; c++)
        if (*c == '/')
            used += (size_t)snprintf(way + used, 3 * PATH_SIZE - used, "../");
    snprintf(way + used, 3 * PATH_SIZE - used, "%s", to + shared);
}

int save_fit(const char *path, const char *case_path, const furrow_context *context,
             const furrow_fit_result *result)
{
    char from[PATH_SIZE] = "", to[PATH_SIZE], way[3 * PATH_SIZE];
    const char *text = NULL;
    output out;
    if (!find_folder(case_path, to) || !(is_stream(path) || find_folder(path, from)))
        return fail_to_write(path);
    find_way(from, to, way);
    int code = library_outcome(context, furrow_case_source(result->fitted, way, &text));
    if (!code)
        code = output_open(&out, path);
    if (code)
        return code;
    fprintf(out.file, "# Fitted to %zu measured numbers with a misfit of %.3g%s\n", result->data,
            result->misfit, result->converged ? "" : "; NOT CONVERGED");
    for (size_t j = 0; j < result->unknowns; j++)
        fprintf(out.file, "# The standard deviation of %s is %.2g\n", result->names[j],
                result->deviations[j]);
    fputs(text, out.file);
    return output_close(&out, EXIT_OK);
}
