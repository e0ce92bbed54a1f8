#include "scattering/row_factors.h"

#include "base/elementary.h"
#include "floquet/operator.h"

#include <string.h>

/* A cut between two cells can seal off a piece that resonates on its own. So each pivot is damped
 * by this share of its column, which bounds the loss of digits and hardly changes the matrix. */
#define DAMPING 1e-5

typedef struct elimination {
    fw_pool *pool, *scratch;
    fw_dense *dense;
    size_t *last;           /* the last front that touches an unknown */
    size_t *position;       /* in the current front, or FW_NONE */
    fw_dense_block carried; /* what earlier fronts leave */
    fw_complex *schur;      /* its entries */
} elimination;

/* Append a block's unknowns that are new to the front, and end there or do not. */
static void enlist(const elimination *work, const fw_dense_block *block, size_t step, bool ending,
                   fw_row_front *front, size_t *count)
{
    for (size_t i = 0; i < block->size; i++) {
        const size_t unknown = block->index[i];
        if (work->position[unknown] == FW_NONE && (work->last[unknown] == step) == ending) {
            work->position[unknown] = *count;
            front->index[(*count)++] = unknown;
        }
    }
}

static void add_block(const elimination *work, const fw_dense_block *block, size_t n,
                      fw_complex *matrix)
{
    for (size_t j = 0; j < block->size; j++) {
        fw_complex *column = matrix + n * work->position[block->index[j]];
        for (size_t i = 0; i < block->size; i++) {
            fw_complex *entry = column + work->position[block->index[i]];
            const double *value = block->values + block->parts * (i + block->size * j);
            entry->re += value[0];
            if (block->parts == 2)
                entry->im += value[1];
        }
    }
}

static void copy_block(size_t rows, size_t columns, const fw_complex *from, size_t stride,
                       fw_complex *to)
{
    for (size_t j = 0; j < columns; j++)
        memcpy(to + rows * j, from + stride * j, rows * sizeof *to);
}

static void damp(size_t size, const fw_complex *column, fw_complex *pivot)
{
    double largest = 0;
    for (size_t i = 0; i < size; i++)
        largest = fw_max(largest, fw_cnorm(column[i]));
    pivot->im -= DAMPING * sqrt(largest);
}

static fw_status eliminate(elimination *work, fw_row_front *front, const fw_complex *matrix)
{
    const size_t e = front->eliminated;
    const size_t r = front->remaining;
    const size_t n = e + r;
    size_t *pivots = NULL;
    fw_complex *schur = NULL;
    FW_NEW_RAW(work->pool, front->inverse, e * n);
    FW_NEW_RAW(work->scratch, pivots, e);
    FW_NEW_RAW(work->scratch, schur, r * r);
    front->coupling = front->inverse + e * e;
    copy_block(e, e, matrix, n, front->inverse);
    copy_block(r, r, matrix + e + n * e, n, schur);
    for (size_t j = 0; j < e; j++)
        damp(n, matrix + n * j, front->inverse + j * (e + 1));
    if (!fw_cinvert(work->dense, e, front->inverse, e, pivots))
        return fw_singular(work->pool->context);
    fw_cgemm(work->dense, FW_SET, FW_PLAIN, FW_PLAIN, e, r, e, front->inverse, e, matrix + n * e, n,
             front->coupling, e);
    fw_cgemm(work->dense, FW_SUBTRACT, FW_PLAIN, FW_PLAIN, r, r, e, matrix + e, n, front->coupling,
             e, schur, r);
    fw_free(pivots);
    fw_free(work->schur);
    work->schur = schur;
    work->carried = (fw_dense_block){r, front->index + e, 2, &schur->re};
    return FURROW_OK;
}

static fw_status add_front(elimination *work, size_t step, size_t count,
                           const fw_dense_block *blocks, fw_row_front *front)
{
    size_t room = work->carried.size;
    for (size_t b = 0; b < count; b++)
        room += blocks[b].size;
    FW_NEW(work->pool, front->index, room);
    size_t n = 0;
    for (size_t pass = 0; pass < 2; pass++) {
        front->eliminated = n;
        enlist(work, &work->carried, step, pass == 0, front, &n);
        for (size_t b = 0; b < count; b++)
            enlist(work, blocks + b, step, pass == 0, front, &n);
    }
    front->remaining = n - front->eliminated;
    fw_complex *matrix = NULL;
    FW_NEW(work->scratch, matrix, n * n);
    add_block(work, &work->carried, n, matrix);
    for (size_t b = 0; b < count; b++)
        add_block(work, blocks + b, n, matrix);
    for (size_t i = 0; i < n; i++)
        work->position[front->index[i]] = FW_NONE;
    FW_TRY(eliminate(work, front, matrix));
    fw_free(matrix);
    return FURROW_OK;
}

static fw_status factorise(elimination *work, size_t size, size_t per_front,
                           const fw_dense_block *blocks, fw_row_factors *factors)
{
    FW_TRY(fw_dense_new(work->scratch, &work->dense));
    FW_NEW(work->scratch, work->last, size);
    FW_NEW(work->scratch, work->position, size);
    FW_NEW(work->pool, factors->fronts, factors->count);
    for (size_t i = 0; i < size; i++)
        work->position[i] = FW_NONE;
    for (size_t b = 0; b < factors->count * per_front; b++)
        for (size_t i = 0; i < blocks[b].size; i++)
            work->last[blocks[b].index[i]] = b / per_front;
    for (size_t step = 0; step < factors->count; step++) {
        fw_row_front *front = factors->fronts + step;
        FW_TRY(add_front(work, step, per_front, blocks + step * per_front, front));
        factors->widest = fw_larger(factors->widest, front->eliminated + front->remaining);
    }
    return FURROW_OK;
}

fw_status fw_row_factors_new(fw_pool *pool, size_t size, size_t count, size_t per_front,
                             const fw_dense_block *blocks, fw_row_factors *factors)
{
    *factors = (fw_row_factors){pool->context->kernel, count, 0, NULL};
    fw_pool scratch = {pool->context, NULL};
    elimination work = {.pool = pool, .scratch = &scratch};
    return fw_pool_end(&scratch, factorise(&work, size, per_front, blocks, factors));
}

void fw_row_factors_solve(const fw_row_factors *factors, fw_complex *work, fw_complex *x)
{
    fw_complex *out = work + factors->widest;
    for (size_t pass = 0; pass < 2 * factors->count; pass++) {
        const bool forward = pass < factors->count;
        const fw_row_front *front =
            factors->fronts + (forward ? pass : 2 * factors->count - 1 - pass);
        const size_t e = front->eliminated;
        const size_t r = front->remaining;
        for (size_t i = 0; i < e + r; i++)
            out[i] = work[i] = x[front->index[i]];
        if (forward) {
            fw_cgemv(factors->kernel, FW_SET, FW_PLAIN, e, e, front->inverse, e, work, out);
            fw_cgemv(factors->kernel, FW_SUBTRACT, FW_TRANSPOSE, e, r, front->coupling, e, work,
                     out + e);
        } else {
            fw_cgemv(factors->kernel, FW_SUBTRACT, FW_PLAIN, e, r, front->coupling, e, work + e,
                     out);
        }
        for (size_t i = 0; i < e + r; i++)
            x[front->index[i]] = out[i];
    }
}
