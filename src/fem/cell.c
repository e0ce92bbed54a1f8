#include "fem/cell.h"

#include "base/elementary.h"
#include "fem/excitation.h"

#include <string.h>

#define MOST_SHAPES 64 /* of lattice triangles that are looked for again */

/* Triangles times the square of their degree, from which a cell is large: its factors would take
 * some 40 MB, and writing them costs more than its samples do. */
#define LARGE_CELL 2e5

/* The fronts of a valley are up to so much larger than those of a rectangle of its area. */
#define UNEVEN 1.6

typedef struct builder {
    fw_pool *pool, *scratch;
    const fw_cell *cell;
    bool keeps_factors;
    size_t parts;
    fw_dense *dense;
    size_t stride;
    double *work;            /* `stride` doubles for each thread */
    double *room;            /* for the elements' matrices */
    size_t *originals;       /* the elements that are not a copy of an earlier one */
    const double **matrices; /* what remains of each element */
} builder;

static size_t remains_size(const fw_element *element, size_t parts)
{
    return parts * 9 * element->degree * element->degree;
}

static fw_status condense_original(void *data, size_t original, size_t thread)
{
    const builder *job = data;
    const fw_cell *cell = job->cell;
    const size_t index = job->originals[original];
    double *remains = job->room + original * remains_size(cell->space->element, job->parts);
    FW_TRY(fw_condense_element(job->pool, job->scratch, cell->space, cell->triangles[index],
                               job->dense + thread, job->work + thread * job->stride, job->parts,
                               cell->elements + index, &remains));
    job->matrices[index] = remains;
    return FURROW_OK;
}

static bool is_copy(const fw_space *space, size_t one, size_t other)
{
    const fw_mesh *mesh = space->mesh;
    if (fw_region_of(space, one) != fw_region_of(space, other))
        return false;
    for (size_t i = 0; i < 3; i++) {
        const fw_point a[2] = {fw_edge_start(mesh, 3 * one + i), fw_edge_end(mesh, 3 * one + i)};
        const fw_point b[2] = {fw_edge_start(mesh, 3 * other + i),
                               fw_edge_end(mesh, 3 * other + i)};
        const fw_point side = {a[1].x - a[0].x, a[1].z - a[0].z};
        if ((side.x == 0) != (b[1].x == b[0].x) ||
            fabs(side.x - (b[1].x - b[0].x)) + fabs(side.z - (b[1].z - b[0].z)) >
                2e-13 * (fabs(side.x) + fabs(side.z)))
            return false;
    }
    return true;
}

/* Most triangles of a lattice are shifted copies of a few, and share their factors. Fills in the
 * element that each one copies, or itself, and returns the number of originals. */
static size_t find_copies(const builder *job, size_t *model)
{
    const fw_cell *cell = job->cell;
    size_t shapes[MOST_SHAPES];
    size_t shape_count = 0;
    size_t count = 0;
    for (size_t i = 0; i < cell->count; i++) {
        const bool regular = fw_is_plain_triangle(cell->space, cell->triangles[i]);
        model[i] = i;
        for (size_t s = 0; regular && s < shape_count && model[i] == i; s++)
            if (is_copy(cell->space, cell->triangles[shapes[s]], cell->triangles[i]))
                model[i] = shapes[s];
        if (model[i] != i)
            continue;
        job->originals[count++] = i;
        if (regular && shape_count < MOST_SHAPES)
            shapes[shape_count++] = i;
    }
    return count;
}

static fw_status make_factors(const builder *job, size_t count)
{
    const fw_cell *cell = job->cell;
    const fw_element *element = cell->space->element;
    size_t *functions = NULL;
    double *factors = NULL;
    size_t parts = 0;
    for (size_t i = 0; i < count; i++)
        parts += fw_triangle_parts(cell->space, cell->triangles[job->originals[i]], false);
    FW_NEW_RAW(job->keeps_factors ? job->pool : job->scratch, functions,
               fw_product(count, element->size));
    if (job->keeps_factors)
        FW_NEW_RAW(job->pool, factors, fw_product(parts, fw_element_factor_size(element, 1)));
    for (size_t i = 0; i < count; i++) {
        fw_condensed_element *own = cell->elements + job->originals[i];
        own->parts = fw_triangle_parts(cell->space, cell->triangles[job->originals[i]], false);
        own->functions = functions + i * element->size;
        own->factor = factors;
        if (factors)
            factors += fw_element_factor_size(element, own->parts);
    }
    return FURROW_OK;
}

