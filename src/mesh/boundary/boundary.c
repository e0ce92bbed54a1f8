/* Cuts in a boundary mesh. */
#include "mesh/boundary/boundary.h"

#define TRIANGLES_PER_ARC 4 /* at least, in a mesh that is near the limit */
#define MANY_ARCS 5000      /* then the work is long enough for the caller to want to cancel it */

static bool can_cut(const fw_boundary *boundary, size_t index)
{
    const fw_arc *arc = boundary->arcs + index;
    return !boundary->marks[index].wanted && arc->side != FW_TOP && arc->side != FW_BOTTOM &&
           arc->extent > FW_SHORTEST_ARC;
}

static bool has_room(const fw_boundary *boundary, size_t vertex, fw_point cut)
{
    const fw_vertex *end = boundary->vertices + vertex;
    return fw_distance(cut, end->point) > fw_max(FW_SHORTEST_ARC / 10, end->corner.contact);
}

bool fw_boundary_mark_at(fw_boundary *boundary, size_t index, fw_cut cut, bool pairing)
{
    const fw_arc *arc = boundary->arcs + index;
    if (can_cut(boundary, index) && has_room(boundary, arc->first, cut.point) &&
        has_room(boundary, arc->last, cut.point) &&
        (!arc->path || (arc->from < cut.position && cut.position < arc->to)))
        boundary->marks[index] = (fw_mark){true, pairing, cut};
    return boundary->marks[index].wanted;
}

/* A long level line is cut on the lattice's columns, which leaves copies of a few triangles. */
static bool cut_on_column(const fw_boundary *boundary, const fw_arc *arc, fw_cut *cut)
{
    const double columns = (double)arc->path->columns;
    const double from = (arc->start.x - boundary->left) * columns;
    const double to = (arc->end.x - boundary->left) * columns;
    const bool aligned = fabs(from - floor(from + 0.5)) + fabs(to - floor(to + 0.5)) < 1e-9;
    if (arc->curved || arc->deviation > 0 || arc->start.z != arc->end.z ||
        fabs(to - from) < (aligned ? 1.5 : 6))
        return false;
    const double column = floor((from + to) / 2 + 0.25);
    *cut = fw_arc_divide(arc, (column - from) / (to - from));
    cut->point.x = boundary->left + column * (1 / columns);
    return true;
}

bool fw_boundary_mark(fw_boundary *boundary, size_t index)
{
    const fw_arc *arc = boundary->arcs + index;
    if (!can_cut(boundary, index))
        return boundary->marks[index].wanted;
    fw_cut cut;
    if (!arc->path || !cut_on_column(boundary, arc, &cut)) {
        /* A long arc is cut so as to end in even parts. */
        const double parts = arc->path ? ceil(arc->length * (double)arc->path->columns / 1.1) : 0;
        cut = fw_arc_cut(arc, parts > 2 ? floor(parts / 2) / parts : 0.5);
    }
    return fw_boundary_mark_at(boundary, index, cut, false);
}

void fw_boundary_force_mark(fw_boundary *boundary, size_t index)
{
    const fw_arc *arc = boundary->arcs + index;
    if (!arc->path || fw_boundary_mark(boundary, index) || arc->extent < FW_CONTACT)
        return;
    const fw_cut cut = fw_arc_at(arc, (arc->from + arc->to) / 2);
    if (fw_distance(cut.point, arc->start) > 0 && fw_distance(cut.point, arc->end) > 0)
        boundary->marks[index] = (fw_mark){true, true, cut};
}

static fw_box halo_of(const void *data, size_t index)
{
    const fw_boundary *boundary = data;
    const fw_edge edge = fw_boundary_edge(boundary, index);
    return fw_box_widened(fw_edge_box(&edge), FW_REACH * boundary->arcs[index].length);
}

/* The arcs that have new ones within their reach must be checked again. */
static void unsettle(fw_boundary *boundary, size_t first_new)
{
    for (size_t index = 0; index < boundary->count; index++) {
        const fw_arc *arc = boundary->arcs + index;
        if (arc->first < first_new && arc->last < first_new)
            continue;
        const fw_edge edge = fw_boundary_edge(boundary, index);
        fw_box_search search;
        fw_box_search_start(&search, &boundary->tree, fw_edge_box(&edge), 0);
        for (size_t i = 0; fw_box_search_next(&search, &i);)
            boundary->arcs[i].met = 0;
    }
}

