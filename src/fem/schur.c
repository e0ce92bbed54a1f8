#include "fem/schur.h"

#include <string.h>

static size_t saved(const fw_trace_basis *basis)
{
    return basis->fine - basis->size;
}

size_t fw_reduced_traces(const fw_space *space, const fw_trace_basis bases[FW_WAYS])
{
    return space->traces - saved(bases + FW_UP) - saved(bases + FW_DOWN);
}

/* The number that an outer unknown of the space has after the reduction, or FW_NONE. */
static size_t reduced(const fw_schur *schur, size_t id)
{
    const fw_space *space = schur->cell.space;
    const size_t period = id / space->traces;
    if (period > space->periods)
        return id - (space->periods + 1) * (space->traces - schur->traces);
    const size_t bottom = space->side + space->level[FW_UP];
    const size_t own = id % space->traces;
    const fw_way way = own < bottom ? FW_UP : FW_DOWN;
    if (own + saved(schur->bases + way) >= (way == FW_UP ? bottom : space->traces))
        return FW_NONE;
    return period * schur->traces + own - (way == FW_DOWN ? saved(schur->bases + FW_UP) : 0);
}

static fw_status number(fw_pool *pool, size_t index, fw_schur *schur)
{
    const fw_cell *cell = &schur->cell;
    const fw_space *space = cell->space;
    const size_t top = index * space->traces + space->side;
    schur->traces = fw_reduced_traces(space, schur->bases);
    schur->size = cell->condensed.size - (space->traces - schur->traces);
    FW_NEW(pool, schur->outer, cell->kept);
    for (size_t i = 0; i < cell->kept; i++) {
        const size_t id = cell->outer[i];
        schur->basis_first[FW_UP] += id <= top;
        schur->basis_first[FW_DOWN] += id <= top + space->level[FW_UP];
        if (reduced(schur, id) != FW_NONE)
            schur->outer[schur->kept++] = reduced(schur, id);
    }
    return FURROW_OK;
}

/* From a real matrix with a column for each unknown of the condensed cell to one with a column for
 * each of S, or with `expand` the transpose of that. */
static void change_basis(const fw_schur *schur, const fw_dense *dense, bool expand, size_t rows,
                         const double *in, double *out)
{
    size_t done = 0;
    for (size_t way = 0; way < FW_WAYS; way++) {
        const fw_trace_basis *basis = schur->bases + way;
        const size_t same = rows * (schur->basis_first[way] - done);
        memcpy(out, in, same * sizeof *out);
        fw_trace_basis_apply(basis, dense, expand, rows, in + same, out + same);
        in += same + rows * (expand ? basis->size : basis->fine);
        out += same + rows * (expand ? basis->fine : basis->size);
        done = schur->basis_first[way] + basis->fine;
    }
    memcpy(out, in, rows * (schur->cell.condensed.size - done) * sizeof *out);
}

static fw_status project(fw_pool *pool, fw_pool *scratch, fw_schur *schur)
{
    fw_condensed *condensed = &schur->cell.condensed;
    const size_t n = condensed->size;
    const size_t size = schur->size;
    const size_t parts = schur->parts = condensed->parts;
    fw_dense *dense = NULL;
    double *half = NULL;
    FW_TRY(fw_dense_new(scratch, &dense));
    FW_NEW_RAW(scratch, half, parts * n * size);
    FW_NEW_RAW(pool, schur->matrix, parts * size * size);
    change_basis(schur, dense, false, parts * n, condensed->schur, half);
    for (size_t part = 0; part < parts; part++)
        for (size_t j = 0; j < n; j++)
            for (size_t i = 0; i < size; i++)
                condensed->schur[parts * (i + size * j) + part] = half[parts * (j + n * i) + part];
    change_basis(schur, dense, false, parts * size, condensed->schur, schur->matrix);
    for (size_t part = 0; part < parts; part++)
        for (size_t j = 0; j < size; j++)
            for (size_t i = 0; i < j; i++)
                schur->matrix[parts * (i + size * j) + part] =
                    schur->matrix[parts * (j + size * i) + part];
    fw_free(condensed->schur);
    condensed->schur = NULL;
    return FURROW_OK;
}

