#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include "cli/sweep/journal.h"

#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/base/streams.h"
#include "cli/sweep/reader.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define MOST_OPENINGS 8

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

static int open_stream(journal *log)
{
    output out;
    const int code = output_open(&out, log->path);
    log->file = out.file;
    return code ? code : output_lock(fileno(log->file), log->path);
}

/* Another command may put a new file under the name just before we have the lock. */
static int open_file(journal *log)
{
    for (int opening = 0; opening < MOST_OPENINGS; opening++) {
        if (log->file)
            fclose(log->file);
        log->file = fopen(log->path, "a+b");
        if (!log->file)
            return fail_to_write(log->path);
        const int code = output_lock(fileno(log->file), log->path);
        if (code || is_open_as(log->path, fileno(log->file)))
            return code;
    }
    errno = EBUSY;
    return fail_to_write(log->path);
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
    if (!found->has_header && strncmp(found->table.line, header, strlen(found->table.line)) != 0)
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

/* Returns whether the last row's values of the keys were not the plan's. */
static int restore_values(sweep_reader *reader, const sweep_plan *plan)
{
    sweep_value values[MOST_SWEEP_KEYS];
    int is_changed = 0;
    plan_values(plan, reader->row.point - 1, values);
    for (size_t k = 0; k < plan->keys.count; k++) {
        const sweep_value found = reader->row.values[k];
        is_changed |= !values[k].word && (found.word || found.number != values[k].number);
        reader->row.values[k] = values[k];
    }
    return is_changed;
}

/* Write the whole points anew, as we spell them. */
static int respell(journal *log, const sweep_plan *plan, const char *header, size_t points)
{
    output out;
    sweep_reader reader;
    if (fseek(log->file, 0, SEEK_SET) != 0)
        return fail_to_write(log->path);
    sweep_reader_start(&reader, log->file);
    /* Opening the output drops the lock, and closing it takes the lock again or fails. */
    int code = output_open(&out, log->path);
    if (code)
        return code;
    fprintf(out.file, "%s\n", header);
    while (reader.whole_points < points && sweep_reader_next(&reader)) {
        restore_values(&reader, plan);
        write_sweep_row(out.file, &reader.row, plan->keys.count, &plan->id);
    }
    if (reader.whole_points < points)
        code = fail(EXIT_RESOURCE, "%s changed while it was read", log->path);
    return output_close(&out, code);
}

/* Open the file and read it to its end. */
static int survey(journal *log, const sweep_plan *plan, const char *header, sweep_reader *found)
{
    const int code = open_file(log);
    if (code)
        return code;
    if (fseek(log->file, 0, SEEK_SET) != 0)
        return fail_to_write(log->path);
    for (sweep_reader_start(found, log->file); sweep_reader_next(found);)
        if (found->rows_due == 0 && is_same_sweep(&found->id, &plan->id))
            found->is_resaved |= restore_values(found, plan);
    return check_owner(log, found, header, &plan->id);
}

static int take_up(journal *log, const sweep_plan *plan, const char *header)
{
    sweep_reader found = {0};
    int code = survey(log, plan, header, &found);
    if (!code && sweep_reader_lost_digits(&found))
        warn_of_lost_digits(log->path);
    if (!code && found.is_resaved) {
        code = respell(log, plan, header, found.whole_points);
        code = code ? code : survey(log, plan, header, &found);
    }
    if (code)
        return code;
    log->bytes = found.whole_bytes;
    log->points = found.whole_points;
    memcpy(log->status_counts, found.status_counts, sizeof log->status_counts);
    begin_data(fileno(log->file));
    return cut_back(log) ? EXIT_OK : fail_to_write(log->path);
}

int journal_open(journal *log, const char *path, const sweep_plan *plan)
{
    char header[SWEEP_LINE_SIZE];
    format_sweep_header(header, &plan->keys);
    *log = (journal){.path = path, .is_regular = !is_stream(path)};
    const int code = log->is_regular ? take_up(log, plan, header) : open_stream(log);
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

void warn_of_lost_digits(const char *path)
{
    warn_user(
        "%s has lost digits, as when a spreadsheet saves it, and its rounded results are kept "
        "as they are; to solve points again, delete their rows and all later ones",
        path);
}
