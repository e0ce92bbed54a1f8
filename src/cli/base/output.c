#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include "cli/base/output.h"

#include "cli/base/report.h"
#include "cli/base/streams.h"
#include "cli/base/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#if defined(__linux__)
#include <sys/xattr.h>
#endif

static int refuse_locked(const char *path)
{
    return fail(EXIT_RESOURCE, "cannot write %s: another sweep is writing to it", path);
}

static int is_regular(int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
}

/* A file system without locks gives another error, and is used all the same. */
int output_lock(int descriptor, const char *path)
{
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (is_regular(descriptor) && fcntl(descriptor, F_SETLK, &lock) != 0 &&
        (errno == EACCES || errno == EAGAIN))
        return refuse_locked(path);
    return EXIT_OK;
}

int output_heed_lock(int descriptor, const char *path)
{
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (is_regular(descriptor) && fcntl(descriptor, F_GETLK, &lock) == 0 && lock.l_type != F_UNLCK)
        return refuse_locked(path);
    return EXIT_OK;
}

int is_stream(const char *path)
{
    char target[PATH_SIZE];
    int descriptor = -1;
    struct stat status;
    return (follow_links(path, target, &descriptor) && descriptor >= 0) ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode));
}

static FILE *as_file(int descriptor)
{
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
    if (!file && descriptor >= 0)
        close(descriptor);
    return file;
}

static int check_descriptor(int descriptor, const char *path)
{
    const int flags = fcntl(descriptor, F_GETFL);
    errno = EBADF;
    return flags < 0 || (flags & O_ACCMODE) == O_RDONLY ? fail_to_write(path)
                                                        : output_heed_lock(descriptor, path);
}

static int has_access_list(const char *path)
{
#if defined(__linux__)
    return getxattr(path, "system.posix_acl_access", NULL, 0) > 0;
#else
    (void)path;
    return 0;
#endif
}

/* A temporary file that can stand in for the old one in every way, or -1. */
static int create_twin(const char *target, const struct stat *old)
{
    struct stat made;
    if (old->st_nlink > 1 || has_access_list(target))
        return -1;
    const int descriptor = temporary_create(target);
    if (descriptor < 0)
        return -1;
    if (fstat(descriptor, &made) == 0 &&
        ((made.st_uid == old->st_uid && made.st_gid == old->st_gid) ||
         fchown(descriptor, old->st_uid, old->st_gid) == 0) &&
        (made.st_mode == old->st_mode || fchmod(descriptor, old->st_mode & 07777) == 0))
        return descriptor;
    close(descriptor);
    temporary_remove();
    return -1;
}

static int open_replacement(output *out)
{
    struct stat status;
    const int old = open(out->target, O_WRONLY);
    int code = old >= 0 ? output_heed_lock(old, out->path) : EXIT_OK;
    if (old < 0 ? errno != ENOENT : fstat(old, &status) != 0)
        code = fail_to_write(out->path);
    if (!code) {
        const int twin =
            old < 0 ? temporary_create(out->target) : create_twin(out->target, &status);
        out->way = twin >= 0 || old < 0 ? OUTPUT_RENAMED : OUTPUT_COPIED;
        out->file = out->way == OUTPUT_RENAMED ? as_file(twin) : scratch_open(out->target);
        code = out->file ? EXIT_OK : fail_to_write(out->path);
    }
    if (old >= 0)
        close(old);
    return code;
}

int output_open(output *out, const char *path)
{
    int descriptor = -1;
    *out = (output){.path = path, .way = OUTPUT_DIRECT};
    if (!follow_links(path, out->target, &descriptor))
        return fail_to_write(path);
    if (!is_stream(path)) {
        const int code = open_replacement(out);
        return code ? output_close(out, code) : EXIT_OK;
    }
    if (descriptor >= 0 && check_descriptor(descriptor, path))
        return EXIT_RESOURCE;
    out->file = as_file(descriptor >= 0 ? dup(descriptor) : open(path, O_WRONLY | O_NOCTTY));
    if (!out->file)
        return fail_to_write(path);
    begin_data(fileno(out->file));
    return EXIT_OK;
}

static int copy_range(int from, int to, off_t start, off_t end)
{
    char bytes[1 << 16];
    while (start < end) {
        const size_t most =
            end - start < (off_t)sizeof bytes ? (size_t)(end - start) : sizeof bytes;
        const ssize_t got = pread(from, bytes, most, start);
        const ssize_t put = got > 0 ? pwrite(to, bytes, (size_t)got, start) : -1;
        if (put <= 0)
            return 0;
        start += put;
    }
    return 1;
}

/* What goes past the old end is written first, so that a full disk finds the old data whole. */
static int copy_into(int from, int to)
{
    struct stat fresh, old;
    if (fstat(from, &fresh) != 0 || fstat(to, &old) != 0)
        return 0;
    const off_t common = old.st_size < fresh.st_size ? old.st_size : fresh.st_size;
    signals_hold();
    int is_done = copy_range(from, to, common, fresh.st_size);
    const off_t size = is_done ? fresh.st_size : old.st_size;
    is_done = is_done && copy_range(from, to, 0, common);
    is_done = ftruncate(to, size) == 0 && is_done;
    signals_release();
    return is_done;
}

/* A sweep may have begun on the file since it was opened. A file that is mounted on its own, as in
 * a container, cannot be renamed over. */
static int put_in_place(const output *out, int data)
{
    int old = open(out->target, O_WRONLY);
    if (old < 0 && errno == ENOENT && out->way == OUTPUT_RENAMED) {
        if (temporary_rename(out->target, 0))
            return EXIT_OK;
        old = errno == EEXIST ? open(out->target, O_WRONLY) : -1;
    }
    if (old < 0)
        return fail_to_write(out->path);
    int code = output_lock(old, out->path);
    if (!code)
        begin_data(old);
    if (!code && !(out->way == OUTPUT_RENAMED && temporary_rename(out->target, 1)) &&
        !copy_into(data, old))
        code = fail_to_write(out->path);
    return close(old) != 0 && !code ? fail_to_write(out->path) : code;
}

int output_close(output *out, int code)
{
    if (!code && (fflush(out->file) != 0 || ferror(out->file)))
        code = fail_to_write(out->path);
    /* Some file systems report a failed write only at a close, which must come before the move. */
    const int is_moved = !code && out->way != OUTPUT_DIRECT;
    const int data = is_moved ? dup(fileno(out->file)) : -1;
    if (out->file && (fclose(out->file) != 0 || (is_moved && data < 0)) && !code)
        code = fail_to_write(out->path);
    if (is_moved && !code)
        code = put_in_place(out, data);
    if (data >= 0)
        close(data);
    temporary_remove();
    out->file = NULL;
    return code;
}

int output_plot(const char *path, size_t count, const plot_panel *panels)
{
    output out;
    const int code = output_open(&out, path);
    if (code)
        return code;
    return output_close(&out, svg_plot(out.file, count, panels) ? EXIT_OK : fail_memory());
}

int output_check(const char *path)
{
    output trial;
    int descriptor = -1;
    if (!path)
        return EXIT_OK;
    if (follow_links(path, trial.target, &descriptor) && descriptor >= 0)
        return check_descriptor(descriptor, path);
    if (is_stream(path)) /* opening a pipe would wait for its reader, and then end its input */
        return access(path, W_OK) == 0 ? EXIT_OK : fail_to_write(path);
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
