#include "mesh/interior/curving.h"

#include "mesh/interior/repair.h"
#include "mesh/interior/stages.h"

/* Qualities: the least Jacobian of a triangle over its greatest. */
#define GOOD 0.4  /* no edge need be curved for it */
#define FAIR 0.17 /* of a triangle of the lattice */
#define POOR 0.02 /* of one that is cut from such */

#define STEEPEST 0.65 /* slope of a free edge against its chord that is still smooth */
#define TIP 0.003 /* of a cusp, closer than any quadrature point, where the Jacobian may vanish */

static bool is_sharp(const fw_draft *draft, size_t vertex)
{
    return vertex < draft->boundary->vertex_count && draft->boundary->vertices[vertex].corner.sharp;
}

/* The Jacobian has its extremes on the edges. Toward a sharp corner it may fall as the distance. */
static double quality(const fw_triangle *triangle, const bool sharp[3])
{
    const fw_point *c = triangle->corner;
    const double longest = fw_max(fw_distance(c[0], c[1]), fw_distance(c[0], c[2]));
    if (!(fw_turn(c[0], c[1], c[2]) > 1e-14 * longest * longest))
        return -1;
    if (!triangle->offset[0] && !triangle->offset[1] && !triangle->offset[2])
        return 1;
    const size_t apex = fw_triangle_apex(triangle);
    const size_t steps = triangle->degree + 2;
    double least = HUGE_VAL;
    double greatest = 0;
    for (size_t side = 0; side < 3; side++) {
        const size_t count = triangle->offset[side] ? steps : 3;
        for (size_t i = 0; i < count; i++) {
            const double even = (double)i / (double)count;
            double l[3] = {0, 0, 0};
            l[(side + 1) % 3] = fw_min(fw_max(even * even * (3 - 2 * even), TIP), 1 - TIP);
            l[side] = 1 - l[(side + 1) % 3];
            const double jacobian = fw_triangle_map(triangle, l[1], l[2]).determinant;
            double weight = 1;
            for (size_t corner = 0; corner < 3; corner++)
                if (sharp[corner] && (corner == apex || l[corner] > 0.5))
                    weight = fw_min(weight, 1 - l[corner]);
            least = fw_min(least, jacobian / weight);
            greatest = fw_max(greatest, jacobian);
        }
    }
    return greatest > 0 ? least / greatest : -1;
}

static double quality_at(const fw_draft *draft, size_t edge)
{
    const fw_triangle triangle = fw_draft_triangle(draft, edge);
    const bool sharp[3] = {is_sharp(draft, draft->edges[edge].vertex),
                           is_sharp(draft, fw_draft_tip(draft, edge)),
                           is_sharp(draft, draft->edges[fw_previous_edge(edge)].vertex)};
    return quality(&triangle, sharp);
}

static fw_point scaled(double factor, fw_point vector)
{
    return (fw_point){factor * vector.x, factor * vector.z};
}

/* A diagonal between two arcs that face each other passes evenly from the one to the other. Both
 * run the diagonal's way; it starts with the first and ends with the second. Only the part at right
 * angles to its chord is kept, which leaves it as smooth as they are. */
static void blend_diagonal(const fw_draft *draft, const fw_edge *first, const fw_edge *second,
                           double *offset)
{
    fw_curve_node nodes[FW_MAX_DEGREE + 2];
    for (size_t q = 0; q < draft->degree + 2; q++) {
        const double share = (1 + draft->nodes[q]) / 2;
        fw_point tangents[2];
        const fw_point a = fw_edge_point(first, draft->nodes[q], tangents);
        const fw_point b = fw_edge_point(second, draft->nodes[q], tangents + 1);
        const fw_point along = fw_between(tangents[0], tangents[1], share);
        const fw_point step = {along.x + (b.x - a.x) / 2, along.z + (b.z - a.z) / 2};
        nodes[q] = (fw_curve_node){fw_between(first->start, second->end, share),
                                   scaled(draft->weights[q], step)};
    }
    fw_edge_project(first->start, second->end, draft->degree, draft->degree + 2, nodes, offset);
}

