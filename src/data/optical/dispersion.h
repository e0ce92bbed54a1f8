/* One optical constant, n or k, as a function of the wavelength L in micrometres. */
#ifndef FW_DISPERSION_H
#define FW_DISPERSION_H

#include "base/pool.h"

#define FW_FORMULAS 9
#define FW_COEFFICIENTS 33 /* the database uses up to 17 */
#define FW_MOST_MATERIAL_ROWS 1000000

/* A formula or a table. It is neither if the file does not give this constant. */
typedef struct fw_dispersion {
    double from, to;
    int formula; /* as refractiveindex.info numbers them, or 0 */
    double coefficients[FW_COEFFICIENTS];
    size_t count, room;
    double *rows;   /* L and the value in turn */
    bool unsorted;  /* L neither rose nor fell throughout the file */
    size_t repeats; /* rows with the L of another */
} fw_dispersion;

static inline bool fw_is_known(const fw_dispersion *constant)
{
    return constant->formula > 0 || constant->count > 0;
}

/* How many coefficients a formula can take. */
size_t fw_formula_size(int formula);

/* Build a table: add its rows in any order, and then sort them. */
fw_status fw_add_row(fw_pool *pool, fw_dispersion *table, double wavelength, double value);
fw_status fw_sort_rows(fw_pool *pool, fw_dispersion *table);

/* Whether the wavelength is in the range, but for the rounding of a change of unit. */
bool fw_covers(const fw_dispersion *constant, double wavelength);

typedef struct fw_sloped {
    double value, slope;
} fw_sloped;

/* At a wavelength that is covered. A formula gives NaN where it has no real index. `kink` is set
 * if the slope jumps there, and otherwise left alone. */
fw_sloped fw_dispersion_at(const fw_dispersion *constant, double wavelength, bool *kink);

/* What the readers of the two kinds of file fill in. */
typedef struct fw_constants {
    fw_dispersion n, k;
} fw_constants;

#endif
