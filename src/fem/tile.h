/* A condensed cell with its top in a band: the small dense matrix S by which the rest of the solver
 * knows a cell. Its unknowns are numbered as in fw_space, but with `ports` in a period. */
#ifndef FW_TILE_H
#define FW_TILE_H

#include "fem/band.h"
#include "fem/cell.h"

typedef struct fw_tile {
    fw_cell cell;
    const fw_band *band;
    size_t ports;
    size_t kept;   /* ports and shared unknowns: */
    size_t *outer; /* these, ascending */
    size_t size;   /* with those that a resonance of the interior has kept */
    size_t band_first;
    double *matrix;
} fw_tile;

fw_status fw_tile_new(fw_pool *pool, const fw_space *space, const fw_band *band, size_t index,
                      fw_tile *tile);

/* load[index[i]] += the load on unknown i, from the skeleton after fw_condensed_forward. */
fw_status fw_tile_add_load(fw_context *context, const fw_tile *tile, const fw_complex *skeleton,
                           const size_t *index, fw_complex *load);

/* Put values[index[i]] into the skeleton, and solve for the rest as far as `wanted`. */
fw_status fw_tile_solve(fw_context *context, const fw_tile *tile, const fw_complex *values,
                        const size_t *index, const bool *wanted, fw_complex *skeleton);

#endif
