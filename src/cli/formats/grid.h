/* A field on a grid, and the array formats that hold one. docs/formats.md describes them. */
#ifndef CLI_FORMATS_GRID_H
#define CLI_FORMATS_GRID_H

#include "furrow.h"

#include <stdio.h>

/* values[j * nx + i] is at (x[i], z[j]), and NaN in the solid. x and z ascend in equal steps. */
typedef struct field_grid {
    size_t nx, nz;
    const double *x, *z;
    const furrow_complex *values;
} field_grid;

void write_grid_npy(FILE *file, const field_grid *grid);
void write_grid_csv(FILE *file, const field_grid *grid);

#endif
