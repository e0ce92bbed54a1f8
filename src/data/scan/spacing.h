/* An instrument that steps evenly but prints x with few digits makes a smooth surface rough. */
#ifndef FW_SPACING_H
#define FW_SPACING_H

#include "data/scan/samples.h"

/* The place value of the last digit of the table's largest x, or 0 if x was not printed. */
double fw_coarsest_rounding(const fw_table *table);

/* `xz` holds the table's samples with x rising. If an even spacing rounds to every x, put it in
 * their place and give its step; otherwise the step is 0. It is FURROW_BAD_INPUT if rounding has
 * then left many samples with the same x. `period` is in the file's unit, or 0. */
fw_status fw_restore_spacing(fw_pool *pool, const fw_table *table, const char *path, double period,
                             double *xz, double *step);

#endif
