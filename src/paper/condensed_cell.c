#include "paper/condensed_cell.h"

#include "base/elementary.h"
#include "paper/budget.h"
#include "paper/weights.h"

#include <string.h>

#define STAGE "factorising"

fw_complex fw_paper_cell_phase(const fw_paper_cell *cell, size_t j, size_t line)
{
    return fw_cis(-fw_paper_alpha(cell->arrow->scene.intervals, j) * cell->arrow->grid.x[line]);
}

/* The top from the left, the rest of the left edge, the right edge, and then the interior. Returns
 * how many come before the interior. */
static size_t number_unknowns(fw_paper_cell *cell)
{
    const fw_paper_grid *grid = &cell->arrow->grid;
    const size_t rows = grid->levels - 1;
    const size_t edges = grid->columns - 1 + 2 * rows;
    cell->size = edges;
    for (size_t i = 0; i <= grid->columns; i++) {
        size_t *unknown = cell->unknown + i * grid->levels;
        unknown[0] = FW_NONE;
        for (size_t l = 1; l <= rows; l++) {
            if (i == grid->columns)
                unknown[l] = edges - rows + l - 1;
            else if (l == rows)
                unknown[l] = i;
            else
                unknown[l] = i ? cell->size++ : grid->columns + l - 1;
            cell->perturbed[unknown[l]] = i >= grid->lifted_from && i <= grid->lifted_to;
        }
    }
    return edges;
}

static const double *element_matrix(const void *data, size_t element, size_t thread)
{
    (void)thread;
    return ((const fw_paper_elements *)data)->matrices[element];
}

static fw_status condense(fw_pool *scratch, fw_paper_cell *cell)
{
    const fw_paper_grid *grid = &cell->arrow->grid;
    const size_t rows = grid->levels - 1;
    const size_t edges = number_unknowns(cell);
    const fw_form form = {1, 0, 1, 0, -fw_paper_mean_k_squared(&cell->arrow->scene)};
    fw_paper_elements elements = {.grid = grid, .to = grid->columns, .unknown = cell->unknown};
    double *centres = NULL;
    FW_TRY(fw_paper_elements_new(scratch, &elements));
    FW_TRY(fw_paper_integrate(scratch->context, &elements, NULL, &form));
    FW_NEW_RAW(scratch, centres, 2 * grid->mesh.triangle_count);
    double *next = centres; /* by column and row, so that cuts are straight */
    for (size_t column = 0; column < grid->columns; column++) {
        for (size_t row = 0; row < rows; row++, next += 4) {
            next[0] = next[2] = (double)column;
            next[1] = next[3] = (double)row;
        }
    }
    const fw_element_sum matrix = {1,       cell->size,     elements.connectivity,
                                   centres, element_matrix, &elements};
    return fw_condense(&cell->pool, &matrix, edges, true, &cell->condensed);
}

/* The right edge shares its rows with the left one. */
static fw_status place_remaining(fw_pool *scratch, fw_paper_cell *cell)
{
    const fw_paper_grid *grid = &cell->arrow->grid;
    size_t *node_of = NULL;
    FW_NEW_RAW(scratch, node_of, cell->size);
    FW_NEW_RAW(&cell->pool, cell->line, cell->condensed.size);
    FW_NEW_RAW(&cell->pool, cell->row, cell->condensed.size);
    for (size_t node = 0; node < grid->nodes; node++)
        if (cell->unknown[node] != FW_NONE)
            node_of[cell->unknown[node]] = node;
    for (size_t a = 0; a < cell->condensed.size; a++) {
        const size_t node = node_of[cell->condensed.unknown[a]];
        cell->line[a] = node / grid->levels;
        cell->row[a] =
            cell->line[a] == grid->columns ? cell->unknown[node % grid->levels] : cell->rows++;
    }
    return FURROW_OK;
}

static void list_phases(const fw_paper_cell *cell, size_t j, fw_complex *phase)
{
    for (size_t a = 0; a < cell->condensed.size; a++)
        phase[a] = fw_paper_cell_phase(cell, j, cell->line[a]);
}

