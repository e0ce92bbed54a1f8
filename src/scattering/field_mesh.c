/* The field in the mesh: a cell's interior from its traces, by back-substitution. */
#include "scattering/field.h"

#include "base/elementary.h"
#include "base/sort.h"
#include "problem/incident.h"

#define CHUNK 256 /* points in one step of a threaded loop */

typedef struct evaluation {
    const fw_solution *solution;
    fw_quantity quantity;
    size_t count;
    const fw_point *points;
    fw_complex *values;
    fw_place *places;
    double *cells; /* of each point */
    fw_dense *dense;
    double *shapes; /* three for each function and thread */
    /* The cell at hand. */
    const fw_cell *cell;
    const fw_cell_source *source; /* or NULL */
    const fw_keyed *runs; /* of points that follow each other in it: the cell and the first */
    size_t *slot;         /* of each element in `coefficients`, or FW_NONE */
    fw_complex *coefficients;
} evaluation;

fw_place fw_locate_in_cells(const fw_discretisation *discrete, fw_point point, double *cell)
{
    *cell = floor(point.x - discrete->plan.strip.left);
    if (!fw_is_defect_cell(discrete, *cell))
        return fw_locate(discrete->spaces[0].mesh, (fw_point){point.x - *cell, point.z});
    const fw_place place = fw_locate(discrete->spaces[1].mesh, point);
    *cell = (double)discrete->spaces[1].cell_of[place.triangle];
    return place;
}

static fw_status locate_chunk(void *data, size_t chunk, size_t thread)
{
    (void)thread;
    const evaluation *job = data;
    for (size_t i = chunk * CHUNK; i < fw_smaller((chunk + 1) * CHUNK, job->count); i++)
        job->places[i] =
            fw_locate_in_cells(job->solution->discrete, job->points[i], job->cells + i);
    return FURROW_OK;
}

static bool in_run(const evaluation *job, const fw_keyed *start, size_t i)
{
    return i < job->count && job->cells[i] == start->key && (i == start->index || i % CHUNK != 0);
}

static size_t element_at(const evaluation *job, size_t point)
{
    return job->cell->space->place_of[job->places[point].triangle];
}

static size_t source_slot(const evaluation *job, size_t index)
{
    return job->source ? job->source->slot[index] : FW_NONE;
}

static fw_complex value_at(const evaluation *job, size_t point, double *shapes)
{
    const fw_space *space = job->cell->space;
    const fw_element *element = space->element;
    const fw_quantity *wanted = &job->quantity;
    const fw_place place = job->places[point];
    const size_t index = element_at(job, point);
    const fw_complex *coefficients = job->coefficients + job->slot[index] * element->size;
    if (wanted->flux)
        fw_element_slopes(element, space->mesh, place, wanted->normal, shapes);
    else
        fw_element_values(element, place.xi, place.eta, shapes);
    fw_complex sum = {0, 0};
    for (size_t f = 0; f < element->size; f++)
        sum = fw_caxpy(sum, shapes[f], coefficients[f]);
    if (!wanted->without_source && source_slot(job, index) != FW_NONE)
        sum =
            fw_cadd(sum, fw_green_slope(fw_wavenumber(space->scene, job->source->region).re,
                                        job->solution->problem->incident.origin, job->points[point],
                                        wanted->flux ? &wanted->normal : NULL));
    return wanted->flux ? fw_cmul(fw_medium_of(space, place.triangle).a, sum) : sum;
}

static fw_status evaluate_run(void *data, size_t index, size_t thread)
{
    const evaluation *job = data;
    double *shapes = job->shapes + 3 * thread * job->cell->space->element->size;
    for (size_t i = job->runs[index].index; in_run(job, job->runs + index, i); i++)
        job->values[i] = value_at(job, i, shapes);
    return FURROW_OK;
}

