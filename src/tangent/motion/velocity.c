#include "tangent/motion/velocity.h"

#include "base/quadrature.h"
#include "base/sort.h"

#define SWEEPS 4       /* of smoothing; each lets the motion reach one ring of triangles further */
#define EXTRA_NODES 3  /* on an edge, beyond its degree */
#define SHORT_NODES 3  /* on a straight segment, */
#define SHORT_SPAN 0.1 /* if that spans so little of an edge's s from -1 to 1 */
#define STILL 3e-14    /* in periods; an edge that bends less in a step does so by rounding */

typedef struct gauss_rule {
    size_t count;
    double node[FW_MAX_DEGREE + EXTRA_NODES], weight[FW_MAX_DEGREE + EXTRA_NODES];
} gauss_rule;

typedef struct mover {
    fw_pool *pool, *scratch;
    const fw_variation *variation;
    const fw_curve_motion *curves;
    const fw_mesh *mesh;
    fw_velocity *velocity;
    size_t *leader; /* of each vertex: the nearest whose velocity is given, or FW_NONE */
    gauss_rule rule, short_rule;
    fw_joints joints;
} mover;

static size_t end_of(const fw_mesh *mesh, size_t edge)
{
    return mesh->edges[fw_next_edge(edge)].vertex;
}

/* Of two twins, only the first. */
static bool is_interface(const fw_mesh *mesh, size_t edge)
{
    const size_t twin = mesh->edges[edge].twin;
    return twin == FW_NONE ? mesh->edges[edge].side == FW_SURFACE
                           : edge < twin && mesh->region[edge / 3] != mesh->region[twin / 3];
}

static size_t region_behind(const fw_mesh *mesh, size_t edge)
{
    const size_t twin = mesh->edges[edge].twin;
    return twin == FW_NONE ? FW_NONE : mesh->region[twin / 3];
}

static fw_point on_curve(const mover *job, size_t edge, fw_point point)
{
    fw_point velocity = {0, 0};
    job->velocity->torn |=
        !fw_curve_velocity(job->curves, &job->variation->steps, point, job->mesh->region[edge / 3],
                           region_behind(job->mesh, edge), &velocity);
    return velocity;
}

static void give_velocities(const mover *job)
{
    const fw_mesh *mesh = job->mesh;
    for (size_t i = 0; i < 6 * mesh->triangle_count; i++) {
        const size_t edge = i / 2;
        const size_t v = i % 2 ? end_of(mesh, edge) : mesh->edges[edge].vertex;
        const fw_side side = mesh->edges[edge].side;
        const bool level = side == FW_TOP || side == FW_BOTTOM;
        if (job->leader[v] == v || !(level || is_interface(mesh, edge)))
            continue;
        job->leader[v] = v;
        job->velocity->vertices[v] =
            level ? (fw_point){0, fw_stratum_rate(job->variation, mesh->vertices[v].z)}
                  : on_curve(job, edge, mesh->vertices[v]);
    }
}

/* Linearly between the interfaces that cross it, which is the same in every cell. */
static fw_status move_side(const mover *job, fw_side side)
{
    const fw_mesh *mesh = job->mesh;
    fw_point *velocities = job->velocity->vertices;
    fw_keyed *listed = NULL;
    size_t count = 0, room = 0;
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        if (mesh->edges[edge].side != side)
            continue;
        FW_GROW(job->scratch, listed, room, count + 2);
        listed[count++] = (fw_keyed){fw_edge_start(mesh, edge).z, mesh->edges[edge].vertex};
        listed[count++] = (fw_keyed){fw_edge_end(mesh, edge).z, end_of(mesh, edge)};
    }
    fw_sort(listed, count);
    for (size_t low = 0, high = 1; high < count; high++) {
        if (job->leader[listed[high].index] != listed[high].index)
            continue;
        for (size_t i = low + 1; i < high; i++) {
            job->leader[listed[i].index] = listed[i].index;
            velocities[listed[i].index] = fw_between(
                velocities[listed[low].index], velocities[listed[high].index],
                (listed[i].key - listed[low].key) / (listed[high].key - listed[low].key));
        }
        low = high;
    }
    return FURROW_OK;
}

