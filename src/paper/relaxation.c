/* A relaxation has three parts:
 *
 *     W_j += A_j^-1 (b_j - A_j W_j - C_j U)             every block, in batches
 *     (I - sum B_j A_j^-1 C_j) V = b_U - U - sum B_j W_j    GMRES on the nodes that P touches
 *     W_j -= A_j^-1 C_j V,  U = b_U - sum B_j W_j       every block again
 *
 * With its phase taken off, C_j V is the same load for every j, and B_j puts the same taper on
 * every solution. So a step of GMRES is one solve with the mean of the blocks, whatever N is. */
#include "paper/relaxation.h"

#include "base/elementary.h"
#include "linalg/gmres.h"
#include "paper/budget.h"
#include "paper/weights.h"

#include <string.h>

#define COUPLING_RESTART 200
#define COUPLING_STEPS 1000

typedef struct relaxation {
    const fw_paper_cell *cell;
    const fw_paper_grid *grid;
    const fw_complex *b;
    fw_complex *x;
    size_t first, count; /* the nodes that P touches */
    fw_complex *product; /* one for each of them */
    fw_complex *load;    /* one for each unknown of the cell */
    bool from_load;      /* the blocks take the load, after forward substitution; not a residual */
    size_t batches, at_once, done;
    fw_complex **buffers; /* of the batches at work: the vectors side by side, then a line's rows */
} relaxation;

/* Vector v of a batch belongs to a pair's first interval if v is even, else to the opposite one. */
typedef struct batch {
    size_t first_pair, width;
    fw_complex *vectors, *rows;
} batch;

/* FW_NONE for the second vector of the middle interval, which is its own opposite. */
static size_t interval_of(const relaxation *s, const batch *own, size_t v)
{
    const size_t pair = own->first_pair + v / 2;
    const size_t opposite = s->cell->arrow->scene.intervals - 1 - pair;
    return v % 2 == 0 ? pair : opposite != pair ? opposite : FW_NONE;
}

static void take_residuals(const relaxation *s, const batch *own, size_t line)
{
    const size_t *unknown = s->cell->unknown + line * s->grid->levels;
    for (size_t v = 0; v < own->width; v++) {
        const size_t j = interval_of(s, own, v);
        const bool loaded = j != FW_NONE && line < s->grid->columns;
        const fw_complex phase = loaded ? fw_paper_cell_phase(s->cell, j, line) : fw_c(0, 0);
        if (loaded)
            fw_paper_arrow_line_residual(s->cell->arrow, s->b, s->x, j, line, own->rows);
        for (size_t l = 1; l < s->grid->levels; l++)
            own->vectors[unknown[l] * own->width + v] =
                loaded ? fw_cmul(phase, own->rows[l]) : phase;
    }
}

static void add_solutions(const relaxation *s, const batch *own, size_t line)
{
    const fw_paper_grid *grid = s->grid;
    const size_t *unknown = s->cell->unknown + line * grid->levels;
    for (size_t v = 0; v < own->width; v++) {
        const size_t j = interval_of(s, own, v);
        if (j == FW_NONE)
            continue;
        const size_t start = j * grid->nodes + line * grid->levels;
        const fw_complex phase = fw_conj(fw_paper_cell_phase(s->cell, j, line));
        const fw_complex *left = s->x + j * grid->nodes;
        fw_complex *w = s->x + start;
        for (size_t l = 1; l < grid->levels; l++) {
            if (line < grid->columns)
                w[l] = fw_cmadd(w[l], phase, own->vectors[unknown[l] * own->width + v]);
            else
                w[l] = s->b ? fw_cadd(left[l], s->b[start + l]) : left[l];
        }
    }
}

static fw_status batch_step(void *data, size_t index, size_t thread)
{
    const relaxation *s = data;
    const fw_paper_cell *cell = s->cell;
    fw_context *context = cell->pool.context;
    const size_t first = (s->done + index) * cell->pairs / s->batches;
    const size_t width = 2 * ((s->done + index + 1) * cell->pairs / s->batches - first);
    const batch own = {first, width, s->buffers[index], s->buffers[index] + cell->size * width};
    double *real = (double *)own.vectors;
    if (s->from_load) {
        for (size_t u = 0; u < cell->size; u++)
            for (size_t v = 0; v < width; v++)
                own.vectors[u * width + v] = s->load[u];
    } else {
        for (size_t line = 0; line <= s->grid->columns; line++)
            take_residuals(s, &own, line);
        FW_TRY(fw_condensed_forward(context, &cell->condensed, 2 * width, real));
    }
    for (size_t v = 0; v < width; v += 2)
        FW_TRY(fw_paper_cell_solve_pair(cell, first + v / 2, thread, own.vectors + v, width));
    FW_TRY(fw_condensed_backward(context, &cell->condensed, NULL, 2 * width, real));
    for (size_t line = 0; line <= s->grid->columns; line++)
        add_solutions(s, &own, line);
    return FURROW_OK;
}

static fw_status allocate_batches(fw_pool *scratch, relaxation *s)
{
    s->batches = (s->cell->pairs + FW_PAPER_BATCH_PAIRS - 1) / FW_PAPER_BATCH_PAIRS;
    s->at_once = fw_smaller(s->batches, fw_thread_count(scratch->context));
    const size_t width = 2 * ((s->cell->pairs + s->batches - 1) / s->batches);
    FW_NEW(scratch, s->buffers, s->at_once);
    for (size_t i = 0; i < s->at_once; i++)
        FW_NEW_RAW(scratch, s->buffers[i], s->cell->size * width + s->grid->levels);
    return FURROW_OK;
}

