#include "cli/formats/grid.h"

#include "cli/formats/text.h"

#include <math.h>
#include <stdint.h>

#define NPY_PREFIX 10
#define NPY_ALIGNMENT 64

/* Write `count` doubles, least significant byte first. */
static void put_doubles(FILE *file, const void *doubles, size_t count)
{
    const uint16_t one = 1;
    const unsigned char *bytes = doubles;
    if (*(const unsigned char *)&one == 1) {
        fwrite(bytes, sizeof(double), count, file);
        return;
    }
    for (size_t i = 0; i < count * sizeof(double); i++)
        fputc(bytes[i ^ (sizeof(double) - 1)], file);
}

/* Version 1.0 of the format: one record whose members are the arrays x, z and u. */
void write_grid_npy(FILE *file, const field_grid *grid)
{
    char header[256];
    const int length = snprintf(header, sizeof header,
                                "{'descr': [('x', '<f8', (%zu,)), ('z', '<f8', (%zu,)), "
                                "('u', '<c16', (%zu, %zu))], 'fortran_order': False, 'shape': ()}",
                                grid->nx, grid->nz, grid->nz, grid->nx);
    const int padded = ((NPY_PREFIX + length) / NPY_ALIGNMENT + 1) * NPY_ALIGNMENT - NPY_PREFIX;
    fprintf(file, "\x93NUMPY%c%c%c%c%-*s\n", 1, 0, padded % 256, padded / 256, padded - 1, header);
    put_doubles(file, grid->x, grid->nx);
    put_doubles(file, grid->z, grid->nz);
    put_doubles(file, grid->values, 2 * grid->nx * grid->nz);
}

void write_grid_csv(FILE *file, const field_grid *grid)
{
    char x[NUMBER_SIZE], z[NUMBER_SIZE];
    fputs("x,z,re,im\n", file);
    for (size_t j = 0; j < grid->nz && !ferror(file); j++) {
        exact_number(z, grid->z[j]);
        for (size_t i = 0; i < grid->nx; i++) {
            const furrow_complex value = grid->values[j * grid->nx + i];
            exact_number(x, grid->x[i]);
            if (isfinite(value.re) && isfinite(value.im))
                fprintf(file, "%s,%s,%.17g,%.17g\n", x, z, value.re, value.im);
            else
                fprintf(file, "%s,%s,,\n", x, z);
        }
    }
}
