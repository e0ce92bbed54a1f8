#include "mesh/interior/repair.h"

#define PATIENCE 3               /* attempts in which a sampled curve is cut beyond its budget */
#define BLURRED (5 * FW_CONTACT) /* curves that are closer may lie in either order */

void fw_draft_fault(fw_draft *draft, fw_point place)
{
    draft->faults++;
    draft->fault = place;
}

/* An arc is made straight if it may as well be, or cannot be cut. A noisy one gets no gentler by
 * cuts, and so loses half its degree. */
fw_status fw_draft_blame(fw_draft *draft, size_t index)
{
    fw_boundary *boundary = draft->boundary;
    fw_arc *arc = boundary->arcs + index;
    fw_draft_fault(draft, fw_arc_spot(arc).point);
    const bool noisy = arc->path->details == 0 && draft->attempt >= PATIENCE;
    fw_arc flatter = *arc;
    flatter.degree = noisy ? arc->degree / 2 : 1;
    FW_TRY(fw_arc_fit(&boundary->fitter, &flatter));
    if (noisy || flatter.roughness < 0.1 * boundary->roughness || flatter.deviation < FW_CONTACT ||
        !fw_boundary_mark(boundary, index))
        *arc = flatter;
    return FURROW_OK;
}

void fw_draft_blame_near(fw_draft *draft, size_t edge)
{
    fw_boundary *boundary = draft->boundary;
    const fw_point point = fw_between(fw_draft_start(draft, edge), fw_draft_end(draft, edge), 0.5);
    fw_box_search search;
    fw_box_search_start(&search, &boundary->tree, fw_box_around(point, 0), 0);
    for (size_t i = 0; fw_box_search_next(&search, &i);)
        if (boundary->arcs[i].curved && fw_boundary_mark(boundary, i))
            fw_draft_fault(draft, point);
}

/* Move the vertex where an arc starts, inside its path, to the left. */
static fw_status shift(fw_boundary *boundary, fw_arc *arc, double distance)
{
    const double share = distance / arc->length;
    const fw_point point = {arc->start.x + share * (arc->start.z - arc->end.z),
                            arc->start.z + share * (arc->end.x - arc->start.x)};
    boundary->vertices[arc->first].point = arc->start = arc[-1].end = point;
    FW_TRY(fw_arc_fit(&boundary->fitter, arc));
    return fw_arc_fit(&boundary->fitter, arc - 1);
}

/* Whether a sliver lies on an arc's left, if both its regions are beside the other arc too. */
static bool is_left_thin(const fw_boundary *boundary, const fw_arc *arc)
{
    const double share = 4 * BLURRED / arc->length;
    const fw_point middle = fw_arc_divide(arc, 0.5).point;
    const fw_point beyond = {middle.x + share * (arc->start.z - arc->end.z),
                             middle.z + share * (arc->end.x - arc->start.x)};
    return fw_region_at(boundary->sizing->survey, boundary->with_defect, beyond, NULL) != arc->left;
}

/* Where an arc's ends are within rounding of another arc, widen the region between the two. */
static fw_status widen(fw_boundary *boundary, fw_arc *arc, const fw_arc *other, bool *moved)
{
    const fw_edge edge = fw_arc_edge(other, boundary->sizing->edge_degree);
    bool on_left = arc->left == other->left || arc->left == other->right;
    bool on_right = arc->right == other->left || arc->right == other->right;
    if (on_left && on_right && arc != other) {
        on_left = is_left_thin(boundary, arc);
        on_right = !on_left;
    }
    for (size_t end = 0; end < 2 && on_left != on_right; end++) {
        const size_t vertex = end ? arc->last : arc->first;
        const double position = end ? arc->to : arc->from;
        double gap = 0;
        fw_edge_foot(&edge, boundary->vertices[vertex].point, &gap);
        if (gap > BLURRED || vertex == other->first || vertex == other->last || position == 0 ||
            position == (double)arc->path->interface->count)
            continue;
        *moved = true;
        FW_TRY(shift(boundary, arc + end, (on_left ? -1 : 1) * (gap + FW_CONTACT)));
    }
    return FURROW_OK;
}

fw_status fw_draft_crossing(fw_draft *draft, size_t one, size_t other)
{
    fw_boundary *boundary = draft->boundary;
    fw_arc *arcs[2] = {boundary->arcs + one, boundary->arcs + other};
    fw_draft_fault(draft, fw_arc_spot(arcs[0]).point);
    bool moved = false;
    for (size_t i = 0; i < 2 && arcs[0]->path && arcs[1]->path && !moved; i++)
        FW_TRY(widen(boundary, arcs[i], arcs[1 - i], &moved));
    if (moved)
        return FURROW_OK;
    const bool first = fw_boundary_mark(boundary, one);
    if (!fw_boundary_mark(boundary, other) && !first) {
        fw_boundary_force_mark(boundary, one);
        fw_boundary_force_mark(boundary, other);
    }
    return FURROW_OK;
}
