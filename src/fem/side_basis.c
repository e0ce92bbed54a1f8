#include "fem/side_basis.h"

#include "base/elementary.h"

#define FEWEST_PARTS 4 /* of a piece */
#define NEAREST 1.5    /* the least distance of a piece, in the lengths of its edges */
#define FARTHER 1.2    /* from one distance that is tried to the next, */
#define TRIES 32       /* down to a 300th of the largest */

/* An edge of the side. */
typedef struct side_edge {
    double length, distance;
    size_t region;
} side_edge;

typedef struct planner {
    const fw_side_request *request;
    size_t count;
    side_edge *edges;
} planner;

size_t fw_list_side(const fw_mesh *mesh, fw_side side, fw_keyed *listed)
{
    size_t count = 0;
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++)
        if (mesh->edges[edge].side == side)
            listed[count++] = (fw_keyed){fw_edge_start(mesh, edge).z, edge};
    fw_sort(listed, count);
    return count;
}

/* From a point of the left side, or its images on the sides of the grating's cells. Those next to
 * the defect stand for all others, up to a distance of one period. */
static double clear_distance(const fw_side_request *request, fw_point point)
{
    const double periods = (double)request->periods;
    const double shifts[4] = {0, -1, periods, periods + 1};
    double distance = 1;
    for (size_t i = 0; i < request->source_count; i++) {
        const fw_source_range *source = request->sources + i;
        const double gap = fw_max(source->low - point.z, point.z - source->high);
        distance = fw_min(distance, gap > source->radius ? gap : 0);
    }
    for (size_t i = 0; i < (request->periods ? 4U : 1U) && distance > 0; i++)
        distance = fw_interface_distance(request->survey, (fw_point){point.x + shifts[i], point.z},
                                         distance);
    return distance;
}

/* The edges from `first` on that can make one piece at a distance. */
static size_t longest_run(const planner *plan, size_t first, double distance)
{
    const side_edge *start = plan->edges + first;
    size_t count = 0;
    while (first + count < plan->count && count < FW_LONGEST_PIECE &&
           distance >= NEAREST * start->length && start[count].distance >= distance &&
           start[count].region == start->region &&
           fabs(start[count].length - start->length) <= 1e-11 * start->length)
        count++;
    return count;
}

/* The wavenumber in a run, and the highest frequency that is kept, times its length. */
typedef struct band {
    double k, limit;
} band;

static band band_of(const planner *plan, size_t first, size_t parts, double distance)
{
    const side_edge *start = plan->edges + first;
    const double k = fw_cabs(fw_wavenumber(plan->request->scene, start->region));
    const double length = (double)parts * start->length;
    return (band){length * k, length * fw_trace_limit(k, distance, plan->request->accuracy)};
}

/* The unknowns that the pieces at one distance save. Those pieces are made unless `pool`
 * is NULL. */
static fw_status cover(const planner *plan, double distance, fw_pool *pool, fw_side_bases *bases,
                       size_t *saved)
{
    const fw_side_request *request = plan->request;
    *saved = 0;
    for (size_t first = 0, parts = 0; first < plan->count; first += fw_larger(parts, 1)) {
        parts = longest_run(plan, first, distance);
        if (parts < FEWEST_PARTS)
            continue;
        const band own_band = band_of(plan, first, parts, distance);
        const size_t own =
            fw_trace_saving(parts, request->degree, own_band.limit, request->accuracy);
        *saved += own;
        if (!own || !pool)
            continue;
        fw_side_piece *piece = bases->pieces + bases->count++;
        piece->first = first;
        FW_TRY(fw_trace_basis_new(pool, parts, request->degree, own_band.k, own_band.limit,
                                  request->accuracy, &piece->basis));
    }
    return FURROW_OK;
}

static fw_status choose(fw_pool *pool, fw_pool *scratch, planner *plan, fw_side_bases *bases)
{
    const fw_mesh *mesh = plan->request->mesh;
    fw_keyed *listed = NULL;
    FW_NEW_RAW(scratch, listed, mesh->triangle_count);
    plan->count = fw_list_side(mesh, FW_LEFT, listed);
    if (plan->count < FEWEST_PARTS + 2)
        return FURROW_OK;
    FW_NEW_RAW(scratch, plan->edges, plan->count);
    double farthest = 0;
    for (size_t i = 0; i < plan->count; i++) {
        const fw_point upper = fw_edge_start(mesh, listed[i].index),
                       lower = fw_edge_end(mesh, listed[i].index);
        const double distance =
            fw_min(clear_distance(plan->request, upper), clear_distance(plan->request, lower));
        plan->edges[i] =
            (side_edge){upper.z - lower.z, distance, mesh->region[listed[i].index / 3]};
        farthest = fw_max(farthest, distance);
    }
    double best = 0, distance = farthest;
    size_t most = 0, saved = 0;
    for (size_t tries = 0; tries < TRIES; tries++) {
        FW_TRY(cover(plan, distance, NULL, bases, &saved));
        best = saved > most ? distance : best;
        most = fw_larger(most, saved);
        distance /= FARTHER;
    }
    if (!most)
        return FURROW_OK;
    FW_NEW_RAW(pool, bases->pieces, plan->count / FEWEST_PARTS);
    return cover(plan, best, pool, bases, &saved);
}

fw_status fw_side_bases_new(fw_pool *pool, const fw_side_request *request, fw_side_bases *bases)
{
    fw_pool scratch = {pool->context, NULL};
    planner plan = {request, 0, NULL};
    *bases = (fw_side_bases){0, NULL};
    return fw_pool_end(&scratch, choose(pool, &scratch, &plan, bases));
}
