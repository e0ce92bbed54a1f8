/* The kernel for AArch64: a tile of 8 by 6. */
#include "base/elementary.h"
#include "linalg/dense/kernel.h"

#ifdef FW_NEON_KERNEL
#include <arm_neon.h>

#define LANES 2
#define TILE_VECTORS 4
#define TARGET
#define INLINE static inline __attribute__((always_inline))

typedef float64x2_t vector;

INLINE vector load(const double *from)
{
    return vld1q_f64(from);
}

INLINE void store(double *to, vector value)
{
    vst1q_f64(to, value);
}

INLINE vector load_first(const double *from, size_t count)
{
    return count == LANES ? load(from) : vcombine_f64(vld1_f64(from), vdup_n_f64(0));
}

INLINE void store_first(double *to, size_t count, vector value)
{
    if (count == LANES)
        store(to, value);
    else
        vst1_f64(to, vget_low_f64(value));
}

INLINE vector broadcast(double value)
{
    return vdupq_n_f64(value);
}

INLINE vector repeat_pair(const double *pair)
{
    return load(pair);
}

INLINE vector gather_pairs(const double *from, const size_t *offsets)
{
    return load(from + offsets[0]);
}

INLINE vector firsts_of_pairs(vector a, vector b)
{
    return vzip1q_f64(a, b);
}

INLINE vector seconds_of_pairs(vector a, vector b)
{
    return vzip2q_f64(a, b);
}

INLINE vector swap_pairs(vector value)
{
    return vextq_f64(value, value, 1);
}

INLINE vector times(vector a, vector b)
{
    vector product = a * b;
    __asm__("" : "+w"(product));
    return product;
}

INLINE vector larger_magnitude(vector value, vector most)
{
    const vector magnitude = vabsq_f64(value);
    return vbslq_f64(vcgtq_f64(magnitude, most), magnitude, most);
}

INLINE double largest_lane(vector value)
{
    return vmaxvq_f64(value);
}

INLINE void sum_pairs(const vector *lanes, double *pair)
{
    store(pair, (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]));
}

#include "linalg/dense/kernel_vector.h"

static bool runs_here(void)
{
    return true;
}

const fw_kernel fw_kernel_neon = FW_KERNEL("neon", TILE_ROWS);
#endif