/* The dense system of interval j, in terms of the periodic W_j. */
static void form_system(const fw_paper_cell *cell, size_t j, const fw_complex *phase, fw_complex *a)
{
    const size_t n = cell->condensed.size;
    const size_t columns = cell->arrow->grid.columns;
    const fw_complex *dtn = cell->arrow->dtn + j * columns;
    memset(a, 0, cell->rows * cell->rows * sizeof *a);
    for (size_t m = 0; m < n; m++) {
        fw_complex *column = a + cell->row[m] * cell->rows;
        for (size_t l = 0; l < n; l++)
            column[cell->row[l]] = fw_caxpy(column[cell->row[l]], cell->condensed.schur[l + m * n],
                                            fw_cmul(fw_conj(phase[l]), phase[m]));
        for (size_t l = 0; l < columns && m < columns; l++)
            column[l] = fw_csub(column[l], dtn[l < m ? l + columns - m : l - m]);
    }
}

static fw_status invert(fw_pool *scratch, const fw_paper_cell *cell, size_t pair, fw_complex *a)
{
    fw_complex *phase = NULL;
    size_t *pivots = NULL;
    fw_dense *dense = NULL;
    FW_NEW_RAW(scratch, phase, cell->condensed.size);
    FW_NEW_RAW(scratch, pivots, cell->rows);
    FW_TRY(fw_dense_new(scratch, &dense));
    list_phases(cell, pair, phase);
    form_system(cell, pair, phase, a);
    if (fw_cinvert(dense, cell->rows, a, cell->rows, pivots))
        return FURROW_OK;
    return fw_fail(scratch->context, FURROW_NOT_CONVERGED, "the condensed cell is singular");
}

/* Where a pair's inverse is: in its own place, or in the spare one that is named. */
static fw_complex *inverse_of(const fw_paper_cell *cell, size_t pair, size_t spare)
{
    return cell->inverses +
           (pair < cell->kept ? pair : cell->kept + spare) * cell->rows * cell->rows;
}

/* One pair for each thread. */
typedef struct round_of_pairs {
    const fw_paper_cell *cell;
    size_t first, count;
    fw_complex *phases;
} round_of_pairs;

static fw_status invert_step(void *data, size_t index, size_t thread)
{
    (void)thread;
    const round_of_pairs *job = data;
    const size_t pair = job->first + index;
    fw_pool scratch = {job->cell->pool.context, NULL};
    list_phases(job->cell, pair, job->phases + index * job->cell->condensed.size);
    return fw_pool_end(&scratch,
                       invert(&scratch, job->cell, pair, inverse_of(job->cell, pair, index)));
}

/* Add the round to column m of the mean, but without the opposite intervals. */
static fw_status add_step(void *data, size_t m, size_t thread)
{
    (void)thread;
    const round_of_pairs *job = data;
    const fw_paper_cell *cell = job->cell;
    const size_t n = cell->condensed.size;
    const size_t intervals = cell->arrow->scene.intervals;
    fw_complex *sum = cell->mean + m * n;
    for (size_t i = 0; i < job->count; i++) {
        const size_t pair = job->first + i;
        const fw_complex *phase = job->phases + i * n;
        const fw_complex *column = inverse_of(cell, pair, i) + cell->row[m] * cell->rows;
        const double share = (2 * pair + 1 == intervals ? 0.5 : 1) / (double)intervals;
        const fw_complex factor = fw_cscale(share, fw_conj(phase[m]));
        for (size_t l = 0; l < n; l++)
            sum[l] = fw_cmadd(sum[l], fw_cmul(phase[l], factor), column[cell->row[l]]);
    }
    return FURROW_OK;
}

static fw_status invert_all(fw_pool *scratch, fw_paper_cell *cell)
{
    fw_context *context = scratch->context;
    const size_t n = cell->condensed.size;
    const size_t threads = fw_thread_count(context);
    const size_t entries = cell->rows * cell->rows;
    round_of_pairs job = {cell, 0, 0, NULL};
    FW_NEW_RAW(scratch, job.phases, threads * n);
    FW_NEW(&cell->pool, cell->mean, n * n);
    cell->kept = fw_paper_budget_blocks(cell->arrow, FURROW_CONDENSED, cell->pairs,
                                        entries * sizeof(fw_complex));
    FW_NEW_RAW(&cell->pool, cell->inverses,
               fw_product(cell->kept + (cell->kept < cell->pairs ? threads : 0), entries));
    for (; job.first < cell->pairs; job.first += job.count) {
        job.count = fw_smaller(threads, cell->pairs - job.first);
        const double work = (double)job.count * (double)entries;
        FW_TRY(fw_progress(context, STAGE, (double)(job.first + 1) / (double)(cell->pairs + 1)));
        FW_TRY(fw_parallel(context, job.count, 8 * work * (double)cell->rows, invert_step, &job));
        FW_TRY(fw_parallel(context, n, 100 * work, add_step, &job));
    }
    for (size_t m = 0; m < n; m++)
        for (size_t l = 0; l <= m; l++)
            cell->mean[l + m * n] = cell->mean[m + l * n] =
                fw_cadd(cell->mean[l + m * n], cell->mean[m + l * n]);
    return FURROW_OK;
}