fw_status fw_schur_new(fw_pool *pool, const fw_space *space, const fw_trace_basis bases[FW_WAYS],
                       size_t index, fw_schur *schur)
{
    *schur = (fw_schur){0};
    schur->bases = bases;
    FW_TRY(fw_cell_new(pool, space, index, &schur->cell));
    FW_TRY(number(pool, index, schur));
    fw_pool scratch = {pool->context, NULL};
    return fw_pool_end(&scratch, project(pool, &scratch, schur));
}

fw_bytes fw_schur_bytes(const fw_context *context, const fw_space *space,
                        const fw_trace_basis bases[FW_WAYS], size_t index, size_t *size)
{
    const size_t shared = space->outer - (space->periods + 1) * space->traces;
    const size_t neighbours = space->periods > 1 ? 2 * shared / (space->periods - 1) : 0;
    const size_t outer = space->traces + space->side + FW_WAYS + neighbours;
    const double entry = (double)(fw_cell_parts(space, index) * sizeof(double));
    const fw_bytes cell = fw_cell_bytes(context, space, index, outer);
    *size = outer - space->traces + fw_reduced_traces(space, bases);
    const fw_bytes projection = {entry * (double)*size * (double)*size,
                                 entry * (double)outer * (double)(outer + *size)};
    return fw_bytes_then(cell, projection);
}

/* A vector of the condensed cell, and one of S. */
typedef struct vectors {
    fw_pool pool;
    fw_dense *dense;
    fw_complex *fine, *coarse;
} vectors;

static fw_status make_room(const fw_schur *schur, vectors *room)
{
    FW_NEW_RAW(&room->pool, room->fine, schur->cell.condensed.size + schur->size);
    room->coarse = room->fine + schur->cell.condensed.size;
    return fw_dense_new(&room->pool, &room->dense);
}

fw_status fw_schur_add_load(fw_context *context, const fw_schur *schur, const fw_complex *skeleton,
                            const size_t *index, fw_complex *load)
{
    const fw_condensed *condensed = &schur->cell.condensed;
    vectors room = {{context, NULL}, NULL, NULL, NULL};
    if (make_room(schur, &room) != FURROW_OK)
        return fw_pool_end(&room.pool, FURROW_NO_MEMORY);
    for (size_t i = 0; i < condensed->size; i++)
        room.fine[i] = skeleton[condensed->unknown[i]];
    change_basis(schur, room.dense, false, 2, &room.fine->re, &room.coarse->re);
    for (size_t i = 0; i < schur->size; i++)
        load[index[i]] = fw_cadd(load[index[i]], room.coarse[i]);
    return fw_pool_end(&room.pool, FURROW_OK);
}

fw_status fw_schur_extend(fw_context *context, const fw_schur *schur, const fw_complex *values,
                          const size_t *index, const bool *wanted, fw_complex *skeleton)
{
    const fw_condensed *condensed = &schur->cell.condensed;
    vectors room = {{context, NULL}, NULL, NULL, NULL};
    if (make_room(schur, &room) != FURROW_OK)
        return fw_pool_end(&room.pool, FURROW_NO_MEMORY);
    for (size_t i = 0; i < schur->size; i++)
        room.coarse[i] = values[index[i]];
    change_basis(schur, room.dense, true, 2, &room.coarse->re, &room.fine->re);
    for (size_t i = 0; i < condensed->size; i++)
        skeleton[condensed->unknown[i]] = room.fine[i];
    fw_pool_clear(&room.pool);
    return fw_condensed_backward(context, condensed, wanted, 2, &skeleton->re);
}

double fw_schur_absorption(const fw_schur *schur, const fw_complex *x)
{
    double power = 0;
    for (size_t j = 0; schur->parts == 2 && j < schur->size; j++) {
        const double *column = schur->matrix + 2 * schur->size * j + 1;
        fw_complex sum = fw_cscale(column[2 * j] / 2, x[j]);
        for (size_t i = 0; i < j; i++)
            sum = fw_caxpy(sum, column[2 * i], x[i]);
        power -= 2 * (sum.re * x[j].re + sum.im * x[j].im);
    }
    return power;
}