/* In place, from the last arc to the first. */
static fw_status cut_marked(fw_boundary *boundary, size_t *total)
{
    size_t cuts = 0;
    size_t on_side = 0;
    for (size_t i = 0; i < boundary->count; i++) {
        cuts += boundary->marks[i].wanted;
        on_side += boundary->marks[i].wanted && i < boundary->side_count;
    }
    if (cuts == 0 && boundary->tree.count)
        return FURROW_OK;
    fw_pool *pool = boundary->pool;
    FW_TRY(fw_mesh_admit(pool->context, TRIANGLES_PER_ARC * (double)(boundary->count + cuts)));
    if (boundary->count > MANY_ARCS)
        FW_TRY(fw_progress(pool->context, "meshing", 0));
    FW_GROW(pool, boundary->arcs, boundary->capacity, boundary->count + cuts);
    FW_GROW(pool, boundary->marks, boundary->mark_capacity, boundary->count + cuts);
    FW_GROW(pool, boundary->vertices, boundary->vertex_capacity, boundary->vertex_count + cuts);
    fw_arc *to = boundary->arcs + boundary->count + cuts;
    for (size_t i = boundary->count; i-- > 0;) {
        const fw_mark mark = boundary->marks[i];
        boundary->marks[i].wanted = false;
        if (!mark.wanted) {
            if (--to != boundary->arcs + i)
                *to = boundary->arcs[i];
            continue;
        }
        to -= 2;
        boundary->vertices[boundary->vertex_count].point = mark.cut.point;
        FW_TRY(fw_arc_split(&boundary->fitter, boundary->arcs[i], mark.cut,
                            boundary->vertex_count++, to, to + 1));
        for (size_t part = 0; part < 2 && !mark.pairing; part++)
            to[part].size = to[part].length;
    }
    boundary->count += cuts;
    boundary->side_count += on_side;
    *total += cuts;
    fw_free(boundary->tree.boxes);
    FW_TRY(fw_box_tree_new(pool, boundary, boundary->count, halo_of, &boundary->tree));
    unsettle(boundary, boundary->vertex_count - cuts);
    return FURROW_OK;
}

static void share_side_marks(size_t count, fw_boundary *boundaries)
{
    const size_t side_count = boundaries->side_count;
    for (size_t i = 0; i < side_count; i++) {
        fw_mark shared = {0};
        for (size_t side = 0; side < 2 * count && !shared.wanted; side++)
            shared = boundaries[side / 2].marks[i + side % 2 * side_count];
        for (size_t side = 0; side < 2 * count && shared.wanted; side++) {
            fw_boundary *boundary = boundaries + side / 2;
            shared.cut.point.x = side % 2 ? boundary->right : boundary->left;
            boundary->marks[i + side % 2 * side_count] = shared;
        }
    }
}

fw_status fw_boundaries_cut(size_t count, fw_boundary *boundaries, size_t *cuts)
{
    *cuts = 0;
    share_side_marks(count, boundaries);
    for (size_t i = 0; i < count; i++)
        FW_TRY(cut_marked(boundaries + i, cuts));
    return FURROW_OK;
}

double fw_boundary_depth(const fw_boundary *boundary, fw_point point, double reach)
{
    const fw_survey *survey = boundary->sizing->survey;
    const fw_strip *strip = boundary->sizing->strip;
    const double edge = fw_min(strip->top - point.z, point.z - boundary->bottom);
    for (size_t i = 0; edge < reach && i < survey->stratum_count; i++) {
        const double z = survey->strata[i].z;
        if (z >= strip->top - FW_CONTACT || (strip->open_below && z <= strip->bottom + FW_CONTACT))
            reach = fw_min(reach, fabs(z - point.z));
    }
    fw_box_search search;
    fw_box_search_start(&search, &boundary->tree, fw_box_around(point, reach),
                        2 * boundary->side_count);
    for (size_t i = 0; fw_box_search_next(&search, &i);) {
        const fw_edge arc = fw_boundary_edge(boundary, i);
        if (boundary->arcs[i].side != FW_INSIDE ||
            fw_segment_distance(point, arc.start, arc.end) - fw_edge_sagitta(&arc) >= reach)
            continue;
        double distance = 0;
        fw_edge_foot(&arc, point, &distance);
        reach = fw_min(reach, distance);
        search.box = fw_box_around(point, reach);
    }
    return reach;
}
