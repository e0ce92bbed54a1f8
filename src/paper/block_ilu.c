#include "paper/block_ilu.h"

#include "linalg/sparse/ilu.h"
#include "paper/budget.h"
#include "paper/weights.h"

#include <string.h>

/* The columns of one row of A_j, ascending. Returns their number. */
static size_t list_columns(const fw_paper_arrow *arrow, size_t row, uint32_t *column)
{
    const fw_csr *k = &arrow->stiffness;
    const size_t levels = arrow->grid.levels;
    size_t count = 0;
    if (row % levels == 0 || row >= k->size) {
        if (row % levels)
            column[count++] = (uint32_t)(row % levels);
        column[count++] = (uint32_t)row;
        return count;
    }
    size_t top = row % levels == levels - 1 ? levels - 1 : k->size;
    for (size_t at = k->start[row]; at < k->start[row + 1]; at++) {
        for (; top <= k->column[at]; top += levels)
            if (top < k->column[at])
                column[count++] = (uint32_t)top;
        column[count++] = k->column[at];
    }
    for (; top < k->size; top += levels)
        column[count++] = (uint32_t)top;
    return count;
}

static void fill_row(const fw_paper_ilu *ilu, size_t j, size_t row, fw_complex *value)
{
    const fw_paper_arrow *arrow = ilu->arrow;
    const fw_csr *k = &arrow->stiffness;
    const size_t levels = arrow->grid.levels;
    const size_t columns = arrow->grid.columns;
    const bool is_constraint = row % levels == 0 || row >= k->size;
    const double alpha = fw_paper_alpha(arrow->scene.intervals, j);
    const double of_mass = alpha * alpha - fw_paper_mean_k_squared(&arrow->scene);
    size_t next = is_constraint ? 0 : k->start[row];
    for (size_t at = ilu->pattern.start[row]; at < ilu->pattern.start[row + 1]; at++) {
        const size_t column = ilu->pattern.column[at];
        value[at] = fw_c(!is_constraint ? 0 : column == row ? 1 : -1, 0);
        if (is_constraint)
            continue;
        if (next < k->start[row + 1] && k->column[next] == column)
            value[at] = fw_paper_cell_entry(arrow, next++, alpha, of_mass);
        if (row % levels == levels - 1 && column % levels == levels - 1) {
            const size_t d = (row / levels + columns - column / levels) % columns;
            value[at] = fw_csub(value[at], arrow->dtn[j * columns + d]);
        }
    }
}

static fw_complex *slot(const fw_paper_ilu *ilu, size_t index)
{
    return ilu->factors + index * ilu->pattern.start[ilu->pattern.size];
}

static fw_status factorise(const fw_paper_ilu *ilu, size_t j, fw_complex *value)
{
    for (size_t row = 0; row < ilu->pattern.size; row++)
        fill_row(ilu, j, row, value);
    if (fw_ilu_factor(&ilu->pattern, value))
        return FURROW_OK;
    return fw_fail(ilu->pool.context, FURROW_NOT_CONVERGED, "ILU(0) met a zero pivot");
}

static fw_status factorise_step(void *data, size_t j, size_t thread)
{
    (void)thread;
    return factorise(data, j, slot(data, j));
}

fw_status fw_paper_ilu_new(const fw_paper_arrow *arrow, fw_paper_ilu **result)
{
    fw_context *context = arrow->context;
    const fw_paper_grid *grid = &arrow->grid;
    const size_t intervals = arrow->scene.intervals;
    fw_paper_ilu *ilu = *result = fw_object_new(context, sizeof *ilu);
    FW_GOT(ilu);
    ilu->arrow = arrow;
    fw_csr *pattern = &ilu->pattern;
    pattern->size = grid->nodes;
    FW_NEW(&ilu->pool, pattern->start, grid->nodes + 1);
    FW_NEW_RAW(&ilu->pool, pattern->column,
               arrow->stiffness.start[arrow->stiffness.size] + grid->columns * grid->columns +
                   2 * grid->levels);
    for (size_t row = 0; row < grid->nodes; row++)
        pattern->start[row + 1] =
            pattern->start[row] + list_columns(arrow, row, pattern->column + pattern->start[row]);
    const size_t entries = pattern->start[grid->nodes];
    ilu->kept = fw_paper_budget_blocks(arrow, FURROW_ILU0, intervals, entries * sizeof(fw_complex));
    const size_t slots = ilu->kept + (ilu->kept < intervals ? fw_thread_count(context) : 0);
    FW_NEW_RAW(&ilu->pool, ilu->factors, fw_product(slots, entries));
    FW_TRY(fw_progress(context, "factorising", 0));
    return fw_parallel(context, ilu->kept, 1e3 * (double)ilu->kept * (double)entries,
                       factorise_step, ilu);
}

typedef struct application {
    const fw_paper_ilu *ilu;
    fw_complex *x;
} application;

static fw_status apply_step(void *data, size_t j, size_t thread)
{
    const application *job = data;
    const fw_paper_ilu *ilu = job->ilu;
    fw_complex *factor = slot(ilu, j < ilu->kept ? j : ilu->kept + thread);
    if (j >= ilu->kept)
        FW_TRY(factorise(ilu, j, factor));
    fw_ilu_solve(&ilu->pattern, factor, job->x + j * ilu->pattern.size);
    return FURROW_OK;
}

fw_status fw_paper_ilu_apply(const fw_paper_ilu *ilu, const fw_complex *in, fw_complex *out)
{
    const fw_paper_arrow *arrow = ilu->arrow;
    application job = {ilu, out};
    memcpy(out, in, arrow->size * sizeof *out);
    return fw_parallel(arrow->context, arrow->scene.intervals, 400 * (double)arrow->size,
                       apply_step, &job);
}
