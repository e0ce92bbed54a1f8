/* A file of measurements, in the columns of a sweep's file. */
#ifndef FW_MEASUREMENTS_H
#define FW_MEASUREMENTS_H

#include "data/text.h"

#define FW_MOST_MEASUREMENTS 200000

/* What a row's `quantity` stands for. */
typedef struct fw_quantity {
    const char *name;
    furrow_group group;
    unsigned place; /* in the group, of a quantity that has no position, direction or number */
    bool numbered;
} fw_quantity;

/* The places of absorbed shares. */
enum {
    FW_IN_ALL,
    FW_IN_LAYER,
    FW_IN_SUBSTRATE,
    FW_IN_BODY,
    FW_IN_WALL
};

typedef enum fw_measure {
    FW_RE,
    FW_IM,
    FW_EFFICIENCY,
    FW_MAGNITUDE
} fw_measure;

/* One measured number. What does not apply to its quantity is NaN. */
typedef struct fw_measurement {
    size_t line;
    const fw_quantity *quantity;
    fw_measure measure;
    double order, direction, x, z;
    double value, deviation; /* the deviation is 1 if the file gives none */
    /* Where its keys' values start among the settings. Neighbours with the same ones share them. */
    size_t settings;
} fw_measurement;

/* A column that the reader does not know, and that may be a key or a parameter of the case. */
typedef struct fw_key_column {
    const char *name, *unit; /* the unit may be empty */
} fw_key_column;

typedef struct fw_setting {
    const char *text; /* empty if the cell is; a number has a decimal point */
    double number;    /* NaN unless it is one */
} fw_setting;

typedef struct fw_measurements {
    const char *path;
    size_t header_line;
    size_t key_count;
    fw_key_column *keys;
    fw_setting *settings;
    size_t count;
    fw_measurement *items;
    bool has_deviations;
    double probe_units[2];         /* of x and z in metres, or 0 if the header names none */
    size_t skipped, first_skipped; /* rows in which nothing was measured, and a line */
} fw_measurements;

/* Messages start with `path` and the line. `path` must outlive the result. */
fw_status fw_read_measurements(fw_pool *pool, fw_span bytes, const char *path,
                               fw_measurements *data);

const char *fw_measure_name(fw_measure measure);

#endif
