#define _XOPEN_SOURCE 700
#define _FILE_OFFSET_BITS 64

#include "cli/base/streams.h"

#include "cli/base/path.h"
#include "cli/base/report.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void streams_prepare(void)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    /* open gives the lowest descriptor that is free. */
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0)
            open("/", O_RDONLY);
}

static int keeps_data(int descriptor, struct stat *status)
{
    return fstat(descriptor, status) == 0 && !S_ISCHR(status->st_mode);
}

int is_shared_with(const char *path, int stream)
{
    struct stat status;
    return keeps_data(stream, &status) && is_open_as(path, stream);
}

static int shares_errors(int descriptor)
{
    struct stat data, errors;
    return keeps_data(descriptor, &data) && fstat(STDERR_FILENO, &errors) == 0 &&
           data.st_dev == errors.st_dev && data.st_ino == errors.st_ino;
}

void expect_data(const char *path)
{
    if (path ? !is_shared_with(path, STDERR_FILENO) : !shares_errors(STDOUT_FILENO))
        return;
    /* A file that is named as such may hold the results of an earlier run. */
    char target[PATH_SIZE];
    int descriptor = -1;
    struct stat status;
    const int holds_data = path && follow_links(path, target, &descriptor) && descriptor < 0 &&
                           stat(target, &status) == 0 && status.st_size > 0;
    restrict_messages(holds_data ? SAY_NOTHING : SAY_FAILURES);
}

void begin_data(int descriptor)
{
    if (shares_errors(descriptor))
        restrict_messages(SAY_NOTHING);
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
