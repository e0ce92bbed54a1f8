/* The action of the arrow matrix and of its adjoint. Work goes line by line through the mesh, so
 * that a line's rows of K, M and D stay in the cache for all the blocks. */
#include "base/elementary.h"
#include "paper/arrow.h"
#include "paper/weights.h"

#include <string.h>

#define COST_OF_A_ROW 400.0 /* in the operations of a matrix product */
#define LINES_A_STEP 8

typedef struct pass {
    const fw_paper_arrow *arrow;
    const fw_complex *in;
    fw_complex *out;
    fw_complex *work; /* for each thread */
    size_t first;     /* line */
    double *sums;     /* of each line */
} pass;

static double cost_of_all(const fw_paper_arrow *arrow)
{
    return COST_OF_A_ROW * (double)arrow->size;
}

static fw_complex weight_of(const fw_paper_arrow *arrow, size_t j, size_t line)
{
    return arrow->weights[j * (arrow->grid.columns + 1) + line];
}

static void add_multiple(size_t count, fw_complex factor, const fw_complex *in, fw_complex *out)
{
    for (size_t i = 0; i < count; i++)
        out[i] = fw_cmadd(out[i], factor, in[i]);
}

void fw_paper_arrow_perturb(const fw_paper_arrow *arrow, const fw_complex *u, fw_complex *out)
{
    const fw_csr *p = &arrow->perturbation;
    const size_t first = arrow->grid.lifted_from * arrow->grid.levels;
    for (size_t row = first; row < (arrow->grid.lifted_to + 1) * arrow->grid.levels; row++) {
        fw_complex sum = {0, 0};
        for (size_t at = p->start[row]; at < p->start[row + 1]; at++)
            sum = fw_caxpy(sum, p->value[at], u[p->column[at] - first]);
        out[row - first] = sum;
    }
}

/* out = T_j times the top nodes of w. `top` is workspace for twice the columns. */
static void radiate(const fw_paper_arrow *arrow, size_t j, const fw_complex *w, fw_complex *top,
                    fw_complex *out)
{
    const size_t columns = arrow->grid.columns;
    for (size_t i = 0; i < columns; i++) {
        top[i] = top[columns + i] = w[(i + 1) * arrow->grid.levels - 1];
        out[i] = fw_c(0, 0);
    }
    for (size_t d = 0; d < columns; d++)
        add_multiple(columns, arrow->dtn[j * columns + d], top + columns - d, out);
}

static fw_status radiate_step(void *data, size_t j, size_t thread)
{
    const pass *job = data;
    const fw_paper_grid *grid = &job->arrow->grid;
    radiate(job->arrow, j, job->in + j * grid->nodes, job->work + 2 * grid->columns * thread,
            job->arrow->radiated + j * grid->columns);
    return FURROW_OK;
}

static fw_status prepare(fw_pool *scratch, const fw_paper_arrow *arrow, const fw_complex *x)
{
    const size_t first = arrow->grid.lifted_from * arrow->grid.levels;
    pass job = {.arrow = arrow, .in = x};
    fw_paper_arrow_perturb(arrow, x + arrow->size - arrow->grid.nodes + first,
                           arrow->perturbed + first);
    FW_NEW_RAW(scratch, job.work, 2 * arrow->grid.columns * fw_thread_count(arrow->context));
    return fw_parallel(arrow->context, arrow->scene.intervals, cost_of_all(arrow) / 4, radiate_step,
                       &job);
}

fw_status fw_paper_arrow_prepare(fw_paper_arrow *arrow, const fw_complex *x)
{
    fw_pool scratch = {arrow->context, NULL};
    return fw_pool_end(&scratch, prepare(&scratch, arrow, x));
}

/* out = `count` rows of K + i alpha_j (D - D^T) + (...) M from `first` on, times w. */
static void cell_rows(const fw_paper_arrow *arrow, size_t j, size_t first, size_t count,
                      const fw_complex *w, fw_complex *out)
{
    const fw_csr *k = &arrow->stiffness;
    const double alpha = fw_paper_alpha(arrow->scene.intervals, j);
    const double of_mass = alpha * alpha - fw_paper_mean_k_squared(&arrow->scene);
    for (size_t i = 0; i < count; i++) {
        fw_complex sum = {0, 0};
        for (size_t at = k->start[first + i]; at < k->start[first + i + 1]; at++)
            sum = fw_cmadd(sum, fw_paper_cell_entry(arrow, at, alpha, of_mass), w[k->column[at]]);
        out[i] = sum;
    }
}

/* Add the rows of C_j U that come from one line. */
static void add_coupling(const fw_paper_arrow *arrow, size_t j, size_t line, fw_complex *out)
{
    const size_t levels = arrow->grid.levels;
    if (line >= arrow->grid.lifted_from && line <= arrow->grid.lifted_to)
        add_multiple(levels - 1, fw_conj(weight_of(arrow, j, line)),
                     arrow->perturbed + line * levels + 1, out + 1);
}

