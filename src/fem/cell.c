#include "fem/cell.h"

#include "base/elementary.h"
#include "base/sort.h"

#include <string.h>

/* An interior function with a smaller pivot is near a resonance of its triangle, and joins the
 * skeleton. */
#define PIVOT_THRESHOLD 1e-3

#define MOST_SHAPES 64 /* of lattice triangles that are looked for again */

typedef struct builder {
    fw_pool *pool, *scratch;
    fw_cell *cell;
    fw_dense *dense;
    size_t stride;
    double *work;            /* `stride` doubles for each thread */
    double *room;            /* for the members' matrices */
    size_t *originals;       /* the members that are not a copy of an earlier one */
    const double **matrices; /* what remains of each member */
} builder;

/* The lower triangle of a member's matrix with the interior first, in the signs of the space. */
static void arrange(const fw_cell *cell, size_t member, const double *matrix, double *signs,
                    double *arranged)
{
    const fw_element *element = cell->space->element;
    const size_t n = element->size;
    const size_t interior = n - 3 * element->degree;
    size_t *functions = cell->members[member].functions;
    for (size_t i = 0; i < n; i++) {
        functions[i] = i < interior ? n - interior + i : i - interior;
        signs[i] = fw_space_sign(cell->space, cell->triangles[member], functions[i]);
    }
    for (size_t j = 0; j < n; j++) {
        const double *column = matrix + n * functions[j];
        for (size_t i = j; i < n; i++)
            arranged[i + n * j] = signs[i] * signs[j] * column[functions[i]];
    }
}

static fw_status eliminate_member(void *data, size_t original, size_t thread)
{
    const builder *job = data;
    const size_t index = job->originals[original];
    const fw_space *space = job->cell->space;
    const size_t n = space->element->size;
    const size_t skeleton = 3 * space->element->degree;
    fw_member *member = job->cell->members + index;
    double *matrix = job->work + thread * job->stride;
    double *arranged = matrix + n * n;
    double *work = arranged + n * n;
    fw_element_helmholtz(space->element, job->dense + thread, space->mesh,
                         job->cell->triangles[index], space->k, work, matrix);
    arrange(job->cell, index, matrix, work, arranged);
    const size_t e = fw_eliminate(job->dense + thread, 1, n, n - skeleton, PIVOT_THRESHOLD,
                                  arranged, n, member->functions);
    member->eliminated = e;
    memcpy(member->factor, arranged, n * e * sizeof *arranged);
    const size_t rest = n - e;
    double *remains = job->room + original * skeleton * skeleton;
    if (rest > skeleton)
        FW_NEW_RAW(job->scratch, remains, rest * rest);
    for (size_t j = 0; j < rest; j++)
        for (size_t i = j; i < rest; i++)
            remains[i + rest * j] = remains[j + rest * i] = arranged[e + i + n * (e + j)];
    job->matrices[index] = remains;
    return FURROW_OK;
}

