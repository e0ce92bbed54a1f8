/* S = E^T K E, where E extends values on the unknowns of S into the cell. That makes the energy
 * stationary, so S' = E^T K' E. The elements' interiors are taken out first, and then blocks of
 * columns go through the skeleton's factors. */
#include "tangent/cell.h"

#include <string.h>

#define COLUMNS ((size_t)32)

/* -K' of an element that changes, on its unknowns of the skeleton. */
typedef struct block {
    size_t size;
    size_t *unknown;
    fw_complex *matrix;
} block;

typedef struct builder {
    fw_pool *scratch;
    const fw_schur *schur;
    fw_moving_form *form;
    size_t count, widest;
    block *blocks;
    fw_complex *skeleton; /* zeros between uses */
    fw_complex *fields, *loads, *work;
} builder;

static bool is_sample(const fw_cell *cell, size_t unknown)
{
    return unknown >= cell->kept && unknown < cell->kept + cell->samples;
}

static fw_status list_unknowns(builder *job, size_t element, block *own)
{
    const fw_connectivity *skeleton = &job->schur->cell.skeleton;
    FW_NEW_RAW(job->scratch, own->unknown, skeleton->start[element + 1] - skeleton->start[element]);
    for (size_t at = skeleton->start[element]; at < skeleton->start[element + 1]; at++)
        if (skeleton->unknown[at] != FW_NONE &&
            !is_sample(&job->schur->cell, skeleton->unknown[at]))
            own->unknown[own->size++] = skeleton->unknown[at];
    job->widest = fw_larger(job->widest, own->size);
    FW_NEW_RAW(job->scratch, own->matrix, own->size * own->size);
    return FURROW_OK;
}

static void condense_rate(const builder *job, size_t element, const block *own)
{
    const fw_cell *cell = &job->schur->cell;
    const size_t n = cell->space->element->size;
    for (size_t first = 0; first < own->size; first += FW_FORM_BATCH) {
        const size_t count = fw_smaller(own->size - first, FW_FORM_BATCH);
        size_t triangles[FW_FORM_BATCH];
        for (size_t j = 0; j < count; j++) {
            triangles[j] = cell->triangles[element];
            job->skeleton[own->unknown[first + j]].re = 1;
            fw_cell_gather(cell, job->form->dense, element, job->skeleton, NULL, job->work,
                           job->fields + n * j);
            job->skeleton[own->unknown[first + j]].re = 0;
        }
        fw_form_loads(job->form, count, triangles, job->fields, job->loads);
        for (size_t j = 0; j < count; j++) {
            fw_cell_spread(cell, job->form->dense, element, job->loads + n * j, job->work,
                           job->skeleton);
            for (size_t i = 0; i < own->size; i++) {
                own->matrix[i + own->size * (first + j)] = job->skeleton[own->unknown[i]];
                job->skeleton[own->unknown[i]] = fw_c(0, 0);
            }
        }
    }
}

static fw_status make_blocks(builder *job)
{
    const fw_cell *cell = &job->schur->cell;
    const size_t n = cell->space->element->size;
    FW_NEW(job->scratch, job->blocks, cell->count);
    FW_NEW(job->scratch, job->skeleton, cell->size);
    FW_NEW_RAW(job->scratch, job->fields, (2 * FW_FORM_BATCH + 1) * n);
    job->loads = job->fields + n * FW_FORM_BATCH;
    job->work = job->loads + n * FW_FORM_BATCH;
    for (size_t i = 0; i < cell->count; i++) {
        if (!fw_form_changes(job->form, cell->triangles[i]))
            continue;
        FW_TRY(fw_cell_factorise(cell));
        FW_TRY(list_unknowns(job, i, job->blocks + job->count));
        condense_rate(job, i, job->blocks + job->count++);
    }
    return FURROW_OK;
}

