#define _POSIX_C_SOURCE 200809L

#include "cli/base/session.h"

#include "cli/base/allowance.h"
#include "cli/base/heap.h"
#include "cli/base/lines.h"
#include "cli/base/report.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define MOST_THREADS 1024

const option session_options[] = {
    {"--threads", "N", "use N threads (default: one a core)"},
    {"--memory-limit", "SIZE", "hold at most this much, such as 200M or 2G"},
    {"--kernel", "NAME", "portable, avx2, avx512 or neon (default: the fastest)"},
    {"--quiet", NULL, "print no progress, notes or timings"},
    {NULL, NULL, NULL}};

static int show_stage(void *user, const char *stage, double fraction)
{
    const session *work = user;
    progress_show("%s%s%s %.0f%%", work->task, work->task[0] ? ": " : "", stage, 100 * fraction);
    return 0;
}

static void *allocate(void *user, size_t bytes)
{
    session *work = user;
    void *block = heap_allocate(bytes);
    work->was_refused |= !block;
    return block;
}

static void release(void *user, void *block, size_t bytes)
{
    (void)user;
    heap_release(block, bytes);
}

static furrow_status make_context(session *work, furrow_options options)
{
    options.size = sizeof options;
    options.allocate = allocate;
    options.release = release;
    options.user = work;
    options.memory_limit = work->memory_limit == SIZE_MAX ? 0 : work->memory_limit;
    return furrow_context_new(&options, &work->context);
}

/* A number of bytes, perhaps followed by K, M, G or T for powers of 1024, and then by B or iB. */
static int read_memory_limit(const char *text, size_t *bytes)
{
    static const char units[] = "KMGT";
    char *end = NULL;
    double size = strtod(text, &end);
    end += strspn(end, " ");
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit) {
        size *= (double)((uint64_t)1024 << 10 * (unit - units));
        end += end[1] == 'i' ? 2 : 1;
    }
    end += toupper((unsigned char)*end) == 'B';
    if (*end || !(size >= 1 && size < 1e30))
        return fail(EXIT_BAD_INPUT, "--memory-limit: '%s' is not a size such as 200M or 2G", text);
    *bytes = size < (double)SIZE_MAX ? (size_t)size : SIZE_MAX;
    return EXIT_OK;
}

int session_open(session *work, const arguments *line)
{
    memset(work, 0, sizeof *work);
    restrict_messages(argument(line, "--quiet") ? SAY_WARNINGS : SAY_ALL);
    furrow_options options = {.kernel = argument(line, "--kernel"), .progress = show_stage};
    const char *limit = argument(line, "--memory-limit");
    int code = count_argument(line, "--threads", 1, MOST_THREADS, &options.threads);
    if (!code && limit)
        code = read_memory_limit(limit, &work->memory_limit);
    if (code)
        return code;
    if (!limit) {
        const double allowed = memory_allowance("");
        work->memory_limit = allowed < (double)SIZE_MAX ? (size_t)allowed : SIZE_MAX;
    }
    heap_prepare(work->memory_limit, argument(line, "--vary") != NULL);
    const furrow_status status = make_context(work, options);
    if (status == FURROW_BAD_INPUT && options.kernel)
        return fail(EXIT_BAD_INPUT,
                    "--kernel: '%s' is not available here; the kernels are portable and, where the "
                    "processor has them, avx2, avx512 and neon",
                    options.kernel);
    return status == FURROW_OK ? EXIT_OK : fail_memory();
}

int session_copy(session *copy, const session *work, size_t threads)
{
    *copy = (session){.memory_limit = work->memory_limit};
    const furrow_options options = {.threads = threads, .kernel = furrow_kernel(work->context)};
    return make_context(copy, options) == FURROW_OK &&
           furrow_case_copy(work->description, copy->context, &copy->description) == FURROW_OK &&
           furrow_solver_new(copy->context, &copy->solver) == FURROW_OK;
}

void session_close(session *work)
{
    progress_erase();
    furrow_solver_free(work->solver);
    furrow_case_free(work->description);
    furrow_context_free(work->context);
}

static int apply_setting(session *work, const char *setting)
{
    const size_t length = strcspn(setting, "=");
    if (!setting[length] || length == 0)
        return fail(EXIT_BAD_INPUT, "--set: '%s' is not KEY=VALUE", setting);
    char *key = strndup(setting, length);
    if (!key)
        return fail_memory();
    const furrow_status status = furrow_case_set(work->description, key, setting + length + 1);
    free(key);
    return library_outcome(work->context, status);
}

int session_load(session *work, const arguments *line)
{
    furrow_status status = furrow_case_new(work->context, &work->description);
    if (status == FURROW_OK)
        status = furrow_case_load(work->description, argument(line, NULL));
    if (status == FURROW_OK)
        status = furrow_solver_new(work->context, &work->solver);
    int code = library_outcome(work->context, status);
    const char *setting = NULL;
    for (int cursor = 0; !code && (setting = next_argument(line, "--set", &cursor)) != NULL;)
        code = apply_setting(work, setting);
    return code;
}

int session_text(session *work, furrow_text which, const char **text)
{
    return library_outcome(work->context, furrow_case_text(work->description, which, text));
}

int session_say(session *work, furrow_text which)
{
    const char *text = NULL;
    const int code = session_text(work, which, &text);
    for (; !code && *text; text = next_line(text))
        (which == FURROW_TEXT_WARNINGS ? warn_user : note)("%.*s", line_length(text), text);
    return code;
}

int session_scene(session *work, furrow_scene *scene)
{
    *scene = (furrow_scene){.size = sizeof *scene};
    return library_outcome(work->context, furrow_case_scene(work->description, scene));
}

int session_evaluate(session *work, const char *option_name, const char *text, size_t length,
                     double *value)
{
    char *expression = strndup(text, length);
    if (!expression)
        return fail_memory();
    const furrow_status status = furrow_case_evaluate(work->description, expression, value);
    free(expression);
    if (status == FURROW_BAD_INPUT)
        return fail(EXIT_BAD_INPUT, "%s: '%.*s': %s", option_name, (int)length, text,
                    furrow_message(work->context));
    return library_outcome(work->context, status);
}

void session_report(const session *work)
{
    const size_t threads = furrow_threads(work->context);
    note("%.3f s, peak memory %.1f MB, %zu thread%s, %s kernel", seconds(),
         (double)heap_peak() / MEGABYTE, threads, threads == 1 ? "" : "s",
         furrow_kernel(work->context));
}