fw_status fw_paper_cell_new(fw_paper_arrow *arrow, fw_paper_cell **result)
{
    fw_pool scratch = {arrow->context, NULL};
    fw_paper_cell *cell = *result = fw_object_new(arrow->context, sizeof *cell);
    FW_GOT(cell);
    cell->arrow = arrow;
    cell->pairs = (arrow->scene.intervals + 1) / 2;
    FW_NEW_RAW(&cell->pool, cell->unknown, arrow->grid.nodes);
    FW_NEW_RAW(&cell->pool, cell->perturbed, arrow->grid.nodes);
    FW_TRY(fw_progress(arrow->context, STAGE, 0));
    FW_TRY(fw_pool_end(&scratch, condense(&scratch, cell)));
    FW_TRY(fw_pool_end(&scratch, place_remaining(&scratch, cell)));
    return fw_pool_end(&scratch, invert_all(&scratch, cell));
}

static fw_status solve_pair(fw_pool *scratch, const fw_paper_cell *cell, size_t pair, size_t thread,
                            fw_complex *x, size_t stride)
{
    const size_t n = cell->condensed.size;
    const size_t rows = cell->rows;
    const size_t *unknown = cell->condensed.unknown;
    fw_complex *inverse = inverse_of(cell, pair, thread);
    if (pair >= cell->kept)
        FW_TRY(fw_pool_end(scratch, invert(scratch, cell, pair, inverse)));
    fw_complex *phase = NULL;
    FW_NEW_RAW(scratch, phase, n + 2 * rows);
    fw_complex *load = phase + n;
    fw_complex *w = load + rows;
    for (size_t opposite = 0; opposite < 2; opposite++, x++) {
        list_phases(cell, opposite ? cell->arrow->scene.intervals - 1 - pair : pair, phase);
        memset(load, 0, rows * sizeof *load);
        for (size_t a = 0; a < n; a++)
            load[cell->row[a]] =
                fw_cmadd(load[cell->row[a]], fw_conj(phase[a]), x[unknown[a] * stride]);
        fw_cgemv(scratch->context->kernel, FW_SET, opposite ? FW_TRANSPOSE : FW_PLAIN, rows, rows,
                 inverse, rows, load, w);
        for (size_t a = 0; a < n; a++)
            x[unknown[a] * stride] = fw_cmul(phase[a], w[cell->row[a]]);
    }
    return FURROW_OK;
}

fw_status fw_paper_cell_solve_pair(const fw_paper_cell *cell, size_t pair, size_t thread,
                                   fw_complex *x, size_t stride)
{
    fw_pool scratch = {cell->pool.context, NULL};
    return fw_pool_end(&scratch, solve_pair(&scratch, cell, pair, thread, x, stride));
}

static fw_status solve_mean(fw_pool *scratch, const fw_paper_cell *cell, fw_complex *x)
{
    const fw_condensed *condensed = &cell->condensed;
    const size_t n = condensed->size;
    fw_complex *load = NULL;
    FW_NEW_RAW(scratch, load, 2 * n);
    FW_TRY(fw_condensed_forward(scratch->context, condensed, 2, (double *)x));
    for (size_t a = 0; a < n; a++)
        load[a] = x[condensed->unknown[a]];
    fw_cgemv(scratch->context->kernel, FW_SET, FW_PLAIN, n, n, cell->mean, n, load, load + n);
    for (size_t a = 0; a < n; a++)
        x[condensed->unknown[a]] = load[n + a];
    return fw_condensed_backward(scratch->context, condensed, cell->perturbed, 2, (double *)x);
}

fw_status fw_paper_cell_solve_mean(const fw_paper_cell *cell, fw_complex *x)
{
    fw_pool scratch = {cell->pool.context, NULL};
    return fw_pool_end(&scratch, solve_mean(&scratch, cell, x));
}
