#include "linalg/sparse/frontal.h"

#include "base/elementary.h"
#include "linalg/dense/entry.h"
#include "linalg/sparse/groups.h"

#include <string.h>

#define PIVOT_THRESHOLD 0.01
#define COLUMNS_A_STEP 48

static size_t column_steps(size_t columns)
{
    return (columns + COLUMNS_A_STEP - 1) / COLUMNS_A_STEP;
}

static fw_status for_columns(fw_frontal *f, size_t columns, fw_step step)
{
    return fw_parallel(f->context, column_steps(columns),
                       FW_COST_OF_A_MOVE * (double)columns * (double)columns, step, f);
}

/* Column j of the front gets its unknown's sparse row, as far as that is not in an earlier one. A
 * group that is still to be eliminated lies in one piece in both. */
static void add_sparse_row(const fw_frontal *f, size_t j)
{
    const fw_csr *matrix = f->matrix;
    const size_t n = f->front->size, *unknown = f->front->unknown;
    const size_t end = matrix->start[unknown[j] + 1];
    const size_t parts = f->parts;
    double *column = f->a + parts * j * n;
    for (size_t at = matrix->start[unknown[j]]; at < end;) {
        const size_t first = matrix->column[at], i = f->place[first], span = f->span[first];
        if (i >= f->rows_from && i < n && unknown[i] == first)
            for (size_t row = parts * fw_larger(i, j); row < parts * (i + span); row++)
                column[row] = matrix->value[parts * (at - i) + row];
        at += span;
    }
}

/* The columns of an update that land in columns `from` to `to` - 1 of the front. */
static void add_update(const fw_frontal *f, const double *update, size_t m, const uint32_t *map,
                       size_t from, size_t to)
{
    for (size_t j = fw_list_find(map, m, (uint32_t)from); j < m && map[j] < to; j++) {
        const double *source =
            update + f->parts * (fw_triangle_size(m) - fw_triangle_size(m - j) - j);
        double *column = f->a + f->parts * map[j] * f->front->size;
        if (f->parts == 2) {
            fw_complex *entries = (fw_complex *)column;
            for (size_t i = j; i < m; i++)
                entries[map[i]] = fw_cadd(entries[map[i]], ((const fw_complex *)source)[i]);
        } else {
            for (size_t i = j; i < m; i++)
                column[map[i]] += source[i];
        }
    }
}

static fw_status assemble_step(void *data, size_t index, size_t thread)
{
    (void)thread;
    const fw_frontal *f = data;
    const size_t n = f->front->size, from = index * COLUMNS_A_STEP;
    const size_t to = fw_smaller(n, from + COLUMNS_A_STEP);
    for (size_t j = from; j < to; j++) {
        memset(f->a + f->parts * (j * n + j), 0, f->parts * (n - j) * sizeof *f->a);
        if (j >= f->rows_from && j < f->rows_to)
            add_sparse_row(f, j);
    }
    add_update(f, f->update[0], f->update_size[0], f->map, from, to);
    add_update(f, f->update[1], f->update_size[1], f->map + f->update_size[0], from, to);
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

/* Both triangles of the root's update, with the delayed unknowns moved behind the kept ones. */
static fw_status schur_step(void *data, size_t index, size_t thread)
{
    (void)thread;
    const fw_frontal *f = data;
    const size_t n = f->front->size, m = n - f->front->eliminated, delayed = m - f->kept;
    const size_t from = index * COLUMNS_A_STEP, to = fw_smaller(m, from + COLUMNS_A_STEP);
    const size_t parts = f->parts;
    const double *update = f->a + parts * (n - m) * (n + 1);
    for (size_t j = from; j < to; j++) {
        const size_t column = j < delayed ? j + m - delayed : j - delayed;
        f->result->unknown[column] = f->front->unknown[n - m + j];
        double *target = f->target + parts * column * m;
        for (size_t i = 0; i < m; i++)
            fw_entry_store(parts, target + parts * (i < delayed ? i + m - delayed : i - delayed),
                           fw_entry(parts, update + parts * (i < j ? j + i * n : i + j * n)));
    }
    return FURROW_OK;
}

fw_status fw_frontal_assemble(fw_frontal *f)
{
    return for_columns(f, f->front->size, assemble_step);
}

fw_status fw_frontal_eliminate(fw_frontal *f, const fw_dense *dense, size_t candidates)
{
    const size_t n = f->front->size, border = n - candidates;
    f->dense = dense;
    f->candidates = candidates;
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
    return for_columns(f, result->size, schur_step);
}
