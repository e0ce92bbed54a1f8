/* Assembly and condensation, on grids of triangles with any number of unknowns on each edge. */
#include "check.h"

#include "base/elementary.h"
#include "linalg/dense/entry.h"
#include "linalg/sparse/condense.h"
#include "linalg/sparse/csr.h"

#include <stdlib.h>

typedef struct model {
    fw_pool pool;
    size_t parts, size, kept;
    fw_connectivity elements;
    double *centres;
    const double **matrices;

} model;

typedef struct shape {
    size_t cells, on_edge;
    double shift; /* subtracted from the diagonal of the five-point Laplacian */
    double noise; /* the size of random symmetric entries */
    double loss;  /* the size of random imaginary parts, which make the matrix complex */
    double metal; /* the share of the elements that have the other sign */
} shape;

static furrow_context *new_context(size_t threads)
{
    const furrow_options options = {.size = sizeof options, .threads = threads};
    furrow_context *context = NULL;
    if (furrow_context_new(&options, &context) != FURROW_OK)
        abort();
    return context;
}

/* Vertices and midpoints of edges lie on a grid twice as fine. The bottom has no unknowns, and
 * those of the other three sides come first. */
static size_t *number_unknowns(model *m, shape s)
{
    const size_t side = 2 * s.cells + 1;
    size_t *first = fw_alloc(&m->pool, side * side, sizeof *first);
    for (int outer = 1; outer >= 0; outer--) {
        m->kept = m->size;
        for (size_t i = 0; i < side * side; i++) {
            const size_t x = i % side, z = i / side;
            if ((x == 0 || x == side - 1 || z == side - 1) != outer)
                continue;
            first[i] = z ? m->size : FW_NONE;
            m->size += z == 0 ? 0 : x % 2 || z % 2 ? s.on_edge : 1;
        }
    }
    return first;
}

static double *element_matrix(model *m, shape s, double sign, uint64_t *seed)
{
    static const double laplacian[3][3] = {{1, -.5, -.5}, {-.5, .5, 0}, {-.5, 0, .5}};
    const size_t n = 3 + 3 * s.on_edge;
    double *a = fw_alloc(&m->pool, m->parts * n * n, sizeof *a);
    for (size_t j = 0; j < n; j++) {
        for (size_t i = j; i < n; i++) {
            const double re = draw(seed, -s.noise, s.noise) +
                              sign * (i < 3 ? laplacian[i][j] : i == j) -
                              (i == j ? s.shift / 6 : 0);
            const fw_complex entry = fw_c(re, s.loss > 0 ? draw(seed, -s.loss, s.loss) : 0);
            fw_entry_store(m->parts, a + m->parts * (i + j * n), entry);
            fw_entry_store(m->parts, a + m->parts * (j + i * n), entry);
        }
    }
    return a;
}

static void build(model *m, furrow_context *context, shape s)
{
    *m = (model){.pool = {context, NULL}, .parts = s.loss > 0 ? 2 : 1};
    const size_t side = 2 * s.cells + 1, count = 2 * s.cells * s.cells, n = 3 + 3 * s.on_edge;
    const size_t *first = number_unknowns(m, s);
    size_t *start = fw_alloc(&m->pool, count + 1, sizeof *start);
    size_t *unknown = fw_alloc(&m->pool, count * n, sizeof *unknown);
    m->centres = fw_alloc(&m->pool, 2 * count, sizeof *m->centres);
    m->matrices = fw_alloc(&m->pool, count, sizeof *m->matrices);
    uint64_t seed = 1;
    for (size_t e = 0; e < count; e++) {
        const size_t x = e / 2 % s.cells, z = e / 2 / s.cells, low = 2 * (z * side + x);
        const size_t corner[3] = {e % 2 ? low + 2 * side + 2 : low, low + 2, low + 2 * side};
        for (size_t i = 0; i < 3; i++) {
            const size_t edge = first[(corner[i] + corner[(i + 1) % 3]) / 2];
            unknown[e * n + i] = first[corner[i]];
            for (size_t j = 0; j < s.on_edge; j++)
                unknown[e * n + 3 + i * s.on_edge + j] = edge == FW_NONE ? edge : edge + j;
        }
        start[e + 1] = (e + 1) * n;
        m->centres[2 * e] = (double)(3 * x + e % 2);
        m->centres[2 * e + 1] = (double)(3 * z + e % 2);
        m->matrices[e] = element_matrix(m, s, (double)e < s.metal * (double)count ? -1 : 1, &seed);
    }
    m->elements = (fw_connectivity){count, start, unknown};
}

