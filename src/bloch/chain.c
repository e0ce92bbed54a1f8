#include "bloch/chain.h"

#include "base/elementary.h"
#include "bloch/periodic.h"

#include <string.h>

typedef struct sweep {
    fw_pool *pool, *scratch;
    fw_dense *dense;
    size_t *last;      /* the last link that touches an unknown */
    size_t *position;  /* in the current front, or FW_NONE */
    fw_patch carried;  /* what earlier links leave */
    fw_complex *schur; /* its entries */
} sweep;

/* Append a block's unknowns that are new to the front, and end at this link or do not. */
static void enlist(const sweep *work, const fw_patch *block, size_t step, bool ending,
                   fw_link *link, size_t *count)
{
    for (size_t i = 0; i < block->size; i++) {
        const size_t unknown = block->index[i];
        if (work->position[unknown] == FW_NONE && (work->last[unknown] == step) == ending) {
            work->position[unknown] = *count;
            link->index[(*count)++] = unknown;
        }
    }
}

static void add_block(const sweep *work, const fw_patch *block, size_t n, fw_complex *front)
{
    for (size_t j = 0; j < block->size; j++) {
        fw_complex *column = front + n * work->position[block->index[j]];
        for (size_t i = 0; i < block->size; i++) {
            fw_complex *entry = column + work->position[block->index[i]];
            if (block->real)
                entry->re += block->real[i + block->size * j];
            else
                *entry = fw_cadd(*entry, block->complex_values[i + block->size * j]);
        }
    }
}

static void copy_block(size_t rows, size_t columns, const fw_complex *from, size_t stride,
                       fw_complex *to)
{
    for (size_t j = 0; j < columns; j++)
        memcpy(to + rows * j, from + stride * j, rows * sizeof *to);
}

static fw_status eliminate(sweep *work, fw_link *link, const fw_complex *front)
{
    const size_t e = link->eliminated;
    const size_t r = link->remaining;
    const size_t n = e + r;
    size_t *pivots = NULL;
    fw_complex *schur = NULL;
    FW_NEW_RAW(work->pool, link->inverse, e * n);
    FW_NEW_RAW(work->scratch, pivots, e);
    FW_NEW_RAW(work->scratch, schur, r * r);
    link->coupling = link->inverse + e * e;
    copy_block(e, e, front, n, link->inverse);
    copy_block(r, r, front + e + n * e, n, schur);
    if (!fw_cinvert(work->dense, e, link->inverse, e, pivots))
        return fw_singular(work->pool->context);
    fw_cgemm(work->dense, FW_SET, FW_PLAIN, FW_PLAIN, e, r, e, link->inverse, e, front + n * e, n,
             link->coupling, e);
    fw_cgemm(work->dense, FW_SUBTRACT, FW_PLAIN, FW_PLAIN, r, r, e, front + e, n, link->coupling, e,
             schur, r);
    fw_free(pivots);
    fw_free(work->schur);
    work->schur = schur;
    work->carried = (fw_patch){r, link->index + e, NULL, schur};
    return FURROW_OK;
}

static fw_status add_link(sweep *work, size_t step, size_t count, const fw_patch *blocks,
                          fw_link *link)
{
    size_t room = work->carried.size;
    for (size_t b = 0; b < count; b++)
        room += blocks[b].size;
    FW_NEW(work->pool, link->index, room);
    size_t n = 0;
    for (size_t pass = 0; pass < 2; pass++) {
        link->eliminated = n;
        enlist(work, &work->carried, step, pass == 0, link, &n);
        for (size_t b = 0; b < count; b++)
            enlist(work, blocks + b, step, pass == 0, link, &n);
    }
    link->remaining = n - link->eliminated;
    fw_complex *front = NULL;
    FW_NEW(work->scratch, front, n * n);
    add_block(work, &work->carried, n, front);
    for (size_t b = 0; b < count; b++)
        add_block(work, blocks + b, n, front);
    for (size_t i = 0; i < n; i++)
        work->position[link->index[i]] = FW_NONE;
    FW_TRY(eliminate(work, link, front));
    fw_free(front);
    return FURROW_OK;
}

static fw_status factorise(sweep *work, size_t size, size_t per_link, const fw_patch *blocks,
                           fw_chain *chain)
{
    FW_TRY(fw_dense_new(work->scratch, &work->dense));
    FW_NEW(work->scratch, work->last, size);
    FW_NEW(work->scratch, work->position, size);
    FW_NEW(work->pool, chain->links, chain->count);
    for (size_t i = 0; i < size; i++)
        work->position[i] = FW_NONE;
    for (size_t b = 0; b < chain->count * per_link; b++)
        for (size_t i = 0; i < blocks[b].size; i++)
            work->last[blocks[b].index[i]] = b / per_link;
    for (size_t step = 0; step < chain->count; step++) {
        fw_link *link = chain->links + step;
        FW_TRY(add_link(work, step, per_link, blocks + step * per_link, link));
        chain->widest = fw_larger(chain->widest, link->eliminated + link->remaining);
    }
    return FURROW_OK;
}

fw_status fw_chain_new(fw_pool *pool, size_t size, size_t count, size_t per_link,
                       const fw_patch *blocks, fw_chain *chain)
{
    *chain = (fw_chain){pool->context->kernel, count, 0, NULL};
    fw_pool scratch = {pool->context, NULL};
    sweep work = {pool, &scratch, NULL, NULL, NULL, {0, NULL, NULL, NULL}, NULL};
    return fw_pool_end(&scratch, factorise(&work, size, per_link, blocks, chain));
}

void fw_chain_solve(const fw_chain *chain, fw_complex *work, fw_complex *x)
{
    fw_complex *out = work + chain->widest;
    for (size_t pass = 0; pass < 2 * chain->count; pass++) {
        const bool forward = pass < chain->count;
        const fw_link *link = chain->links + (forward ? pass : 2 * chain->count - 1 - pass);
        const size_t e = link->eliminated;
        const size_t r = link->remaining;
        for (size_t i = 0; i < e + r; i++)
            out[i] = work[i] = x[link->index[i]];
        if (forward) {
            fw_cgemv(chain->kernel, FW_SET, FW_PLAIN, e, e, link->inverse, e, work, out);
            fw_cgemv(chain->kernel, FW_SUBTRACT, FW_TRANSPOSE, e, r, link->coupling, e, work,
                     out + e);
        } else {
            fw_cgemv(chain->kernel, FW_SUBTRACT, FW_PLAIN, e, r, link->coupling, e, work + e, out);
        }
        for (size_t i = 0; i < e + r; i++)
            x[link->index[i]] = out[i];
    }
}
