#include "scattering/toeplitz.h"

#include "base/elementary.h"

#define SLICE 2048 /* entries of the blocks that one step adds to */

static size_t frequencies(size_t cells)
{
    return 2 * cells - 1;
}

double fw_toeplitz_bytes(size_t size, size_t cells)
{
    return (double)(size * size + cells) * (double)frequencies(cells) * sizeof(fw_complex);
}

fw_status fw_toeplitz_new(fw_pool *pool, size_t size, size_t cells, fw_toeplitz *toeplitz)
{
    const size_t count = frequencies(cells);
    *toeplitz = (fw_toeplitz){pool, size, cells, count, NULL, NULL};
    FW_NEW_RAW(pool, toeplitz->fourier, cells * count);
    FW_NEW(pool, toeplitz->blocks, fw_product(size * size, count));
    for (size_t l = 0; l < count; l++)
        for (size_t m = 0; m < cells; m++)
            toeplitz->fourier[m + cells * l] =
                fw_cis(-2 * FW_PI * (double)(m * l % count) / (double)count);
    return FURROW_OK;
}

typedef struct accumulation {
    const fw_toeplitz *toeplitz;
    const fw_rule *rule;
    const fw_panel *panel;
    fw_complex *weights; /* nodes by frequencies */
} accumulation;

static fw_status add_slice(void *data, size_t slice, size_t thread)
{
    const accumulation *job = data;
    const size_t entries = job->toeplitz->size * job->toeplitz->size;
    const size_t first = slice * SLICE;
    const size_t nodes = job->rule->basis.count;
    fw_cgemm(job->rule->dense + thread, FW_ADD, FW_PLAIN, FW_PLAIN,
             fw_smaller(SLICE, entries - first), job->toeplitz->count, nodes,
             job->panel->inverses + first, entries, job->weights, nodes,
             job->toeplitz->blocks + first, entries);
    return FURROW_OK;
}

/* The Bloch weights: what the inverse at each node adds to each frequency. */
static void add_distance(const accumulation *job, size_t distance)
{
    const fw_toeplitz *toeplitz = job->toeplitz;
    const fw_interpolation *basis = &job->rule->basis;
    const size_t nodes = basis->count;
    fw_complex moments[2 * FW_MOST_NODES];
    fw_panel_moments(job->rule, job->panel, (double)distance, moments);
    for (size_t node = 0; node < nodes; node++) {
        fw_complex ahead = {0, 0};
        fw_complex back = {0, 0};
        for (size_t j = 0; j < nodes; j++) {
            ahead = fw_caxpy(ahead, basis->transform[node + nodes * j], moments[j]);
            back = fw_caxpy(back, distance ? basis->transform[node + nodes * j] : 0,
                            moments[nodes + j]);
        }
        const double s = fw_interval_at(job->panel->span, basis->node[node]);
        const fw_complex q =
            fw_cscale(1 / (double)toeplitz->count, fw_denominator_at(job->panel->q, s));
        for (size_t l = 0; l < toeplitz->count; l++) {
            const fw_complex phase = toeplitz->fourier[distance + toeplitz->cells * l];
            const fw_complex both = fw_cmadd(fw_cmul(phase, ahead), fw_conj(phase), back);
            job->weights[node + nodes * l] = fw_cmadd(job->weights[node + nodes * l], q, both);
        }
    }
}

fw_status fw_toeplitz_add(void *toeplitz, const fw_rule *rule, const fw_panel *panel)
{
    accumulation job = {toeplitz, rule, panel, NULL};
    const size_t entries = job.toeplitz->size * job.toeplitz->size;
    const size_t count = rule->basis.count * job.toeplitz->count;
    FW_NEW(job.toeplitz->pool, job.weights, count);
    for (size_t distance = 0; distance < job.toeplitz->cells; distance++)
        add_distance(&job, distance);
    const fw_status status = fw_parallel(rule->pool->context, (entries + SLICE - 1) / SLICE,
                                         16 * (double)entries * (double)count, add_slice, &job);
    fw_free(job.weights);
    return status;
}

/* The negative half of the zone gives the transpose of the opposite frequency. */
void fw_toeplitz_finish(fw_toeplitz *toeplitz)
{
    const size_t n = toeplitz->size;
    for (size_t l = 0; l < toeplitz->cells; l++) {
        fw_complex *block = toeplitz->blocks + l * n * n;
        fw_complex *opposite = toeplitz->blocks + (l ? toeplitz->count - l : 0) * n * n;
        for (size_t j = 0; j < n; j++)
            for (size_t i = l ? 0 : j; i < n; i++)
                block[i + n * j] = opposite[j + n * i] =
                    fw_cadd(block[i + n * j], opposite[j + n * i]);
    }
}

typedef struct product {
    const fw_toeplitz *toeplitz;
    const fw_complex *in;
    fw_complex *out;
} product;

/* A frequency and its opposite read one block, which halves the traffic to memory. */
static fw_status apply_pair(void *data, size_t l, size_t thread)
{
    (void)thread;
    const product *job = data;
    const size_t n = job->toeplitz->size;
    const fw_kernel *kernel = job->toeplitz->pool->context->kernel;
    const fw_complex *block = job->toeplitz->blocks + l * n * n;
    const size_t opposite = (job->toeplitz->count - l) * n;
    fw_cgemv(kernel, FW_SET, FW_PLAIN, n, n, block, n, job->in + l * n, job->out + l * n);
    if (l)
        fw_cgemv(kernel, FW_SET, FW_TRANSPOSE, n, n, block, n, job->in + opposite,
                 job->out + opposite);
    return FURROW_OK;
}

fw_status fw_toeplitz_apply(const fw_toeplitz *toeplitz, const fw_dense *dense,
                            const fw_complex *in, fw_complex *work, fw_complex *out)
{
    const size_t n = toeplitz->size;
    const size_t cells = toeplitz->cells;
    const size_t count = toeplitz->count;
    product job = {toeplitz, work, work + n * count};
    fw_cgemm(dense, FW_SET, FW_PLAIN, FW_PLAIN, n, count, cells, in, n, toeplitz->fourier, cells,
             work, n);
    FW_TRY(fw_parallel(toeplitz->pool->context, cells, 40 * (double)(n * n) * (double)count,
                       apply_pair, &job));
    fw_cgemm(dense, FW_SET, FW_PLAIN, FW_ADJOINT, n, cells, count, job.out, n, toeplitz->fourier,
             cells, out, n);
    return FURROW_OK;
}
