/* The loops of kernel.h, written once for every vector unit. The including file first defines
 *
 *     vector, LANES     a register and the doubles in it
 *     TILE_VECTORS      the height of the register tile, 2 or 4
 *     TARGET, INLINE    attributes of a function that uses the unit, and of one always inlined
 *     load, store, load_first, store_first, broadcast, repeat_pair, swap_pairs, times,
 *     larger_magnitude, largest_lane, sum_pairs
 *
 * `times` hides its product from the compiler, which could otherwise fuse it with a sum. */

#ifdef __clang__
#define UNROLL _Pragma("clang loop unroll(full)")
#else
#define UNROLL _Pragma("GCC unroll 8")
#endif

/* ---- The register tile ---- */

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
    for (size_t p = 0; p < job->k; p++) {
        const double *row = b + p * job->b_row;
        vector column[TILE_VECTORS];
        UNROLL
        for (size_t v = 0; v < size.vectors; v++)
            column[v] = load_row(size, v, a + p * job->lda);
        UNROLL
        for (size_t j = 0; j < size.columns; j++) {
            const vector factor = broadcast(row[j / 2 * job->b_pair + j % 2 * job->b_odd]);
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

/* The tiles from row i that cover the columns from `first` to `end`. */
INLINE void multiply_tiles(shape size, const fw_multiplication *job, size_t i, size_t first,
                           size_t end)
{
    for (size_t j = first; j < end; j += size.columns) {
        tile sums;
        sum_tile(size, job, job->a + i, job->b + j / 2 * job->b_pair, sums);
        if (size.columns > 1 && job->is_complex)
            finish_complex(size, job, sums, job->c + i + j / 2 * job->ldc);
        else
            finish_real(size, job, sums, job->c + i + j * job->ldc);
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

enum {
    TILE_ROWS = TILE_VECTORS * LANES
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

/* ---- Single columns ---- */

TARGET static void scale(size_t m, size_t n, const double *factors, size_t step, const double *from,
                         size_t ld_from, double *to, size_t ld_to)
{
    const size_t rest = m % LANES, whole = m - rest;
    for (size_t j = 0; j < n; j++) {
        const vector factor = broadcast(factors[j * step]);
        const double *in = from + j * ld_from;
        double *out = to + j * ld_to;
        for (size_t i = 0; i < whole; i += LANES)
            store(out + i, times(factor, load(in + i)));
        if (rest > 0)
            store_first(out + whole, rest, times(factor, load_first(in + whole, rest)));
    }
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
