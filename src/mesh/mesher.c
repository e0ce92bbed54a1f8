#include "mesh/mesher.h"

#include "base/elementary.h"
#include "base/sort.h"
#include "mesh/corners.h"
#include "mesh/lattice.h"

#include <string.h>

#define MOST_ATTEMPTS 12

/* The heights of the vertices between the surface and the top on either side, ascending. */
typedef struct seam {
    size_t count, capacity;
    fw_keyed *heights;
} seam;

static double left_of(const fw_border *border)
{
    return border->arcs[0].start.x;
}

static double right_of(const fw_border *border)
{
    return border->arcs[border->count - 1].end.x;
}

static fw_status add_to_seam(fw_pool *pool, const fw_border *border, const fw_lattice *lattice,
                             seam *side)
{
    for (size_t i = 0; i < lattice->count; i++) {
        const fw_point point = lattice->nodes[i].point;
        if (point.x == left_of(border) || point.x == right_of(border)) {
            FW_GROW(pool, side->heights, side->capacity, side->count + 1);
            side->heights[side->count++] = (fw_keyed){point.z, 0};
        }
    }
    fw_sort(side->heights, side->count);
    size_t kept = 0;
    for (size_t i = 0; i < side->count; i++)
        if (kept == 0 || side->heights[i].key != side->heights[kept - 1].key)
            side->heights[kept++] = side->heights[i];
    side->count = kept;
    return FURROW_OK;
}

/* The lower end of a side's edge, counted from the surface, on the side nearer to x. */
static fw_point seam_point(const fw_border *border, const seam *side, double x, size_t i)
{
    const bool on_left = x - left_of(border) < right_of(border) - x;
    const fw_point foot = on_left ? border->arcs[0].start : border->arcs[border->count - 1].end;
    return (fw_point){foot.x, i == 0             ? foot.z
                              : i <= side->count ? side->heights[i - 1].key
                                                 : border->fineness->top};
}

static bool is_by_seam(const fw_border *border, double x)
{
    return fw_min(x - left_of(border), right_of(border) - x) * (double)border->fineness->columns <
           0.9;
}

/* Halve the edges of the sides until they are as short as a spot near them asks. */
static fw_status grade_seam(fw_pool *pool, const fw_border *border, fw_spot spot, seam *side)
{
    for (size_t i = 0; is_by_seam(border, spot.point.x) && i <= side->count;) {
        const fw_point low = seam_point(border, side, spot.point.x, i);
        const fw_point high = seam_point(border, side, spot.point.x, i + 1);
        if (high.z - low.z <= 1.5 * spot.size + fw_segment_distance(spot.point, low, high)) {
            i++;
            continue;
        }
        FW_GROW(pool, side->heights, side->capacity, side->count + 1);
        memmove(side->heights + i + 1, side->heights + i,
                (side->count++ - i) * sizeof *side->heights);
        side->heights[i].key = (low.z + high.z) / 2;
    }
    return FURROW_OK;
}

static fw_status fill_boundary(fw_draft *mesh, const seam *side)
{
    const fw_border *border = mesh->border;
    const size_t columns = border->fineness->columns;
    const size_t parts = border->periods * columns;
    const double left = left_of(border);
    const double right = right_of(border);
    fw_triangulation *work = &mesh->work;
    for (size_t i = 0; i <= parts; i++) {
        const double x = i < parts ? left + (double)i * (1 / (double)columns) : right;
        FW_TRY(fw_triangulation_vertex(work, (fw_point){x, border->fineness->top}));
    }
    for (size_t i = side->count; i-- > 0;)
        FW_TRY(fw_triangulation_vertex(work, (fw_point){left, side->heights[i].key}));
    mesh->first_on_surface = work->mesh.vertex_count;
    for (size_t i = 0; i < border->count; i++)
        FW_TRY(fw_triangulation_vertex(work, border->arcs[i].start));
    FW_TRY(fw_triangulation_vertex(work, border->arcs[border->count - 1].end));
    for (size_t i = 0; i < side->count; i++)
        FW_TRY(fw_triangulation_vertex(work, (fw_point){right, side->heights[i].key}));
    return fw_triangulation_fill(work, parts, side->count);
}

