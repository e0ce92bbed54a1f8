/* What the readers of the several layouts of a profile file give, and the steps after them use. */
#ifndef FW_SAMPLES_H
#define FW_SAMPLES_H

#include "data/lines.h"
#include "data/request.h"
#include "data/words.h"

#define FW_MOST_SAMPLES 5000000 /* in all the scan lines of a file */

typedef enum fw_layout {
    FW_LAYOUT_COLUMNS, /* one curve, or several below or beside each other */
    FW_LAYOUT_MAP,     /* rows of x, y and z */
    FW_LAYOUT_MATRIX,  /* a scan line in each row */
    FW_LAYOUT_HEIGHTS  /* one in each row, and no x */
} fw_layout;

typedef struct fw_table {
    fw_layout layout;
    size_t count;
    double *x;         /* in the file's order; it never turns back */
    double *z;         /* `averaged` scan lines, one after the other; NaN where a point is lost */
    size_t averaged;   /* 1, unless their mean was asked for */
    size_t offered;    /* how many curves or scan lines the file has */
    bool counted;      /* the file has no x, so x counts the samples from 0 */
    double width;      /* of all those samples, if the header gives it, or 0 */
    size_t columns[2]; /* counted from 0 */
    size_t first_line, last_line;
    int last_digit, digits; /* of x: the lowest place, as a power of ten, and the most digits */
    fw_unit units[2];
    bool depth; /* the header calls z so */
} fw_table;

/* Points as x and z in turn, with x rising. */
typedef struct fw_samples {
    size_t count;
    double *xz;
} fw_samples;

#define FW_REFUSE_SCAN(context, request, format, ...)                                              \
    fw_fail(context, FURROW_BAD_INPUT, "%s: " format, (request)->path, __VA_ARGS__)

/* Whether a cell that is no number stands for a lost point, and not for a damaged number. */
bool fw_is_lost(fw_span cell);

/* As fw_take_cell, but a lost point gives NaN. */
fw_status fw_take_height(fw_context *context, const fw_lines *lines, fw_span text, char *mark,
                         double *height);

/* Of the table's `offered` scan lines, the first one that is asked for. Sets `averaged`. */
fw_status fw_choose_scan_line(fw_context *context, const fw_profile_request *request,
                              fw_table *table, size_t *first);

/* Make room for `count` samples in each line. x counts them, and every height is lost. */
fw_status fw_start_table(fw_pool *pool, const fw_profile_request *request, size_t count,
                         fw_table *table);

double fw_span_of_samples(fw_samples samples);

/* The greatest height less the least, which is stored in `low` unless that is NULL. */
double fw_height_of_samples(fw_samples samples, double *low);

/* The first sample that is not left of x, or the count. */
size_t fw_find_sample(fw_samples samples, double x);

/* The height of the line through the samples, and that of the nearest end outside them. */
double fw_height_between(fw_samples samples, double x);

#endif
