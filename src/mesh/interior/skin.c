/* In a metal the field falls off under an interface much faster than it changes along it. So the
 * edges that lead into the metal are cut at a few depths, and no others. */
#include "mesh/interior/curving.h"
#include "mesh/interior/repair.h"
#include "mesh/interior/stages.h"

#define DEEPER 3.5 /* from one depth to the next, in a medium that only damps */
#define MARGIN 2.  /* an edge is cut if both its ends are this far from the depth, as a ratio */
#define LAST_TRY 8 /* attempt in which a cut that would fold a triangle is a fault */

typedef struct skin {
    fw_draft *draft;
    size_t region;
    double reach; /* depths beyond this are not told apart */
    size_t capacity;
    double *depths; /* of each vertex, plus one; 0 if it is not known yet */
} skin;

static double depth_at(const skin *job, fw_point point)
{
    return fw_boundary_depth(job->draft->boundary, point, job->reach);
}

static fw_status depth_of(skin *job, size_t vertex, double *depth)
{
    FW_GROW(job->draft->pool, job->depths, job->capacity, job->draft->vertex_count);
    if (job->depths[vertex] == 0)
        job->depths[vertex] = 1 + depth_at(job, job->draft->vertices[vertex].point);
    *depth = job->depths[vertex] - 1;
    return FURROW_OK;
}

/* The depth on a side is taken along it, from the crossings of the grating's left side, so that all
 * sides are cut alike. */
static double depth_on_side(const skin *job, double z)
{
    const fw_boundary *boundary = job->draft->boundary;
    const fw_sizing *sizing = boundary->sizing;
    double depth = job->reach;
    for (const fw_arc *arc = boundary->arcs; arc + 1 < boundary->arcs + boundary->side_count; arc++)
        if (arc->right != arc[1].right && fw_is_meshed(sizing, arc->right) &&
            fw_is_meshed(sizing, arc[1].right))
            depth = fw_min(depth, fabs(arc->end.z - z));
    for (size_t i = 0; i < sizing->survey->stratum_count; i++) {
        const fw_stratum *stratum = sizing->survey->strata + i;
        if (fw_is_meshed(sizing, stratum->above) && fw_is_meshed(sizing, stratum->below))
            depth = fw_min(depth, fabs(stratum->z - z));
    }
    return depth;
}

static fw_status cut(skin *job, size_t edge, double share, const fw_cut *on_side, bool *done)
{
    size_t vertex = 0;
    FW_TRY(fw_draft_split(job->draft, edge, share, on_side, &vertex));
    *done = vertex != FW_NONE;
    if (!*done && (on_side || job->draft->attempt <= LAST_TRY))
        fw_draft_blame_near(job->draft, edge);
    if (!*done && on_side)
        fw_draft_fault(job->draft, on_side->point);
    return FURROW_OK;
}

static fw_status cut_side(skin *job, size_t edge, double depth, bool *done)
{
    const fw_arc *arc = job->draft->edges[edge].arc;
    const double low = depth_on_side(job, arc->start.z);
    const double high = depth_on_side(job, arc->end.z);
    const double deepest = (low + high + arc->length) / 2;
    if (fw_min(low, high) * MARGIN >= depth || deepest <= MARGIN * depth)
        return FURROW_OK;
    const double z = low <= high ? arc->start.z + (depth - low) : arc->end.z - (depth - high);
    const fw_cut place = {0, {arc->start.x, z}};
    return cut(job, edge, 0.5, &place, done);
}

/* Cut an edge that starts at its shallower end. If it comes up again, it is halved first. */
static fw_status cut_inside(skin *job, size_t edge, double depth, bool *done)
{
    const fw_edge curve = fw_draft_curve(job->draft, edge);
    double start = 0;
    double end = 0;
    FW_TRY(depth_of(job, job->draft->edges[edge].vertex, &start));
    if (start * MARGIN >= depth || start + fw_distance(curve.start, curve.end) <= MARGIN * depth)
        return FURROW_OK;
    FW_TRY(depth_of(job, fw_draft_tip(job->draft, edge), &end));
    double share = 1;
    if (end <= MARGIN * depth) {
        share = 0.5;
        end = depth_at(job, fw_edge_point(&curve, 0, NULL));
        if (end <= MARGIN * MARGIN * depth)
            return FURROW_OK;
    }
    /* False position, since depths beyond the reach are not known. */
    double bound[2] = {0, share};
    double value[2] = {start, end};
    for (size_t i = 0; i < 40; i++) {
        const double guess = i % 3 == 2 ? 0.5 : (depth - value[0]) / (value[1] - value[0]);
        share = bound[0] + guess * (bound[1] - bound[0]);
        const double found = depth_at(job, fw_edge_point(&curve, 2 * share - 1, NULL));
        if (fabs(found - depth) < 0.1 * depth)
            break;
        bound[found > depth] = share;
        value[found > depth] = found;
    }
    return cut(job, edge, share, NULL, done);
}

/* A cut moves half-edges to new triangles only, so one pass comes to all of them. */
static fw_status cut_at_depth(skin *job, double depth)
{
    fw_draft *draft = job->draft;
    for (size_t sides = 2; sides-- > 0;)
        for (size_t edge = 0; edge < 3 * draft->triangle_count; edge++)
            for (bool again = draft->region[edge / 3] == job->region; again;) {
                const fw_arc *arc = draft->edges[edge].arc;
                again = false;
                if (sides && arc && (arc->side == FW_LEFT || arc->side == FW_RIGHT))
                    FW_TRY(cut_side(job, edge, depth, &again));
                else if (!sides && (!arc || arc->side == FW_SURFACE))
                    FW_TRY(cut_inside(job, edge, depth, &again));
            }
    return FURROW_OK;
}

/* The first layer is as thick as a spacing of the medium's own lattice would be. The error of
 * degree p grows as the thickness to the power p + 1, and later ones are as much thicker as the
 * field's decay allows.
 */
static fw_status cut_region(fw_draft *draft, size_t region)
{
    const fw_resolution *resolution = draft->boundary->sizing->resolution;
    const fw_region_size *size = draft->boundary->sizing->regions + region;
    const double first = resolution->phase / size->wave;
    const double last = -0.8 * fw_log(resolution->accuracy) / size->decay;
    const double deepest = fw_min(last, 1 / (double)resolution->columns);
    skin job = {draft, region, 2 * DEEPER * fw_max(deepest, first), 0, NULL};
    for (double depth = first; !draft->faults;) {
        FW_TRY(cut_at_depth(&job, depth));
        const double growth = fw_exp(3 * size->decay * depth / (double)(resolution->degree + 1));
        if (depth > deepest)
            break;
        depth = fw_min(depth + first * growth, DEEPER * depth);
    }
    fw_free(job.depths);
    return FURROW_OK;
}

fw_status fw_draft_skins(fw_draft *draft)
{
    const fw_sizing *sizing = draft->boundary->sizing;
    for (size_t region = 0; region < fw_region_count(sizing->scene); region++)
        if (sizing->regions[region].has_skin && sizing->survey->shows[region])
            FW_TRY(cut_region(draft, region));
    return FURROW_OK;
}