static bool crowds_seam(const fw_border *border, const seam *side, fw_spot node)
{
    const double x = node.point.x;
    for (size_t i = 0; is_by_seam(border, x) && i <= side->count; i++)
        if (fw_lattice_crowds(node, seam_point(border, side, x, i),
                              seam_point(border, side, x, i + 1)))
            return true;
    return false;
}

static fw_status adopt_arcs(fw_draft *mesh)
{
    const fw_border *border = mesh->border;
    FW_GROW(&mesh->pool, mesh->arcs, mesh->arc_capacity, border->count);
    FW_GROW(&mesh->pool, mesh->arc_of, mesh->arc_of_capacity, mesh->work.mesh.vertex_count);
    mesh->arc_count = border->count;
    for (size_t i = 0; i < border->count; i++) {
        mesh->arcs[i] = (fw_draft_arc){border->arcs[i], i, fw_border_layers(border, i)};
        mesh->arc_of[mesh->first_on_surface + i] = i;
    }
    return FURROW_OK;
}

static void attach_bends(fw_draft *mesh)
{
    fw_mesh *m = &mesh->work.mesh;
    for (size_t edge = 0; edge < 3 * m->triangle_count; edge++) {
        const fw_arc *arc =
            m->edges[edge].side == FW_SURFACE ? &fw_draft_arc_of(mesh, edge)->arc : NULL;
        m->edges[edge].bend = arc && arc->bent ? arc->bend : NULL;
    }
}

/* Whether a bend leaves too little of its triangle's area somewhere along it. */
static bool is_pinched(const fw_mesh *mesh, size_t edge)
{
    if (!mesh->edges[edge].bend)
        return false;
    const double straight = fw_turn(fw_edge_start(mesh, edge), fw_edge_end(mesh, edge),
                                    fw_edge_start(mesh, fw_previous_edge(edge)));
    for (int i = -3; i <= 3; i++) {
        const fw_place place = fw_edge_place(edge, i / 3.0);
        const double ratio =
            fw_map(mesh, place.triangle, place.xi, place.eta).determinant / straight;
        if (!(ratio > 0.35 && ratio < 2.2))
            return true;
    }
    return false;
}

static fw_status triangulate(fw_draft *mesh, const seam *side, const fw_lattice *lattice)
{
    FW_TRY(fill_boundary(mesh, side));
    for (size_t i = 0; i < lattice->count; i++)
        if (!crowds_seam(mesh->border, side, lattice->nodes[i]))
            FW_TRY(fw_triangulation_insert(&mesh->work, lattice->nodes[i].point));
    mesh->work.mesh.bend_degree = fw_bend_degree(mesh->border->fineness);
    FW_TRY(adopt_arcs(mesh));
    FW_TRY(fw_grade_corners(mesh));
    attach_bends(mesh);
    return FURROW_OK;
}

/* Cut the arcs of pinched triangles for another attempt, or on the last leave them straight. */
static fw_status relieve(fw_draft *mesh, bool is_last, bool *accepted)
{
    fw_mesh *m = &mesh->work.mesh;
    bool *marked = NULL;
    FW_NEW(&mesh->pool, marked, mesh->border->count);
    *accepted = true;
    for (size_t edge = 0; edge < 3 * m->triangle_count; edge++) {
        if (!is_pinched(m, edge))
            continue;
        fw_draft_arc *own = fw_draft_arc_of(mesh, edge);
        if (is_last) {
            FW_TRY(fw_arc_fit(&mesh->border->path, own->arc.from, own->arc.to, 1, &own->arc));
            m->edges[edge].bend = NULL;
        } else {
            marked[own->parent] = true;
            *accepted = false;
        }
    }
    return *accepted ? FURROW_OK : fw_border_refine(mesh->border, marked);
}

static fw_status sum_roughness(fw_draft *mesh, double *most)
{
    const size_t periods = mesh->border->periods;
    double *sums = NULL;
    FW_NEW(&mesh->pool, sums, periods);
    *most = 0;
    for (size_t i = 0; i < mesh->arc_count; i++) {
        const fw_arc *arc = &mesh->arcs[i].arc;
        const size_t period =
            fw_smaller((size_t)(arc->start.x - left_of(mesh->border)), periods - 1);
        sums[period] += arc->roughness;
        *most = fw_max(*most, sums[period]);
    }
    return FURROW_OK;
}

