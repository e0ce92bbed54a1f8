#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include "cli/sweep/merge.h"

#include "cli/base/claims.h"
#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/base/streams.h"
#include "cli/base/temporary.h"
#include "cli/sweep/journal.h"
#include "cli/sweep/plot.h"
#include "cli/sweep/reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define MOST_NAMED_SHARDS 40

static const option options[] = {
    {"--out", "FILE.csv", "write the whole sweep here"}, SWEEP_PLOT_OPTIONS, {NULL, NULL, NULL}};

typedef struct part {
    const char *path;
    int has_id; /* a shard without points has none */
    sweep_id id;
    sweep_keys keys;
    size_t points;
    off_t start, end; /* of its rows in the spool */
} part;

/* A part may be a pipe, so it is read once, and its rows wait in the spool. */
typedef struct merger {
    FILE *spool;
    size_t count;
    part *parts;
    const part *model;     /* one of the sweep that most parts belong to */
    const part **by_shard; /* from index 1 */
    size_t status_counts[POINT_STATUS_COUNT];
} merger;

static sweep_id whole_of(const sweep_id *id)
{
    return (sweep_id){id->fingerprint, id->points, 1, 1};
}

static int read_part(merger *job, part *each)
{
    FILE *file = fopen(each->path, "rb");
    if (!file)
        return fail(EXIT_BAD_INPUT, "cannot read %s: %s", each->path, strerror(errno));
    const off_t start = ftello(job->spool);
    sweep_reader found;
    for (sweep_reader_start(&found, file); sweep_reader_next(&found);) {
        const sweep_id whole = whole_of(&found.id);
        write_sweep_row(job->spool, &found.row, found.keys.count, &whole);
    }
    fclose(file);
    if (found.problem)
        return fail(EXIT_BAD_INPUT, "%s:%zu: %s", each->path, found.line_number, found.problem);
    if (!found.has_header)
        return fail(EXIT_BAD_INPUT, "%s is not a sweep file", each->path);
    if (sweep_reader_lost_digits(&found))
        warn_of_lost_digits(each->path);
    *each = (part){.path = each->path,
                   .has_id = found.has_id,
                   .id = found.id,
                   .keys = found.keys,
                   .points = found.whole_points,
                   .start = start,
                   .end = ftello(job->spool)};
    for (size_t status = 0; status < POINT_STATUS_COUNT; status++)
        job->status_counts[status] += found.status_counts[status];
    return EXIT_OK;
}

static int has_same_keys(const part *a, const part *b)
{
    return memcmp(&a->keys, &b->keys, sizeof a->keys) == 0;
}

static int is_sibling(const part *a, const part *b)
{
    return is_same_sweep(&a->id, &b->id) && a->id.shards == b->id.shards && has_same_keys(a, b);
}

/* By a majority vote, so that it is the strays that are called foreign. */
static const part *choose_model(const merger *job)
{
    const part *model = NULL;
    size_t lead = 0;
    for (size_t i = 0; i < job->count; i++) {
        const part *each = &job->parts[i];
        if (!each->has_id)
            continue;
        if (lead == 0)
            model = each;
        lead = is_sibling(each, model) ? lead + 1 : lead - 1;
    }
    return model;
}

static int place_part(merger *job, const part *each)
{
    const part *model = job->model;
    const sweep_id *id = &each->id;
    if (each->keys.count == 0) /* it could not be read, as was said */
        return EXIT_BAD_INPUT;
    if (!has_same_keys(each, model) || (each->has_id && !is_same_sweep(id, &model->id)))
        return fail(EXIT_BAD_INPUT, "%s is foreign: it is of another case or --vary than %s",
                    each->path, model->path);
    if (!each->has_id)
        return EXIT_OK;
    if (id->shards != model->id.shards)
        return fail(EXIT_BAD_INPUT, "%s is foreign: it is shard %zu/%zu, but %s is shard %zu/%zu",
                    each->path, id->shard, id->shards, model->path, model->id.shard,
                    model->id.shards);
    if (job->by_shard[id->shard])
        return fail(EXIT_BAD_INPUT, "%s and %s are both shard %zu/%zu",
                    job->by_shard[id->shard]->path, each->path, id->shard, id->shards);
    job->by_shard[id->shard] = each;
    const size_t due = points_in_shard(id);
    if (each->points < due)
        return fail(EXIT_BAD_INPUT,
                    "%s, shard %zu/%zu, is unfinished with %zu of %zu points; run it again",
                    each->path, id->shard, id->shards, each->points, due);
    return EXIT_OK;
}

