/* The layout of a sweep's CSV file, which docs/sweeps.md describes. After the header come the
 * points in order, each as one or more rows. Every row says how many rows its point has and which
 * sweep and shard it belongs to, so a file can be checked, cut back and continued on its own. */
#ifndef CLI_SWEEP_FILE_H
#define CLI_SWEEP_FILE_H

#include "cli/base/quantity.h"
#include "cli/formats/csv.h"

#include <stdint.h>
#include <stdio.h>

#define SWEEP_FORMAT 1
#define MOST_SWEEP_POINTS 1000000
#define MOST_SWEEP_KEYS 8
#define LONGEST_SWEEP_KEY 63
#define LONGEST_SWEEP_WORD 200
#define MOST_SWEEP_WORDS 1000 /* of one key */
#define SWEEP_LINE_SIZE CSV_LINE_SIZE
#define SWEEP_ID_SIZE 64

/* The columns that follow `point` and the varied keys. */
typedef enum sweep_column {
    COLUMN_STATUS,
    COLUMN_QUANTITY,
    COLUMN_ORDER,
    COLUMN_DIRECTION,
    COLUMN_X,
    COLUMN_Z,
    COLUMN_EFFICIENCY,
    COLUMN_RE,
    COLUMN_IM,
    COLUMN_MAGNITUDE,
    COLUMN_ERROR_ESTIMATE,
    COLUMN_ENERGY_BALANCE,
    COLUMN_GUIDED_SHARE,
    COLUMN_MESSAGE,
    COLUMN_ROWS,
    COLUMN_SWEEP,
    COLUMN_COUNT
} sweep_column;

typedef enum point_status {
    POINT_CONVERGED,
    POINT_NOT_CONVERGED,
    POINT_FAILED,
    POINT_NO_MEMORY,
    POINT_STATUS_COUNT
} point_status;

extern const char *const sweep_column_names[COLUMN_COUNT];
extern const char *const point_status_names[POINT_STATUS_COUNT];

typedef struct sweep_id {
    uint64_t fingerprint; /* of the case and the varied values */
    size_t points;        /* in the whole sweep */
    size_t shard, shards; /* from 1 */
} sweep_id;

typedef struct sweep_keys {
    size_t count;
    char name[MOST_SWEEP_KEYS][LONGEST_SWEEP_KEY + 1];
} sweep_keys;

/* What a varied key is set to. */
typedef struct sweep_value {
    double number;
    const char *word; /* in place of the number, unless NULL */
} sweep_value;

typedef struct sweep_row {
    size_t point; /* from 1 */
    size_t rows;
    sweep_value values[MOST_SWEEP_KEYS];
    point_status status;
    quantity quantity;
    double number[COLUMN_MESSAGE]; /* by column, from COLUMN_ORDER on; NaN for an empty field */
    const char *message;
} sweep_row;

/* Shard I of N holds the points after points_before(I) up to points_before(I + 1). */
size_t points_before(const sweep_id *id, size_t shard);
size_t points_in_shard(const sweep_id *id);
int is_same_sweep(const sweep_id *a, const sweep_id *b);

/* Whether the text is a letter or _ followed by letters, digits or _, and short enough. */
int is_key_name(const char *text, size_t length);

/* Without a line end. */
void format_sweep_header(char line[SWEEP_LINE_SIZE], const sweep_keys *keys);
void format_sweep_id(char text[SWEEP_ID_SIZE], const sweep_id *id);

void write_sweep_row(FILE *file, const sweep_row *row, size_t key_count, const sweep_id *id);

#endif
