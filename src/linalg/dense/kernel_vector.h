/* The loops of kernel.h, written once for every vector unit. The including file first defines
 *
 *     vector, LANES     a register and the doubles in it
 *     TILE_VECTORS      the height of the register tile, 2 or 4
 *     TARGET, INLINE    attributes of a function that uses the unit, and of one always inlined
 *     load, store       of a whole vector, at any alignment
 *     load_first, store_first    of its first lanes only; the others load as zero
 *     broadcast, repeat_pair     one double or two in every place
 *     gather_pairs      two doubles from each of LANES / 2 offsets
 *     swap_pairs, firsts_of_pairs, seconds_of_pairs    (a1, a0), (a0, b0), (a1, b1) in each pair
 *     times, larger_magnitude    lane by lane; the latter passes over NaN
 *     largest_lane, sum_pairs    across lanes; the latter as `dots` in kernel_portable.c
 *
 * `times` hides its product from the compiler, which could otherwise fuse it with a sum. */

#ifdef __clang__
#define UNROLL _Pragma("clang loop unroll(full)")
#else
#define UNROLL _Pragma("GCC unroll 8")
#endif

/* ---- The register tile ---- */

enum {
    TILE_ROWS = TILE_VECTORS * LANES,
    LINE = 8,           /* doubles in a cache line */
    PREFETCH_DEPTH = 24 /* shorter sums would hide no latency */
};

/* A tile's size, constant wherever it is used, and the lanes that its last vector fills. */
typedef struct shape {
    size_t vectors, columns, last;
} shape;

typedef vector tile[FW_TILE_COLUMNS][TILE_VECTORS];

INLINE vector load_row(shape size, size_t v, const double *column)
{
    return v + 1 < size.vectors ? load(column + v * LANES)
                                : load_first(column + v * LANES, size.last);
}

INLINE void store_row(shape size, size_t v, double *column, vector value)
{
    if (v + 1 < size.vectors)
        store(column + v * LANES, value);
    else
        store_first(column + v * LANES, size.last, value);
}

INLINE void sum_tile(shape size, const fw_multiplication *job, const double *a, const double *b,
                     tile sums)
{
    UNROLL
    for (size_t j = 0; j < size.columns; j++) {
        UNROLL
        for (size_t v = 0; v < size.vectors; v++)
            sums[j][v] = broadcast(0);
    }
    const size_t lda = job->lda, b_row = job->b_row, b_pair = job->b_pair, b_odd = job->b_odd;
    for (size_t left = job->k, at_a = 0, at_b = 0; left > 0; left--, at_a += lda, at_b += b_row) {
        vector column[TILE_VECTORS];
        UNROLL
        for (size_t v = 0; v < size.vectors; v++)
            column[v] = load_row(size, v, a + at_a);
        UNROLL
        for (size_t j = 0; j < size.columns; j++) {
            const vector factor = broadcast((b + j / 2 * b_pair + j % 2 * b_odd)[at_b]);
            UNROLL
            for (size_t v = 0; v < size.vectors; v++)
                sums[j][v] += times(column[v], factor);
        }
    }
}

/* Put the first `columns` columns of a tile into C. All loads come first, because a load that
 * overlaps a partial store waits for it. */
INLINE void put_tile(shape size, size_t columns, bool adds, tile values, double *c, size_t ldc)
{
    if (adds) {
        UNROLL
        for (size_t j = 0; j < columns; j++) {
            UNROLL
            for (size_t v = 0; v < size.vectors; v++)
                values[j][v] += load_row(size, v, c + j * ldc);
        }
    }
    UNROLL
    for (size_t j = 0; j < columns; j++) {
        UNROLL
        for (size_t v = 0; v < size.vectors; v++)
            store_row(size, v, c + j * ldc, values[j][v]);
    }
}

INLINE void finish_real(shape size, const fw_multiplication *job, tile sums, double *c)
{
    const vector sign = broadcast(job->signs[0]);
    UNROLL
    for (size_t j = 0; j < size.columns; j++) {
        UNROLL
        for (size_t v = 0; v < size.vectors; v++)
            sums[j][v] = times(sign, sums[j][v]);
    }
    put_tile(size, size.columns, job->adds, sums, c, job->ldc);
}