static fw_status condense_elements(builder *job)
{
    const fw_cell *cell = job->cell;
    const fw_element *element = cell->space->element;
    const size_t n = element->size;
    fw_context *context = job->pool->context;
    size_t *model = NULL;
    job->stride = fw_condense_element_workspace(element, job->parts);
    FW_TRY(fw_dense_new(job->scratch, &job->dense));
    FW_NEW_RAW(job->scratch, job->work, job->stride * fw_thread_count(context));
    FW_NEW_RAW(job->scratch, model, cell->count);
    FW_NEW_RAW(job->scratch, job->originals, cell->count);
    const size_t count = find_copies(job, model);
    FW_NEW_RAW(job->scratch, job->room, fw_product(count, remains_size(element, job->parts)));
    FW_NEW(job->scratch, job->matrices, cell->count);

    FW_TRY(make_factors(job, count));
    FW_TRY(fw_parallel(context, count, 20 * (double)count * (double)(n * n * n), condense_original,
                       job));
    for (size_t i = 0; i < cell->count; i++) {
        cell->elements[i] = cell->elements[model[i]];
        job->matrices[i] = job->matrices[model[i]];
    }
    fw_free(job->work);
    return FURROW_OK;
}

static void put_samples(const builder *job, size_t element, size_t first, size_t size,
                        double *matrix)
{
    const size_t corners = size - 3 * job->cell->space->element->degree;
    double samples[3 * FW_SAMPLES];
    fw_corner_samples(job->cell->space, job->cell->triangles[element], samples);
    for (size_t c = 0; c < 3; c++) {
        if (job->cell->skeleton.unknown[job->cell->skeleton.start[element] + corners + c] ==
            FW_NONE)
            continue;
        for (size_t r = 0; r < FW_SAMPLES; r++)
            matrix[job->parts * (first + r + size * (corners + c))] =
                matrix[job->parts * (corners + c + size * (first + r))] =
                    samples[r + FW_SAMPLES * c];
    }
}

/* An element's matrix on all its slots. */
static const double *element_matrix(const void *data, size_t element, size_t thread)
{
    const builder *job = data;
    const fw_cell *cell = job->cell;
    const size_t parts = job->parts, rest = fw_remaining(cell, element);
    const size_t size = cell->skeleton.start[element + 1] - cell->skeleton.start[element];
    if (size == rest)
        return job->matrices[element];
    const size_t first = size - rest - cell->samples;
    double *matrix = job->work + thread * job->stride;
    if (cell->samples)
        memset(matrix + parts * size * first, 0, parts * size * (size - first) * sizeof *matrix);
    for (size_t j = 0; j < rest; j++)
        memcpy(matrix + parts * ((size - rest) * (size + 1) + size * j),
               job->matrices[element] + parts * rest * j, parts * rest * sizeof *matrix);
    if (cell->samples)
        put_samples(job, element, first, size, matrix);
    fw_skeleton_link(cell, job->dense + thread, element, parts, matrix + parts * size * size,
                     matrix);
    return matrix;
}

static fw_status describe_sum(builder *job, fw_element_sum *sum)
{
    const fw_cell *cell = job->cell;
    double *centres = NULL;
    size_t most = 0;
    FW_NEW_RAW(job->scratch, centres, 2 * cell->count);
    for (size_t i = 0; i < cell->count; i++) {
        const fw_point centre = fw_triangle_centre(cell->space->mesh, cell->triangles[i]);
        centres[2 * i] = centre.x;
        centres[2 * i + 1] = centre.z;
        most = fw_larger(most, cell->skeleton.start[i + 1] - cell->skeleton.start[i]);
    }
    job->stride = job->parts * most * (most + 2 * (cell->space->element->degree + 1));
    FW_NEW_RAW(job->scratch, job->work, job->stride * fw_thread_count(job->pool->context));
    *sum = (fw_element_sum){job->parts, cell->size, cell->skeleton, centres, element_matrix, job};
    return FURROW_OK;
}

static size_t triangles_in(const fw_space *space, size_t index)
{
    return space->cell_start[index + 1] - space->cell_start[index];
}

