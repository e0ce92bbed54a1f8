#include "fem/cell.h"

#include "base/elementary.h"
#include "base/sort.h"

#include <string.h>

#define MOST_SHAPES 64 /* of lattice triangles that are looked for again */

typedef struct builder {
    fw_pool *pool, *scratch;
    fw_cell *cell;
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
    FW_NEW_RAW(job->pool, functions, fw_product(count, element->size));
    FW_NEW_RAW(job->pool, factors, fw_product(parts, fw_element_factor_size(element, 1)));
    for (size_t i = 0; i < count; i++) {
        fw_condensed_element *own = cell->elements + job->originals[i];
        own->parts = fw_triangle_parts(cell->space, cell->triangles[job->originals[i]], false);
        own->functions = functions + i * element->size;
        own->factor = factors;
        factors += fw_element_factor_size(element, own->parts);
    }
    return FURROW_OK;
}

static fw_status condense_elements(builder *job)
{
    fw_cell *cell = job->cell;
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
    FW_NEW(job->pool, cell->elements, cell->count);
    FW_TRY(make_factors(job, count));
    FW_TRY(fw_parallel(context, count, 20 * (double)count * (double)(n * n * n), condense_original,
                       job));
    for (size_t i = 0; i < cell->count; i++) {
        cell->elements[i] = cell->elements[model[i]];
        job->matrices[i] = job->matrices[model[i]];
    }
    return FURROW_OK;
}

/* Give each element its slots, and its resonant interior functions their numbers from `size` on. */
static void lay_out_slots(fw_cell *cell, size_t *start, size_t *unknown)
{
    const fw_element *element = cell->space->element;
    for (size_t i = 0; i < cell->count; i++) {
        start[i + 1] = start[i] + element->size - cell->elements[i].eliminated;
        for (size_t slot = start[i]; slot < start[i + 1]; slot++)
            unknown[slot] = slot + 3 * element->degree < start[i + 1] ? cell->size++ : FW_NONE;
    }
}

/* Number the cell's unknowns in the order of the space's, which puts the outer ones first. Each
 * element has three vertices and three edges, in this order. */
static fw_status number_skeleton(const builder *job)
{
    fw_cell *cell = job->cell;
    const fw_space *space = cell->space;
    const size_t degree = space->element->degree;
    fw_keyed *parts = NULL;
    size_t *first = NULL;
    size_t count = 0;
    size_t slots = 0;
    FW_NEW_RAW(job->scratch, parts, 6 * cell->count);
    FW_NEW_RAW(job->scratch, first, 6 * cell->count);
    for (size_t i = 0; i < 6 * cell->count; i++) {
        const size_t edge = 3 * cell->triangles[i / 6] + i % 3;
        const size_t id = i % 6 < 3    ? space->of_vertex[space->mesh->edges[edge].vertex]
                          : degree > 1 ? space->of_edge[edge]
                                       : FW_NONE;
        if (id != FW_NONE)
            parts[count++] = (fw_keyed){(double)id, i};
        slots += i % 6 ? 0 : space->element->size - cell->elements[i / 6].eliminated;
    }
    fw_sort(parts, count);
    size_t capacity = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t id = (size_t)parts[i].key;
        const size_t width = parts[i].index % 6 < 3 ? 1 : degree - 1;
        if (i == 0 || parts[i].key != parts[i - 1].key)
            cell->size += width;
        first[i] = cell->size - width;
        if (id < space->outer) {
            FW_GROW(job->pool, cell->outer, capacity, cell->size);
            cell->kept = cell->size;
            for (size_t j = 0; j < width; j++)
                cell->outer[first[i] + j] = id + j;
        }
    }
    size_t *start = NULL;
    size_t *unknown = NULL;
    FW_NEW(job->pool, start, cell->count + 1);
    FW_NEW_RAW(job->pool, unknown, slots);
    lay_out_slots(cell, start, unknown);
    for (size_t i = 0; i < count; i++) {
        const size_t part = parts[i].index % 6;
        size_t *slot = unknown + start[parts[i].index / 6 + 1] - 3 * degree;
        for (size_t j = 0; j < (part < 3 ? 1 : degree - 1); j++)
            slot[part < 3 ? part : 3 + (part - 3) * (degree - 1) + j] = first[i] + j;
    }
    cell->skeleton = (fw_connectivity){cell->count, start, unknown};
    return FURROW_OK;
}