INLINE void finish_complex(shape size, const fw_multiplication *job, tile sums, double *c)
{
    const vector same = repeat_pair(job->signs), crossed = repeat_pair(job->signs + 2);
    UNROLL
    for (size_t j = 0; j < size.columns / 2; j++) {
        UNROLL
        for (size_t v = 0; v < size.vectors; v++)
            sums[j][v] =
                times(same, sums[2 * j][v]) + times(crossed, swap_pairs(sums[2 * j + 1][v]));
    }
    put_tile(size, size.columns / 2, job->adds, sums, c, job->ldc);
}

/* Fetch a tile of C while its sums are made. */
INLINE void prefetch_tile(shape size, size_t columns, const double *c, size_t ldc)
{
    for (size_t j = 0; j < columns; j++) {
        UNROLL
        for (size_t i = 0; i < size.vectors * LANES; i += LINE)
            __builtin_prefetch(c + i + j * ldc);
        __builtin_prefetch(c + (size.vectors - 1) * LANES + size.last - 1 + j * ldc);
    }
}

/* The tiles from row i that cover the columns from `first` to `end`. */
INLINE void multiply_tiles(shape size, const fw_multiplication *job, size_t i, size_t first,
                           size_t end)
{
    for (size_t j = first; j < end; j += size.columns) {
        const bool is_complex = size.columns > 1 && job->is_complex;
        double *c = job->c + i + (is_complex ? j / 2 : j) * job->ldc;
        tile sums;
        if (size.columns == FW_TILE_COLUMNS && job->k >= PREFETCH_DEPTH)
            prefetch_tile(size, is_complex ? size.columns / 2 : size.columns, c, job->ldc);
        sum_tile(size, job, job->a + i, job->b + j / 2 * job->b_pair, sums);
        if (is_complex)
            finish_complex(size, job, sums, c);
        else
            finish_real(size, job, sums, c);
    }
}

typedef void tiles_function(const fw_multiplication *job, size_t i, size_t last, size_t first,
                            size_t end);

#define DEFINE_TILES(vectors, columns)                                                             \
    TARGET static void tiles_##vectors##_##columns(const fw_multiplication *job, size_t i,         \
                                                   size_t last, size_t first, size_t end)          \
    {                                                                                              \
        multiply_tiles((shape){vectors, columns, last}, job, i, first, end);                       \
    }
#define DEFINE_HEIGHT(v) DEFINE_TILES(v, 1) DEFINE_TILES(v, 2) DEFINE_TILES(v, 4) DEFINE_TILES(v, 6)
#define HEIGHT(v) tiles_##v##_1, tiles_##v##_2, tiles_##v##_4, tiles_##v##_6

DEFINE_HEIGHT(1)
DEFINE_HEIGHT(2)
#if TILE_VECTORS == 4
DEFINE_HEIGHT(3)
DEFINE_HEIGHT(4)
#endif

/* By vectors - 1 and columns / 2. */
static tiles_function *const tiles[TILE_VECTORS][4] = {
    {HEIGHT(1)},
    {HEIGHT(2)},
#if TILE_VECTORS == 4
    {HEIGHT(3)},
    {HEIGHT(4)},
#endif
};

static void multiply(const fw_multiplication *job)
{
    const size_t n = job->n, whole = n - n % FW_TILE_COLUMNS, even = n - n % 2;
    for (size_t i = 0; i < job->m; i += TILE_ROWS) {
        const size_t rows = fw_smaller(TILE_ROWS, job->m - i), last = (rows - 1) % LANES + 1;
        tiles_function *const *by_width = tiles[(rows - 1) / LANES];
        if (whole > 0)
            by_width[FW_TILE_COLUMNS / 2](job, i, last, 0, whole);
        if (even > whole)
            by_width[(even - whole) / 2](job, i, last, whole, even);
        if (n > even)
            by_width[0](job, i, last, even, n);
    }
}

/* ---- The leaves of factorisations ---- */

/* Each real or complex number of a vector times one of the same kind. */
INLINE vector times_entry(bool is_complex, const double *factor, vector value)
{
    static const double signs[2] = {-1, 1};
    const vector same = times(broadcast(factor[0]), value);
    if (!is_complex)
        return same;
    return same + times(repeat_pair(signs) * broadcast(factor[1]), swap_pairs(value));
}

