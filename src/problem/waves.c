#include "problem/waves.h"

#include "base/elementary.h"

fw_status fw_waves_append(fw_waves *waves, fw_wave wave)
{
    FW_GROW(waves->pool, waves->wave, waves->capacity, waves->count + 1);
    if (waves->direction) {
        const fw_complex rate =
            fw_caxpy(fw_c(wave.xi * waves->direction->x, 0), waves->direction->z, wave.beta);
        wave.amplitude = fw_cmul(fw_ctimes_i(rate), wave.amplitude);
    }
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
    const fw_wave *end = job->waves->wave + job->waves->count;
    for (const fw_wave *wave = job->waves->wave; wave < end; wave++) {
        const fw_complex along = fw_cis(wave->xi * x);
        fw_complex term = fw_cmul(wave->amplitude, along);
        if (wave + 1 < end && wave[1].xi == -wave->xi && wave[1].beta.re == wave->beta.re &&
            wave[1].beta.im == wave->beta.im) {
            wave++; /* its mirror image shares both factors */
            term = fw_cmadd(term, wave->amplitude, fw_conj(along));
        }
        if (wave->beta.re != 0)
            term = fw_cmul(fw_cis(wave->beta.re * z), term);
        sum = fw_caxpy(sum, wave->beta.im != 0 ? fw_exp(-wave->beta.im * z) : 1, term);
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
