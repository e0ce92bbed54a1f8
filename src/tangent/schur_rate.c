/* S = E^T K E, where E extends values on the unknowns of S into the cell. That makes the energy
 * stationary, so S' = E^T K' E. The elements' interiors are taken out first, and then blocks of
 * columns go through the skeleton's factors. Where all is real, two columns travel as the parts of
 * one complex column. */
#include "tangent/cell.h"

#include <string.h>

#define COLUMNS ((size_t)32) /* complex ones in a sweep */

/* -K' of an element that changes, on its unknowns of the skeleton. */
typedef struct block {
    size_t size;
    size_t *unknown;
    double *matrix;
} block;

typedef struct builder {
    fw_pool *scratch;
    const fw_schur *schur;
    fw_moving_form *form;
    size_t parts;
    size_t count, widest;
    block *blocks;
    fw_complex *skeleton; /* zeros between uses */
    fw_complex *fields, *loads;
    double *signs;
    size_t room;
    fw_complex *rows; /* of an element's E, in the order of elimination, and then of -K' E */
} builder;

static bool has_unknown(const block *own, size_t unknown)
{
    for (size_t i = 0; i < own->size; i++)
        if (own->unknown[i] == unknown)
            return true;
    return false;
}

/* Each once, though the end of a reduced basis's piece may also be a corner or another's end. */
static fw_status list_unknowns(builder *job, size_t element, block *own)
{
    const fw_cell *cell = &job->schur->cell;
    const size_t *start = cell->skeleton.start + element;
    FW_NEW_RAW(job->scratch, own->unknown, start[1] - start[0]);
    for (size_t at = start[0]; at < start[1]; at++) {
        const size_t unknown = cell->skeleton.unknown[at];
        if (unknown != FW_NONE && (unknown < cell->kept || unknown >= cell->kept + cell->samples) &&
            !has_unknown(own, unknown))
            own->unknown[own->size++] = unknown;
    }
    job->widest = fw_larger(job->widest, own->size);
    FW_NEW_RAW(job->scratch, own->matrix, job->parts * own->size * own->size);
    FW_GROW(job->scratch, job->rows, job->room, 2 * own->size * cell->space->element->size);
    return FURROW_OK;
}

/* As fw_cell_gather, for each of the block's unknowns. */
static void extend_element(const builder *job, size_t element, const block *own, size_t width)
{
    const fw_cell *cell = &job->schur->cell;
    const fw_condensed_element *condensed = cell->elements + element;
    const size_t n = cell->space->element->size, rest = fw_remaining(cell, element);
    double *rows = &job->rows->re;
    memset(job->rows, 0, width * n * sizeof *job->rows);
    fw_remaining_signs(cell->space, cell->triangles[element], rest, job->signs);
    for (size_t j = 0; j < own->size; j++) {
        job->skeleton[own->unknown[j]].re = 1;
        fw_skeleton_values(cell, element, job->skeleton, job->fields);
        job->skeleton[own->unknown[j]].re = 0;
        for (size_t i = 0; i < rest; i++)
            rows[job->parts * j + 2 * width * (n - rest + i)] = job->signs[i] * job->fields[i].re;
    }
    fw_eliminate_backward(job->form->shapes->dense, condensed->parts, n, condensed->eliminated,
                          condensed->factor, n, 2 * width, rows);
}

static void condense_rate(const builder *job, size_t element, const block *own)
{
    const fw_cell *cell = &job->schur->cell;
    const size_t *functions = cell->elements[element].functions;
    const size_t n = cell->space->element->size, width = (job->parts * own->size + 1) / 2;
    fw_complex *images = job->rows + width * n;
    extend_element(job, element, own, width);
    for (size_t first = 0; first < width; first += FW_SHAPE_BATCH) {
        const size_t count = fw_smaller(width - first, FW_SHAPE_BATCH);
        size_t triangles[FW_SHAPE_BATCH];
        for (size_t j = 0; j < count; j++) {
            triangles[j] = cell->triangles[element];
            for (size_t i = 0; i < n; i++)
                job->fields[functions[i] + n * j] = job->rows[first + j + width * i];
        }
        fw_form_loads(job->form, count, triangles, job->fields, job->loads);
        for (size_t j = 0; j < count; j++)
            for (size_t i = 0; i < n; i++)
                images[first + j + width * i] = job->loads[functions[i] + n * j];
    }
    fw_multiply(job->form->shapes->dense, job->parts, FW_SET, FW_PLAIN, FW_TRANSPOSE, own->size,
                own->size, n, &job->rows->re, 2 * width / job->parts, &images->re,
                2 * width / job->parts, own->matrix, own->size);
}

static fw_status make_blocks(builder *job)
{
    const fw_cell *cell = &job->schur->cell;
    const size_t n = cell->space->element->size;
    FW_NEW(job->scratch, job->blocks, cell->count);
    FW_NEW(job->scratch, job->skeleton, cell->size);
    FW_NEW_RAW(job->scratch, job->signs, n);
    FW_NEW_RAW(job->scratch, job->fields, 2 * FW_SHAPE_BATCH * n);
    job->loads = job->fields + n * FW_SHAPE_BATCH;
    for (size_t i = 0; i < cell->count; i++) {
        if (!fw_form_changes(job->form, cell->triangles[i]))
            continue;
        FW_TRY(fw_cell_factorise(cell));
        FW_TRY(list_unknowns(job, i, job->blocks + job->count));
        condense_rate(job, i, job->blocks + job->count++);
    }
    return FURROW_OK;
}