static double worse(double so_far, double error)
{
    return so_far != so_far || so_far > fabs(error) ? so_far : fabs(error);
}

/* y += sign a x, for an entry a and `count` doubles */
static void add_multiple(size_t parts, size_t count, double sign, const double *a, const double *x,
                         double *y)
{
    for (size_t r = 0; r < count; r += parts)
        fw_entry_store(parts, y + r,
                       fw_caxpy(fw_entry(parts, y + r), sign,
                                fw_cmul(fw_entry(parts, a), fw_entry(parts, x + r))));
}

/* For a random x and b = A x: the condensed load must be S times x on the remaining unknowns, and
 * back substitution must give x. Returns the largest error in either. */
static double solve_error(model *m, const fw_condensed *c, size_t vectors, const bool *wanted)
{
    const size_t parts = m->parts, count = parts * vectors;
    double *x = fw_alloc(&m->pool, m->size * count, sizeof *x);
    double *b = fw_alloc(&m->pool, m->size * count, sizeof *b);
    uint64_t seed = 2;
    double worst = 0;
    for (size_t i = 0; i < m->size * count; i++)
        x[i] = draw(&seed, -1, 1);
    for (size_t e = 0; e < m->elements.count; e++) {
        const size_t n = m->elements.start[e + 1] - m->elements.start[e];
        const size_t *u = m->elements.unknown + m->elements.start[e];
        for (size_t i = 0; i < n * n; i++)
            if (u[i % n] != FW_NONE && u[i / n] != FW_NONE)
                add_multiple(parts, count, 1, m->matrices[e] + parts * i, x + u[i / n] * count,
                             b + u[i % n] * count);
    }
    CHECK(fw_condensed_forward(m->pool.context, c, count, b) == FURROW_OK);
    for (size_t i = 0; i < c->size; i++) {
        const size_t first = c->unknown[i] * count;
        for (size_t j = 0; j < c->size; j++)
            add_multiple(parts, count, -1, c->schur + parts * (i + j * c->size),
                         x + c->unknown[j] * count, b + first);
        for (size_t at = first; at < first + count; at++) {
            worst = worse(worst, b[at]);
            b[at] = x[at];
        }
    }
    CHECK(fw_condensed_backward(m->pool.context, c, wanted, count, b) == FURROW_OK);
    for (size_t i = 0; i < m->size * count; i++)
        if (!wanted || wanted[i / count])
            worst = worse(worst, b[i] - x[i]);
    return worst;
}

static const double *matrix_of(const void *data, size_t element, size_t thread)
{
    (void)thread;
    return ((const model *)data)->matrices[element];
}

static fw_condensed condense(model *m, bool keeps_factors)
{
    const fw_element_sum sum = {m->parts, m->size, m->elements, m->centres, matrix_of, m};
    fw_condensed c;
    if (fw_condense(&m->pool, &sum, m->kept, keeps_factors, &c) != FURROW_OK)
        abort();
    for (size_t i = 0; i < m->kept; i++)
        CHECK(c.unknown[i] == i);
    return c;
}

static void assembly_sums_the_elements(void)
{
    /* Not symmetric, with a skipped function, a repeated unknown and an unknown in no element. */
    const size_t start[] = {0, 4, 7, 10}, unknown[] = {4, 5, FW_NONE, 0, 1, 4, 5, 2, 0, 2};
    const fw_connectivity elements = {3, start, unknown};
    double values[3][16], expected[6][6] = {{0}};
    const double *matrices[] = {values[0], values[1], values[2]};
    uint64_t seed = 3;
    for (size_t e = 0; e < 3; e++) {
        const size_t n = start[e + 1] - start[e], *u = unknown + start[e];
        for (size_t i = 0; i < n * n; i++) {
            values[e][i] = draw(&seed, 1, 2);
            if (u[i % n] != FW_NONE && u[i / n] != FW_NONE)
                expected[u[i % n]][u[i / n]] += values[e][i];
        }
    }
    fw_pool pool = {new_context(1), NULL};
    fw_csr a;
    REQUIRE(fw_csr_assemble(&pool, 6, &elements, matrices, &a) == FURROW_OK);
    for (size_t i = 0; i < 6; i++) {
        size_t at = a.start[i];
        for (size_t j = 0; j < 6; j++) {
            if (expected[i][j] != 0 && CHECK(at < a.start[i + 1] && a.column[at] == j))
                CHECK_NEAR(a.value[at++], expected[i][j], 1e-14);
        }
        CHECK(at == a.start[i + 1]);
    }
    fw_pool_clear(&pool);
    furrow_context_free(pool.context);
}

