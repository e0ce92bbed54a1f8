/* Reads a sweep file row by row, and checks everything that file.h promises. */
#ifndef CLI_SWEEP_READER_H
#define CLI_SWEEP_READER_H

#include "cli/sweep/file.h"

typedef struct sweep_reader {
    FILE *file;
    const char *problem; /* what is wrong at line_number, or NULL */
    size_t line_number;
    int has_header, has_id; /* the id comes with the first row */
    sweep_keys keys;
    sweep_id id;
    sweep_row row;   /* the last one read, without its message */
    size_t rows_due; /* of that row's point */
    /* What is whole so far. Anything after it at the end of the file is a write that was cut off.
     */
    uint64_t whole_bytes;
    size_t whole_points, status_counts[POINT_STATUS_COUNT];
    uint64_t bytes;
    char line[SWEEP_LINE_SIZE]; /* the last one read, without its end */
} sweep_reader;

/* Read the header. A file without a whole first line has no header, and no problem either. */
void sweep_reader_start(sweep_reader *reader, FILE *file);

/* Returns 0 at the end of the file, and at a problem. */
int sweep_reader_next(sweep_reader *reader);

/* Both of the above, to the end. */
void sweep_reader_scan(sweep_reader *reader, FILE *file);

#endif
