#include "bloch/waves.h"

#include "base/elementary.h"
#include "linalg/dense.h"

#define CHUNK 96  /* waves in one matrix product */
#define RESEED 64 /* steps of a recurrence between exact values */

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

/* out[i] = scale exp(i rate (at[i] - origin)). Returns how many lead up to the last that counts. */
static size_t fill_axis(const axis *line, fw_complex rate, fw_complex scale, fw_complex *out)
{
    const fw_complex exponent = fw_ctimes_i(rate);
    const fw_complex ratio = fw_cexp(fw_cscale(line->step, exponent));
    size_t live = 0;
    for (size_t i = 0; i < line->count; i++) {
        const double offset = line->at[i] - line->origin;
        if (rate.im * offset > 30) {
            out[i] = fw_c(0, 0);
            continue;
        }
        const bool recur = line->step > 0 && i % RESEED != 0;
        out[i] = recur ? fw_cmul(out[i - 1], ratio)
                       : fw_cmul(scale, fw_cexp(fw_cscale(offset, exponent)));
        live = i + 1;
    }
    return live;
}

static fw_status add_grid(fw_pool *scratch, const fw_waves *waves, const axis *x, const axis *z,
                          fw_complex *values)
{
    fw_dense *dense = NULL;
    fw_complex *along = NULL;
    fw_complex *up = NULL;
    FW_TRY(fw_dense_new(scratch, &dense));
    FW_NEW_RAW(scratch, along, fw_product(x->count, CHUNK));
    FW_NEW_RAW(scratch, up, fw_product(z->count, CHUNK));
    for (size_t first = 0; first < waves->count; first += CHUNK) {
        const size_t count = fw_smaller(CHUNK, waves->count - first);
        size_t rows = 0;
        for (size_t i = 0; i < count; i++) {
            const fw_wave *wave = waves->wave + first + i;
            fill_axis(x, fw_c(wave->xi, 0), fw_c(1, 0), along + i * x->count);
            rows = fw_larger(rows, fill_axis(z, wave->beta, wave->amplitude, up + i * z->count));
        }
        fw_cgemm(dense, FW_ADD, FW_PLAIN, FW_TRANSPOSE, x->count, rows, count, along, x->count, up,
                 z->count, values, x->count);
    }
    return FURROW_OK;
}

fw_status fw_waves_add_grid(const fw_waves *waves, size_t nx, const double *x, size_t nz,
                            const double *z, fw_complex *values)
{
    const axis along = {nx, x, waves->origin.x, even_step(nx, x)};
    const axis up = {nz, z, waves->origin.z, even_step(nz, z)};
    fw_pool scratch = {waves->pool->context, NULL};
    return fw_pool_end(&scratch, add_grid(&scratch, waves, &along, &up, values));
}