/* Curve a free edge whose two triangles have arcs on opposite sides, if that does them good. */
static fw_status curve_diagonal(fw_draft *draft, size_t edge, double *qualities)
{
    const size_t twin = draft->edges[edge].twin;
    const double before = fw_min(qualities[edge / 3], qualities[twin / 3]);
    for (size_t way = 0; way < 2 && before < GOOD; way++) {
        const size_t first = way ? fw_next_edge(twin) : fw_previous_edge(edge);
        const size_t second = way ? fw_next_edge(edge) : fw_previous_edge(twin);
        if (!draft->edges[first].arc || !draft->edges[second].arc)
            continue;
        const fw_edge arcs[2] = {fw_draft_curve(draft, way ? first : draft->edges[first].twin),
                                 fw_draft_curve(draft, way ? draft->edges[second].twin : second)};
        double offset[FW_MAX_DEGREE];
        blend_diagonal(draft, arcs, arcs + 1, offset);
        FW_TRY(fw_draft_set_curve(draft, edge, NULL, offset));
        const double after[2] = {quality_at(draft, edge), quality_at(draft, twin)};
        if (fw_min(after[0], after[1]) > fw_max(before, FAIR) &&
            fw_offset_is_within(offset, draft->degree, STEEPEST)) {
            qualities[edge / 3] = after[0];
            qualities[twin / 3] = after[1];
            return FURROW_OK;
        }
        FW_TRY(fw_draft_set_curve(draft, edge, NULL, NULL));
    }
    return FURROW_OK;
}

fw_status fw_draft_curve_layers(fw_draft *draft)
{
    const size_t edges = 3 * draft->triangle_count;
    double *qualities = NULL;
    bool *blamed = NULL;
    FW_NEW_RAW(draft->pool, qualities, draft->triangle_count);
    FW_NEW(draft->pool, blamed, draft->boundary->count);
    for (size_t edge = 0; edge < edges; edge += 3)
        qualities[edge / 3] = fw_draft_is_meshed(draft, edge) ? quality_at(draft, edge) : 1;
    for (size_t edge = 0; edge < edges; edge++)
        if (!draft->edges[edge].arc && fw_draft_is_meshed(draft, edge) &&
            edge < draft->edges[edge].twin)
            FW_TRY(curve_diagonal(draft, edge, qualities));
    for (size_t edge = 0; edge < edges; edge++) {
        const fw_arc *arc = draft->edges[edge].arc;
        if (qualities[edge / 3] >= FAIR)
            continue;
        fw_draft_fault(draft, fw_draft_start(draft, edge));
        if (arc && draft->edges[edge].offset)
            blamed[arc - draft->boundary->arcs] = true;
    }
    for (size_t arc = 0; arc < draft->boundary->count; arc++)
        if (blamed[arc])
            FW_TRY(fw_draft_blame(draft, arc));
    fw_free(qualities);
    fw_free(blamed);
    return FURROW_OK;
}

/* An edge in the making, with its offset both ways. */
typedef struct new_edge {
    bool curved;
    double offset[2][FW_MAX_DEGREE];
} new_edge;

static const double *offset_of(const new_edge *edge, bool reversed)
{
    return edge->curved ? edge->offset[reversed] : NULL;
}

/* The image of a straight line of the reference triangle, moved to run between two points. */
static void fit_image(const fw_draft *draft, const fw_triangle *triangle, fw_point from,
                      fw_point to, fw_point start, fw_point end, new_edge *edge)
{
    const fw_point images[2] = {fw_triangle_map(triangle, from.x, from.z).point,
                                fw_triangle_map(triangle, to.x, to.z).point};
    const fw_point misses[2] = {{start.x - images[0].x, start.z - images[0].z},
                                {end.x - images[1].x, end.z - images[1].z}};
    const fw_point way = {to.x - from.x, to.z - from.z};
    fw_curve_node nodes[FW_MAX_DEGREE + 2];
    for (size_t q = 0; q < draft->degree + 2; q++) {
        const double share = (1 + draft->nodes[q]) / 2;
        const fw_point at = fw_between(from, to, share);
        const fw_point miss = fw_between(misses[0], misses[1], share);
        const fw_mapped map = fw_triangle_map(triangle, at.x, at.z);
        const fw_point step = {way.x * map.d_xi.x + way.z * map.d_eta.x + misses[1].x - misses[0].x,
                               way.x * map.d_xi.z + way.z * map.d_eta.z + misses[1].z -
                                   misses[0].z};
        nodes[q] = (fw_curve_node){{map.point.x + miss.x, map.point.z + miss.z},
                                   scaled(draft->weights[q] / 2, step)};
    }
    edge->curved = true;
    fw_edge_project(start, end, draft->degree, draft->degree + 2, nodes, edge->offset[0]);
    fw_offset_reverse(edge->offset[0], draft->degree, edge->offset[1]);
}

/* A cut in the making. Both parts run the way of the half-edge that is cut. */
typedef struct splitting {
    fw_draft *draft;
    fw_point point;
    new_edge parts[2];
    new_edge across[2]; /* from the point to the apex of the half-edge, and of its twin */
} splitting;

