#define _FILE_OFFSET_BITS 64

#include "cli/sweep/reader.h"

#include "cli/formats/arithmetic.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MOST_ROWS 100000000

/* Nine of ten computed numbers need over 15 digits, which is all that a spreadsheet keeps, and
 * hardly any needs as few as 12. So many numbers without a longer one show that digits
 * were lost. */
enum {
    SPREADSHEET_DIGITS = 15,
    SPREADSHEET_EVIDENCE = 12,
    FEW_DIGITS = 12,
    FEW_EVIDENCE = 3
};

static const char not_a_sweep[] = "this is not the header of a sweep file as furrow writes it";

static const char *check_columns(sweep_reader *reader)
{
    const csv_reader *table = &reader->table;
    size_t column = COLUMN_COUNT, field = table->count;
    while (column > 0 && field > 2 &&
           strcmp(table->fields[field - 1], sweep_column_names[column - 1]) == 0) {
        column--;
        field--;
    }
    if (column == 0 && field <= 1 + MOST_SWEEP_KEYS && strcmp(table->fields[0], "point") == 0)
        return NULL;
    int landmarks = 0;
    for (size_t i = 0; i < table->count; i++)
        landmarks += !strcmp(table->fields[i], "point") || !strcmp(table->fields[i], "quantity");
    if (landmarks < 2)
        return not_a_sweep;
    snprintf(reader->detail, sizeof reader->detail,
             "columns were added, removed or moved: '%.60s' stands where %s belongs",
             table->fields[column ? field - 1 : 0],
             column ? sweep_column_names[column - 1] : "point");
    return reader->detail;
}

static const char *read_keys(sweep_reader *reader)
{
    const char *problem = check_columns(reader);
    if (problem)
        return problem;
    char header[SWEEP_LINE_SIZE];
    sweep_keys keys = {.count = reader->table.count - 1 - COLUMN_COUNT};
    for (size_t k = 0; k < keys.count; k++) {
        const char *name = reader->table.fields[1 + k];
        name += strncmp(name, "param.", 6) == 0 ? 6 : 0;
        if (!is_key_name(name, strlen(name)))
            return not_a_sweep;
        memcpy(keys.name[k], name, strlen(name) + 1);
    }
    reader->keys = keys;
    format_sweep_header(header, &keys);
    reader->is_resaved = strcmp(header, reader->table.line) != 0 || !reader->table.has_end;
    return NULL;
}

/* Returns whether there is a row. */
static int advance(sweep_reader *reader)
{
    const int has_row = csv_next(&reader->table);
    reader->problem = reader->table.problem;
    reader->line_number = reader->table.line_number;
    reader->is_resaved |= !reader->table.is_plain;
    return has_row;
}

void sweep_reader_start(sweep_reader *reader, FILE *file)
{
    memset(reader, 0, sizeof *reader);
    csv_start(&reader->table, file);
    if (!advance(reader)) {
        reader->problem = reader->problem && !ferror(file) ? not_a_sweep : reader->problem;
        return;
    }
    const char *problem = read_keys(reader);
    reader->has_header = !problem;
    reader->is_resaved |= !reader->table.is_plain;
    reader->whole_bytes = problem ? 0 : reader->table.bytes;
    reader->problem = reader->table.has_end ? problem : NULL;
}

/* Digits for a number from 1 to `most`, and then the text `after`. Returns what follows,
 * or NULL. */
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

static int read_count_field(const char *text, double most, size_t *count)
{
    double value = 0;
    if (!csv_number(text, &value) || value < 1 || value > most || value != floor(value))
        return 0;
    *count = (size_t)value;
    return 1;
}

static const char *blame_field(sweep_reader *reader, const char *name, const char *text)
{
    snprintf(reader->detail, sizeof reader->detail, "the field %s is damaged: it holds '%.60s'",
             name, text);
    return reader->detail;
}

static const char *read_results(sweep_reader *reader, char *const *columns, sweep_row *row,
                                int digits[COLUMN_MESSAGE])
{
    for (size_t column = COLUMN_ORDER; column < COLUMN_MESSAGE; column++) {
        row->number[column] = NAN;
        digits[column] = csv_number(columns[column], &row->number[column]);
        reader->is_resaved |= strpbrk(columns[column], "E,") != NULL;
        if (*columns[column] && !digits[column])
            return blame_field(reader, sweep_column_names[column], columns[column]);
    }
    row->message = columns[COLUMN_MESSAGE];
    row->status =
        (point_status)find_name(columns[COLUMN_STATUS], point_status_names, POINT_STATUS_COUNT);
    row->quantity = find_quantity(columns[COLUMN_QUANTITY]);
    const sweep_column damaged = row->status == POINT_STATUS_COUNT ? COLUMN_STATUS
                                 : row->quantity == QUANTITY_COUNT ? COLUMN_QUANTITY
                                 : !read_count_field(columns[COLUMN_ROWS], MOST_ROWS, &row->rows)
                                     ? COLUMN_ROWS
                                     : COLUMN_COUNT;
    return damaged == COLUMN_COUNT
               ? NULL
               : blame_field(reader, sweep_column_names[damaged], columns[damaged]);
}

