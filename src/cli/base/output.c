#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include "cli/base/output.h"

#include "cli/base/report.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#define LONGEST_LINK 4096
#define MOST_LINKS 40
#define MOST_TRIES 100

/* The temporary file, for the signal handler, which may run on any thread at any time. */
static char unfinished[LONGEST_LINK + 64];
static volatile sig_atomic_t has_unfinished;

static void remove_unfinished_and_end(int number)
{
    if (has_unfinished)
        unlink(unfinished);
    signal(number, SIG_DFL);
    raise(number);
}

void output_handle_signals(void)
{
    static const int endings[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (signal(endings[i], SIG_IGN) != SIG_IGN) /* as under nohup */
            signal(endings[i], remove_unfinished_and_end);
}

int fail_to_write(const char *path)
{
    return fail(EXIT_RESOURCE, "cannot write %s: %s", path, strerror(errno ? errno : EIO));
}

int flush_results(void)
{
    static int code = EXIT_OK;
    if (!code && (fflush(stdout) != 0 || ferror(stdout)))
        code = fail_to_write("to standard output");
    return code;
}

int has_extension(const char *path, const char *extension)
{
    const size_t length = strlen(path), tail = strlen(extension);
    return length >= tail && strcasecmp(path + length - tail, extension) == 0;
}

int is_same_file(const char *path, const char *other)
{
    struct stat a, b;
    return strcmp(path, other) == 0 || (stat(path, &a) == 0 && stat(other, &b) == 0 &&
                                        a.st_dev == b.st_dev && a.st_ino == b.st_ino);
}

size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

/* The file that `path` leads to, which need not exist. NULL, with errno set, on failure. */
static char *follow_links(const char *path)
{
    char *name = strdup(path);
    char link[LONGEST_LINK];
    for (int step = 0; name && step < MOST_LINKS; step++) {
        const ssize_t length = readlink(name, link, sizeof link - 1);
        if (length <= 0)
            return name;
        link[length] = '\0';
        const size_t folder = link[0] == '/' ? 0 : folder_length(name);
        char *next = malloc(folder + (size_t)length + 1);
        if (next) {
            memcpy(next, name, folder);
            memcpy(next + folder, link, (size_t)length + 1);
        }
        free(name);
        name = next;
    }
    errno = name ? ELOOP : ENOMEM;
    free(name);
    return NULL;
}

static int create_temporary(const char *target)
{
    const size_t folder = folder_length(target);
    errno = ENAMETOOLONG;
    for (int try = 0; folder <= LONGEST_LINK && try < MOST_TRIES; try++) {
        snprintf(unfinished, sizeof unfinished, "%.*s.furrow-%ld-%d.tmp", (int)folder, target,
                 (long)getpid(), try);
        has_unfinished = 1;
        const int descriptor = open(unfinished, O_WRONLY | O_CREAT | O_EXCL, 0666);
        has_unfinished = descriptor >= 0;
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
    return -1;
}

static void open_temporary(output *out, const struct stat *old)
{
    out->target = follow_links(out->path);
    const int descriptor = out->target ? create_temporary(out->target) : -1;
    if (descriptor < 0)
        return;
    if (old)
        fchmod(descriptor, old->st_mode & 0777);
    out->file = fdopen(descriptor, "wb");
    if (!out->file)
        close(descriptor);
}

int output_open(output *out, const char *path)
{
    *out = (output){NULL, path, NULL};
    struct stat old;
    if (stat(path, &old) != 0) {
        if (errno == ENOENT)
            open_temporary(out, NULL);
    } else if (!S_ISREG(old.st_mode)) {
        out->file = fopen(path, "wb");
    } else if (access(path, W_OK) == 0) {
        open_temporary(out, &old);
    }
    return out->file ? EXIT_OK : output_close(out, fail_to_write(path));
}

int output_close(output *out, int code)
{
    if (!code && (fflush(out->file) != 0 || ferror(out->file)))
        code = fail_to_write(out->path);
    if (out->file && fclose(out->file) != 0 && !code)
        code = fail_to_write(out->path);
    if (has_unfinished && !code && rename(unfinished, out->target) != 0)
        code = fail_to_write(out->path);
    if (has_unfinished && code)
        unlink(unfinished);
    has_unfinished = 0;
    free(out->target);
    *out = (output){NULL, NULL, NULL};
    return code;
}

int output_plot(const char *path, size_t count, const plot_panel *panels)
{
    output out;
    const int code = output_open(&out, path);
    if (code)
        return code;
    svg_plot(out.file, count, panels);
    return output_close(&out, EXIT_OK);
}

int output_check(const char *path)
{
    struct stat old;
    if (!path)
        return EXIT_OK;
    if (stat(path, &old) == 0 && !S_ISREG(old.st_mode) && !S_ISDIR(old.st_mode))
        return access(path, W_OK) == 0 ? EXIT_OK : fail_to_write(path);
    output trial;
    int code = output_open(&trial, path);
    if (code)
        return code;
    if (fputc('\n', trial.file) == EOF || fflush(trial.file) != 0) /* the disk is full already */
        code = fail_to_write(path);
    output_close(&trial, EXIT_RESOURCE);
    return code;
}

int output_check_as(const char *option_name, const char *path, const char *extension)
{
    if (path && !has_extension(path, extension))
        return fail(EXIT_BAD_INPUT, "%s: '%s' does not end in %s", option_name, path, extension);
    return output_check(path);
}
