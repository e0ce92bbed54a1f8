/* Reads a sweep file row by row, and checks everything that file.h promises. */
#ifndef CLI_SWEEP_READER_H
#define CLI_SWEEP_READER_H

#include "cli/sweep/file.h"

/* Of the numbers in one column that are not whole and differ from the one before. */
typedef struct digit_count {
    size_t numbers;
    int most;
    double last;
} digit_count;

typedef struct sweep_reader {
    const char *problem; /* what is wrong at line_number, or NULL */
    size_t line_number;
    int has_header, has_id; /* the id comes with the first row */
    int is_resaved;         /* not spelt as we write it, so it must be written anew to go on */
    sweep_keys keys;
    sweep_id id;
    sweep_row row;   /* the last one read; its texts last until the next */
    size_t rows_due; /* of that row's point */
    /* What is whole so far. What follows at the end of the file is a write that was cut off. */
    uint64_t whole_bytes; /* unless is_resaved */
    size_t whole_points, status_counts[POINT_STATUS_COUNT];
    csv_reader table;
    digit_count digits[COLUMN_MESSAGE];
    int has_wrong_magnitude;
    char detail[192]; /* room for a problem */
} sweep_reader;

/* Read the header. A file whose first line is cut off has no header, and no problem either. */
void sweep_reader_start(sweep_reader *reader, FILE *file);

/* Returns 0 at the end of the file, and at a problem. */
int sweep_reader_next(sweep_reader *reader);

/* Whether the rows so far show that their results were rounded. */
int sweep_reader_lost_digits(const sweep_reader *reader);

/* Whether a file, which must be no pipe, begins with the results of a sweep; and of which. */
int is_sweep_file(const char *path, sweep_id *id);

#endif