static fw_status build(builder *job)
{
    fw_cell *cell = job->cell;
    double *centres = NULL;
    fw_csr matrix;
    FW_TRY(condense_elements(job));
    FW_TRY(number_skeleton(job));
    FW_TRY(fw_csr_assemble(job->scratch, job->parts, cell->size, &cell->skeleton, job->matrices,
                           &matrix));
    fw_free(job->room);
    fw_free(job->work);
    FW_NEW_RAW(job->scratch, centres, 2 * cell->count);
    for (size_t i = 0; i < cell->count; i++) {
        const fw_point centre = fw_triangle_centre(cell->space->mesh, cell->triangles[i]);
        centres[2 * i] = centre.x;
        centres[2 * i + 1] = centre.z;
    }
    return fw_condense(job->pool, &matrix, &cell->skeleton, centres, cell->kept, &cell->condensed);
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
    const size_t count = space->cell_start[index + 1] - space->cell_start[index];
    size_t originals = MOST_SHAPES / 2;
    for (size_t i = space->cell_start[index]; i < space->cell_start[index + 1]; i++)
        originals += !fw_is_plain_triangle(space, space->triangles[i]);
    const double each = (double)(fw_smaller(originals, count) * sizeof(double));
    fw_bytes bytes = {0, 0};
    bytes.kept = fw_condense_bytes(context, parts, count, element->degree, outer, &bytes.passing);
    bytes.kept +=
        each * (double)(fw_element_factor_size(element, parts) + remains_size(element, parts - 1));
    bytes.passing += each * (double)remains_size(element, parts) +
                     (double)(context->options.threads *
                              fw_condense_element_workspace(element, parts) * sizeof(double));
    return bytes;
}

fw_status fw_cell_new(fw_pool *pool, const fw_space *space, size_t index, fw_cell *cell)
{
    *cell = (fw_cell){0};
    cell->space = space;
    cell->count = space->cell_start[index + 1] - space->cell_start[index];
    cell->triangles = space->triangles + space->cell_start[index];
    fw_pool scratch = {pool->context, NULL};
    builder job = {
        .pool = pool, .scratch = &scratch, .cell = cell, .parts = fw_cell_parts(space, index)};
    return fw_pool_end(&scratch, build(&job));
}

static double sign_at(const fw_cell *cell, size_t element, size_t position)
{
    return fw_space_sign(cell->space, cell->triangles[element],
                         cell->elements[element].functions[position]);
}

void fw_cell_spread(const fw_cell *cell, const fw_dense *dense, size_t element, fw_complex *load,
                    fw_complex *work, fw_complex *skeleton)
{
    const fw_condensed_element *own = cell->elements + element;
    const size_t n = cell->space->element->size;
    const size_t *unknown = cell->skeleton.unknown + cell->skeleton.start[element];
    for (size_t i = 0; i < n; i++)
        work[i] = fw_cscale(sign_at(cell, element, i), load[own->functions[i]]);
    fw_eliminate_forward(dense, own->parts, n, own->eliminated, own->factor, n, 2, &work->re);
    memcpy(load, work, own->eliminated * sizeof *load);
    for (size_t i = 0; own->eliminated + i < n; i++)
        if (unknown[i] != FW_NONE)
            skeleton[unknown[i]] = fw_cadd(skeleton[unknown[i]], work[own->eliminated + i]);
}

void fw_cell_gather(const fw_cell *cell, const fw_dense *dense, size_t element,
                    const fw_complex *skeleton, const fw_complex *load, fw_complex *work,
                    fw_complex *coefficients)
{
    const fw_condensed_element *own = cell->elements + element;
    const size_t n = cell->space->element->size;
    const size_t *unknown = cell->skeleton.unknown + cell->skeleton.start[element];
    for (size_t i = 0; i < own->eliminated; i++)
        work[i] = load ? load[i] : fw_c(0, 0);
    for (size_t i = 0; own->eliminated + i < n; i++)
        work[own->eliminated + i] = unknown[i] == FW_NONE ? fw_c(0, 0) : skeleton[unknown[i]];
    fw_eliminate_backward(dense, own->parts, n, own->eliminated, own->factor, n, 2, &work->re);
    for (size_t i = 0; i < n; i++)
        coefficients[own->functions[i]] = fw_cscale(sign_at(cell, element, i), work[i]);
}
