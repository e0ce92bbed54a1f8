/* A sum of waves on a grid is a product of factors along x and along z. Across the grid,
 * exp(i xi x) is a smooth function of xi, so the many waves of a narrow band share a few factors
 * along x. */
#include "problem/waves.h"

#include "base/elementary.h"
#include "base/sort.h"
#include "linalg/dense/dense.h"

#include <string.h>

#define CHUNK 96   /* waves in one matrix product */
#define NODES 24   /* that stand for all waves of a band of xi, */
#define SPREAD 14. /* whose width times the grid's half width is this */
#define LEAP 4     /* independent recurrences, for speed */
#define RESEED 64  /* steps of a recurrence between exact values */
#define BANDS 8    /* that are factored side by side */
#define SLICE 64   /* columns of the grid in one step */

/* The step between coordinates that rise evenly, up to rounding; else 0. */
static double even_step(size_t count, const double *at)
{
    if (count < 3)
        return 0;
    const double step = (at[count - 1] - at[0]) / (double)(count - 1);
    const double slack = 1e-15 * (fabs(at[0]) + fabs(at[count - 1]));
    for (size_t i = 0; i < count; i++)
        if (!(fabs(at[i] - at[0] - (double)i * step) <= slack))
            return 0;
    return fw_max(step, 0);
}

typedef struct axis {
    size_t count;
    const double *at;
    double origin, step;
} axis;

/* out[i] = scale exp(i rate (at[i] - origin)). It is 0 after a decay by exp(-deepest). Returns how
 * many lead up to the last that is not. */
static size_t fill_axis(const axis *line, fw_complex rate, fw_complex scale, double deepest,
                        fw_complex *out)
{
    const fw_complex exponent = fw_ctimes_i(rate);
    const fw_complex ratio = fw_cexp(fw_cscale(line->step, exponent));
    const fw_complex leap = fw_cmul(fw_cmul(ratio, ratio), fw_cmul(ratio, ratio));
    size_t live = 0;
    for (size_t i = 0; i < line->count; i++) {
        const double offset = line->at[i] - line->origin;
        if (rate.im * offset > deepest) {
            out[i] = fw_c(0, 0);
            continue;
        }
        if (line->step == 0 || i % RESEED == 0)
            out[i] = fw_cmul(scale, fw_cexp(fw_cscale(offset, exponent)));
        else
            out[i] = i % RESEED < LEAP ? fw_cmul(out[i - 1], ratio) : fw_cmul(out[i - LEAP], leap);
        live = i + 1;
    }
    return live;
}

/* Some waves, and at most NODES pairs of factors that stand for them. */
typedef struct band {
    const fw_keyed *listed;
    size_t count;
    size_t rows; /* that any of them reaches */
    fw_complex *along, *up;
} band;

typedef struct grid_sum {
    const fw_waves *waves;
    axis x, z; /* x from the grid's centre */
    fw_dense *dense;
    fw_complex *up; /* for each thread: the factors of CHUNK waves, */
    double *shares; /* and the share of each node in them */
    double node[NODES], weight[NODES];
    size_t band_count;
    band bands[BANDS];
    fw_complex *values;
} grid_sum;

/* The factors along z of some waves. Returns the rows that any of them reaches. */
static size_t fill_up(const grid_sum *job, const fw_keyed *listed, size_t count, fw_complex *up)
{
    size_t rows = 0;
    for (size_t i = 0; i < count; i++) {
        const fw_wave *wave = job->waves->wave + listed[i].index;
        const fw_complex shift = fw_cis(wave->xi * (job->x.origin - job->waves->origin.x));
        const double size = fabs(wave->amplitude.re) + fabs(wave->amplitude.im);
        const double deepest = fw_max(0, fw_min(fw_log(size / job->waves->negligible), 36));
        rows = fw_larger(rows, fill_axis(&job->z, wave->beta, fw_cmul(shift, wave->amplitude),
                                         deepest, up + i * job->z.count));
    }
    return rows;
}

static void share_out(const grid_sum *job, double u, double *shares)
{
    double total = 0;
    for (size_t j = 0; j < NODES; j++) {
        shares[j] = job->weight[j] / (u == job->node[j] ? 1e-100 : u - job->node[j]);
        total += shares[j];
    }
    for (size_t j = 0; j < NODES; j++)
        shares[j] *= 1 / total;
}