/* Give a slot to each element that holds a point, and mark its unknowns. Returns their number. */
static size_t mark_elements(const evaluation *job, size_t run_count, bool *wanted)
{
    const fw_connectivity *skeleton = &job->cell->skeleton;
    size_t slots = 0;
    for (size_t index = 0; index < job->cell->count; index++)
        job->slot[index] = FW_NONE;
    for (const fw_keyed *start = job->runs; start < job->runs + run_count; start++)
        for (size_t i = start->index; in_run(job, start, i); i++) {
            const size_t index = element_at(job, i);
            if (job->slot[index] != FW_NONE)
                continue;
            job->slot[index] = slots++;
            for (size_t at = skeleton->start[index]; at < skeleton->start[index + 1]; at++)
                if (skeleton->unknown[at] != FW_NONE)
                    wanted[skeleton->unknown[at]] = true;
        }
    return slots;
}

static fw_status evaluate_cell(fw_pool *scratch, evaluation *job, size_t run_count)
{
    const fw_solution *solution = job->solution;
    const fw_discretisation *discrete = solution->discrete;
    const size_t n = discrete->element.size;
    const double m = job->runs->key;
    job->cell = &fw_cell_schur(discrete, m)->cell;
    job->source = fw_source_in(solution, m);
    bool *wanted = NULL;
    fw_complex *skeleton = NULL;
    FW_NEW(scratch, wanted, job->cell->size);
    FW_NEW(scratch, skeleton, job->cell->size);
    FW_NEW_RAW(scratch, job->slot, job->cell->count);
    const size_t slots = mark_elements(job, run_count, wanted);
    FW_NEW_RAW(scratch, job->coefficients, (slots + 1) * n);
    FW_TRY(fw_solution_skeleton(solution, m, wanted, skeleton));
    for (size_t index = 0; index < job->cell->count; index++) {
        if (job->slot[index] == FW_NONE)
            continue;
        const size_t own = source_slot(job, index);
        fw_complex *out = job->coefficients + job->slot[index] * n;
        fw_cell_gather(job->cell, job->dense, index, skeleton,
                       own == FW_NONE ? NULL : job->source->loads + own * n,
                       job->coefficients + slots * n, out);
        for (size_t f = 0; own != FW_NONE && f < n; f++)
            out[f] = fw_csub(out[f], job->source->interpolants[own * n + f]);
    }
    return fw_parallel(scratch->context, run_count, 1e6 * (double)run_count, evaluate_run, job);
}

static fw_status evaluate(fw_pool *scratch, evaluation *job)
{
    fw_context *context = scratch->context;
    FW_TRY(fw_dense_new(scratch, &job->dense));
    FW_NEW_RAW(scratch, job->places, job->count);
    FW_NEW_RAW(scratch, job->cells, job->count);
    FW_NEW_RAW(scratch, job->shapes,
               3 * fw_thread_count(context) * job->solution->discrete->element.size);
    FW_TRY(fw_parallel(context, (job->count + CHUNK - 1) / CHUNK, 1e4 * (double)job->count,
                       locate_chunk, job));
    fw_keyed *runs = NULL;
    size_t count = 0;
    size_t capacity = 0;
    for (size_t i = 0; i < job->count; i++)
        if (i % CHUNK == 0 || job->cells[i] != job->cells[i - 1]) {
            FW_GROW(scratch, runs, capacity, count + 1);
            runs[count++] = (fw_keyed){job->cells[i], i};
        }
    fw_sort(runs, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && runs[end].key == runs[first].key)
            end++;
        FW_TRY(fw_progress(context, "evaluating", (double)first / (double)count));
        job->runs = runs + first;
        fw_pool local = {context, NULL};
        FW_TRY(fw_pool_end(&local, evaluate_cell(&local, job, end - first)));
    }
    return FURROW_OK;
}

fw_status fw_field_in_mesh(const fw_solution *solution, fw_quantity quantity, size_t count,
                           const fw_point *points, fw_complex *values)
{
    evaluation job = {.solution = solution,
                      .quantity = quantity,
                      .count = count,
                      .points = points,
                      .values = values};
    fw_pool scratch = {solution->pool.context, NULL};
    return fw_pool_end(&scratch, evaluate(&scratch, &job));
}
