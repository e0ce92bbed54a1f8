#include "cli/sweep/file.h"

#include "cli/formats/text.h"

#include <inttypes.h>
#include <string.h>

#define LONGEST_MESSAGE 800 /* a byte can grow to three, and the line must still fit */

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
const char *const quantity_names[QUANTITY_COUNT] = {"probe", "order", "far_field", ""};

size_t points_before(const sweep_id *id, size_t shard)
{
    return (size_t)((uint64_t)(shard - 1) * id->points / id->shards);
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

void write_sweep_row(FILE *file, const sweep_row *row, size_t key_count, const sweep_id *id)
{
    char number[NUMBER_SIZE], message[LONGEST_MESSAGE], name[SWEEP_ID_SIZE];
    fprintf(file, "%zu", row->point);
    for (size_t k = 0; k < key_count; k++)
        fprintf(file, ",%s", exact_number(number, row->values[k]));
    fprintf(file, ",%s,%s,", point_status_names[row->status], quantity_names[row->quantity]);
    for (size_t column = COLUMN_ORDER; column < COLUMN_MESSAGE; column++)
        fprintf(file, "%s,", exact_number(number, row->number[column]));
    snprintf(message, sizeof message, "%s", row->message);
    put_csv_text(file, message);
    format_sweep_id(name, id);
    fprintf(file, ",%zu,%s\n", row->rows, name);
}