static bool is_copy(const fw_mesh *mesh, size_t one, size_t other)
{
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
 * member that each one copies, or itself, and returns the number of originals. */
static size_t find_copies(const builder *job, size_t *model)
{
    const fw_cell *cell = job->cell;
    size_t shapes[MOST_SHAPES];
    size_t shape_count = 0;
    size_t count = 0;
    for (size_t i = 0; i < cell->count; i++) {
        const bool regular = fw_is_on_lattice(cell->space->mesh, cell->triangles[i]);
        model[i] = i;
        for (size_t s = 0; regular && s < shape_count && model[i] == i; s++)
            if (is_copy(cell->space->mesh, cell->triangles[shapes[s]], cell->triangles[i]))
                model[i] = shapes[s];
        if (model[i] != i)
            continue;
        job->originals[count++] = i;
        if (regular && shape_count < MOST_SHAPES)
            shapes[shape_count++] = i;
    }
    return count;
}

static fw_status eliminate_members(builder *job)
{
    fw_cell *cell = job->cell;
    const fw_element *element = cell->space->element;
    const size_t n = element->size;
    const size_t skeleton = 3 * element->degree;
    fw_context *context = job->pool->context;
    size_t *functions = NULL;
    double *factors = NULL;
    job->stride = 2 * n * n + fw_element_workspace(element);
    FW_TRY(fw_dense_new(job->scratch, &job->dense));
    FW_NEW_RAW(job->scratch, job->work, job->stride * fw_thread_count(context));
    size_t *model = NULL;
    FW_NEW_RAW(job->scratch, model, cell->count);
    FW_NEW_RAW(job->scratch, job->originals, cell->count);
    const size_t count = find_copies(job, model);
    FW_NEW_RAW(job->scratch, job->room, fw_product(count, skeleton * skeleton));
    FW_NEW(job->scratch, job->matrices, cell->count);
    FW_NEW(job->pool, cell->members, cell->count);
    FW_NEW_RAW(job->pool, functions, fw_product(count, n));
    FW_NEW_RAW(job->pool, factors, fw_product(count, n * (n - skeleton)));
    for (size_t i = 0; i < count; i++)
        cell->members[job->originals[i]] =
            (fw_member){0, functions + i * n, factors + i * n * (n - skeleton)};
    FW_TRY(fw_parallel(context, count, 20 * (double)count * (double)(n * n * n), eliminate_member,
                       job));
    for (size_t i = 0; i < cell->count; i++) {
        cell->members[i] = cell->members[model[i]];
        job->matrices[i] = job->matrices[model[i]];
    }
    return FURROW_OK;
}

/* Give each member its slots, and its resonant interior functions their numbers from `size` on. */
static void lay_out_slots(fw_cell *cell, size_t *start, size_t *unknown)
{
    const fw_element *element = cell->space->element;
    for (size_t i = 0; i < cell->count; i++) {
        start[i + 1] = start[i] + element->size - cell->members[i].eliminated;
        for (size_t slot = start[i]; slot < start[i + 1]; slot++)
            unknown[slot] = slot + 3 * element->degree < start[i + 1] ? cell->size++ : FW_NONE;
    }
}

/* Number the cell's unknowns in the order of the space's, which puts the outer ones first. Each
 * member has three vertices and three edges, in this order. */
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
        slots += i % 6 ? 0 : space->element->size - cell->members[i / 6].eliminated;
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
    FW_TRY(eliminate_members(job));
    FW_TRY(number_skeleton(job));
    FW_TRY(fw_csr_assemble(job->scratch, 1, cell->size, &cell->skeleton, job->matrices, &matrix));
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

fw_status fw_cell_new(fw_pool *pool, const fw_space *space, size_t index, fw_cell *cell)
{
    *cell = (fw_cell){0};
    cell->space = space;
    cell->count = space->cell_start[index + 1] - space->cell_start[index];
    cell->triangles = space->triangles + space->cell_start[index];
    fw_pool scratch = {pool->context, NULL};
    builder job = {pool, &scratch, cell, NULL, 0, NULL, NULL, NULL, NULL};
    return fw_pool_end(&scratch, build(&job));
}

static double sign_at(const fw_cell *cell, size_t member, size_t position)
{
    return fw_space_sign(cell->space, cell->triangles[member],
                         cell->members[member].functions[position]);
}

void fw_cell_spread(const fw_cell *cell, const fw_dense *dense, size_t member, fw_complex *load,
                    fw_complex *work, fw_complex *skeleton)
{
    const fw_member *own = cell->members + member;
    const size_t n = cell->space->element->size;
    const size_t *unknown = cell->skeleton.unknown + cell->skeleton.start[member];
    for (size_t i = 0; i < n; i++)
        work[i] = fw_cscale(sign_at(cell, member, i), load[own->functions[i]]);
    fw_eliminate_forward(dense, 1, n, own->eliminated, own->factor, n, 2, &work->re);
    memcpy(load, work, own->eliminated * sizeof *load);
    for (size_t i = 0; own->eliminated + i < n; i++)
        if (unknown[i] != FW_NONE)
            skeleton[unknown[i]] = fw_cadd(skeleton[unknown[i]], work[own->eliminated + i]);
}

void fw_cell_gather(const fw_cell *cell, const fw_dense *dense, size_t member,
                    const fw_complex *skeleton, const fw_complex *load, fw_complex *work,
                    fw_complex *coefficients)
{
    const fw_member *own = cell->members + member;
    const size_t n = cell->space->element->size;
    const size_t *unknown = cell->skeleton.unknown + cell->skeleton.start[member];
    for (size_t i = 0; i < own->eliminated; i++)
        work[i] = load ? load[i] : fw_c(0, 0);
    for (size_t i = 0; own->eliminated + i < n; i++)
        work[own->eliminated + i] = unknown[i] == FW_NONE ? fw_c(0, 0) : skeleton[unknown[i]];
    fw_eliminate_backward(dense, 1, n, own->eliminated, own->factor, n, 2, &work->re);
    for (size_t i = 0; i < n; i++)
        coefficients[own->functions[i]] = fw_cscale(sign_at(cell, member, i), work[i]);
}
