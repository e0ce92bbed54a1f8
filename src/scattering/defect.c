#include "scattering/defect.h"

#include "base/elementary.h"
#include "linalg/gmres.h"

#include <string.h>

#define RESTART 120
#define MOST_ITERATIONS 1200

/* A DtN map for one cell on its own: a cosine series, damped so that no beta vanishes. */
static fw_status absorbing_edge(fw_pool *pool, fw_pool *scratch, const fw_floquet *floquet,
                                const fw_open_edge *edge, fw_complex **matrix)
{
    const size_t size = edge->size + 1;
    const size_t modes = edge->modes;
    const double damping = floquet->edges[FW_UP].beyond->outer.k.re;

    fw_dense *dense = NULL;
    fw_complex *rows = NULL;
    fw_complex *work = NULL;
    fw_complex *symbol = NULL;
    FW_TRY(fw_dense_new(scratch, &dense));
    FW_NEW_RAW(scratch, rows, 2 * modes * size);
    FW_NEW_RAW(scratch, work, fw_floquet_workspace(floquet));
    FW_NEW_RAW(scratch, symbol, modes);
    FW_NEW(pool, *matrix, size * size);
    fw_fourier_cosines(fw_edge_fourier(edge), dense, work, rows);
    for (size_t n = 0; n < modes; n++) {
        const fw_momentum xi = {FW_PI * (double)n, 0};
        symbol[n] = fw_cscale(n ? 2 : 1, fw_half_space_order(edge->beyond, xi, 0, damping).symbol);
    }
    fw_dtn_subtract(dense, modes, size, rows, symbol, rows + modes * size, *matrix, size);
    return FURROW_OK;
}

static fw_status place_absorbing(fw_pool *pool, fw_pool *scratch, size_t way, fw_defect *defect)
{
    const fw_floquet *floquet = defect->floquet;
    const fw_open_edge *edge = floquet->edges + way;
    const size_t size = edge->size + 1;
    fw_complex *matrix = NULL;
    size_t *index = NULL;
    FW_TRY(absorbing_edge(pool, scratch, floquet, edge, &matrix));
    FW_NEW(pool, defect->absorbing[way], defect->cells);
    FW_NEW(pool, index, defect->cells * size);
    for (size_t m = 0; m < defect->cells; m++, index += size) {
        for (size_t i = 0; i < size; i++)
            index[i] = m * floquet->size + edge->first + (i < edge->size ? i : floquet->size);
        defect->absorbing[way][m] = (fw_dense_block){size, index, 2, &matrix->re};
    }
    return FURROW_OK;
}

static fw_status place_grating(fw_pool *pool, size_t m, fw_defect *defect)
{
    const fw_floquet *floquet = defect->floquet;
    const fw_schur *schur = floquet->schur;
    size_t *index = NULL;
    FW_NEW(pool, index, schur->size);
    for (size_t i = 0; i < schur->size; i++)
        index[i] = m * floquet->size + floquet->place[i];
    defect->grating[m] = (fw_dense_block){schur->size, index, schur->parts, schur->matrix};
    return FURROW_OK;
}

static fw_status place_own(fw_pool *pool, const fw_schur *schur, size_t m, fw_defect *defect)
{
    const size_t traces = schur->traces;
    const size_t all_traces = (defect->cells + 1) * traces;
    size_t *index = NULL;
    FW_NEW(pool, index, schur->size);
    for (size_t i = 0; i < schur->size; i++) {
        if (i >= schur->kept) {
            index[i] = defect->size++;
        } else if (schur->outer[i] >= all_traces) {
            index[i] = defect->grating_size + schur->outer[i] - all_traces;
        } else {
            index[i] = schur->outer[i] / traces * defect->floquet->size + schur->outer[i] % traces;
            defect->in_defect[index[i]] = true;
        }
    }
    defect->own[m] = (fw_dense_block){schur->size, index, schur->parts, schur->matrix};
    return FURROW_OK;
}

static fw_status build(fw_pool *pool, fw_pool *scratch, const fw_schur *schurs, fw_defect *defect)
{
    const size_t count = defect->cells;
    const size_t edges = defect->floquet->edge_count;
    fw_dense_block *blocks = NULL;
    FW_NEW(pool, defect->grating, count);
    FW_NEW(pool, defect->own, count);
    FW_NEW(pool, defect->in_defect, defect->grating_size);
    FW_NEW(scratch, blocks, (edges + 1) * count);
    for (size_t way = 0; way < edges; way++)
        FW_TRY(place_absorbing(pool, scratch, way, defect));
    for (size_t m = 0; m < count; m++) {
        FW_TRY(place_grating(pool, m, defect));
        FW_TRY(place_own(pool, schurs + m, m, defect));
        for (size_t way = 0; way <= edges; way++)
            blocks[(edges + 1) * m + way] =
                way < edges ? defect->absorbing[way][m] : defect->own[m];
    }
    return fw_row_factors_new(pool, defect->size, count, edges + 1, blocks, &defect->alone);
}

fw_status fw_defect_new(fw_pool *pool, const fw_floquet *floquet, size_t count,
                        const fw_schur *schurs, fw_defect *defect)
{
    const fw_space *space = schurs->cell.space;
    *defect = (fw_defect){.floquet = floquet, .cells = count, .response = defect->response};
    defect->grating_size = (count + 1) * floquet->size;
    defect->size = defect->grating_size + space->outer - (count + 1) * space->traces;
    fw_pool scratch = {pool->context, NULL};
    return fw_pool_end(&scratch, build(pool, &scratch, schurs, defect));
}

