/* Sums of plane and evanescent waves. */
#ifndef FW_WAVES_H
#define FW_WAVES_H

#include "base/complex.h"
#include "base/point.h"
#include "base/pool.h"

/* amplitude exp(i xi x + i beta z), with x and z measured from the origin of the sum. */
typedef struct fw_wave {
    double xi;
    fw_complex beta, amplitude;
} fw_wave;

/* Start as {pool, origin}. */
typedef struct fw_waves {
    fw_pool *pool;
    fw_point origin;
    size_t count, capacity;
    fw_wave *wave;
    double negligible;         /* a wave that has decayed to this may be left out */
    const fw_point *direction; /* if not NULL, each wave that is added is differentiated along it */
} fw_waves;

fw_status fw_waves_append(fw_waves *waves, fw_wave wave);

/* Add the sum to values at points, or on a grid, values[j nx + i]. */
fw_status fw_waves_add(const fw_waves *waves, size_t count, const fw_point *points,
                       fw_complex *values);
fw_status fw_waves_add_grid(const fw_waves *waves, size_t nx, const double *x, size_t nz,
                            const double *z, fw_complex *values);

#endif