/* Columns side by side, as fw_condensed_forward takes them. */
typedef struct sweep {
    size_t first, count;
    fw_complex *fields, *loads; /* for each unknown of the skeleton */
    fw_complex *local;          /* for twice the widest block */
    fw_complex *unit;
    size_t *index;
    bool *nothing;
} sweep;

static void apply_blocks(const builder *job, const sweep *at)
{
    const size_t count = at->count;
    fw_complex *image = at->local + COLUMNS * job->widest;
    memset(at->loads, 0, job->schur->cell.size * count * sizeof *at->loads);
    for (const block *own = job->blocks; own < job->blocks + job->count; own++) {
        for (size_t i = 0; i < own->size; i++)
            memcpy(at->local + count * i, at->fields + count * own->unknown[i],
                   count * sizeof *at->local);
        fw_cgemm(job->form->dense, FW_SET, FW_PLAIN, FW_PLAIN, count, own->size, own->size,
                 at->local, count, own->matrix, own->size, image, count);
        for (size_t i = 0; i < own->size; i++) {
            fw_complex *load = at->loads + count * own->unknown[i];
            for (size_t j = 0; j < count; j++)
                load[j] = fw_csub(load[j], image[j + count * i]);
        }
    }
}

static fw_status fill_columns(const builder *job, const sweep *at, fw_complex *rate)
{
    fw_context *context = job->scratch->context;
    const fw_cell *cell = &job->schur->cell;
    const size_t count = at->count;
    for (size_t j = 0; j < count; j++) {
        memset(job->skeleton, 0, cell->size * sizeof *job->skeleton);
        at->unit[at->first + j].re = 1;
        FW_TRY(
            fw_schur_extend(context, job->schur, at->unit, at->index, at->nothing, job->skeleton));
        at->unit[at->first + j].re = 0;
        for (size_t i = 0; i < cell->size; i++)
            at->fields[j + count * i] = job->skeleton[i];
    }
    FW_TRY(fw_condensed_backward(context, &cell->condensed, NULL, 2 * count, &at->fields->re));
    apply_blocks(job, at);
    FW_TRY(fw_condensed_forward(context, &cell->condensed, 2 * count, &at->loads->re));
    for (size_t j = 0; j < count; j++) {
        for (size_t i = 0; i < cell->size; i++)
            job->skeleton[i] = at->loads[j + count * i];
        FW_TRY(fw_schur_add_load(context, job->schur, job->skeleton, at->index,
                                 rate + job->schur->size * (at->first + j)));
    }
    return FURROW_OK;
}

static fw_status build(fw_pool *pool, builder *job, fw_complex **rate)
{
    const size_t size = job->schur->size, skeleton = job->schur->cell.size;
    FW_TRY(make_blocks(job));
    if (!job->count)
        return FURROW_OK;
    sweep at = {0};
    FW_NEW(pool, *rate, size * size);
    FW_NEW_RAW(job->scratch, at.fields, skeleton * COLUMNS);
    FW_NEW_RAW(job->scratch, at.loads, skeleton * COLUMNS);
    FW_NEW_RAW(job->scratch, at.local, 2 * job->widest * COLUMNS);
    FW_NEW(job->scratch, at.unit, size);
    FW_NEW_RAW(job->scratch, at.index, size);
    FW_NEW(job->scratch, at.nothing, skeleton);
    for (size_t i = 0; i < size; i++)
        at.index[i] = i;
    for (; at.first < size; at.first += at.count) {
        at.count = fw_smaller(size - at.first, COLUMNS);
        FW_TRY(fill_columns(job, &at, *rate));
    }
    return FURROW_OK;
}

fw_status fw_schur_rate(fw_pool *pool, const fw_schur *schur, fw_moving_form *form,
                        fw_complex **rate)
{
    fw_pool scratch = {pool->context, NULL};
    builder job = {.scratch = &scratch, .schur = schur, .form = form};
    *rate = NULL;
    return fw_pool_end(&scratch, build(pool, &job, rate));
}
