#include "mesh/corners.h"

fw_draft_arc *fw_draft_arc_of(const fw_draft *mesh, size_t edge)
{
    return mesh->arcs + mesh->arc_of[mesh->work.mesh.edges[edge].vertex];
}

static fw_point between(fw_point a, fw_point b, double share)
{
    return (fw_point){a.x + share * (b.x - a.x), a.z + share * (b.z - a.z)};
}

/* Cut an edge of the surface at a share of its length, unless the surface strays there. */
static fw_status split_surface(fw_draft *mesh, size_t edge, double share, bool *done)
{
    fw_mesh *m = &mesh->work.mesh;
    fw_path *path = &mesh->border->path;
    const size_t index = mesh->arc_of[m->edges[edge].vertex];
    const fw_arc arc = mesh->arcs[index].arc;
    const double position = fw_arc_position(path, &arc, share);
    const fw_point point = fw_path_point(path, position);
    const fw_point apex = fw_edge_start(m, fw_previous_edge(edge));
    const double area = fw_turn(arc.start, arc.end, apex);
    *done = fw_turn(arc.start, point, apex) > 0.3 * share * area &&
            fw_turn(point, arc.end, apex) > 0.3 * (1 - share) * area;
    if (!*done)
        return FURROW_OK;
    FW_GROW(&mesh->pool, mesh->arcs, mesh->arc_capacity, mesh->arc_count + 1);
    FW_GROW(&mesh->pool, mesh->arc_of, mesh->arc_of_capacity, m->vertex_count + 1);
    FW_TRY(fw_arc_fit(path, arc.from, position, m->bend_degree, &mesh->arcs[index].arc));
    FW_TRY(fw_arc_fit(path, position, arc.to, m->bend_degree, &mesh->arcs[mesh->arc_count].arc));
    mesh->arcs[mesh->arc_count].parent = mesh->arcs[index].parent;
    mesh->arc_of[m->vertex_count] = mesh->arc_count++;
    return fw_triangulation_split(&mesh->work, edge, point);
}

/* Halve the wide angles at the vertex where `edge` leaves along the surface. */
static fw_status narrow_star(fw_draft *mesh, size_t edge)
{
    const fw_mesh *m = &mesh->work.mesh;
    const fw_point tip = fw_edge_start(m, edge);
    while (edge != FW_NONE) {
        const size_t far = fw_next_edge(edge);
        const fw_point a = fw_edge_start(m, far);
        const fw_point b = fw_edge_end(m, far);
        const double to_a = fw_segment_distance(tip, a, a);
        const double to_b = fw_segment_distance(tip, b, b);
        const double along = (a.x - tip.x) * (b.x - tip.x) + (a.z - tip.z) * (b.z - tip.z);
        if (along < -0.05 * to_a * to_b && m->edges[far].twin != FW_NONE)
            FW_TRY(fw_triangulation_split(&mesh->work, far, between(a, b, to_a / (to_a + to_b))));
        else
            edge = m->edges[fw_previous_edge(edge)].twin;
    }
    return FURROW_OK;
}

/* Cut every edge at that vertex close to it, which leaves a smaller copy of its triangles. The
 * surface goes first, so that its bends fall to the large triangles. */
static fw_status add_layer(fw_draft *mesh, size_t *edge, bool *done)
{
    const fw_mesh *m = &mesh->work.mesh;
    const fw_point tip = fw_edge_start(m, *edge);
    FW_TRY(split_surface(mesh, *edge, FW_LAYER_RATIO, done));
    if (!*done)
        return FURROW_OK;
    const size_t arrival = fw_along_boundary(m, *edge, false);
    FW_TRY(split_surface(mesh, arrival, 1 - FW_LAYER_RATIO, done));
    if (!*done)
        return FURROW_OK;
    if (fw_next_edge(arrival) == *edge)
        *edge = 3 * m->triangle_count - 2;
    for (size_t spoke = m->edges[fw_previous_edge(*edge)].twin; spoke != FW_NONE;
         spoke = m->edges[fw_previous_edge(spoke)].twin)
        FW_TRY(fw_triangulation_split(&mesh->work, spoke,
                                      between(tip, fw_edge_end(m, spoke), FW_LAYER_RATIO)));
    return FURROW_OK;
}

fw_status fw_grade_corners(fw_draft *mesh)
{
    const fw_mesh *m = &mesh->work.mesh;
    /* A half-edge that a cut moves goes to a new triangle, so the loop still comes to it. */
    for (size_t at = 0; at < 3 * m->triangle_count; at++) {
        if (m->edges[at].side == FW_SURFACE && fw_draft_arc_of(mesh, at)->layers) {
            const size_t layers = fw_draft_arc_of(mesh, at)->layers;
            fw_draft_arc_of(mesh, at)->layers = 0;
            size_t edge = at;
            FW_TRY(narrow_star(mesh, edge));
            bool done = true;
            for (size_t i = 0; i < layers && done; i++)
                FW_TRY(add_layer(mesh, &edge, &done));
            FW_TRY(fw_mesh_admit(mesh->pool.context, (double)m->triangle_count));
        }
    }
    return FURROW_OK;
}