/* Complex columns side by side, as fw_condensed_forward takes them. */
typedef struct sweep {
    size_t first, count;
    fw_complex *fields, *loads; /* for each unknown of the skeleton */
    fw_complex *local;          /* for twice the widest block */
    fw_complex *column;         /* of S; zeros between uses */
    size_t *index;
    bool *nothing;
} sweep;

static void apply_blocks(const builder *job, const sweep *at)
{
    const size_t count = at->count, rows = 2 * count / job->parts;
    fw_complex *image = at->local + COLUMNS * job->widest;
    memset(at->loads, 0, job->schur->cell.size * count * sizeof *at->loads);
    for (const block *own = job->blocks; own < job->blocks + job->count; own++) {
        for (size_t i = 0; i < own->size; i++)
            memcpy(at->local + count * i, at->fields + count * own->unknown[i],
                   count * sizeof *at->local);
        fw_multiply(job->form->shapes->dense, job->parts, FW_SET, FW_PLAIN, FW_PLAIN, rows,
                    own->size, own->size, &at->local->re, rows, own->matrix, own->size, &image->re,
                    rows);
        for (size_t i = 0; i < own->size; i++) {
            fw_complex *load = at->loads + count * own->unknown[i];
            for (size_t j = 0; j < count; j++)
                load[j] = fw_csub(load[j], image[j + count * i]);
        }
    }
}

/* Put a unit on one or two unknowns of S, for each column of the sweep. */
static fw_status start_columns(const builder *job, const sweep *at)
{
    const size_t size = job->schur->cell.size;
    for (size_t j = 0; j < at->count; j++) {
        fw_complex *unit = at->column + (at->first + j) * 2 / job->parts;
        memset(job->skeleton, 0, size * sizeof *job->skeleton);
        unit[0].re = 1;
        unit[1].im = job->parts == 1;
        FW_TRY(fw_schur_extend(job->scratch->context, job->schur, at->column, at->index,
                               at->nothing, job->skeleton));
        unit[0].re = unit[1].im = 0;
        for (size_t i = 0; i < size; i++)
            at->fields[j + at->count * i] = job->skeleton[i];
    }
    return FURROW_OK;
}

static fw_status store_columns(const builder *job, const sweep *at, fw_complex *rate)
{
    const size_t size = job->schur->size;
    for (size_t j = 0; j < at->count; j++) {
        fw_complex *out = rate + size * ((at->first + j) * 2 / job->parts);
        for (size_t i = 0; i < job->schur->cell.size; i++)
            job->skeleton[i] = at->loads[j + at->count * i];
        FW_TRY(fw_schur_add_load(job->scratch->context, job->schur, job->skeleton, at->index, out));
        for (size_t i = 0; job->parts == 1 && i < size; i++) {
            out[size + i].re = out[i].im;
            out[i].im = 0;
        }
    }
    return FURROW_OK;
}

static fw_status build(fw_pool *pool, builder *job, fw_complex **rate)
{
    const fw_cell *cell = &job->schur->cell;
    const size_t size = job->schur->size, width = (job->parts * size + 1) / 2;
    FW_TRY(make_blocks(job));
    if (!job->count)
        return FURROW_OK;
    sweep at = {0};
    FW_NEW(pool, *rate, size * (size + 1)); /* the last real column may have no partner */
    FW_NEW_RAW(job->scratch, at.fields, cell->size * COLUMNS);
    FW_NEW_RAW(job->scratch, at.loads, cell->size * COLUMNS);
    FW_NEW_RAW(job->scratch, at.local, 2 * job->widest * COLUMNS);
    FW_NEW(job->scratch, at.column, size + 1);
    FW_NEW_RAW(job->scratch, at.index, size);
    FW_NEW(job->scratch, at.nothing, cell->size);
    for (size_t i = 0; i < size; i++)
        at.index[i] = i;
    for (; at.first < width; at.first += at.count) {
        at.count = fw_smaller(width - at.first, COLUMNS);
        FW_TRY(start_columns(job, &at));
        FW_TRY(fw_condensed_backward(pool->context, &cell->condensed, NULL, 2 * at.count,
                                     &at.fields->re));
        apply_blocks(job, &at);
        FW_TRY(fw_condensed_forward(pool->context, &cell->condensed, 2 * at.count, &at.loads->re));
        FW_TRY(store_columns(job, &at, *rate));
    }
    return FURROW_OK;
}

fw_status fw_schur_rate(fw_pool *pool, const fw_schur *schur, fw_moving_form *form,
                        fw_complex **rate)
{
    fw_pool scratch = {pool->context, NULL};
    builder job = {.scratch = &scratch,
                   .schur = schur,
                   .form = form,
                   .parts = form->variation->loss_changes ? 2 : schur->parts};
    *rate = NULL;
    return fw_pool_end(&scratch, build(pool, &job, rate));
}