static int name_missing(const merger *job)
{
    const sweep_id *id = &job->model->id;
    size_t missing = 0;
    for (size_t shard = 1; shard <= id->shards; shard++)
        if (!job->by_shard[shard] && points_before(id, shard + 1) > points_before(id, shard) &&
            missing++ < MOST_NAMED_SHARDS)
            fail(EXIT_BAD_INPUT, "shard %zu/%zu is missing", shard, id->shards);
    if (missing > MOST_NAMED_SHARDS)
        fail(EXIT_BAD_INPUT, "%zu more shards are missing", missing - MOST_NAMED_SHARDS);
    return missing ? EXIT_BAD_INPUT : EXIT_OK;
}

static int copy_part(FILE *out, FILE *spool, const part *each)
{
    char bytes[BUFSIZ];
    off_t left = each->end - each->start;
    if (fseeko(spool, each->start, SEEK_SET) != 0)
        return 0;
    for (size_t got = 1; left > 0 && got > 0; left -= (off_t)got) {
        got = fread(bytes, 1, left < BUFSIZ ? (size_t)left : BUFSIZ, spool);
        fwrite(bytes, 1, got, out);
    }
    return left == 0;
}

static int write_whole(const merger *job, const char *path)
{
    char header[SWEEP_LINE_SIZE];
    sweep_id old;
    if (!is_stream(path) && is_sweep_file(path, &old) && !is_same_sweep(&old, &job->model->id))
        return fail(EXIT_BAD_INPUT,
                    "%s holds the results of another case or another --vary; choose another "
                    "--out, or move the file away",
                    path);
    if (fflush(job->spool) != 0 || ferror(job->spool))
        return fail_to_write(path);
    format_sweep_header(header, &job->model->keys);
    output out;
    int code = output_open(&out, path);
    if (code)
        return code;
    fprintf(out.file, "%s\n", header);
    for (size_t shard = 1; !code && shard <= job->model->id.shards; shard++)
        if (job->by_shard[shard] && !copy_part(out.file, job->spool, job->by_shard[shard]))
            code = fail_to_write(path);
    return output_close(&out, code);
}

/* Every fault is named, not only the first. */
static int merge(merger *job, const arguments *line, const char *out_path)
{
    int faults = 0;
    const char *path = NULL;
    job->parts = calloc((size_t)line->count, sizeof(part));
    if (!job->parts)
        return fail_memory();
    job->spool = scratch_open(is_stream(out_path) ? NULL : out_path);
    if (!job->spool)
        return fail_to_write("a temporary file");
    for (int cursor = 0; (path = next_argument(line, NULL, &cursor)) != NULL; job->count++) {
        job->parts[job->count].path = path;
        faults |= read_part(job, &job->parts[job->count]);
    }
    job->model = choose_model(job);
    if (!job->model)
        return faults ? EXIT_BAD_INPUT : fail(EXIT_BAD_INPUT, "no part holds a point");
    job->by_shard = calloc(job->model->id.shards + 1, sizeof(const part *));
    if (!job->by_shard)
        return fail_memory();
    for (size_t i = 0; i < job->count; i++)
        faults |= place_part(job, &job->parts[i]);
    faults |= name_missing(job);
    return faults ? EXIT_BAD_INPUT : write_whole(job, out_path);
}

static int plot_file(const plot_request *plot, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return fail(EXIT_RESOURCE, "cannot read %s back: %s", path, strerror(errno));
    const int code = plot_sweep(plot, file);
    fclose(file);
    return code;
}

static int run(const arguments *line)
{
    static const char *const outputs[] = {"--plot", "--out", NULL};
    const char *path = argument(line, "--out");
    if (!path)
        return fail(EXIT_BAD_INPUT, "merge needs --out FILE.csv");
    merger job = {0};
    plot_request plot = {0};
    int code = claim_outputs(line, outputs, PRINTS_NOTHING);
    if (!code)
        code = output_check(path);
    if (!code)
        code = read_plot_request(&plot, line);
    if (!code)
        code = merge(&job, line, path);
    if (!code && plot.path)
        code = plot_file(&plot, path);
    if (!code)
        report_statuses(job.status_counts); /* the merge itself has succeeded */
    if (job.spool)
        fclose(job.spool);
    free(job.parts);
    free(job.by_shard);
    return code;
}

int merge_command(int argc, char **argv)
{
    static const syntax rules = {
        .command = "merge",
        .usage =
            "Usage: furrow merge PART.csv... --out FILE.csv [OPTION]...\n\n"
            "Join the shards of a sweep, in any order, into the file that one run would write.",
        .options = options,
        .operand = "shard's file",
        .many_operands = 1};
    return run_command(&rules, argc, argv, run);
}
