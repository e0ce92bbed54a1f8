#include "linalg/sparse/frontal.h"

#include "base/elementary.h"
#include "linalg/dense/entry.h"

#include <string.h>

#define PIVOT_THRESHOLD 0.01
#define COLUMNS_A_STEP 72

static size_t column_steps(size_t columns)
{
    return (columns + COLUMNS_A_STEP - 1) / COLUMNS_A_STEP;
}

static fw_status for_columns(fw_frontal *f, size_t columns, fw_step step)
{
    return fw_parallel(f->context, column_steps(columns),
                       FW_COST_OF_A_MOVE * (double)columns * (double)columns, step, f);
}

/* In pairs, which compilers turn into vector instructions. */
static inline void add_doubles(size_t count, const double *from, double *to)
{
    size_t i = 0;
    for (; i + 2 <= count; i += 2) {
        const double first = to[i] + from[i], second = to[i + 1] + from[i + 1];
        to[i] = first;
        to[i + 1] = second;
    }
    if (i < count)
        to[i] += from[i];
}

/* Add what some runs of a summand's column have on or below the diagonal of column j. */
static inline void add_column(const fw_frontal *f, const fw_run *run, const fw_run *end,
                              const double *source, size_t j)
{
    const size_t parts = f->parts;
    double *column = f->a + parts * j * f->front->size;
    for (; run < end; run++) {
        const size_t above = j > run->to ? j - run->to : 0;
        if (above < run->length)
            add_doubles(parts * (run->length - above), source + parts * (run->from + above),
                        column + parts * (run->to + above));
    }
}

/* The columns of an update that land in columns `from` to `to` - 1 of the front. */
static void add_update(const fw_frontal *f, const fw_summand *update, size_t from, size_t to)
{
    const size_t m = update->size;
    for (size_t r = 0; r < update->run_count; r++) {
        const fw_run *run = update->runs + r;
        for (size_t j = fw_larger(from, run->to); j < fw_smaller(to, run->to + run->length); j++) {
            const size_t own = run->from + j - run->to;
            add_column(f, run, update->runs + update->run_count,
                       update->values +
                           f->parts * (fw_triangle_size(m) - fw_triangle_size(m - own) - own),
                       j);
        }
    }
}

void fw_frontal_add_element(const fw_frontal *f, const fw_summand *element)
{
    const fw_run *end = element->runs + element->run_count;
    for (const fw_run *run = element->runs; run < end; run++)
        for (size_t i = 0; i < run->length; i++)
            add_column(f, element->runs, end,
                       element->values + f->parts * (run->from + i) * element->size, run->to + i);
}

static fw_status assemble_step(void *data, size_t index, size_t thread)
{
    (void)thread;
    const fw_frontal *f = data;
    const size_t n = f->front->size, from = index * COLUMNS_A_STEP;
    const size_t to = fw_smaller(n, from + COLUMNS_A_STEP);
    /* One call for a small front; a large one leaves its upper triangle untouched. */
    const size_t width = n <= COLUMNS_A_STEP ? n : 1;
    for (size_t j = from; j < to; j += width)
        memset(f->a + f->parts * (j * n + j), 0, f->parts * (width * n - j) * sizeof *f->a);
    add_update(f, &f->updates[0], from, to);
    add_update(f, &f->updates[1], from, to);
    return FURROW_OK;
}

static fw_status update_step(void *data, size_t index, size_t thread)
{
    const fw_frontal *f = data;
    const size_t n = f->front->size, from = f->candidates + index * COLUMNS_A_STEP;
    fw_eliminate_update(f->dense + thread, f->parts, n, f->front->eliminated, from,
                        fw_smaller(n, from + COLUMNS_A_STEP), f->a, n);
    return FURROW_OK;
}

/* The target may overlap the front from below if the steps run in order. */
static fw_status pack_step(void *data, size_t index, size_t thread)
{
    (void)thread;
    const fw_frontal *f = data;
    const size_t n = f->front->size, e = f->front->eliminated, m = n - e;
    for (size_t j = index * COLUMNS_A_STEP; j < fw_smaller(m, (index + 1) * COLUMNS_A_STEP); j++)
        memmove(f->target + f->parts * (fw_triangle_size(m) - fw_triangle_size(m - j)),
                f->a + f->parts * (e + j) * (n + 1), f->parts * (m - j) * sizeof *f->a);
    return FURROW_OK;
}

/* Both triangles of the root's update on the kept unknowns, which end the front. */
static fw_status schur_step(void *data, size_t index, size_t thread)
{
    (void)thread;
    const fw_frontal *f = data;
    const size_t parts = f->parts, n = f->front->size, m = f->result->size, kept = f->kept;
    const size_t from = index * COLUMNS_A_STEP, to = fw_smaller(kept, from + COLUMNS_A_STEP);
    const double *update = f->a + parts * (n - kept) * (n + 1);
    for (size_t j = from; j < to; j++) {
        double *column = f->target + parts * j * m;
        memcpy(column + parts * j, update + parts * (j + j * n),
               parts * (kept - j) * sizeof *column);
        for (size_t i = from; i < j; i++)
            fw_entry_store(parts, column + parts * i,
                           fw_entry(parts, update + parts * (j + i * n)));
    }
    f->dense->kernel->transpose(parts * from, to - from, parts == 2, update + parts * from,
                                parts * n, f->target + parts * from * m, parts * m);
    return FURROW_OK;
}

/* The delayed unknowns come before the kept ones in the front, and after them in the result. */
static void append_delayed(const fw_frontal *f)
{
    const size_t parts = f->parts, n = f->front->size, e = f->front->eliminated, m = n - e;
    for (size_t j = 0; j < m; j++)
        f->result->unknown[(j + f->kept) % m] = f->front->unknown[e + j];
    for (size_t j = 0; j + f->kept < m; j++) {
        for (size_t i = j; i < m; i++) {
            const size_t row = (i + f->kept) % m, column = j + f->kept;
            const fw_complex value = fw_entry(parts, f->a + parts * (e + i + (e + j) * n));
            fw_entry_store(parts, f->target + parts * (row + column * m), value);
            fw_entry_store(parts, f->target + parts * (column + row * m), value);
        }
    }
}

fw_status fw_frontal_assemble(fw_frontal *f)
{
    return for_columns(f, f->front->size, assemble_step);
}

fw_status fw_frontal_eliminate(fw_frontal *f, const fw_dense *dense)
{
    const size_t n = f->front->size, candidates = f->candidates, border = n - candidates;
    f->dense = dense;

    f->front->eliminated = fw_eliminate_panel(dense, f->parts, n, candidates, PIVOT_THRESHOLD, f->a,
                                              n, f->front->unknown);
    return fw_parallel(f->context, column_steps(border),
                       (double)border * (double)border * (double)candidates, update_step, f);
}

fw_status fw_frontal_pack(fw_frontal *f, double *target, bool overlaps)
{
    const size_t m = f->front->size - f->front->eliminated;
    f->target = target;
    return overlaps ? fw_parallel(f->context, column_steps(m), 0, pack_step, f)
                    : for_columns(f, m, pack_step);
}

fw_status fw_frontal_finish(fw_pool *pool, fw_frontal *f, size_t kept, fw_condensed *result)
{
    result->size = f->front->size - f->front->eliminated;
    FW_NEW_RAW(pool, result->unknown, result->size);
    FW_NEW_RAW(pool, result->schur, f->parts * result->size * result->size);
    result->parts = f->parts;
    f->kept = kept;
    f->result = result;
    f->target = result->schur;
    append_delayed(f);
    return for_columns(f, kept, schur_step);
}
