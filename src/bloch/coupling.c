#include "bloch/coupling.h"

#include "base/elementary.h"
#include "linalg/gmres.h"

#include <string.h>

/* A DtN map for one cell on its own: a cosine series, damped so that no beta vanishes. */
static fw_status absorbing_top(fw_pool *pool, fw_pool *scratch, const fw_periodic *periodic,
                               fw_complex **matrix)
{
    const size_t size = periodic->top_size + 1;
    const size_t modes = periodic->modes;
    fw_trace trace = periodic->trace;
    trace.left = 0;
    fw_dense *dense = NULL;
    fw_complex *rows = NULL;
    FW_TRY(fw_dense_new(scratch, &dense));
    fw_complex *symbol = NULL;
    FW_NEW_RAW(scratch, rows, fw_periodic_workspace(periodic));
    FW_NEW_RAW(scratch, symbol, modes);
    FW_NEW(pool, *matrix, size * size);
    fw_periodic_fourier(periodic, dense, &trace, 0, FW_PI, rows);
    for (size_t i = 0; i < modes * size; i++)
        rows[i].im = 0;
    const double k = periodic->k;
    for (size_t n = 0; n < modes; n++) {
        const double xi = FW_PI * (double)n;
        symbol[n] = fw_cscale(n ? 2 : 1, fw_ctimes_i(fw_csqrt(fw_c(k * k - xi * xi, k))));
    }
    fw_dtn_subtract(dense, modes, size, rows, symbol, rows + modes * size, *matrix, size);
    return FURROW_OK;
}

static fw_status place_grating(fw_pool *pool, const fw_complex *absorbing, size_t m,
                               fw_coupling *coupling)
{
    const fw_periodic *periodic = coupling->periodic;
    const fw_tile *tile = periodic->tile;
    size_t *index = NULL;
    FW_NEW(pool, index, tile->size + periodic->top_size + 1);
    for (size_t i = 0; i < tile->size; i++)
        index[i] = m * periodic->size + periodic->place[i];
    size_t *top = index + tile->size;
    for (size_t i = 0; i < periodic->top_size; i++)
        top[i] = m * periodic->size + periodic->top_first + i;
    top[periodic->top_size] = top[0] + periodic->size;
    coupling->grating[m] = (fw_patch){tile->size, index, tile->matrix, NULL};
    coupling->absorbing[m] = (fw_patch){periodic->top_size + 1, top, NULL, absorbing};
    return FURROW_OK;
}

static fw_status place_defect(fw_pool *pool, const fw_tile *tile, size_t m, fw_coupling *coupling)
{
    const size_t ports = tile->ports;
    const size_t all_ports = (coupling->cells + 1) * ports;
    size_t *index = NULL;
    FW_NEW(pool, index, tile->size);
    for (size_t i = 0; i < tile->size; i++) {
        if (i >= tile->kept) {
            index[i] = coupling->size++;
        } else if (tile->outer[i] >= all_ports) {
            index[i] = coupling->grating_size + tile->outer[i] - all_ports;
        } else {
            index[i] = tile->outer[i] / ports * coupling->periodic->size + tile->outer[i] % ports;
            coupling->in_defect[index[i]] = true;
        }
    }
    coupling->defect[m] = (fw_patch){tile->size, index, tile->matrix, NULL};
    return FURROW_OK;
}

static fw_status build(fw_pool *pool, fw_pool *scratch, const fw_tile *tiles, fw_coupling *coupling)
{
    const size_t count = coupling->cells;
    fw_complex *absorbing = NULL;
    fw_patch *links = NULL;
    FW_TRY(absorbing_top(pool, scratch, coupling->periodic, &absorbing));
    FW_NEW(pool, coupling->grating, 3 * count);
    FW_NEW(pool, coupling->in_defect, coupling->grating_size);
    FW_NEW(scratch, links, 2 * count);
    coupling->absorbing = coupling->grating + count;
    coupling->defect = coupling->absorbing + count;
    for (size_t m = 0; m < count; m++) {
        FW_TRY(place_grating(pool, absorbing, m, coupling));
        FW_TRY(place_defect(pool, tiles + m, m, coupling));
        links[2 * m] = coupling->absorbing[m];
        links[2 * m + 1] = coupling->defect[m];
    }
    FW_TRY(fw_chain_new(pool, coupling->size, count, 2, links, &coupling->chain));
    return fw_toeplitz_new(pool, coupling->periodic->size, count + 1, &coupling->response);
}

fw_status fw_coupling_new(fw_pool *pool, const fw_periodic *periodic, size_t count,
                          const fw_tile *tiles, fw_coupling *coupling)
{
    const fw_space *space = tiles->cell.space;
    *coupling = (fw_coupling){0};
    coupling->periodic = periodic;
    coupling->cells = count;
    coupling->grating_size = (count + 1) * periodic->size;
    coupling->size = coupling->grating_size + space->outer - (count + 1) * space->ports;
    fw_pool scratch = {pool->context, NULL};
    return fw_pool_end(&scratch, build(pool, &scratch, tiles, coupling));
}

typedef struct action {
    fw_context *context;
    const fw_coupling *coupling;
    fw_dense *dense;
    size_t widest;
    fw_complex *change, *work, *images;
} action;

typedef struct block_product {
    const action *job;
    const fw_patch *blocks;
    const fw_complex *in;
} block_product;