/* The rows of A_j W_j + C_j U on one line. */
static void block_line(const fw_paper_arrow *arrow, const fw_complex *x, size_t j, size_t line,
                       fw_complex *out)
{
    const fw_paper_grid *grid = &arrow->grid;
    const size_t rows = grid->levels - 1;
    const size_t first = line * grid->levels;
    const fw_complex *w = x + j * grid->nodes;
    out[0] = w[first];
    if (line == grid->columns) {
        for (size_t l = 1; l <= rows; l++)
            out[l] = fw_csub(w[first + l], w[l]);
        return;
    }
    cell_rows(arrow, j, first + 1, rows, w, out + 1);
    out[rows] = fw_csub(out[rows], arrow->radiated[j * grid->columns + line]);
    add_coupling(arrow, j, line, out);
    if (line == 0)
        add_coupling(arrow, j, grid->columns, out);
}

void fw_paper_arrow_line_residual(const fw_paper_arrow *arrow, const fw_complex *b,
                                  const fw_complex *x, size_t j, size_t line, fw_complex *out)
{
    const fw_paper_grid *grid = &arrow->grid;
    block_line(arrow, x, j, line, out);
    for (size_t l = 0; l < grid->levels; l++)
        out[l] = fw_csub(b ? b[j * grid->nodes + line * grid->levels + l] : fw_c(0, 0), out[l]);
    if (!b)
        out[0] = fw_cadd(out[0], arrow->load[j * (grid->columns + 1) + line]);
}

/* -sum B_j W_j on one line. */
static void transform_line(const fw_paper_arrow *arrow, const fw_complex *x, size_t line,
                           fw_complex *out)
{
    const fw_paper_grid *grid = &arrow->grid;
    const double share = 1 / (double)arrow->scene.intervals;
    memset(out, 0, grid->levels * sizeof *out);
    for (size_t j = 0; j < arrow->scene.intervals; j++)
        add_multiple(grid->levels, fw_cscale(share, weight_of(arrow, j, line)),
                     x + j * grid->nodes + line * grid->levels, out);
}

static fw_status transform_step(void *data, size_t index, size_t thread)
{
    (void)thread;
    const pass *job = data;
    transform_line(job->arrow, job->in, job->first + index,
                   job->out + index * job->arrow->grid.levels);
    return FURROW_OK;
}

fw_status fw_paper_arrow_transform(const fw_paper_arrow *arrow, const fw_complex *x, size_t first,
                                   size_t count, fw_complex *out)
{
    pass job = {.arrow = arrow, .in = x, .out = out, .first = first};
    return fw_parallel(arrow->context, count, cost_of_all(arrow) / 8, transform_step, &job);
}

/* The rows of sum B_j W_j + U on one line. */
static void last_line(const fw_paper_arrow *arrow, const fw_complex *x, size_t line,
                      fw_complex *out)
{
    const fw_complex *u = x + arrow->size - arrow->grid.nodes + line * arrow->grid.levels;
    transform_line(arrow, x, line, out);
    for (size_t l = 0; l < arrow->grid.levels; l++)
        out[l] = fw_csub(u[l], out[l]);
}

static fw_status apply_step(void *data, size_t line, size_t thread)
{
    (void)thread;
    const pass *job = data;
    const fw_paper_arrow *arrow = job->arrow;
    fw_complex *out = job->out + line * arrow->grid.levels;
    for (size_t j = 0; j < arrow->scene.intervals; j++, out += arrow->grid.nodes)
        block_line(arrow, job->in, j, line, out);
    last_line(arrow, job->in, line, out);
    return FURROW_OK;
}

fw_status fw_paper_arrow_apply(fw_paper_arrow *arrow, const fw_complex *in, fw_complex *out)
{
    pass job = {.arrow = arrow, .in = in, .out = out};
    FW_TRY(fw_paper_arrow_prepare(arrow, in));
    return fw_parallel(arrow->context, arrow->grid.columns + 1, cost_of_all(arrow), apply_step,
                       &job);
}

void fw_paper_arrow_rhs(const fw_paper_arrow *arrow, fw_complex *out)
{
    memset(out, 0, arrow->size * sizeof *out);
    for (size_t i = 0; i < arrow->scene.intervals * (arrow->grid.columns + 1); i++)
        out[i * arrow->grid.levels] = arrow->load[i];
}

static double sum_of_squares(size_t count, const fw_complex *x)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += fw_cnorm(x[i]);
    return sum;
}

static fw_status residual_step(void *data, size_t index, size_t thread)
{
    const pass *job = data;
    const fw_paper_arrow *arrow = job->arrow;
    const size_t end = fw_smaller(arrow->grid.columns + 1, (index + 1) * LINES_A_STEP);
    fw_complex *rows = job->work + thread * arrow->grid.levels;
    double sum = 0;
    for (size_t j = 0; j <= arrow->scene.intervals; j++) {
        for (size_t line = index * LINES_A_STEP; line < end; line++) {
            if (j < arrow->scene.intervals)
                fw_paper_arrow_line_residual(arrow, NULL, job->in, j, line, rows);
            else
                last_line(arrow, job->in, line, rows);
            sum += sum_of_squares(arrow->grid.levels, rows);
        }
    }
    job->sums[index] = sum;
    return FURROW_OK;
}