/* Each absorber's share is always asked for, and it takes the factors to tell several apart. */
static size_t samples_of(const fw_space *space, size_t index, size_t parts)
{
    const double degree = (double)space->element->degree;
    return (double)triangles_in(space, index) * degree * degree >= LARGE_CELL &&
                   (parts == 1 || fw_sole_absorber(space, index) != FW_NONE)
               ? FW_SAMPLES
               : 0;
}

size_t fw_cell_parts(const fw_space *space, size_t index)
{
    size_t parts = 1;
    for (size_t i = space->cell_start[index]; i < space->cell_start[index + 1]; i++)
        parts = fw_larger(parts, fw_triangle_parts(space, space->triangles[i], true));
    return parts;
}

fw_bytes fw_cell_bytes(const fw_context *context, const fw_space *space, size_t index, size_t outer)
{
    const fw_element *element = space->element;
    const size_t parts = fw_cell_parts(space, index);
    const size_t count = triangles_in(space, index);
    const size_t samples = samples_of(space, index, parts);
    const bool keeps_factors = !samples || space->needs_inside;
    size_t originals = MOST_SHAPES / 2;
    for (size_t i = space->cell_start[index]; i < space->cell_start[index + 1]; i++)
        originals += !fw_is_plain_triangle(space, space->triangles[i]);
    const double each = (double)(fw_smaller(originals, count) * sizeof(double));
    fw_bytes bytes = {0, 0};
    bytes.kept = fw_condense_bytes(context, parts, count, element->degree, outer + samples,
                                   keeps_factors, &bytes.passing);
    bytes.passing = UNEVEN * (bytes.passing - bytes.kept);
    bytes.kept += (double)count * fw_space_bytes_per_triangle();
    bytes.kept += (double)(count * (sizeof(fw_condensed_element) +
                                    (3 * element->degree + samples) * sizeof(size_t)));
    if (keeps_factors)
        bytes.kept += each * ((double)fw_element_factor_size(element, parts) +
                              (double)remains_size(element, parts - 1) / 2);
    bytes.passing += each * (double)remains_size(element, parts) +
                     (double)(context->options.threads *
                              fw_condense_element_workspace(element, parts) * sizeof(double));
    return bytes;
}

static fw_status build(builder *job, fw_cell *cell)
{
    fw_element_sum sum;
    FW_NEW(job->pool, cell->elements, cell->count);
    FW_TRY(condense_elements(job));
    FW_TRY(fw_skeleton_number(job->scratch, cell));
    FW_TRY(describe_sum(job, &sum));
    return fw_condense(job->pool, &sum, cell->kept + cell->samples, job->keeps_factors,
                       &cell->condensed);
}

fw_status fw_cell_new(fw_pool *pool, const fw_space *space, size_t index, fw_cell *cell)
{
    const size_t parts = fw_cell_parts(space, index);
    *cell = (fw_cell){.pool = pool,
                      .space = space,
                      .index = index,
                      .count = triangles_in(space, index),
                      .triangles = space->triangles + space->cell_start[index],
                      .samples = samples_of(space, index, parts)};
    fw_pool scratch = {pool->context, NULL};
    builder job = {.pool = pool,
                   .scratch = &scratch,
                   .cell = cell,
                   .keeps_factors = !cell->samples || space->needs_inside,
                   .parts = parts};
    return fw_pool_end(&scratch, build(&job, cell));
}

static fw_status build_again(builder *job)
{
    fw_element_sum sum;
    FW_TRY(fw_progress(job->pool->context, "condensing cells", 0));
    FW_TRY(condense_elements(job));
    FW_TRY(describe_sum(job, &sum));
    return fw_condense_again(job->pool, &sum, job->cell->kept + job->cell->samples,
                             &job->cell->condensed);
}

fw_status fw_cell_factorise(const fw_cell *cell)
{
    if (fw_condensed_has_factors(&cell->condensed))
        return FURROW_OK;
    fw_pool scratch = {cell->pool->context, NULL};
    builder job = {.pool = cell->pool,
                   .scratch = &scratch,
                   .cell = cell,
                   .keeps_factors = true,
                   .parts = cell->condensed.parts};
    return fw_pool_end(&scratch, build_again(&job));
}
