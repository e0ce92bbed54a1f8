#include "cli/sweep/file.h"

#include "cli/formats/text.h"

#include <inttypes.h>
#include <string.h>

/* Bytes for a word and for the message once they are escaped, so that the line fits. */
#define WORD_ROOM (3 * LONGEST_SWEEP_WORD + 3)
#define MESSAGE_ROOM 2500

const char *const sweep_column_names[COLUMN_COUNT] = {"status",
                                                      "quantity",
                                                      "order",
                                                      "direction",
                                                      "x",
                                                      "z",
                                                      "efficiency",
                                                      "re",
                                                      "im",
                                                      "magnitude",
                                                      "error_estimate",
                                                      "energy_balance",
                                                      "guided_share",
                                                      "message",
                                                      "rows",
                                                      "sweep"};
const char *const point_status_names[POINT_STATUS_COUNT] = {"converged", "not_converged", "failed",
                                                            "no_memory"};

size_t points_before(const sweep_id *id, size_t shard)
{
    return (size_t)((uint64_t)(shard - 1) * id->points / id->shards);
}

size_t points_in_shard(const sweep_id *id)
{
    return points_before(id, id->shard + 1) - points_before(id, id->shard);
}

int is_same_sweep(const sweep_id *a, const sweep_id *b)
{
    return a->fingerprint == b->fingerprint && a->points == b->points;
}

int is_key_name(const char *text, size_t length)
{
    static const char allowed[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    return length > 0 && length <= LONGEST_SWEEP_KEY && strspn(text, allowed) >= length &&
           !(text[0] >= '0' && text[0] <= '9');
}

static int is_column_name(const char *name)
{
    for (size_t column = 0; column < COLUMN_COUNT; column++)
        if (strcmp(name, sweep_column_names[column]) == 0)
            return 1;
    return strcmp(name, "point") == 0;
}

void format_sweep_header(char line[SWEEP_LINE_SIZE], const sweep_keys *keys)
{
    int used = snprintf(line, SWEEP_LINE_SIZE, "point");
    for (size_t k = 0; k < keys->count; k++)
        used += snprintf(line + used, SWEEP_LINE_SIZE - (size_t)used, ",%s%s",
                         is_column_name(keys->name[k]) ? "param." : "", keys->name[k]);
    for (size_t column = 0; column < COLUMN_COUNT; column++)
        used += snprintf(line + used, SWEEP_LINE_SIZE - (size_t)used, ",%s",
                         sweep_column_names[column]);
}

void format_sweep_id(char text[SWEEP_ID_SIZE], const sweep_id *id)
{
    snprintf(text, SWEEP_ID_SIZE, "v%d-%016" PRIx64 "-%zu-%zuof%zu", SWEEP_FORMAT, id->fingerprint,
             id->points, id->shard, id->shards);
}

static void put_field(FILE *file, const char *text)
{
    fputc(',', file);
    fputs(text, file);
}

static void put_text_field(FILE *file, const char *text, size_t room)
{
    char fitting[MESSAGE_ROOM];
    const size_t length = csv_text_fitting(text, room);
    memcpy(fitting, text, length);
    fitting[length] = '\0';
    fputc(',', file);
    put_csv_text(file, fitting);
}

void write_sweep_row(FILE *file, const sweep_row *row, size_t key_count, const sweep_id *id)
{
    char number[NUMBER_SIZE], name[SWEEP_ID_SIZE];
    fprintf(file, "%zu", row->point);
    for (size_t k = 0; k < key_count; k++)
        if (row->values[k].word)
            put_text_field(file, row->values[k].word, WORD_ROOM);
        else
            put_field(file, exact_number(number, row->values[k].number));
    put_field(file, point_status_names[row->status]);
    put_field(file, quantities[row->quantity].name);
    for (size_t column = COLUMN_ORDER; column < COLUMN_MESSAGE; column++)
        put_field(file, exact_number(number, row->number[column]));
    put_text_field(file, row->message, MESSAGE_ROOM);
    format_sweep_id(name, id);
    fprintf(file, ",%zu,%s\n", row->rows, name);
}