static void solves_definite_and_indefinite_systems(void)
{
    const shape shapes[] = {{1, 0, 0, 0, 0, 0},     {2, 3, 0, .01, 0, 0},     {30, 0, 0, 0, 0, 0},
                            {30, 0, 1.3, .1, 0, 0}, {9, 5, 0.4, .05, 0, 0},   {7, 2, 3, 1, 0, 0},
                            {1, 0, 0, 0, .1, 0},    {30, 0, 1.3, .1, .01, 0}, {7, 2, 3, 1, 1, 0},
                            {8, 4, 0, 0, 0, .5},    {8, 4, 0.1, 0, 1e-4, .5}};
    furrow_context *context = new_context(1);
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        model m;
        build(&m, context, shapes[i]);
        const fw_condensed c = condense(&m, true);
        bool *wanted = fw_alloc(&m.pool, m.size, sizeof *wanted);
        wanted[m.size / 2] = wanted[m.size - 1] = true;
        CHECK_AT_MOST(solve_error(&m, &c, 1, NULL), 1e-9);
        CHECK_AT_MOST(solve_error(&m, &c, 2, wanted), 1e-9);
        CHECK_AT_MOST(solve_error(&m, &c, 19, NULL), 1e-9);
        fw_pool_clear(&m.pool);
    }
    furrow_context_free(context);
}

/* The eigenvalues of the interior are 4 - 2 cos(pi i / n) - 2 cos(pi j / n). With i and j even its
 * quarters resonate too, and at 4 the whole diagonal is zero. */
static void survives_interior_resonances(void)
{
    const size_t n = 16, modes[][3] = {{1, 1, 1}, {2, 2, 1}, {1, 2, 2}, {4, 8, 2}, {8, 8, 15}};
    furrow_context *context = new_context(1);
    for (size_t i = 0; i < sizeof modes / sizeof *modes; i++) {
        const double shift = 4 - 2 * cos(FW_PI * (double)modes[i][0] / (double)n) -
                             2 * cos(FW_PI * (double)modes[i][1] / (double)n);
        model m;
        build(&m, context, (shape){n, 0, shift, 0, i % 2 ? 1e-14 : 0, 0});
        const fw_condensed c = condense(&m, true);
        CHECK(c.size >= m.kept + modes[i][2]);
        CHECK_AT_MOST(solve_error(&m, &c, 2, NULL), 1e-10);
        fw_pool_clear(&m.pool);
    }
    furrow_context_free(context);
}

static void check_threads(shape s)
{
    model m[2];
    fw_condensed c[2];
    for (size_t i = 0; i < 2; i++) {
        build(&m[i], new_context(1 + 2 * i), s);
        c[i] = condense(&m[i], i == 1);
    }
    CHECK_AT_MOST(solve_error(&m[1], &c[1], 2, NULL), 1e-9);
    CHECK(c[0].size == c[1].size &&
          !memcmp(c[0].schur, c[1].schur, c[0].parts * c[0].size * c[0].size * sizeof(double)));
    for (size_t i = 0; i < 2; i++) {
        fw_pool_clear(&m[i].pool);
        furrow_context_free(m[i].pool.context);
    }
}

static void threads_and_kept_factors_change_no_bit(void)
{
    check_threads((shape){28, 8, 0.7, .05, 0, 0});
    check_threads((shape){16, 8, 0.7, .05, .05, .3});
}

static void memory_is_as_estimated(void)
{
    const shape shapes[] = {
        {40, 1, 0, 0, 0, 0}, {12, 7, 0, 0, 0, 0}, {15, 4, 0, 0, .01, 0}, {30, 3, 0, 0, .01, 0}};
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        furrow_context *context = new_context(1);
        model m;
        build(&m, context, shapes[i]);
        const size_t before = context->held;
        double peak = 0;
        const double kept = fw_condense_bytes(context, m.parts, m.elements.count,
                                              shapes[i].on_edge + 1, m.kept, i % 2 == 0, &peak);
        condense(&m, i % 2 == 0);
        CHECK_NEAR(kept / (double)(context->held - before), 1, 0.25);
        CHECK_NEAR(peak / (double)(context->peak - before), 1, 0.25);
        fw_pool_clear(&m.pool);
        furrow_context_free(context);
    }
}

int main(void)
{
    RUN(assembly_sums_the_elements);
    RUN(solves_definite_and_indefinite_systems);
    RUN(survives_interior_resonances);
    RUN(threads_and_kept_factors_change_no_bit);
    RUN(memory_is_as_estimated);
    return finish();
}
