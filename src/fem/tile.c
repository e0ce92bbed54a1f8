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

/* A vector of the condensed cell, and one of the tile. */
typedef struct vectors {
    fw_pool pool;
    fw_dense *dense;
    fw_complex *fine, *coarse;
} vectors;

static fw_status make_room(const fw_tile *tile, vectors *room)
{
    FW_NEW_RAW(&room->pool, room->fine, tile->cell.condensed.size + tile->size);
    room->coarse = room->fine + tile->cell.condensed.size;
    return fw_dense_new(&room->pool, &room->dense);
}

fw_status fw_tile_add_load(fw_context *context, const fw_tile *tile, const fw_complex *skeleton,
                           const size_t *index, fw_complex *load)
{
    const fw_condensed *condensed = &tile->cell.condensed;
    vectors room = {{context, NULL}, NULL, NULL, NULL};
    if (make_room(tile, &room) != FURROW_OK)
        return fw_pool_end(&room.pool, FURROW_NO_MEMORY);
    for (size_t i = 0; i < condensed->size; i++)
        room.fine[i] = skeleton[condensed->unknown[i]];
    fw_band_columns(tile->band, room.dense, 2, condensed->size, tile->band_first, &room.fine->re,
                    &room.coarse->re);
    for (size_t i = 0; i < tile->size; i++)
        load[index[i]] = fw_cadd(load[index[i]], room.coarse[i]);
    return fw_pool_end(&room.pool, FURROW_OK);
}

fw_status fw_tile_solve(fw_context *context, const fw_tile *tile, const fw_complex *values,
                        const size_t *index, const bool *wanted, fw_complex *skeleton)
{
    const fw_condensed *condensed = &tile->cell.condensed;
    vectors room = {{context, NULL}, NULL, NULL, NULL};
    if (make_room(tile, &room) != FURROW_OK)
        return fw_pool_end(&room.pool, FURROW_NO_MEMORY);
    for (size_t i = 0; i < tile->size; i++)
        room.coarse[i] = values[index[i]];
    fw_band_expand(tile->band, room.dense, 2, condensed->size, tile->band_first, &room.coarse->re,
                   &room.fine->re);
    for (size_t i = 0; i < condensed->size; i++)
        skeleton[condensed->unknown[i]] = room.fine[i];
    fw_pool_clear(&room.pool);
    return fw_condensed_backward(context, condensed, wanted, 2, &skeleton->re);
}