static fw_status measure_residual(fw_pool *scratch, pass *job, double *residual)
{
    const fw_paper_arrow *arrow = job->arrow;
    const size_t lines = arrow->grid.columns + 1;
    const size_t steps = (lines + LINES_A_STEP - 1) / LINES_A_STEP;
    FW_TRY(prepare(scratch, arrow, job->in));
    FW_NEW_RAW(scratch, job->work, arrow->grid.levels * fw_thread_count(arrow->context));
    FW_NEW_RAW(scratch, job->sums, steps);
    FW_TRY(fw_parallel(arrow->context, steps, cost_of_all(arrow), residual_step, job));
    double sum = 0;
    for (size_t i = 0; i < steps; i++)
        sum += job->sums[i];
    *residual =
        sum == 0 ? 0 : sqrt(sum / sum_of_squares(arrow->scene.intervals * lines, arrow->load));
    return FURROW_OK;
}

fw_status fw_paper_arrow_residual(fw_paper_arrow *arrow, const fw_complex *x, double *residual)
{
    fw_pool scratch = {arrow->context, NULL};
    pass job = {.arrow = arrow, .in = x};
    return fw_pool_end(&scratch, measure_residual(&scratch, &job, residual));
}

/* Block j of the adjoint. The cell's form is Hermitian but for T_j, whose transpose is the T of the
 * opposite interval. */
static fw_status adjoint_step(void *data, size_t j, size_t thread)
{
    const pass *job = data;
    const fw_paper_arrow *arrow = job->arrow;
    const size_t intervals = arrow->scene.intervals;
    const size_t columns = arrow->grid.columns;
    const size_t levels = arrow->grid.levels;
    const size_t periodic = columns * levels;
    const fw_complex *in = job->in + j * arrow->grid.nodes;
    fw_complex *out = job->out + j * arrow->grid.nodes;
    fw_complex *inner = job->work + thread * (periodic + 3 * columns);
    fw_complex *radiated = inner + periodic;
    memcpy(inner, in, periodic * sizeof *in);
    for (size_t i = 0; i < columns; i++)
        inner[i * levels] = fw_c(0, 0);
    cell_rows(arrow, j, 0, periodic, inner, out);
    for (size_t top = levels - 1; top < periodic; top += levels)
        inner[top] = fw_conj(inner[top]);
    radiate(arrow, intervals - 1 - j, inner, radiated + columns, radiated);
    for (size_t i = 0; i < columns; i++) {
        out[i * levels] = fw_cadd(out[i * levels], in[i * levels]);
        out[(i + 1) * levels - 1] = fw_csub(out[(i + 1) * levels - 1], fw_conj(radiated[i]));
    }
    memcpy(out + periodic, in + periodic, levels * sizeof *in);
    add_multiple(levels - 1, fw_c(-1, 0), in + periodic + 1, out + 1);
    for (size_t i = 0; i <= columns; i++)
        add_multiple(levels, fw_cscale(-1 / (double)intervals, fw_conj(weight_of(arrow, j, i))),
                     job->in + intervals * arrow->grid.nodes + i * levels, out + i * levels);
    return FURROW_OK;
}

static fw_status adjoint(fw_pool *scratch, pass *job)
{
    const fw_paper_arrow *arrow = job->arrow;
    const fw_paper_grid *grid = &arrow->grid;
    const size_t intervals = arrow->scene.intervals;
    const size_t first = grid->lifted_from * grid->levels;
    const size_t count = (grid->lifted_to + 1) * grid->levels - first;
    fw_complex *sum = NULL;
    FW_NEW(scratch, sum, 2 * count);
    FW_NEW_RAW(scratch, job->work,
               fw_product(grid->nodes + 3 * grid->columns, fw_thread_count(arrow->context)));
    FW_TRY(fw_parallel(arrow->context, intervals, cost_of_all(arrow), adjoint_step, job));
    for (size_t j = 0; j < intervals; j++)
        for (size_t line = grid->lifted_from; line <= grid->lifted_to; line++)
            add_multiple(grid->levels - 1, weight_of(arrow, j, line),
                         job->in + j * grid->nodes + line % grid->columns * grid->levels + 1,
                         sum + (line * grid->levels - first + 1));
    fw_paper_arrow_perturb(arrow, sum, sum + count);
    fw_complex *u = job->out + intervals * grid->nodes;
    memcpy(u, job->in + intervals * grid->nodes, grid->nodes * sizeof *u);
    add_multiple(count, fw_c(1, 0), sum + count, u + first);
    return FURROW_OK;
}

fw_status fw_paper_arrow_adjoint(fw_paper_arrow *arrow, const fw_complex *in, fw_complex *out)
{
    fw_pool scratch = {arrow->context, NULL};
    pass job = {.arrow = arrow, .in = in, .out = out};
    return fw_pool_end(&scratch, adjoint(&scratch, &job));
}