INLINE vector substitute_lanes(const fw_substitution *job, bool is_complex, size_t n, double *x,
                               size_t lanes, bool stores, vector most)
{
    const ptrdiff_t ldx = job->ldx;
    vector y[FW_LEAF];
    UNROLL
    for (size_t j = 0; j < FW_LEAF; j++) {
        y[j] = broadcast(0);
        if (j >= n)
            continue;
        y[j] = load_first(x + (ptrdiff_t)j * ldx, lanes);
        UNROLL
        for (size_t p = 0; p < j; p++)
            y[j] -= times_entry(is_complex, &job->l[j][p].re, y[p]);
    }
    UNROLL
    for (size_t j = 0; j < FW_LEAF; j++) {
        if (j >= n)
            continue;
        const vector result = times_entry(is_complex, &job->scales[j].re, y[j]);
        if (stores)
            store_first(x + (ptrdiff_t)j * ldx, lanes, result);
        else
            most = larger_magnitude(result, most);
    }
    return most;
}

INLINE vector substitute_rows(const fw_substitution *job, bool is_complex, bool stores)
{
    const size_t n = job->n, rest = job->m % LANES, whole = job->m - rest;
    vector most = broadcast(0);
    for (size_t i = 0; i < whole; i += LANES)
        most = substitute_lanes(job, is_complex, n, job->x + i, LANES, stores, most);
    return rest > 0 ? substitute_lanes(job, is_complex, n, job->x + whole, rest, stores, most)
                    : most;
}

TARGET static void substitute(const fw_substitution *job)
{
    (void)(job->is_complex ? substitute_rows(job, true, true) : substitute_rows(job, false, true));
}

TARGET static double largest_result(const fw_substitution *job)
{
    return largest_lane(job->is_complex ? substitute_rows(job, true, false)
                                        : substitute_rows(job, false, false));
}

/* The factors' real parts in every lane, and their imaginary parts with alternating signs. */
typedef struct spread_factors {
    vector same[FW_LEAF], crossed[FW_LEAF];
} spread_factors;

INLINE void rank_one_lanes(size_t lanes, size_t n, size_t pivot, const spread_factors *factors,
                           double *a, size_t lda)
{
    const vector source = load_first(a + pivot * lda, lanes), swapped = swap_pairs(source);
    UNROLL
    for (size_t j = 0; j < FW_LEAF; j++) {
        if (j >= n)
            continue;
        vector value = times(factors->same[j], source) + times(factors->crossed[j], swapped);
        if (j != pivot)
            value += load_first(a + j * lda, lanes);
        store_first(a + j * lda, lanes, value);
    }
}

TARGET static void rank_one(size_t m, size_t n, size_t pivot, const fw_complex *factors, double *a,
                            size_t lda)
{
    static const double signs[2] = {-1, 1};
    const size_t rest = m % LANES, whole = m - rest;
    spread_factors spread;
    UNROLL
    for (size_t j = 0; j < FW_LEAF; j++) {
        const fw_complex *factor = factors + (j < n ? j : 0);
        spread.same[j] = broadcast(factor->re);
        spread.crossed[j] = times(repeat_pair(signs), broadcast(factor->im));
    }
    for (size_t i = 0; i < whole; i += LANES)
        rank_one_lanes(LANES, n, pivot, &spread, a + i, lda);
    if (rest > 0)
        rank_one_lanes(rest, n, pivot, &spread, a + whole, lda);
}

/* ---- Dot products ---- */

enum {
    DOT_VECTORS = FW_DOT_LANES / LANES,
    DOT_COLUMNS = LANES / 2
};

typedef struct dot {
    vector same[DOT_VECTORS], crossed[DOT_VECTORS];
} dot;

/* Add the terms of `count` doubles, at most FW_DOT_LANES, to each column's sums. */
INLINE void add_terms(size_t columns, size_t count, const double *a, size_t lda, const double *x,
                      dot *partial)
{
    UNROLL
    for (size_t v = 0; v < DOT_VECTORS; v++) {
        if (v * LANES >= count)
            continue;
        const size_t lanes = fw_smaller(LANES, count - v * LANES);
        const vector same = load_first(x + v * LANES, lanes), crossed = swap_pairs(same);
        UNROLL
        for (size_t j = 0; j < columns; j++) {
            const vector entries = load_first(a + v * LANES + j * lda, lanes);
            partial[j].same[v] += times(entries, same);
            partial[j].crossed[v] += times(entries, crossed);
        }
    }
}

