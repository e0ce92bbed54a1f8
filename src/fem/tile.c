#include "fem/tile.h"

static fw_status number(fw_pool *pool, size_t index, fw_tile *tile)
{
    const fw_cell *cell = &tile->cell;
    const fw_space *space = cell->space;
    const size_t saved = tile->band->fine - tile->band->size;
    const size_t all_ports = (space->periods + 1) * space->ports;
    tile->ports = space->ports - saved;
    tile->size = cell->condensed.size - saved;
    FW_NEW(pool, tile->outer, cell->kept - saved);
    for (size_t i = 0; i < cell->kept; i++) {
        const size_t id = cell->outer[i];
        const size_t period = id < all_ports ? id / space->ports : space->periods + 1;
        if (id == index * space->ports + space->side + 1)
            tile->band_first = i;
        if (id >= all_ports || id % space->ports < tile->ports)
            tile->outer[tile->kept++] = id - period * saved;
    }
    return FURROW_OK;
}

static fw_status project(fw_pool *pool, fw_pool *scratch, fw_tile *tile)
{
    fw_condensed *condensed = &tile->cell.condensed;
    const size_t n = condensed->size;
    fw_dense *dense = NULL;
    double *half = NULL;
    FW_TRY(fw_dense_new(scratch, &dense));
    FW_NEW_RAW(scratch, half, n * tile->size);
    FW_NEW_RAW(pool, tile->matrix, tile->size * tile->size);
    fw_band_columns(tile->band, dense, n, n, tile->band_first, condensed->schur, half);
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < tile->size; i++)
            condensed->schur[i + tile->size * j] = half[j + n * i];
    fw_band_columns(tile->band, dense, tile->size, n, tile->band_first, condensed->schur,
                    tile->matrix);
    for (size_t j = 0; j < tile->size; j++)
        for (size_t i = 0; i < j; i++)
            tile->matrix[i + tile->size * j] = tile->matrix[j + tile->size * i];
    fw_free(condensed->schur);
    condensed->schur = NULL;
    return FURROW_OK;
}

fw_status fw_tile_new(fw_pool *pool, const fw_space *space, const fw_band *band, size_t index,
                      fw_tile *tile)
{
    *tile = (fw_tile){0};
    tile->band = band;
    FW_TRY(fw_cell_new(pool, space, index, &tile->cell));
    FW_TRY(number(pool, index, tile));
    fw_pool scratch = {pool->context, NULL};
    return fw_pool_end(&scratch, project(pool, &scratch, tile));
}

/* Room for a vector of the condensed cell, and for one of the tile. */
static fw_status make_room(fw_pool *scratch, const fw_tile *tile, fw_dense **dense,
                           fw_complex **fine, fw_complex **coarse)
{
    FW_NEW_RAW(scratch, *fine, tile->cell.condensed.size + tile->size);
    *coarse = *fine + tile->cell.condensed.size;
    return fw_dense_new(scratch, dense);
}

fw_status fw_tile_add_load(fw_context *context, const fw_tile *tile, const fw_complex *skeleton,
                           const size_t *index, fw_complex *load)
{
    const fw_condensed *condensed = &tile->cell.condensed;
    fw_pool scratch = {context, NULL};
    fw_dense *dense = NULL;
    fw_complex *fine = NULL;
    fw_complex *coarse = NULL;
    const fw_status status = make_room(&scratch, tile, &dense, &fine, &coarse);
    if (status != FURROW_OK)
        return fw_pool_end(&scratch, status);
    for (size_t i = 0; i < condensed->size; i++)
        fine[i] = skeleton[condensed->unknown[i]];
    fw_band_columns(tile->band, dense, 2, condensed->size, tile->band_first, &fine->re,
                    &coarse->re);
    for (size_t i = 0; i < tile->size; i++)
        load[index[i]] = fw_cadd(load[index[i]], coarse[i]);
    return fw_pool_end(&scratch, FURROW_OK);
}

fw_status fw_tile_solve(fw_context *context, const fw_tile *tile, const fw_complex *values,
                        const size_t *index, const bool *wanted, fw_complex *skeleton)
{
    const fw_condensed *condensed = &tile->cell.condensed;
    fw_pool scratch = {context, NULL};
    fw_dense *dense = NULL;
    fw_complex *fine = NULL;
    fw_complex *coarse = NULL;
    const fw_status status = make_room(&scratch, tile, &dense, &fine, &coarse);
    if (status != FURROW_OK)
        return fw_pool_end(&scratch, status);
    for (size_t i = 0; i < tile->size; i++)
        coarse[i] = values[index[i]];
    fw_band_expand(tile->band, dense, 2, condensed->size, tile->band_first, &coarse->re, &fine->re);
    for (size_t i = 0; i < condensed->size; i++)
        skeleton[condensed->unknown[i]] = fine[i];
    fw_pool_clear(&scratch);
    return fw_condensed_backward(context, condensed, wanted, 2, &skeleton->re);
}