static double square_distance(const fw_mesh *mesh, size_t a, size_t b)
{
    const fw_point p = mesh->vertices[a], q = mesh->vertices[b];
    return (p.x - q.x) * (p.x - q.x) + (p.z - q.z) * (p.z - q.z);
}

/* Every other vertex takes the velocity of the nearest of those, so that the layers around a corner
 * move with it however small they are. */
static void follow_leaders(const mover *job)
{
    const fw_mesh *mesh = job->mesh;
    const size_t edges = 3 * mesh->triangle_count;
    size_t *leader = job->leader;
    for (size_t pass = 0, changes = 1; changes; pass++) {
        changes = 0;
        for (size_t i = 0; i < edges; i++) {
            const size_t edge = pass % 2 ? edges - 1 - i : i;
            const size_t offered = leader[mesh->edges[edge].vertex], v = end_of(mesh, edge);
            if (offered == FW_NONE || offered == leader[v] ||
                (leader[v] != FW_NONE &&
                 square_distance(mesh, v, offered) >= square_distance(mesh, v, leader[v])))
                continue;
            leader[v] = offered;
            changes++;
        }
    }
    for (size_t v = 0; v < mesh->vertex_count; v++)
        if (leader[v] != FW_NONE)
            job->velocity->vertices[v] = job->velocity->vertices[leader[v]];
}

/* Damped Jacobi sweeps, in which a short edge is a stiff spring. */
static fw_status smooth(const mover *job)
{
    const fw_mesh *mesh = job->mesh;
    fw_point *velocities = job->velocity->vertices;
    struct {
        fw_point pull;
        double stiffness;
    } *sums = NULL;
    FW_NEW(job->scratch, sums, mesh->vertex_count);
    for (size_t sweep = 0; sweep < SWEEPS; sweep++) {
        for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
            const size_t v = mesh->edges[edge].vertex, other = end_of(mesh, edge);
            const double stiffness = 1 / square_distance(mesh, v, other);
            sums[v].pull.x += stiffness * (velocities[other].x - velocities[v].x);
            sums[v].pull.z += stiffness * (velocities[other].z - velocities[v].z);
            sums[v].stiffness += stiffness;
        }
        for (size_t v = 0; v < mesh->vertex_count; v++) {
            if (job->leader[v] != v && sums[v].stiffness > 0) {
                velocities[v].x += 0.8 * sums[v].pull.x / sums[v].stiffness;
                velocities[v].z += 0.8 * sums[v].pull.z / sums[v].stiffness;
            }
            sums[v].pull = (fw_point){0, 0};
            sums[v].stiffness = 0;
        }
    }
    return FURROW_OK;
}

/* The rate of the offset at s that gives an edge its curve's normal velocity. */
static double offset_rate(const mover *job, size_t edge, const fw_edge *shape, double s)
{
    const fw_point from = job->velocity->vertices[job->mesh->edges[edge].vertex];
    const fw_point to = job->velocity->vertices[end_of(job->mesh, edge)];
    const fw_point chord = fw_between(from, to, (1 + s) / 2);
    double slope = 0;
    const double offset = shape->offset ? fw_offset_at(shape->offset, shape->degree, s, &slope) : 0;
    fw_point along;
    const fw_point wanted = on_curve(job, edge, fw_edge_point(shape, s, &along));
    const fw_point rest = {wanted.x - chord.x + offset * (to.z - from.z),
                           wanted.z - chord.z - offset * (to.x - from.x)};
    return (along.x * rest.z - along.z * rest.x) /
           (along.x * (shape->end.x - shape->start.x) + along.z * (shape->end.z - shape->start.z));
}

/* The projection that fw_edge_project makes, integrated by parts, over a span of an edge. Returns
 * the largest rate of the offset. */
