#define _POSIX_C_SOURCE 200809L

#include "cli/sweep/reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_FIELDS (1 + MOST_SWEEP_KEYS + COLUMN_COUNT)
#define MOST_ROWS 100000000

static const char not_a_sweep[] = "this is not the header of a sweep file as furrow writes it";

/* Whether a whole line was read. */
static int read_line(sweep_reader *reader)
{
    size_t length = 0;
    int c = 0, is_text = 1;
    reader->line_number++;
    while ((c = getc_unlocked(reader->file)) != EOF && c != '\n') {
        is_text = is_text && c >= ' ' && length + 1 < SWEEP_LINE_SIZE;
        if (!is_text && !reader->has_header)
            break;
        if (is_text)
            reader->line[length++] = (char)c;
    }
    reader->line[length] = '\0';
    reader->bytes += length + 1;
    if (ferror(reader->file))
        reader->problem = "the file cannot be read";
    else if (c != EOF && !is_text)
        reader->problem = reader->has_header ? "the line is not a row of text" : not_a_sweep;
    return c == '\n' && !reader->problem;
}

/* Cut a line at the commas outside quotes. Returns the number of fields, or 0 if it is no row. */
static size_t split_fields(char *line, char *fields[MOST_FIELDS])
{
    size_t count = 1;
    int quoted = 0;
    for (size_t i = 0; i < MOST_FIELDS; i++)
        fields[i] = line;
    for (; *line; line++) {
        quoted ^= *line == '"';
        if (*line != ',' || quoted)
            continue;
        if (count == MOST_FIELDS)
            return 0;
        *line = '\0';
        fields[count++] = line + 1;
    }
    return quoted ? 0 : count;
}

static int read_keys(sweep_reader *reader)
{
    char copy[SWEEP_LINE_SIZE], *fields[MOST_FIELDS];
    memcpy(copy, reader->line, sizeof copy);
    const size_t count = split_fields(copy, fields);
    if (count <= 1 + COLUMN_COUNT)
        return 0;
    reader->keys.count = count - 1 - COLUMN_COUNT;
    for (size_t k = 0; k < reader->keys.count; k++) {
        const char *dot = strchr(fields[1 + k], '.'), *name = dot ? dot + 1 : fields[1 + k];
        if (!is_key_name(name, strlen(name)))
            return 0;
        memcpy(reader->keys.name[k], name, strlen(name) + 1);
    }
    format_sweep_header(copy, &reader->keys);
    return strcmp(copy, reader->line) == 0;
}

void sweep_reader_start(sweep_reader *reader, FILE *file)
{
    memset(reader, 0, sizeof *reader);
    reader->file = file;
    if (!read_line(reader))
        return;
    reader->has_header = read_keys(reader);
    reader->whole_bytes = reader->bytes;
    if (!reader->has_header)
        reader->problem = not_a_sweep;
}

/* Digits for a number from 1 to `most`, and then the text `after`. Returns what follows, or NULL.
 */
static const char *read_whole(const char *text, size_t most, const char *after, size_t *value)
{
    if (!text || *text < '1' || *text > '9')
        return NULL;
    char *end = NULL;
    const unsigned long number = strtoul(text, &end, 10);
    *value = number;
    const int fits = *after ? strncmp(end, after, strlen(after)) == 0 : *end == '\0';
    return fits && number <= most ? end + strlen(after) : NULL;
}

static int read_number(const char *text, double *value)
{
    char *end = NULL;
    *value = *text ? strtod(text, &end) : NAN;
    return !*text || (!text[strspn(text, "0123456789.e+-")] && !*end && isfinite(*value));
}

static size_t find_name(const char *text, const char *const *names, size_t count)
{
    size_t index = 0;
    while (index < count && strcmp(text, names[index]) != 0)
        index++;
    return index;
}

static const char *read_id(const char *text, sweep_id *id)
{
    static const char damaged[] = "the column sweep is damaged";
    size_t format = 0;
    const char *at = read_whole(text[0] == 'v' ? text + 1 : NULL, 9999, "-", &format);
    if (at && format != SWEEP_FORMAT)
        return "the file has a format of a later release of furrow";
    if (!at || strspn(at, "0123456789abcdef") != 16 || at[16] != '-')
        return damaged;
    id->fingerprint = strtoull(at, NULL, 16);
    at = read_whole(at + 17, MOST_SWEEP_POINTS, "-", &id->points);
    at = read_whole(at, MOST_SWEEP_POINTS, "of", &id->shard);
    at = read_whole(at, MOST_SWEEP_POINTS, "", &id->shards);
    return at && id->shard <= id->shards ? NULL : damaged;
}

static const char *read_row(const sweep_reader *reader, sweep_row *row, sweep_id *id)
{
    char copy[SWEEP_LINE_SIZE], *fields[MOST_FIELDS];
    const size_t keys = reader->keys.count;
    memcpy(copy, reader->line, strlen(reader->line) + 1);
    if (split_fields(copy, fields) != 1 + keys + COLUMN_COUNT)
        return "the row has the wrong number of fields";
    char *const *columns = fields + 1 + keys;
    const char *problem = read_id(columns[COLUMN_SWEEP], id);
    int fine = read_whole(fields[0], MOST_SWEEP_POINTS, "", &row->point) &&
               read_whole(columns[COLUMN_ROWS], MOST_ROWS, "", &row->rows);
    for (size_t k = 0; k < keys; k++)
        fine = fine && *fields[1 + k] && read_number(fields[1 + k], &row->values[k]);
    for (size_t column = COLUMN_ORDER; column < COLUMN_MESSAGE; column++)
        fine = fine && read_number(columns[column], &row->number[column]);
    row->status =
        (point_status)find_name(columns[COLUMN_STATUS], point_status_names, POINT_STATUS_COUNT);
    row->quantity = find_name(columns[COLUMN_QUANTITY], quantity_names, QUANTITY_COUNT);
    fine = fine && row->status < POINT_STATUS_COUNT && row->quantity < QUANTITY_COUNT;
    return problem || fine ? problem : "a field of the row is damaged";
}

static const char *check_place(const sweep_reader *reader, const sweep_row *row, const sweep_id *id)
{
    if (reader->has_id && (!is_same_sweep(id, &reader->id) || id->shard != reader->id.shard ||
                           id->shards != reader->id.shards))
        return "the row belongs to another sweep or shard than the rows above it";
    if (row->point != points_before(id, id->shard) + reader->whole_points + 1 ||
        row->point > points_before(id, id->shard + 1) ||
        (reader->rows_due && (row->rows != reader->row.rows || row->status != reader->row.status)))
        return "rows are missing, repeated or out of order";
    return NULL;
}

int sweep_reader_next(sweep_reader *reader)
{
    if (!reader->has_header || reader->problem || !read_line(reader))
        return 0;
    sweep_row row = {.message = ""};
    sweep_id id = {0};
    reader->problem = read_row(reader, &row, &id);
    if (!reader->problem)
        reader->problem = check_place(reader, &row, &id);
    if (reader->problem)
        return 0;
    reader->row = row;
    reader->id = id;
    reader->has_id = 1;
    reader->rows_due = (reader->rows_due ? reader->rows_due : row.rows) - 1;
    if (reader->rows_due == 0) {
        reader->whole_bytes = reader->bytes;
        reader->whole_points++;
        reader->status_counts[row.status]++;
    }
    return 1;
}

void sweep_reader_scan(sweep_reader *reader, FILE *file)
{
    sweep_reader_start(reader, file);
    while (sweep_reader_next(reader))
        continue;
}
