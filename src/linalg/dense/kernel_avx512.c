/* The kernel for AVX-512: a tile of 32 by 6. */
#include "base/elementary.h"
#include "linalg/dense/kernel.h"

#ifdef FW_X86_KERNELS
#include <immintrin.h>

#define LANES 8
#define TILE_VECTORS 4
#define TARGET __attribute__((target("avx512f")))
#define INLINE TARGET static inline __attribute__((always_inline))

typedef __m512d vector;

INLINE vector load(const double *from)
{
    return _mm512_loadu_pd(from);
}

INLINE void store(double *to, vector value)
{
    _mm512_storeu_pd(to, value);
}

INLINE __mmask8 first_lanes(size_t count)
{
    return (__mmask8)((1U << count) - 1);
}

INLINE vector load_first(const double *from, size_t count)
{
    return _mm512_maskz_loadu_pd(first_lanes(count), from);
}

INLINE void store_first(double *to, size_t count, vector value)
{
    _mm512_mask_storeu_pd(to, first_lanes(count), value);
}

INLINE vector broadcast(double value)
{
    return _mm512_set1_pd(value);
}

INLINE vector repeat_pair(const double *pair)
{
    return _mm512_castps_pd(_mm512_broadcast_f32x4(_mm_castpd_ps(_mm_loadu_pd(pair))));
}

INLINE vector gather_pairs(const double *from, const size_t *offsets)
{
    const __m256d low = _mm256_loadu2_m128d(from + offsets[1], from + offsets[0]);
    const __m256d high = _mm256_loadu2_m128d(from + offsets[3], from + offsets[2]);
    return _mm512_insertf64x4(_mm512_castpd256_pd512(low), high, 1);
}

INLINE vector firsts_of_pairs(vector a, vector b)
{
    return _mm512_unpacklo_pd(a, b);
}

INLINE vector seconds_of_pairs(vector a, vector b)
{
    return _mm512_unpackhi_pd(a, b);
}

INLINE vector swap_pairs(vector value)
{
    return _mm512_permute_pd(value, 0x55);
}

INLINE vector times(vector a, vector b)
{
    vector product = a * b;
    __asm__("" : "+v"(product));
    return product;
}

INLINE vector larger_magnitude(vector value, vector most)
{
    return _mm512_max_pd(_mm512_abs_pd(value), most);
}

INLINE double largest_lane(vector value)
{
    return _mm512_reduce_max_pd(value);
}

INLINE void sum_pairs(const vector *lanes, double *pair)
{
    const __m256d half = _mm512_castpd512_pd256(lanes[0]) + _mm512_extractf64x4_pd(lanes[0], 1);
    _mm_storeu_pd(pair, _mm256_castpd256_pd128(half) + _mm256_extractf128_pd(half, 1));
}

#include "linalg/dense/kernel_vector.h"

static bool runs_here(void)
{
    return __builtin_cpu_supports("avx512f") != 0;
}

const fw_kernel fw_kernel_avx512 = FW_KERNEL("avx512", TILE_ROWS);
#endif