fw_bytes fw_defect_bytes(size_t size, size_t widest, size_t count)
{
    const double front = (double)widest * (double)widest * sizeof(fw_complex);
    return (fw_bytes){(double)count * front + fw_toeplitz_bytes(size, count + 1),
                      fw_max(2 * front, fw_gmres_bytes((count + 1) * widest, RESTART, true))};
}

typedef struct action {
    fw_context *context;
    const fw_defect *defect;
    fw_dense *dense;
    size_t widest;
    fw_complex *change, *work, *images;
} action;

typedef struct block_product {
    const action *job;
    const fw_dense_block *blocks;
    const fw_complex *in;
} block_product;

static fw_status multiply_block(void *data, size_t cell, size_t thread)
{
    const block_product *product = data;
    const action *job = product->job;
    const fw_dense_block *block = product->blocks + cell;
    const size_t n = block->size;
    fw_complex *image = job->images + 2 * cell * job->widest;
    fw_complex *local = image + job->widest;
    for (size_t i = 0; i < n; i++)
        local[i] = product->in[block->index[i]];
    if (block->parts == 1) { /* the real and the imaginary part are two columns */
        fw_gemm(job->dense + thread, FW_SET, FW_PLAIN, FW_TRANSPOSE, n, 2, n, block->values, n,
                &local->re, 2, &image->re, n);
        const double *parts = memcpy(local, image, n * sizeof *local);
        for (size_t i = 0; i < n; i++)
            image[i] = fw_c(parts[i], parts[n + i]);
    } else {
        fw_cgemv(job->dense->kernel, FW_SET, FW_PLAIN, n, n,
                 (const fw_complex *)(const void *)block->values, n, local, image);
    }
    return FURROW_OK;
}

/* out += sign (the sum of blocks) in */
static fw_status add_blocks(const action *job, const fw_dense_block *blocks, double sign,
                            const fw_complex *in, fw_complex *out)
{
    const size_t cells = job->defect->cells;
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
static bool is_orphan(const fw_defect *defect, size_t i)
{
    return !defect->in_defect[i] && i + defect->floquet->size < defect->grating_size;
}

static fw_status apply_change(const action *job, const fw_complex *z, fw_complex *out)
{
    const fw_defect *defect = job->defect;
    for (size_t i = 0; i < defect->size; i++)
        out[i] = i < defect->grating_size && is_orphan(defect, i) ? z[i] : fw_c(0, 0);
    FW_TRY(add_blocks(job, defect->own, 1, z, out));
    return add_blocks(job, defect->grating, -1, z, out);
}

/* out = (x + T load_x, load_y) */
static fw_status add_response(const action *job, const fw_complex *x, const fw_complex *load,
                              fw_complex *out)
{
    const fw_defect *defect = job->defect;
    FW_TRY(fw_toeplitz_apply(&defect->response, job->dense, load, job->work, out));
    for (size_t i = 0; i < defect->size; i++)
        out[i] = i < defect->grating_size ? fw_cadd(out[i], x[i]) : load[i];
    return FURROW_OK;
}

static fw_status apply(void *data, const fw_complex *in, fw_complex *out)
{
    const action *job = data;
    FW_TRY(apply_change(job, in, job->change));
    return add_response(job, in, job->change, out);
}

/* The system's inverse if the defect's cells stood alone between absorbing edges. */
static fw_status precondition(void *data, const fw_complex *in, fw_complex *out)
{
    const action *job = data;
    const fw_defect *defect = job->defect;
    for (size_t i = 0; i < defect->size; i++) {
        const bool in_cell =
            i < defect->grating_size && (defect->in_defect[i] || is_orphan(defect, i));
        out[i] = in_cell ? fw_c(0, 0) : in[i];
    }
    FW_TRY(add_blocks(job, defect->grating, 1, in, out));
    for (size_t way = 0; way < defect->floquet->edge_count; way++)
        FW_TRY(add_blocks(job, defect->absorbing[way], 1, in, out));
    fw_row_factors_solve(&defect->alone, job->work, out);
    return FURROW_OK;
}

static fw_status solve(fw_pool *scratch, action *job, fw_complex *field, fw_complex *load,
                       furrow_iteration *iteration)
{
    const fw_defect *defect = job->defect;
    fw_complex *b = NULL;
    job->widest = fw_larger(defect->alone.widest, defect->grating->size);
    FW_TRY(fw_dense_new(scratch, &job->dense));
    FW_NEW_RAW(scratch, job->work,
               2 * (job->widest + defect->response.size * defect->response.count));
    FW_NEW_RAW(scratch, job->change, defect->size);
    FW_NEW_RAW(scratch, job->images, 2 * defect->cells * job->widest);
    FW_NEW_RAW(scratch, b, defect->size);
    FW_TRY(add_response(job, field, load, b));
    memset(field, 0, defect->size * sizeof *field);
    const fw_operator system = {defect->size, apply, precondition, job};
    const fw_status status = fw_gmres(job->context, &system, b, field, iteration);
    FW_TRY(status == FURROW_NOT_CONVERGED ? FURROW_OK : status);
    FW_TRY(apply_change(job, field, job->change));
    for (size_t i = 0; i < defect->size; i++)
        load[i] = fw_csub(load[i], job->change[i]);
    return FURROW_OK;
}

fw_status fw_defect_solve(fw_context *context, const fw_defect *defect, double tolerance,
                          fw_complex *field, fw_complex *load, furrow_iteration *iteration)
{
    fw_pool scratch = {context, NULL};
    action job = {.context = context, .defect = defect};
    *iteration = (furrow_iteration){.size = sizeof *iteration,
                                    .tolerance = tolerance,
                                    .restart = RESTART,
                                    .max_iterations = MOST_ITERATIONS};
    return fw_pool_end(&scratch, solve(&scratch, &job, field, load, iteration));
}