static double project(const mover *job, size_t edge, const fw_edge *shape, double from, double to,
                      double *rates)
{
    const size_t degree = job->mesh->edge_degree;
    const double half = (to - from) / 2;
    const gauss_rule *rule =
        job->joints.straight && to - from < SHORT_SPAN ? &job->short_rule : &job->rule;
    double largest = 0;
    for (size_t q = 0; q < rule->count; q++) {
        const double s = from + half + half * rule->node[q],
                     rate = offset_rate(job, edge, shape, s);
        double legendre[FW_MAX_DEGREE];
        double slopes[2] = {0, 0}; /* of the last even and the last odd polynomial */
        fw_legendre(s, degree, legendre);
        largest = fw_max(largest, fabs(rate));
        for (size_t n = 2; n <= degree; n++) {
            slopes[n % 2] += (double)(2 * n - 3) * legendre[n - 2];
            rates[n - 2] -= half * rule->weight[q] * rate * fw_edge_norm(n) * slopes[n % 2];
        }
    }
    return largest;
}

/* Whole segments inside an edge, such as those between samples, could move unseen between its
 * nodes. So each gets nodes of its own. */
static fw_status bend_edge(mover *job, size_t edge)
{
    const fw_mesh *mesh = job->mesh;
    const size_t degree = mesh->edge_degree;
    const fw_triangle triangle = fw_triangle_of(mesh, edge / 3);
    const fw_edge shape = fw_triangle_side(&triangle, edge % 3);
    double rates[FW_MAX_DEGREE] = {0};
    double largest = 0, from = -1;
    FW_TRY(fw_curve_joints(job->scratch, job->curves, &shape, mesh->region[edge / 3],
                           region_behind(mesh, edge), &job->joints));
    const size_t cuts = job->joints.count > 1 ? job->joints.count : 0;
    for (size_t i = 0; i <= cuts; i++) {
        const double to = i < cuts ? job->joints.at[i].key : 1;
        largest = fw_max(largest, project(job, edge, &shape, from, to, rates));
        from = to;
    }
    if (largest * fw_distance(shape.start, shape.end) * fabs(job->variation->steps.step[0]) < STILL)
        return FURROW_OK;
    double *own = NULL;
    FW_NEW_RAW(job->pool, own, 2 * degree);
    for (size_t n = 2; n <= degree; n++)
        own[n - 2] = rates[n - 2];
    job->velocity->offsets[edge] = own;
    fw_offset_reverse(own, degree, own + degree);
    if (mesh->edges[edge].twin != FW_NONE)
        job->velocity->offsets[mesh->edges[edge].twin] = own + degree;
    return FURROW_OK;
}

static fw_status move(mover *job)
{
    const fw_mesh *mesh = job->mesh;
    FW_NEW(job->pool, job->velocity->vertices, mesh->vertex_count);
    FW_NEW(job->pool, job->velocity->offsets, 3 * mesh->triangle_count);
    FW_NEW_RAW(job->scratch, job->leader, mesh->vertex_count);
    for (size_t v = 0; v < mesh->vertex_count; v++)
        job->leader[v] = FW_NONE;
    give_velocities(job);
    FW_TRY(move_side(job, FW_LEFT));
    FW_TRY(move_side(job, FW_RIGHT));
    follow_leaders(job);
    FW_TRY(smooth(job));
    job->rule.count = mesh->edge_degree + EXTRA_NODES;
    job->short_rule.count = SHORT_NODES;
    fw_gauss(job->rule.count, job->rule.node, job->rule.weight);
    fw_gauss(SHORT_NODES, job->short_rule.node, job->short_rule.weight);
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++)
        if (is_interface(mesh, edge) && (mesh->edges[edge].offset || !job->curves->polygonal))
            FW_TRY(bend_edge(job, edge));
    return FURROW_OK;
}

fw_status fw_velocity_new(fw_pool *pool, const fw_variation *variation, bool with_defect,
                          const fw_mesh *mesh, fw_velocity *velocity)
{
    fw_pool scratch = {pool->context, NULL};
    mover job = {.pool = pool,
                 .scratch = &scratch,
                 .variation = variation,
                 .curves = variation->curves + with_defect,
                 .mesh = mesh,
                 .velocity = velocity};
    *velocity = (fw_velocity){.mesh = mesh};
    return job.curves->moves ? fw_pool_end(&scratch, move(&job)) : FURROW_OK;
}