static fw_status copy_out(fw_pool *pool, const fw_draft *from, fw_mesh *mesh)
{
    const fw_mesh *source = &from->work.mesh;
    const size_t terms = source->bend_degree - 1;
    double *bends = NULL;
    *mesh = *source;
    FW_NEW_RAW(pool, mesh->vertices, mesh->vertex_count);
    FW_NEW_RAW(pool, mesh->edges, 3 * mesh->triangle_count);
    FW_NEW_RAW(pool, mesh->top, mesh->top_count);
    FW_NEW_RAW(pool, bends, from->arc_count * terms);
    memcpy(mesh->vertices, source->vertices, mesh->vertex_count * sizeof *mesh->vertices);
    memcpy(mesh->top, source->top, mesh->top_count * sizeof *mesh->top);
    for (size_t edge = 0; edge < 3 * mesh->triangle_count; edge++) {
        mesh->edges[edge] = source->edges[edge];
        if (source->edges[edge].bend) {
            mesh->edges[edge].bend = memcpy(bends, source->edges[edge].bend, terms * sizeof *bends);
            bends += terms;
        }
    }
    return FURROW_OK;
}

/* What is known of a stretch between attempts. */
typedef struct layout {
    fw_border border;
    fw_lattice lattice;
} layout;

static fw_status attempt(fw_pool *pool, fw_draft *mesh, const seam *side, const fw_lattice *lattice,
                         bool is_last, fw_stretch *stretch)
{
    bool accepted = false;
    FW_TRY(triangulate(mesh, side, lattice));
    FW_TRY(relieve(mesh, is_last, &accepted));
    if (!accepted)
        return FURROW_OK;
    FW_TRY(sum_roughness(mesh, &stretch->roughness));
    return copy_out(pool, mesh, &stretch->mesh);
}

static fw_status mesh_stretch(fw_pool *pool, fw_pool *scratch, layout *plan, const seam *side,
                              fw_stretch *stretch)
{
    stretch->mesh = (fw_mesh){0};
    for (size_t i = 1;; i++) {
        fw_draft mesh = {0};
        mesh.pool.context = pool->context;
        mesh.work.pool = &mesh.pool;
        mesh.border = &plan->border;
        FW_TRY(fw_pool_end(
            &mesh.pool, attempt(pool, &mesh, side, &plan->lattice, i == MOST_ATTEMPTS, stretch)));
        if (stretch->mesh.triangle_count)
            return FURROW_OK;
        fw_free(plan->lattice.nodes);
        FW_TRY(fw_lattice_new(scratch, &plan->border, &plan->lattice));
    }
}

static fw_status mesh_all(fw_pool *pool, fw_pool *scratch, size_t count, fw_stretch *stretches)
{
    layout *plans = NULL;
    seam side = {0};
    FW_NEW(scratch, plans, count);
    for (size_t i = 0; i < count; i++) {
        FW_TRY(
            fw_border_new(scratch, &stretches[i].curve, &stretches[i].fineness, &plans[i].border));
        FW_TRY(fw_lattice_new(scratch, &plans[i].border, &plans[i].lattice));
        FW_TRY(add_to_seam(scratch, &plans[i].border, &plans[i].lattice, &side));
    }
    for (const layout *plan = plans; plan < plans + count; plan++) {
        for (size_t i = 0; i < plan->lattice.count; i++)
            FW_TRY(grade_seam(scratch, &plan->border, plan->lattice.nodes[i], &side));
        for (size_t i = 0; i < plan->border.count; i++)
            FW_TRY(grade_seam(scratch, &plan->border, fw_arc_spot(plan->border.arcs + i), &side));
    }
    for (size_t i = 0; i < count; i++)
        FW_TRY(mesh_stretch(pool, scratch, plans + i, &side, stretches + i));
    return FURROW_OK;
}

fw_status fw_mesh_stretches(fw_pool *pool, size_t count, fw_stretch *stretches)
{
    fw_pool scratch = {pool->context, NULL};
    return fw_pool_end(&scratch, mesh_all(pool, &scratch, count, stretches));
}
