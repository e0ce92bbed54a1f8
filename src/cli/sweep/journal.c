#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include "cli/sweep/journal.h"

#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/sweep/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int cut_back(const journal *log)
{
    return ftruncate(fileno(log->file), (off_t)log->bytes) == 0;
}

static int append(journal *log, const char *text, size_t length)
{
    for (size_t done = 0; done < length;) {
        const ssize_t written = write(fileno(log->file), text + done, length - done);
        if (written < 0 && errno != EINTR) {
            const int code = fail_to_write(log->path);
            if (log->is_regular)
                cut_back(log);
            return code;
        }
        done += written < 0 ? 0 : (size_t)written;
    }
    log->bytes += length;
    return EXIT_OK;
}

static int open_file(journal *log)
{
    struct stat status;
    log->is_regular = stat(log->path, &status) != 0 || S_ISREG(status.st_mode);
    log->file = fopen(log->path, log->is_regular ? "a+b" : "wb");
    if (!log->file)
        return fail_to_write(log->path);
    /* A file system without locks gives another error, and is used all the same. */
    struct flock lock = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    if (log->is_regular && fcntl(fileno(log->file), F_SETLK, &lock) != 0 &&
        (errno == EACCES || errno == EAGAIN))
        return fail(EXIT_RESOURCE, "cannot write %s: another sweep is writing to it", log->path);
    return EXIT_OK;
}

static int check_owner(const journal *log, const sweep_reader *found, const char *header,
                       const sweep_id *id)
{
    static const char advice[] = "choose another --out, or move the file away";
    char found_header[SWEEP_LINE_SIZE];
    format_sweep_header(found_header, &found->keys);
    if (found->problem)
        return fail(EXIT_BAD_INPUT, "%s:%zu: %s, so the sweep cannot go on there; %s", log->path,
                    found->line_number, found->problem, advice);
    if (!found->has_header && strncmp(found->line, header, strlen(found->line)) != 0)
        return fail(EXIT_BAD_INPUT, "%s is not a sweep file; %s", log->path, advice);
    if ((found->has_header && strcmp(found_header, header) != 0) ||
        (found->has_id && !is_same_sweep(&found->id, id)))
        return fail(EXIT_BAD_INPUT, "%s holds the results of another case or another --vary; %s",
                    log->path, advice);
    if (found->has_id && (found->id.shard != id->shard || found->id.shards != id->shards))
        return fail(EXIT_BAD_INPUT, "%s holds shard %zu/%zu, not %zu/%zu; %s", log->path,
                    found->id.shard, found->id.shards, id->shard, id->shards, advice);
    return EXIT_OK;
}

static int take_up(journal *log, const char *header, const sweep_id *id)
{
    sweep_reader found;
    if (fseek(log->file, 0, SEEK_SET) != 0)
        return fail_to_write(log->path);
    sweep_reader_scan(&found, log->file);
    const int code = check_owner(log, &found, header, id);
    if (code)
        return code;
    log->bytes = found.whole_bytes;
    log->points = found.whole_points;
    memcpy(log->status_counts, found.status_counts, sizeof log->status_counts);
    return cut_back(log) ? EXIT_OK : fail_to_write(log->path);
}

int journal_open(journal *log, const char *path, const sweep_keys *keys, const sweep_id *id)
{
    char header[SWEEP_LINE_SIZE];
    format_sweep_header(header, keys);
    *log = (journal){.path = path};
    int code = open_file(log);
    if (!code && log->is_regular)
        code = take_up(log, header, id);
    if (code || log->bytes > 0)
        return code;
    const size_t length = strlen(header);
    header[length] = '\n';
    return append(log, header, length + 1);
}

int journal_add(journal *log, const char *rows, size_t length, point_status status)
{
    const int code = append(log, rows, length);
    if (!code) {
        log->points++;
        log->status_counts[status]++;
    }
    return code;
}

int journal_close(journal *log, int code)
{
    if (log->file && fclose(log->file) != 0 && !code)
        code = fail_to_write(log->path);
    log->file = NULL;
    return code;
}

int report_statuses(const size_t counts[POINT_STATUS_COUNT])
{
    if (counts[POINT_NOT_CONVERGED] + counts[POINT_FAILED] + counts[POINT_NO_MEMORY] == 0)
        return EXIT_OK;
    return fail(counts[POINT_NO_MEMORY] ? EXIT_RESOURCE : EXIT_NOT_CONVERGED,
                "points: %zu converged, %zu missed the tolerance, %zu failed, %zu ran out of "
                "memory; see the columns status and message",
                counts[POINT_CONVERGED], counts[POINT_NOT_CONVERGED], counts[POINT_FAILED],
                counts[POINT_NO_MEMORY]);
}
