#include "bloch/waves.h"

#include "base/elementary.h"
#include "base/sort.h"
#include "linalg/dense.h"

#include <string.h>

#define CHUNK 96   /* waves in one matrix product */
#define NODES 24   /* that stand for all waves of a band of xi, */
#define SPREAD 14. /* whose width times the grid's half width is this */
#define LEAP 4     /* independent recurrences, for speed */
#define RESEED 64  /* steps of a recurrence between exact values */

fw_status fw_waves_append(fw_waves *waves, fw_wave wave)
{
    FW_GROW(waves->pool, waves->wave, waves->capacity, waves->count + 1);
    waves->wave[waves->count++] = wave;
    return FURROW_OK;
}

typedef struct point_sum {
    const fw_waves *waves;
    const fw_point *points;
    fw_complex *values;
} point_sum;

static fw_status add_at_point(void *data, size_t index, size_t thread)
{
    (void)thread;
    const point_sum *job = data;
    const double x = job->points[index].x - job->waves->origin.x;
    const double z = job->points[index].z - job->waves->origin.z;
    fw_complex sum = job->values[index];
    for (size_t i = 0; i < job->waves->count; i++) {
        const fw_wave *wave = job->waves->wave + i;
        const double decay = wave->beta.im * z;
        if (decay < 40)
            sum = fw_cmadd(sum, wave->amplitude,
                           fw_cexp(fw_c(-decay, wave->xi * x + wave->beta.re * z)));
    }
    job->values[index] = sum;
    return FURROW_OK;
}

fw_status fw_waves_add(const fw_waves *waves, size_t count, const fw_point *points,
                       fw_complex *values)
{
    point_sum job = {waves, points, values};
    return fw_parallel(waves->pool->context, count, 1e3 * (double)count * (double)waves->count,
                       add_at_point, &job);
}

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

/* The sum on a grid is a product of factors along x and along z. Across the grid, exp(i xi x) is a
 * smooth function of xi, so the many waves of a narrow band share a few factors along x. */
typedef struct grid_sum {
    const fw_waves *waves;
    axis x, z; /* x from the grid's centre */
    fw_dense *dense;
    fw_complex *along, *up, *gathered;
    double *shares; /* of each node in each wave */
    double node[NODES], weight[NODES];
    fw_complex *values;
} grid_sum;

/* The factors along z of some waves. Returns the rows that any of them reaches. */
static size_t fill_up(const grid_sum *job, const fw_keyed *listed, size_t count)
{
    size_t rows = 0;
    for (size_t i = 0; i < count; i++) {
        const fw_wave *wave = job->waves->wave + listed[i].index;
        const fw_complex shift = fw_cis(wave->xi * (job->x.origin - job->waves->origin.x));
        const double size = fabs(wave->amplitude.re) + fabs(wave->amplitude.im);
        const double deepest = fw_max(0, fw_min(fw_log(size / job->waves->negligible), 36));
        rows = fw_larger(rows, fill_axis(&job->z, wave->beta, fw_cmul(shift, wave->amplitude),
                                         deepest, job->up + i * job->z.count));
    }
    return rows;
}

static void add_product(const grid_sum *job, size_t count, size_t rows, const fw_complex *up)
{
    fw_cgemm(job->dense, FW_ADD, FW_PLAIN, FW_TRANSPOSE, job->x.count, rows, count, job->along,
             job->x.count, up, job->z.count, job->values, job->x.count);
}

static void add_singly(const grid_sum *job, const fw_keyed *listed, size_t count)
{
    for (size_t i = 0; i < count; i++)
        fill_axis(&job->x, fw_c(listed[i].key, 0), fw_c(1, 0), 0, job->along + i * job->x.count);
    add_product(job, count, fill_up(job, listed, count), job->up);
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

static void add_band(const grid_sum *job, const fw_keyed *listed, size_t count)
{
    const double middle = (listed[0].key + listed[count - 1].key) / 2;
    const double half = fw_max(listed[count - 1].key - middle, 1e-300);
    const size_t nz = job->z.count;
    size_t rows = 0;
    memset(job->gathered, 0, NODES * nz * sizeof *job->gathered);
    for (size_t first = 0; first < count; first += CHUNK) {
        const size_t some = fw_smaller(CHUNK, count - first);
        const size_t reached = fill_up(job, listed + first, some);
        for (size_t i = 0; i < some; i++)
            share_out(job, fw_min(fw_max((listed[first + i].key - middle) / half, -1), 1),
                      job->shares + i * NODES);
        fw_gemm(job->dense, FW_ADD, FW_PLAIN, FW_TRANSPOSE, 2 * reached, NODES, some, &job->up->re,
                2 * nz, job->shares, NODES, &job->gathered->re, 2 * nz);
        rows = fw_larger(rows, reached);
    }
    for (size_t j = 0; j < NODES; j++)
        fill_axis(&job->x, fw_c(middle + half * job->node[j], 0), fw_c(1, 0), 0,
                  job->along + j * job->x.count);
    add_product(job, NODES, rows, job->gathered);
}

static fw_status add_grid(fw_pool *scratch, grid_sum *job, double reach)
{
    const size_t count = job->waves->count;
    fw_keyed *listed = NULL;
    FW_TRY(fw_dense_new(scratch, &job->dense));
    FW_NEW_RAW(scratch, job->along, fw_product(job->x.count, NODES));
    FW_NEW_RAW(scratch, job->up, fw_product(job->z.count, CHUNK));
    FW_NEW_RAW(scratch, job->gathered, fw_product(job->z.count, NODES));
    FW_NEW_RAW(scratch, job->shares, (size_t)CHUNK * NODES);
    FW_NEW_RAW(scratch, listed, count);
    for (size_t j = 0; j < NODES; j++) {
        fw_sincos(FW_PI * ((double)j + 0.5) / NODES, job->weight + j, job->node + j);
        job->weight[j] *= j % 2 ? -1 : 1;
    }
    for (size_t i = 0; i < count; i++)
        listed[i] = (fw_keyed){job->waves->wave[i].xi, i};
    fw_sort(listed, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && (listed[end].key - listed[first].key) * reach <= SPREAD)
            end++;
        if (end - first > NODES) {
            add_band(job, listed + first, end - first);
        } else {
            end = fw_smaller(first + NODES, count);
            add_singly(job, listed + first, end - first);
        }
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