static const char *read_row(sweep_reader *reader, sweep_row *row, sweep_id *id,
                            int digits[COLUMN_MESSAGE])
{
    char *const *fields = reader->table.fields;
    const size_t keys = reader->keys.count;
    if (reader->table.count != 1 + keys + COLUMN_COUNT)
        return "the row has the wrong number of fields";
    const char *problem = read_id(fields[1 + keys + COLUMN_SWEEP], id);
    if (problem)
        return problem;
    if (!read_count_field(fields[0], MOST_SWEEP_POINTS, &row->point))
        return blame_field(reader, "point", fields[0]);
    for (size_t k = 0; k < keys; k++) {
        const char *text = fields[1 + k];
        if (!*text)
            return blame_field(reader, reader->keys.name[k], text);
        if (!csv_number(text, &row->values[k].number))
            row->values[k] = (sweep_value){0, text};
    }
    return read_results(reader, fields + 1 + keys, row, digits);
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

/* A row's magnitude follows from its re and im to the last bit. */
static void weigh_digits(sweep_reader *reader, const sweep_row *row,
                         const int digits[COLUMN_MESSAGE])
{
    const double *number = row->number;
    const double size = magnitude((furrow_complex){number[COLUMN_RE], number[COLUMN_IM]});
    reader->has_wrong_magnitude |= isfinite(size) && size != number[COLUMN_MAGNITUDE];
    for (size_t column = COLUMN_EFFICIENCY; column <= COLUMN_MAGNITUDE; column++) {
        digit_count *seen = &reader->digits[column];
        if (!digits[column] || number[column] == seen->last ||
            number[column] == floor(number[column]))
            continue;
        seen->last = number[column];
        seen->numbers++;
        seen->most = digits[column] > seen->most ? digits[column] : seen->most;
    }
}

int sweep_reader_lost_digits(const sweep_reader *reader)
{
    for (size_t column = COLUMN_EFFICIENCY; column <= COLUMN_MAGNITUDE; column++) {
        const digit_count *seen = &reader->digits[column];
        if ((seen->numbers >= FEW_EVIDENCE && seen->most <= FEW_DIGITS) ||
            (seen->numbers >= SPREADSHEET_EVIDENCE && seen->most <= SPREADSHEET_DIGITS))
            return 1;
    }
    return reader->has_wrong_magnitude;
}

/* A last row without a line end was cut off, unless it is seen to be whole. Its id ends in a number
 * that may have lost digits, which only an earlier row or a spreadsheet's traces can rule out. */
int sweep_reader_next(sweep_reader *reader)
{
    if (!reader->has_header || reader->problem || !advance(reader))
        return 0;
    sweep_row row = {0};
    sweep_id id = {0};
    int digits[COLUMN_MESSAGE] = {0};
    const char *problem = read_row(reader, &row, &id, digits);
    problem = problem ? problem : check_place(reader, &row, &id);
    if (!reader->table.has_end && (problem || !(reader->has_id || reader->is_resaved)))
        return 0;
    reader->problem = problem;
    if (problem)
        return 0;
    weigh_digits(reader, &row, digits);
    reader->is_resaved |=
        !reader->table.has_end || reader->table.is_quoted[1 + reader->keys.count + COLUMN_STATUS];
    reader->row = row;
    reader->id = id;
    reader->has_id = 1;
    reader->rows_due = (reader->rows_due ? reader->rows_due : row.rows) - 1;
    if (reader->rows_due == 0) {
        reader->whole_bytes = reader->table.bytes;
        reader->whole_points++;
        reader->status_counts[row.status]++;
    }
    return 1;
}

int is_sweep_file(const char *path, sweep_id *id)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return 0;
    sweep_reader reader;
    sweep_reader_start(&reader, file);
    const int has_row = sweep_reader_next(&reader);
    fclose(file);
    *id = reader.id;
    return has_row;
}