static void gather(const grid_sum *job, size_t thread, double middle, double half, band *own)
{
    const size_t nz = job->z.count;
    fw_complex *up = job->up + thread * CHUNK * nz;
    double *shares = job->shares + thread * CHUNK * NODES;
    memset(own->up, 0, NODES * nz * sizeof *own->up);
    for (size_t first = 0; first < own->count; first += CHUNK) {
        const size_t some = fw_smaller(CHUNK, own->count - first);
        const size_t reached = fill_up(job, own->listed + first, some, up);
        for (size_t i = 0; i < some; i++)
            share_out(job, fw_min(fw_max((own->listed[first + i].key - middle) / half, -1), 1),
                      shares + i * NODES);
        fw_gemm(job->dense + thread, FW_ADD, FW_PLAIN, FW_TRANSPOSE, 2 * reached, NODES, some,
                &up->re, 2 * nz, shares, NODES, &own->up->re, 2 * nz);
        own->rows = fw_larger(own->rows, reached);
    }
}

static fw_status factor_band(void *data, size_t index, size_t thread)
{
    grid_sum *job = data;
    band *own = job->bands + index;
    const double middle = (own->listed[0].key + own->listed[own->count - 1].key) / 2;
    const double half = fw_max(own->listed[own->count - 1].key - middle, 1e-300);
    const bool shared = own->count > NODES;
    own->rows = shared ? 0 : fill_up(job, own->listed, own->count, own->up);
    if (shared)
        gather(job, thread, middle, half, own);
    for (size_t j = 0; j < fw_smaller(own->count, NODES); j++) {
        const double xi = shared ? middle + half * job->node[j] : own->listed[j].key;
        fill_axis(&job->x, fw_c(xi, 0), fw_c(1, 0), 0, own->along + j * job->x.count);
    }
    return FURROW_OK;
}

static fw_status add_slice(void *data, size_t slice, size_t thread)
{
    const grid_sum *job = data;
    const size_t nx = job->x.count;
    const size_t first = slice * SLICE;
    for (const band *own = job->bands; own < job->bands + job->band_count; own++)
        fw_cgemm(job->dense + thread, FW_ADD, FW_PLAIN, FW_TRANSPOSE, fw_smaller(SLICE, nx - first),
                 own->rows, fw_smaller(own->count, NODES), own->along + first, nx, own->up,
                 job->z.count, job->values + first, nx);
    return FURROW_OK;
}

static fw_status prepare(fw_pool *scratch, grid_sum *job)
{
    const size_t threads = fw_thread_count(scratch->context);
    FW_TRY(fw_dense_new(scratch, &job->dense));
    FW_NEW_RAW(scratch, job->up, fw_product(job->z.count, threads * CHUNK));
    FW_NEW_RAW(scratch, job->shares, threads * CHUNK * NODES);
    FW_NEW_RAW(scratch, job->bands->along,
               fw_product(job->x.count + job->z.count, (size_t)BANDS * NODES));
    for (size_t i = 0; i < BANDS; i++) {
        job->bands[i].along = job->bands->along + i * NODES * (job->x.count + job->z.count);
        job->bands[i].up = job->bands[i].along + NODES * job->x.count;
    }
    for (size_t j = 0; j < NODES; j++) {
        fw_sincos(FW_PI * ((double)j + 0.5) / NODES, job->weight + j, job->node + j);
        job->weight[j] *= j % 2 ? -1 : 1;
    }
    return FURROW_OK;
}

static fw_status add_grid(fw_pool *scratch, grid_sum *job, double reach)
{
    const size_t count = job->waves->count;
    const double flops = 8.0 * BANDS * NODES * (double)job->x.count * (double)job->z.count;
    fw_keyed *listed = NULL;
    FW_TRY(prepare(scratch, job));
    FW_NEW_RAW(scratch, listed, count);
    for (size_t i = 0; i < count; i++)
        listed[i] = (fw_keyed){job->waves->wave[i].xi, i};
    fw_sort(listed, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count &&
               (end < first + NODES || (listed[end].key - listed[first].key) * reach <= SPREAD))
            end++;
        job->bands[job->band_count].listed = listed + first;
        job->bands[job->band_count++].count = end - first;
        if (job->band_count < BANDS && end < count)
            continue;
        FW_TRY(fw_parallel(scratch->context, job->band_count, flops, factor_band, job));
        FW_TRY(fw_parallel(scratch->context, (job->x.count + SLICE - 1) / SLICE, flops, add_slice,
                           job));
        job->band_count = 0;
    }
    return FURROW_OK;
}

fw_status fw_waves_add_grid(const fw_waves *waves, size_t nx, const double *x, size_t nz,
                            const double *z, fw_complex *values)
{
    double least = x[0];
    double most = x[0];
    for (size_t i = 0; i < nx; i++) {
        least = fw_min(least, x[i]);
        most = fw_max(most, x[i]);
    }
    grid_sum job = {0};
    job.waves = waves;
    job.x = (axis){nx, x, (least + most) / 2, even_step(nx, x)};
    job.z = (axis){nz, z, waves->origin.z, even_step(nz, z)};
    job.values = values;
    fw_pool scratch = {waves->pool->context, NULL};
    return fw_pool_end(&scratch, add_grid(&scratch, &job, (most - least) / 2));
}
