#define _FILE_OFFSET_BITS 64

#include "cli/sweep/merge.h"

#include "cli/base/options.h"
#include "cli/base/output.h"
#include "cli/base/report.h"
#include "cli/sweep/journal.h"
#include "cli/sweep/plot.h"
#include "cli/sweep/reader.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define MOST_NAMED_SHARDS 40

static const option options[] = {
    {"--out", "FILE.csv", "write the whole sweep here"},
    {"--plot", "FILE.svg", "plot the results against the first varied key"},
    {NULL, NULL, NULL}};

typedef struct part {
    const char *path;
    int has_id; /* a shard without points has none */
    sweep_id id;
    sweep_keys keys;
    size_t points;
} part;

typedef struct merger {
    size_t count;
    part *parts;
    const part *model;     /* one of the sweep that most parts belong to */
    const part **by_shard; /* from index 1 */
    size_t status_counts[POINT_STATUS_COUNT];
} merger;

static int open_part(const char *path, FILE **file)
{
    *file = fopen(path, "rb");
    return *file ? EXIT_OK : fail(EXIT_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
}

static int scan_part(merger *job, part *each)
{
    FILE *file = NULL;
    if (open_part(each->path, &file))
        return EXIT_BAD_INPUT;
    sweep_reader found;
    sweep_reader_scan(&found, file);
    fclose(file);
    if (found.problem)
        return fail(EXIT_BAD_INPUT, "%s:%zu: %s", each->path, found.line_number, found.problem);
    if (!found.has_header)
        return fail(EXIT_BAD_INPUT, "%s is not a sweep file", each->path);
    *each = (part){each->path, found.has_id, found.id, found.keys, found.whole_points};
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
    const size_t due = points_before(id, id->shard + 1) - points_before(id, id->shard);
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

/* Copy the rows as they are, but for the last field. */
static int copy_part(FILE *out, const part *each, const char *whole_id)
{
    FILE *file = NULL;
    if (open_part(each->path, &file))
        return EXIT_BAD_INPUT;
    sweep_reader reader;
    for (sweep_reader_start(&reader, file); sweep_reader_next(&reader);)
        fprintf(out, "%.*s,%s\n", (int)(strrchr(reader.line, ',') - reader.line), reader.line,
                whole_id);
    fclose(file);
    if (reader.problem || reader.whole_points != each->points ||
        !is_same_sweep(&reader.id, &each->id) || reader.id.shard != each->id.shard)
        return fail(EXIT_BAD_INPUT, "%s changed during the merge, or is not a file", each->path);
    return EXIT_OK;
}

static int write_whole(const merger *job, const char *path)
{
    const sweep_id id = {job->model->id.fingerprint, job->model->id.points, 1, 1};
    char header[SWEEP_LINE_SIZE], whole_id[SWEEP_ID_SIZE];
    format_sweep_header(header, &job->model->keys);
    format_sweep_id(whole_id, &id);
    output out;
    int code = output_open(&out, path);
    if (code)
        return code;
    fprintf(out.file, "%s\n", header);
    for (size_t shard = 1; !code && shard <= job->model->id.shards; shard++)
        if (job->by_shard[shard])
            code = copy_part(out.file, job->by_shard[shard], whole_id);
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
    for (int cursor = 0; (path = next_argument(line, NULL, &cursor)) != NULL; job->count++) {
        if (is_same_file(path, out_path))
            return fail(EXIT_BAD_INPUT, "--out: %s is one of the parts", out_path);
        job->parts[job->count].path = path;
        faults |= scan_part(job, &job->parts[job->count]);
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

static int run(const arguments *line)
{
    const char *path = argument(line, "--out"), *plot = argument(line, "--plot");
    if (!path)
        return fail(EXIT_BAD_INPUT, "merge needs --out FILE.csv");
    merger job = {0};
    int code = output_check(path);
    if (!code)
        code = check_sweep_plot(plot, path);
    if (!code)
        code = merge(&job, line, path);
    if (!code && plot)
        code = plot_sweep(plot, path);
    if (!code)
        report_statuses(job.status_counts); /* the merge itself has succeeded */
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
