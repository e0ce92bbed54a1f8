#include "scattering/source.h"

#include "base/elementary.h"
#include "base/quadrature.h"
#include "problem/incident.h"

#define EXTRA_NODES 10  /* on an edge, beyond the degree */
#define CLEARANCE 0.7   /* from the source to the middle of a stretch of an edge, in its lengths */
#define ON_SOURCE 1e-11 /* in periods; no rim comes this close */

typedef struct loader {
    const fw_cell_source *source;
    const fw_space *space;
    fw_source_setting at;
    fw_dense *dense;
    size_t nodes;
    double *node, *weight, *work;
} loader;

/* A part of an edge, whose parameter runs from -1 to 1. */
typedef struct stretch {
    size_t edge;
    double middle, half;
} stretch;

/* As where the source lies by a cusp, whose edges the mesher cannot cut. */
static bool is_too_close(const loader *job, stretch part)
{
    const fw_mesh *mesh = job->space->mesh;
    const fw_place place = fw_edge_place(part.edge, part.middle);
    const double length =
        part.half * fw_distance(fw_edge_start(mesh, part.edge), fw_edge_end(mesh, part.edge));
    return length > ON_SOURCE &&
           fw_distance(fw_map(mesh, place.triangle, place.xi, place.eta).point,
                       job->source->point) < CLEARANCE * length;
}

/* Add -a dG/dn on an edge to the load, and project G on the edge's functions. An edge between two
 * of the source's triangles may be taken too: the two sides cancel. */
static void add_edge(const loader *job, stretch part, bool interpolate, fw_complex *load,
                     fw_complex *interpolant)
{
    const size_t edge = part.edge;
    if (is_too_close(job, part)) {
        for (int sign = -1; sign <= 1; sign += 2)
            add_edge(job, (stretch){edge, part.middle + sign * part.half / 2, part.half / 2},
                     interpolate, load, interpolant);
        return;
    }
    const fw_element *element = job->space->element;
    const size_t side = edge % 3;
    fw_complex *own = interpolant + 3 + side * (element->degree - 1);
    for (size_t q = 0; q < job->nodes; q++) {
        const double s = part.middle + part.half * job->node[q],
                     weight = part.half * job->weight[q];
        const fw_place place = fw_edge_place(edge, s);
        const fw_mapped map = fw_map(job->at.mesh, place.triangle, place.xi, place.eta);
        const fw_point tangent = fw_side_tangent(edge, &map);
        const fw_point step = {weight * tangent.x, weight * tangent.z};
        fw_complex gradient[2];
        fw_green(job->at.k, job->at.point, map.point, gradient);
        const fw_complex flux =
            fw_caxpy(fw_cscale(job->at.a * step.z, gradient[0]), -job->at.a * step.x, gradient[1]);
        const fw_complex rise = fw_caxpy(fw_cscale(step.x, gradient[0]), step.z, gradient[1]);
        fw_edge_shapes shapes;
        double legendre[FW_MAX_DEGREE];
        fw_edge_shapes_at(element->degree, side, place.xi, place.eta, &shapes);
        fw_legendre(s, element->degree, legendre);
        load[side] = fw_caxpy(load[side], -(1 - s) / 2, flux);
        load[(side + 1) % 3] = fw_caxpy(load[(side + 1) % 3], -(1 + s) / 2, flux);
        for (size_t n = 0; n + 2 <= element->degree; n++) {
            fw_complex *entry = load + 3 + side * (element->degree - 1) + n;
            *entry = fw_caxpy(*entry, -shapes.value[n], flux);
            if (interpolate)
                own[n] = fw_caxpy(own[n], sqrt((double)n + 1.5) * legendre[n + 1], rise);
        }
    }
}