static fw_status solve_blocks(relaxation *s)
{
    fw_context *context = s->cell->pool.context;
    const double flops = 2e3 * (double)s->cell->arrow->size / (double)s->batches;
    for (s->done = 0; s->done < s->batches; s->done += s->at_once) {
        const size_t count = fw_smaller(s->at_once, s->batches - s->done);
        FW_TRY(fw_progress(context, "solving the blocks", (double)s->done / (double)s->batches));
        FW_TRY(fw_parallel(context, count, (double)count * flops, batch_step, s));
    }
    return FURROW_OK;
}

static double taper_of(const relaxation *s, size_t line)
{
    return fw_paper_taper(s->cell->arrow->scene.intervals, s->grid->x[line]);
}

/* The load -C_j v, without the phase. */
static void load_from(const relaxation *s, const fw_complex *v)
{
    const size_t levels = s->grid->levels;
    fw_paper_arrow_perturb(s->cell->arrow, v, s->product);
    memset(s->load, 0, s->cell->size * sizeof *s->load);
    for (size_t line = s->grid->lifted_from; line <= s->grid->lifted_to; line++) {
        const double taper = taper_of(s, line);
        for (size_t node = line * levels + 1; node < (line + 1) * levels; node++)
            s->load[s->cell->unknown[node]] = fw_cscale(-taper, s->product[node - s->first]);
    }
}

static fw_status apply_coupling(void *user, const fw_complex *in, fw_complex *out)
{
    const relaxation *s = user;
    const size_t levels = s->grid->levels;
    load_from(s, in);
    FW_TRY(fw_paper_cell_solve_mean(s->cell, s->load));
    memcpy(out, in, s->count * sizeof *out);
    for (size_t line = s->grid->lifted_from; line <= s->grid->lifted_to; line++) {
        const double taper = taper_of(s, line);
        for (size_t node = line * levels + 1; node < (line + 1) * levels; node++)
            out[node - s->first] =
                fw_caxpy(out[node - s->first], -taper, s->load[s->cell->unknown[node]]);
    }
    return FURROW_OK;
}

/* b_U - sum B_j W_j on a run of lines. */
static fw_status implied_field(const relaxation *s, size_t first, size_t lines, fw_complex *out)
{
    const fw_paper_arrow *arrow = s->cell->arrow;
    const size_t start = arrow->size - s->grid->nodes + first * s->grid->levels;
    FW_TRY(fw_paper_arrow_transform(arrow, s->x, first, lines, out));
    for (size_t i = 0; s->b && i < lines * s->grid->levels; i++)
        out[i] = fw_cadd(out[i], s->b[start + i]);
    return FURROW_OK;
}

/* A coupling that misses its tolerance only makes the relaxation less of a gain. */
static fw_status couple(fw_pool *scratch, relaxation *s, const fw_complex *u, double tolerance)
{
    fw_complex *mismatch = NULL;
    fw_complex *v = NULL;
    FW_NEW_RAW(scratch, s->product, s->count);
    FW_NEW_RAW(scratch, s->load, s->cell->size);
    FW_NEW_RAW(scratch, mismatch, s->count);
    FW_NEW(scratch, v, s->count);
    FW_TRY(implied_field(s, s->grid->lifted_from, s->count / s->grid->levels, mismatch));
    for (size_t i = 0; i < s->count; i++)
        mismatch[i] = fw_csub(mismatch[i], u[s->first + i]);
    const fw_operator coupling = {s->count, apply_coupling, NULL, s};
    furrow_iteration iteration = {
        .tolerance = tolerance, .restart = COUPLING_RESTART, .max_iterations = COUPLING_STEPS};
    const fw_status status = fw_gmres(scratch->context, &coupling, mismatch, v, &iteration);
    if (status != FURROW_OK && status != FURROW_NOT_CONVERGED)
        return status;
    load_from(s, v);
    FW_TRY(fw_condensed_forward(scratch->context, &s->cell->condensed, 2, (double *)s->load));
    s->from_load = true;
    return solve_blocks(s);
}

static fw_status run_relaxation(fw_pool *scratch, relaxation *s, double tolerance)
{
    fw_paper_arrow *arrow = s->cell->arrow;
    const fw_paper_grid *grid = s->grid;
    fw_complex *u = s->x + arrow->size - grid->nodes;
    FW_TRY(allocate_batches(scratch, s));
    for (size_t i = 0; i < arrow->scene.intervals * (grid->columns + 1); i++)
        s->x[i * grid->levels] = s->b ? s->b[i * grid->levels] : arrow->load[i];
    FW_TRY(fw_paper_arrow_prepare(arrow, s->x));
    FW_TRY(solve_blocks(s));
    if (grid->lifted_to)
        FW_TRY(couple(scratch, s, u, tolerance));
    return implied_field(s, 0, grid->columns + 1, u);
}

fw_status fw_paper_relaxation(const fw_paper_cell *cell, const fw_complex *b, fw_complex *x,
                              double tolerance)
{
    const fw_paper_grid *grid = &cell->arrow->grid;
    fw_pool scratch = {cell->pool.context, NULL};
    relaxation s = {.cell = cell, .grid = grid, .b = b, .x = x};
    s.first = grid->lifted_from * grid->levels;
    s.count = (grid->lifted_to + 1) * grid->levels - s.first;
    return fw_pool_end(&scratch, run_relaxation(&scratch, &s, tolerance));
}
