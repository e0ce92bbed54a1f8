/* The kernel for AVX2: a tile of 8 by 6. */
#include "base/elementary.h"
#include "linalg/dense/kernel.h"

#ifdef FW_X86_KERNELS
#include <immintrin.h>

#define LANES 4
#define TILE_VECTORS 2
#define TARGET __attribute__((target("avx2")))
#define INLINE TARGET static inline __attribute__((always_inline))

typedef __m256d vector;

INLINE vector load(const double *from)
{
    return _mm256_loadu_pd(from);
}

INLINE void store(double *to, vector value)
{
    _mm256_storeu_pd(to, value);
}

/* In halves: a mask would take a register from the tile, and masked stores are slow on AMD. */
INLINE vector load_first(const double *from, size_t count)
{
    if (__builtin_expect(count == LANES, 1))
        return load(from);
    const vector low = _mm256_zextpd128_pd256(count == 1 ? _mm_load_sd(from) : _mm_loadu_pd(from));
    return count == 3 ? _mm256_insertf128_pd(low, _mm_load_sd(from + 2), 1) : low;
}

INLINE void store_first(double *to, size_t count, vector value)
{
    if (__builtin_expect(count == LANES, 1))
        store(to, value);
    else if (count == 1)
        _mm_store_sd(to, _mm256_castpd256_pd128(value));
    else
        _mm_storeu_pd(to, _mm256_castpd256_pd128(value));
    if (count == 3)
        _mm_store_sd(to + 2, _mm256_extractf128_pd(value, 1));
}

INLINE vector broadcast(double value)
{
    return _mm256_set1_pd(value);
}

INLINE vector repeat_pair(const double *pair)
{
    return _mm256_setr_pd(pair[0], pair[1], pair[0], pair[1]);
}

INLINE vector gather_pairs(const double *from, const size_t *offsets)
{
    return _mm256_loadu2_m128d(from + offsets[1], from + offsets[0]);
}

INLINE vector firsts_of_pairs(vector a, vector b)
{
    return _mm256_unpacklo_pd(a, b);
}

INLINE vector seconds_of_pairs(vector a, vector b)
{
    return _mm256_unpackhi_pd(a, b);
}

INLINE vector swap_pairs(vector value)
{
    return _mm256_permute_pd(value, 0x5);
}

INLINE vector times(vector a, vector b)
{
    vector product = a * b;
    __asm__("" : "+x"(product));
    return product;
}

INLINE vector larger_magnitude(vector value, vector most)
{
    return _mm256_max_pd(_mm256_andnot_pd(broadcast(-0.0), value), most);
}

INLINE double largest_lane(vector value)
{
    const __m128d half = _mm_max_pd(_mm256_castpd256_pd128(value), _mm256_extractf128_pd(value, 1));
    return fw_max(half[0], half[1]);
}

INLINE void sum_pairs(const vector *lanes, double *pair)
{
    const vector half = lanes[0] + lanes[1];
    _mm_storeu_pd(pair, _mm256_castpd256_pd128(half) + _mm256_extractf128_pd(half, 1));
}

#include "linalg/dense/kernel_vector.h"

static bool runs_here(void)
{
    return __builtin_cpu_supports("avx2") != 0;
}

const fw_kernel fw_kernel_avx2 = FW_KERNEL("avx2", TILE_ROWS);
#endif