static bool is_near(const loader *job, size_t triangle)
{
    if (fw_region_of(job->space, triangle) != job->source->region)
        return false;
    for (size_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        if (fw_edge_distance(job->space->mesh, edge, job->source->point) < job->source->radius)
            return true;
    return false;
}

/* A side of the mesh may have one of the source's triangles beyond it, unless it is far. */
static bool is_rim(const loader *job, size_t edge)
{
    const fw_half_edge *half = job->space->mesh->edges + edge;
    if (half->twin != FW_NONE)
        return !is_near(job, half->twin / 3);
    return half->side == FW_TOP || half->side == FW_BOTTOM ||
           job->space->of_edge[edge] == FW_NONE ||
           fw_cnorm(fw_wall_factor(job->space, edge)) != 0 ||
           fw_edge_distance(job->space->mesh, edge, job->source->point) >= job->source->radius;
}

/* G_h may be anything off the rim, so it takes G at every corner but one on the source. */
static void load_element(const loader *job, size_t triangle, fw_complex *load,
                         fw_complex *interpolant)
{
    const fw_mesh *mesh = job->space->mesh;
    for (size_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (fw_distance(job->source->point, fw_edge_start(mesh, edge)) > ON_SOURCE)
            interpolant[edge % 3] =
                fw_green(job->at.k, job->at.point, fw_edge_start(job->at.mesh, edge), NULL);
        const bool rim = is_rim(job, edge);
        if (rim || mesh->edges[edge].side == FW_SURFACE)
            add_edge(job, (stretch){edge, 0, 1}, rim, load, interpolant);
    }
    fw_element_helmholtz_add(job->space->element, job->dense, job->at.mesh, triangle, job->at.a,
                             -job->at.a * job->at.k * job->at.k, job->work, interpolant, load);
}

static fw_status load_elements(fw_pool *scratch, loader *job, fw_complex *loads,
                               fw_complex *interpolants)
{
    const fw_cell *cell = job->source->cell;
    const fw_element *element = job->space->element;
    job->nodes = element->degree + EXTRA_NODES;
    FW_TRY(fw_dense_new(scratch, &job->dense));
    FW_NEW_RAW(scratch, job->node, 2 * job->nodes);
    FW_NEW_RAW(scratch, job->work, fw_element_workspace(element));
    job->weight = job->node + job->nodes;
    fw_gauss(job->nodes, job->node, job->weight);
    for (size_t i = 0; i < cell->count; i++) {
        const size_t slot = job->source->slot[i];
        if (slot != FW_NONE)
            load_element(job, cell->triangles[i], loads + slot * element->size,
                         interpolants + slot * element->size);
    }
    return FURROW_OK;
}

fw_status fw_source_loads(fw_context *context, const fw_cell_source *source, fw_source_setting at,
                          fw_complex *loads, fw_complex *interpolants)
{
    fw_pool scratch = {context, NULL};
    loader job = {.source = source, .space = source->cell->space, .at = at};
    return fw_pool_end(&scratch, load_elements(&scratch, &job, loads, interpolants));
}

static fw_status spread_loads(fw_pool *scratch, const fw_cell_source *source)
{
    const fw_cell *cell = source->cell;
    const size_t n = cell->space->element->size;
    fw_dense *dense = NULL;
    fw_complex *work = NULL;
    FW_TRY(fw_dense_new(scratch, &dense));
    FW_NEW_RAW(scratch, work, n);
    for (size_t i = 0; i < cell->count; i++)
        if (source->slot[i] != FW_NONE)
            fw_cell_spread(cell, dense, i, source->loads + source->slot[i] * n, work,
                           source->skeleton);
    return fw_condensed_forward(scratch->context, &cell->condensed, 2, &source->skeleton->re);
}

fw_status fw_cell_source_fill(fw_pool *pool, fw_cell_source *source)
{
    const fw_cell *cell = source->cell;
    const fw_space *space = cell->space;
    const loader job = {.source = source, .space = space};
    for (size_t i = 0; i < cell->count; i++)
        source->count += is_near(&job, cell->triangles[i]);
    if (!source->count)
        return FURROW_OK;
    FW_TRY(fw_cell_factorise(cell));
    FW_NEW_RAW(pool, source->slot, cell->count);
    FW_NEW(pool, source->loads, source->count * space->element->size);
    FW_NEW(pool, source->interpolants, source->count * space->element->size);
    FW_NEW(pool, source->skeleton, cell->size);
    for (size_t i = 0, slot = 0; i < cell->count; i++)
        source->slot[i] = is_near(&job, cell->triangles[i]) ? slot++ : FW_NONE;
    const fw_source_setting at = {space->mesh, source->point,
                                  fw_wavenumber(space->scene, source->region).re,
                                  space->scene->media[source->region].a.re};
    FW_TRY(fw_source_loads(pool->context, source, at, source->loads, source->interpolants));
    fw_pool scratch = {pool->context, NULL};
    return fw_pool_end(&scratch, spread_loads(&scratch, source));
}