static double quality_of_parts(const splitting *cut, size_t edge, bool is_twin)
{
    const fw_draft *draft = cut->draft;
    const fw_triangle whole = fw_draft_triangle(draft, edge);
    const new_edge *across = cut->across + is_twin;
    const fw_triangle first = {
        {whole.corner[0], cut->point, whole.corner[2]},
        {offset_of(cut->parts + is_twin, is_twin), offset_of(across, false), whole.offset[2]},
        whole.degree};
    const fw_triangle second = {
        {cut->point, whole.corner[1], whole.corner[2]},
        {offset_of(cut->parts + !is_twin, is_twin), whole.offset[1], offset_of(across, true)},
        whole.degree};
    const bool apex = is_sharp(draft, draft->edges[fw_previous_edge(edge)].vertex);
    const bool sharp[2][3] = {{is_sharp(draft, draft->edges[edge].vertex), false, apex},
                              {false, is_sharp(draft, fw_draft_tip(draft, edge)), apex}};
    return fw_min(quality(&first, sharp[0]), quality(&second, sharp[1]));
}

/* Choose the edge across one of the two triangles. Returns whether its parts are sound. */
static bool cut_across(splitting *cut, size_t edge, bool is_twin, double share)
{
    if (!fw_draft_is_meshed(cut->draft, edge))
        return true;
    const double straight = quality_of_parts(cut, edge, is_twin);
    if (straight >= GOOD)
        return true;
    const fw_triangle whole = fw_draft_triangle(cut->draft, edge);
    fit_image(cut->draft, &whole, (fw_point){share, 0}, (fw_point){0, 1}, cut->point,
              whole.corner[2], cut->across + is_twin);
    const bool gentle = fw_offset_is_within(cut->across[is_twin].offset[0], whole.degree, STEEPEST);
    const double curved = gentle ? quality_of_parts(cut, edge, is_twin) : -1;
    cut->across[is_twin].curved = curved > 1.2 * straight && curved > straight;
    return fw_max(straight, curved) >= POOR;
}

static fw_status split_arc(splitting *job, const fw_arc *arc, fw_cut cut, fw_arc **parts)
{
    fw_draft *draft = job->draft;
    FW_TRY(fw_draft_new_arcs(draft, parts));
    FW_TRY(
        fw_arc_split(&draft->boundary->fitter, *arc, cut, draft->vertex_count, *parts, *parts + 1));
    for (size_t i = 0; i < 2; i++) {
        new_edge *part = job->parts + i;
        part->curved = (*parts)[i].curved;
        if (part->curved) {
            fw_offset_reverse((*parts)[i].offset, draft->degree, part->offset[1]);
            fw_offset_reverse(part->offset[1], draft->degree, part->offset[0]);
        }
    }
    job->point = cut.point;
    return FURROW_OK;
}

fw_status fw_draft_split(fw_draft *draft, size_t edge, double share, const fw_cut *cut,
                         size_t *vertex)
{
    const fw_arc *arc = draft->edges[edge].arc;
    if (arc && arc->first != draft->edges[edge].vertex) {
        edge = draft->edges[edge].twin;
        share = 1 - share;
    }
    const size_t twin = draft->edges[edge].twin;
    const fw_edge curve = fw_draft_curve(draft, edge);
    splitting job = {.draft = draft, .point = fw_edge_point(&curve, 2 * share - 1, NULL)};
    fw_arc *parts = NULL;
    *vertex = FW_NONE;
    if (arc) {
        FW_TRY(split_arc(&job, arc, cut ? *cut : fw_arc_divide(arc, share), &parts));
        if (fw_max(parts[0].roughness, parts[1].roughness) >
            2 * fw_max(arc->roughness, draft->boundary->roughness))
            return FURROW_OK;
        const fw_edge chord = {curve.start, curve.end, NULL, 0};
        double distance = 0;
        share = (1 + fw_edge_foot(&chord, job.point, &distance)) / 2;
    } else if (curve.offset) {
        const fw_triangle whole = fw_draft_triangle(draft, edge);
        const fw_point middle = {share, 0};
        fit_image(draft, &whole, (fw_point){0, 0}, middle, curve.start, job.point, job.parts);
        fit_image(draft, &whole, middle, (fw_point){1, 0}, job.point, curve.end, job.parts + 1);
    }
    if (!cut_across(&job, edge, false, share) || !cut_across(&job, twin, true, 1 - share))
        return FURROW_OK;
    FW_TRY(fw_mesh_admit(draft->pool->context, (double)draft->triangle_count));
    FW_TRY(fw_draft_add_vertex(draft, job.point, vertex));
    FW_TRY(fw_draft_split_edge(draft, edge, *vertex));
    FW_TRY(fw_draft_set_curve(draft, edge, parts, offset_of(job.parts, false)));
    FW_TRY(
        fw_draft_set_curve(draft, twin, parts ? parts + 1 : NULL, offset_of(job.parts + 1, true)));
    FW_TRY(fw_draft_set_curve(draft, fw_next_edge(edge), NULL, offset_of(job.across, false)));
    return fw_draft_set_curve(draft, fw_next_edge(twin), NULL, offset_of(job.across + 1, false));
}
