/* Reads a table row by row, as we write one or as a spreadsheet saves it again: in UTF-8 or UTF-16,
 * with any line ends, with commas, semicolons or tabs, and with quotes or blank rows. */
#ifndef CLI_FORMATS_CSV_H
#define CLI_FORMATS_CSV_H

#include <stdint.h>
#include <stdio.h>

#define CSV_LINE_SIZE 8192
#define CSV_MOST_FIELDS 40

typedef struct csv_reader {
    FILE *file;
    const char *problem; /* what is wrong at line_number, or NULL */
    size_t line_number;
    uint64_t bytes; /* up to the end of that line, while is_plain holds */
    int is_plain;   /* so far UTF-8 without a mark, commas, line feeds and no blank row */
    int has_end;    /* the last row had one; a write that was cut off leaves none */
    size_t count;   /* of the row's fields, without empty ones at its end; 0 if it has no shape */
    char *fields[CSV_MOST_FIELDS]; /* without their quotes */
    int is_quoted[CSV_MOST_FIELDS];
    char line[CSV_LINE_SIZE]; /* the row as it stood */
    /* The rest is the reader's own. */
    char cells[CSV_LINE_SIZE], separator;
    int is_wide, is_big_endian, follows_return;
    unsigned char queue[4];
    size_t queued;
} csv_reader;

void csv_start(csv_reader *reader, FILE *file);

/* Returns 0 at the end of the file, and at a problem. */
int csv_next(csv_reader *reader);

/* A finite number with a decimal point or comma. Returns how many digits it has, counted from the
 * first that is not 0 to the last such and at least 1, or 0 if the text is no number. */
int csv_number(const char *text, double *value);

#endif
