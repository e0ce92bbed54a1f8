/* The field under the top: a cell's interior from its ports, by back-substitution. */
#include "bloch/solution.h"

#include "base/elementary.h"
#include "base/sort.h"
#include "problem/incident.h"

#include <string.h>

#define CHUNK 256 /* points in one step of a threaded loop */

typedef struct evaluation {
    const fw_solution *solution;
    bool direct;
    size_t count;
    const fw_point *points;
    fw_complex *values;
    fw_place *places;
    double *cells; /* of each point; infinite above the top */
    fw_dense *dense;
    double *shapes; /* for each thread */
    /* The cell at hand. */
    const fw_cell *cell;
    const fw_cell_source *source; /* or NULL */
    const fw_keyed *runs; /* of points that follow each other in it: the cell and the first */
    size_t *slot;         /* of each member in `coefficients`, or FW_NONE */
    fw_complex *coefficients;
} evaluation;

static fw_status locate_chunk(void *data, size_t chunk, size_t thread)
{
    (void)thread;
    const evaluation *job = data;
    const fw_level *level = job->solution->level;
    for (size_t i = chunk * CHUNK; i < fw_smaller((chunk + 1) * CHUNK, job->count); i++) {
        const fw_point point = job->points[i];
        const double cell = floor(point.x - level->layout->left);
        if (point.z >= level->layout->top) {
            job->cells[i] = HUGE_VAL;
        } else if (fw_is_defect_cell(level, cell)) {
            job->places[i] = fw_locate(level->spaces[1].mesh, point);
            job->cells[i] = (double)level->spaces[1].cell_of[job->places[i].triangle];
        } else {
            job->places[i] = fw_locate(level->spaces[0].mesh, (fw_point){point.x - cell, point.z});
            job->cells[i] = cell;
        }
    }
    return FURROW_OK;
}

static bool in_run(const evaluation *job, const fw_keyed *start, size_t i)
{
    return i < job->count && job->cells[i] == start->key && (i == start->index || i % CHUNK != 0);
}

static size_t member_at(const evaluation *job, size_t point)
{
    return job->cell->space->member_of[job->places[point].triangle];
}

static size_t source_slot(const evaluation *job, size_t member)
{
    return job->source ? job->source->slot[member] : FW_NONE;
}

static fw_status evaluate_run(void *data, size_t index, size_t thread)
{
    const evaluation *job = data;
    const fw_element *element = job->cell->space->element;
    const fw_problem *problem = job->solution->problem;
    double *shapes = job->shapes + thread * element->size;
    for (size_t i = job->runs[index].index; in_run(job, job->runs + index, i); i++) {
        const size_t member = member_at(job, i);
        const fw_complex *coefficients = job->coefficients + job->slot[member] * element->size;
        fw_element_values(element, job->places[i].xi, job->places[i].eta, shapes);
        fw_complex sum = {0, 0};
        for (size_t f = 0; f < element->size; f++)
            sum = fw_caxpy(sum, shapes[f], coefficients[f]);
        if (job->direct && source_slot(job, member) != FW_NONE)
            sum = fw_cadd(
                sum, fw_green(problem->scene.k, problem->incident.origin, job->points[i], NULL));
        job->values[i] = sum;
    }
    return FURROW_OK;
}

/* The values on a cell's skeleton, as far as `wanted`. */
static fw_status solve_skeleton(fw_pool *scratch, const evaluation *job, double m,
                                const bool *wanted, fw_complex *skeleton)
{
    const fw_solution *solution = job->solution;
    const fw_level *level = solution->level;
    fw_complex *known = solution->coupled;
    if (!fw_is_defect_cell(level, m)) {
        FW_NEW_RAW(scratch, known, 2 * level->periodic.size);
        fw_solution_cells(solution, m, 2, known);
    }
    if (job->source)
        memcpy(skeleton, job->source->skeleton, job->cell->size * sizeof *skeleton);
    return fw_tile_solve(scratch->context, fw_level_tile(level, m), known, fw_level_index(level, m),
                         wanted, skeleton);
}

/* Give a slot to each member that holds a point, and mark its unknowns. Returns their number. */
static size_t mark_members(const evaluation *job, size_t run_count, bool *wanted)
{
    const fw_connectivity *skeleton = &job->cell->skeleton;
    size_t slots = 0;
    for (size_t member = 0; member < job->cell->count; member++)
        job->slot[member] = FW_NONE;
    for (const fw_keyed *start = job->runs; start < job->runs + run_count; start++)
        for (size_t i = start->index; in_run(job, start, i); i++) {
            const size_t member = member_at(job, i);
            if (job->slot[member] != FW_NONE)
                continue;
            job->slot[member] = slots++;
            for (size_t at = skeleton->start[member]; at < skeleton->start[member + 1]; at++)
                if (skeleton->unknown[at] != FW_NONE)
                    wanted[skeleton->unknown[at]] = true;
        }
    return slots;
}

static fw_status evaluate_cell(fw_pool *scratch, evaluation *job, size_t run_count)
{
    const fw_solution *solution = job->solution;
    const fw_level *level = solution->level;
    const size_t n = level->element.size;
    const double m = job->runs->key;
    const double among_sources = m - solution->source_first;
    job->cell = &fw_level_tile(level, m)->cell;
    job->source = among_sources >= 0 && among_sources < (double)solution->source_count &&
                          solution->sources[(size_t)among_sources].count
                      ? solution->sources + (size_t)among_sources
                      : NULL;
    bool *wanted = NULL;
    fw_complex *skeleton = NULL;
    FW_NEW(scratch, wanted, job->cell->size);
    FW_NEW(scratch, skeleton, job->cell->size);
    FW_NEW_RAW(scratch, job->slot, job->cell->count);
    const size_t slots = mark_members(job, run_count, wanted);
    FW_NEW_RAW(scratch, job->coefficients, (slots + 1) * n);
    FW_TRY(solve_skeleton(scratch, job, m, wanted, skeleton));
    for (size_t member = 0; member < job->cell->count; member++) {
        if (job->slot[member] == FW_NONE)
            continue;
        const size_t own = source_slot(job, member);
        fw_complex *out = job->coefficients + job->slot[member] * n;
        fw_cell_gather(job->cell, job->dense, member, skeleton,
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
    FW_NEW_RAW(scratch, job->shapes, fw_thread_count(context) * job->solution->level->element.size);
    FW_TRY(fw_parallel(context, (job->count + CHUNK - 1) / CHUNK, 1e4 * (double)job->count,
                       locate_chunk, job));
    fw_keyed *runs = NULL;
    size_t count = 0;
    size_t capacity = 0;
    for (size_t i = 0; i < job->count; i++)
        if (job->cells[i] != HUGE_VAL &&
            (count == 0 || i % CHUNK == 0 || job->cells[i] != job->cells[i - 1])) {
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

fw_status fw_field_below(const fw_solution *solution, bool direct, size_t count,
                         const fw_point *points, fw_complex *values)
{
    evaluation job = {0};
    job.solution = solution;
    job.direct = direct;
    job.count = count;
    job.points = points;
    job.values = values;
    fw_pool scratch = {solution->pool.context, NULL};
    return fw_pool_end(&scratch, evaluate(&scratch, &job));
}