INLINE void dot_columns(size_t columns, size_t m, const double *a, size_t lda, const double *x,
                        double *sums)
{
    dot partial[DOT_COLUMNS];
    UNROLL
    for (size_t j = 0; j < columns; j++) {
        UNROLL
        for (size_t v = 0; v < DOT_VECTORS; v++)
            partial[j].same[v] = partial[j].crossed[v] = broadcast(0);
    }
    size_t i = 0;
    for (; i + FW_DOT_LANES <= m; i += FW_DOT_LANES)
        add_terms(columns, FW_DOT_LANES, a + i, lda, x + i, partial);
    add_terms(columns, m - i, a + i, lda, x + i, partial);
    UNROLL
    for (size_t j = 0; j < columns; j++) {
        sum_pairs(partial[j].same, sums + 4 * j);
        sum_pairs(partial[j].crossed, sums + 4 * j + 2);
    }
}

TARGET static void dots(size_t m, size_t n, const double *a, size_t lda, const double *x,
                        double *sums)
{
    size_t j = 0;
    for (; j + DOT_COLUMNS <= n; j += DOT_COLUMNS)
        dot_columns(DOT_COLUMNS, m, a + j * lda, lda, x, sums + 4 * j);
    for (; j < n; j++)
        dot_columns(1, m, a + j * lda, lda, x, sums + 4 * j);
}

/* ---- Transposes ---- */

INLINE void transpose_complex(size_t lanes, size_t n, const double *from, size_t ld_from,
                              double *to, size_t ld_to)
{
    size_t offsets[LANES / 2];
    UNROLL
    for (size_t i = 0; i < LANES / 2; i++)
        offsets[i] = 2 * i < lanes ? i * ld_from : 0;
    for (size_t j = 0; j < n; j++)
        store_first(to + j * ld_to, lanes, gather_pairs(from + 2 * j, offsets));
}

INLINE void transpose_real(size_t lanes, size_t n, const double *from, size_t ld_from, double *to,
                           size_t ld_to)
{
    size_t offsets[2][LANES / 2];
    UNROLL
    for (size_t i = 0; i < LANES; i++)
        offsets[i % 2][i / 2] = i < lanes ? i * ld_from : 0;
    for (size_t j = 0; j + 1 < n; j += 2) {
        const vector even = gather_pairs(from + j, offsets[0]);
        const vector odd = gather_pairs(from + j, offsets[1]);
        store_first(to + j * ld_to, lanes, firsts_of_pairs(even, odd));
        store_first(to + (j + 1) * ld_to, lanes, seconds_of_pairs(even, odd));
    }
    for (size_t i = 0; n % 2 == 1 && i < lanes; i++)
        to[i + (n - 1) * ld_to] = from[n - 1 + i * ld_from];
}

TARGET static void transpose(size_t m, size_t n, bool is_complex, const double *from,
                             size_t ld_from, double *to, size_t ld_to)
{
    for (size_t i = 0; i < m; i += LANES) {
        const size_t lanes = fw_smaller(LANES, m - i);
        if (is_complex)
            transpose_complex(lanes, n, from + i / 2 * ld_from, ld_from, to + i, ld_to);
        else
            transpose_real(lanes, n, from + i * ld_from, ld_from, to + i, ld_to);
    }
}

/* ---- Single columns ---- */

INLINE void scale_columns(size_t m, size_t n, bool is_complex, const double *factors, size_t step,
                          const double *from, size_t ld_from, double *to, size_t ld_to)
{
    const size_t rest = m % LANES, whole = m - rest;
    for (size_t j = 0; j < n; j++) {
        const double factor[2] = {factors[j * step], is_complex ? factors[j * step + 1] : 0};
        const double *in = from + j * ld_from;
        double *out = to + j * ld_to;
        for (size_t i = 0; i < whole; i += LANES)
            store(out + i, times_entry(is_complex, factor, load(in + i)));
        if (rest > 0)
            store_first(out + whole, rest,
                        times_entry(is_complex, factor, load_first(in + whole, rest)));
    }
}

TARGET static void scale(size_t m, size_t n, bool is_complex, const double *factors, size_t step,
                         const double *from, size_t ld_from, double *to, size_t ld_to)
{
    if (is_complex)
        scale_columns(m, n, true, factors, step, from, ld_from, to, ld_to);
    else
        scale_columns(m, n, false, factors, step, from, ld_from, to, ld_to);
}

TARGET static double largest(size_t count, const double *x)
{
    const size_t rest = count % LANES, whole = count - rest;
    vector most = broadcast(0);
    for (size_t i = 0; i < whole; i += LANES)
        most = larger_magnitude(load(x + i), most);
    if (rest > 0)
        most = larger_magnitude(load_first(x + whole, rest), most);
    return largest_lane(most);
}
