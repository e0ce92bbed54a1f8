/* What the header of a table of optical constants says about its columns. */
#ifndef FW_HEADINGS_H
#define FW_HEADINGS_H

#include "data/row.h"

/* A unit of wavelength, or of an energy, frequency or wavenumber, which go as its inverse. */
typedef struct fw_spectral_unit {
    const char *name;   /* NULL if none was found */
    double micrometres; /* the wavelength at the value 1 */
    bool inverse;
} fw_spectral_unit;

/* The first that a text names, other than after a number as in "a film of 100 nm". */
fw_spectral_unit fw_find_spectral_unit(fw_span text);

typedef enum fw_quantity {
    FW_QUANTITY_AXIS, /* the wavelength or what stands for it */
    FW_QUANTITY_N,
    FW_QUANTITY_K,
    FW_QUANTITY_E1,
    FW_QUANTITY_E2,
    FW_QUANTITY_DELTA,
    FW_QUANTITY_BETA,
    FW_QUANTITY_COUNT /* also stands for none */
} fw_quantity;

typedef struct fw_headings {
    size_t columns[FW_QUANTITY_COUNT]; /* counted from 0, or FW_NONE */
    unsigned named;                    /* a bit for each quantity that the line speaks of */
    bool fits;    /* it names a constant, and each name has a column of its own */
    fw_span axis; /* the text that describes the axis */
} fw_headings;

/* Read a line as the headings of a table whose rows are like `row`. */
fw_headings fw_read_headings(fw_span line, const fw_row *row);

#endif