static fw_status multiply_block(void *data, size_t cell, size_t thread)
{
    const block_product *product = data;
    const action *job = product->job;
    const fw_patch *block = product->blocks + cell;
    const size_t n = block->size;
    fw_complex *image = job->images + 2 * cell * job->widest;
    fw_complex *local = image + job->widest;
    for (size_t i = 0; i < n; i++)
        local[i] = product->in[block->index[i]];
    if (block->real)
        fw_gemm(job->dense + thread, FW_SET, FW_PLAIN, FW_PLAIN, 2, n, n, &local->re, 2,
                block->real, n, &image->re, 2);
    else
        fw_cgemv(job->dense->kernel, FW_SET, FW_PLAIN, n, n, block->complex_values, n, local,
                 image);
    return FURROW_OK;
}

/* out += sign (the sum of blocks) in */
static fw_status add_blocks(const action *job, const fw_patch *blocks, double sign,
                            const fw_complex *in, fw_complex *out)
{
    const size_t cells = job->coupling->cells;
    block_product product = {job, blocks, in};
    FW_TRY(fw_parallel(job->context, cells,
                       100 * (double)(cells * blocks->size) * (double)blocks->size, multiply_block,
                       &product));
    for (size_t cell = 0; cell < cells; cell++) {
        const fw_complex *image = job->images + 2 * cell * job->widest;
        for (size_t i = 0; i < blocks[cell].size; i++)
            out[blocks[cell].index[i]] = fw_caxpy(out[blocks[cell].index[i]], sign, image[i]);
    }
    return FURROW_OK;
}

/* Whether an entry of x belongs to the grating's cells alone. */
static bool is_orphan(const fw_coupling *coupling, size_t i)
{
    return !coupling->in_defect[i] && i + coupling->periodic->size < coupling->grating_size;
}

static fw_status apply_change(const action *job, const fw_complex *z, fw_complex *out)
{
    const fw_coupling *coupling = job->coupling;
    for (size_t i = 0; i < coupling->size; i++)
        out[i] = i < coupling->grating_size && is_orphan(coupling, i) ? z[i] : fw_c(0, 0);
    FW_TRY(add_blocks(job, coupling->defect, 1, z, out));
    return add_blocks(job, coupling->grating, -1, z, out);
}

/* out = (x + T load_x, load_y) */
static fw_status add_response(const action *job, const fw_complex *x, const fw_complex *load,
                              fw_complex *out)
{
    const fw_coupling *coupling = job->coupling;
    FW_TRY(fw_toeplitz_apply(&coupling->response, job->dense, load, job->work, out));
    for (size_t i = 0; i < coupling->size; i++)
        out[i] = i < coupling->grating_size ? fw_cadd(out[i], x[i]) : load[i];
    return FURROW_OK;
}

static fw_status apply(void *data, const fw_complex *in, fw_complex *out)
{
    const action *job = data;
    FW_TRY(apply_change(job, in, job->change));
    return add_response(job, in, job->change, out);
}

/* The system's inverse if the defect's cells stood alone under an absorbing top. */
static fw_status precondition(void *data, const fw_complex *in, fw_complex *out)
{
    const action *job = data;
    const fw_coupling *coupling = job->coupling;
    for (size_t i = 0; i < coupling->size; i++) {
        const bool in_cell =
            i < coupling->grating_size && (coupling->in_defect[i] || is_orphan(coupling, i));
        out[i] = in_cell ? fw_c(0, 0) : in[i];
    }
    FW_TRY(add_blocks(job, coupling->grating, 1, in, out));
    FW_TRY(add_blocks(job, coupling->absorbing, 1, in, out));
    fw_chain_solve(&coupling->chain, job->work, out);
    return FURROW_OK;
}

static fw_status solve(fw_pool *scratch, action *job, fw_complex *field, fw_complex *load,
                       furrow_iteration *iteration)
{
    const fw_coupling *coupling = job->coupling;
    fw_complex *b = NULL;
    job->widest = fw_larger(coupling->chain.widest, coupling->grating->size);
    FW_TRY(fw_dense_new(scratch, &job->dense));
    FW_NEW_RAW(scratch, job->work,
               2 * (job->widest + coupling->response.size * coupling->response.count));
    FW_NEW_RAW(scratch, job->change, coupling->size);
    FW_NEW_RAW(scratch, job->images, 2 * coupling->cells * job->widest);
    FW_NEW_RAW(scratch, b, coupling->size);
    FW_TRY(add_response(job, field, load, b));
    memset(field, 0, coupling->size * sizeof *field);
    const fw_operator system = {coupling->size, apply, precondition, job};
    const fw_status status = fw_gmres(job->context, &system, b, field, iteration);
    FW_TRY(status == FURROW_NOT_CONVERGED ? FURROW_OK : status);
    FW_TRY(apply_change(job, field, job->change));
    for (size_t i = 0; i < coupling->size; i++)
        load[i] = fw_csub(load[i], job->change[i]);
    return FURROW_OK;
}

fw_status fw_coupling_solve(fw_context *context, const fw_coupling *coupling, fw_complex *field,
                            fw_complex *load, furrow_iteration *iteration)
{
    fw_pool scratch = {context, NULL};
    action job = {context, coupling, NULL, 0, NULL, NULL, NULL};
    return fw_pool_end(&scratch, solve(&scratch, &job, field, load, iteration));
}
