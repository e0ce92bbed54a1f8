#define _POSIX_C_SOURCE 200809L

#include "cli/base/session.h"

#include "cli/base/heap.h"
#include "cli/base/report.h"

#include <ctype.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#define MOST_THREADS 1024
#define MEGABYTE 1048576.0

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

/* What the machine and the process's limit allow, so that a case which outgrows them is refused and
 * not killed. 0 where the system does not say. */
static size_t available_memory(void)
{
    double bytes = HUGE_VAL;
#ifdef _SC_PHYS_PAGES
    if (sysconf(_SC_PHYS_PAGES) > 0)
        bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
#endif
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && (double)limit.rlim_cur < bytes)
        bytes = (double)limit.rlim_cur;
    return bytes < (double)SIZE_MAX ? (size_t)bytes : 0;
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
    set_quiet(argument(line, "--quiet") != NULL);
    furrow_options options = {0};
    const char *limit = argument(line, "--memory-limit");
    int code = count_argument(line, "--threads", 1, MOST_THREADS, &options.threads);
    if (!code && limit)
        code = read_memory_limit(limit, &work->memory_limit);
    if (code)
        return code;
    options.size = sizeof options;
    options.memory_limit = work->memory_limit ? work->memory_limit : available_memory();
    options.kernel = argument(line, "--kernel");
    options.allocate = heap_allocate;
    options.release = heap_release;
    options.progress = show_stage;
    options.user = work;
    const furrow_status status = furrow_context_new(&options, &work->context);
    if (status == FURROW_BAD_INPUT && options.kernel)
        return fail(EXIT_BAD_INPUT,
                    "--kernel: '%s' is not available here; the kernels are portable and, where the "
                    "processor has them, avx2, avx512 and neon",
                    options.kernel);
    return status == FURROW_OK ? EXIT_OK : fail_memory();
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

furrow_status session_check(session *work)
{
    const char *notes = NULL;
    const furrow_status status = furrow_case_text(work->description, FURROW_TEXT_NOTES, &notes);
    while (status == FURROW_OK && *notes) {
        const size_t length = strcspn(notes, "\n");
        note("%.*s", (int)length, notes);
        notes += length + (notes[length] != '\0');
    }
    return status;
}

int session_reserve(session *work, double bytes, const char *purpose)
{
    const double needed = bytes + (double)furrow_peak_memory(work->context);
    if (work->memory_limit && needed > (double)work->memory_limit)
        return fail(EXIT_RESOURCE, "%s needs at least %.0f MB, and the memory limit is %.4g MB",
                    purpose, ceil(needed / MEGABYTE), (double)work->memory_limit / MEGABYTE);
    work->own_memory = fmax(work->own_memory, bytes);
    return EXIT_OK;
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
         ((double)furrow_peak_memory(work->context) + work->own_memory) / MEGABYTE, threads,
         threads == 1 ? "" : "s", furrow_kernel(work->context));
}
