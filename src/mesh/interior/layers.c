/* Geometric grading toward corners. Each layer cuts all edges at a corner close to it, which leaves
 * a smaller copy of its triangles. */
#include "mesh/boundary/corners.h"
#include "mesh/interior/curving.h"
#include "mesh/interior/delaunay.h"
#include "mesh/interior/repair.h"
#include "mesh/interior/stages.h"

#define PATIENCE 3 /* attempts */
#define WIDEST 1.7 /* radians, of a triangle at the tip in inner layers */

static double dot(fw_point apex, fw_point a, fw_point b)
{
    return (a.x - apex.x) * (b.x - apex.x) + (a.z - apex.z) * (b.z - apex.z);
}

static bool is_spoke(const fw_draft *draft, size_t edge)
{
    return fw_draft_is_meshed(draft, edge) || fw_draft_is_meshed(draft, draft->edges[edge].twin);
}

static double length_of(const fw_draft *draft, size_t edge)
{
    return fw_distance(fw_draft_start(draft, edge), fw_draft_end(draft, edge));
}

/* Halve the obtuse angles at a vertex. */
static fw_status narrow_star(fw_draft *draft, size_t vertex)
{
    const fw_point tip = draft->vertices[vertex].point;
    const size_t last = fw_draft_tip(draft, draft->vertices[vertex].edge);
    for (size_t edge = draft->vertices[vertex].edge;;) {
        const size_t far = fw_next_edge(edge);
        const size_t first = draft->edges[far].vertex;
        const fw_point a = fw_draft_start(draft, far);
        const fw_point b = fw_draft_end(draft, far);
        const double to_a = fw_distance(tip, a);
        const double to_b = fw_distance(tip, b);

        size_t added = FW_NONE;
        if (dot(tip, a, b) < -0.05 * to_a * to_b && !draft->edges[far].arc &&
            fw_draft_is_meshed(draft, far))
            FW_TRY(fw_draft_split(draft, far, to_a / (to_a + to_b), NULL, &added));
        edge = added == FW_NONE ? fw_draft_turn(draft, edge) : fw_draft_find(draft, vertex, first);
        if (added == FW_NONE && fw_draft_tip(draft, edge) == last)
            return FURROW_OK;
    }
}

/* Flip away each free edge at a vertex whose two angles there add up to less than `widest`. */
static void thin_star(fw_draft *draft, size_t vertex, double widest)
{
    const fw_point tip = draft->vertices[vertex].point;
    for (;;) {
        const size_t first = draft->vertices[vertex].edge;
        size_t best = FW_NONE;
        double narrowest = widest;
        size_t edge = first;
        do {
            const fw_point a = fw_draft_apex(draft, draft->edges[edge].twin);
            const fw_point b = fw_draft_apex(draft, edge);
            const double angle = fw_atan2(fw_turn(tip, a, b), dot(tip, a, b));
            if (angle > 0 && angle < narrowest && fw_delaunay_may_flip(draft, edge)) {
                narrowest = angle;
                best = edge;
            }
            edge = fw_draft_turn(draft, edge);
        } while (edge != first);
        if (best == FW_NONE)
            return;
        fw_draft_flip(draft, best);
    }
}

/* The far ends of the edges at a corner. */
typedef struct spokes {
    size_t count, capacity;
    size_t *ends;
    double mean; /* length */
} spokes;

/* Arcs come first, so that their curvature falls to the large triangles. */
static fw_status list_spokes(fw_draft *draft, size_t vertex, spokes *star)
{
    const size_t first = draft->vertices[vertex].edge;
    double sum = 0;
    star->count = 0;

    for (size_t arcs = 2; arcs-- > 0;) {
        size_t edge = first;
        do {
            if (is_spoke(draft, edge) && (draft->edges[edge].arc != NULL) == arcs) {
                FW_GROW(draft->pool, star->ends, star->capacity, star->count + 1);
                star->ends[star->count++] = fw_draft_tip(draft, edge);

                sum += length_of(draft, edge);
            }
            edge = fw_draft_turn(draft, edge);
        } while (edge != first);
    }
    star->mean = sum / (double)star->count;
    return FURROW_OK;
}

/* Long spokes are cut at a smaller share, so that a few layers even them out. The triangles are
 * then symmetric, as a corner between a metal and a dielectric needs them. */
static fw_status add_layer(fw_draft *draft, size_t vertex, double ratio, spokes *star, bool *done)
{
    FW_TRY(list_spokes(draft, vertex, star));
    for (size_t i = 0; i < star->count && *done; i++) {
        const size_t edge = fw_draft_find(draft, vertex, star->ends[i]);
        const fw_arc *arc = draft->edges[edge].arc;
        const double length = length_of(draft, edge);
        const double share = fw_min(ratio * sqrt(star->mean / length), 0.5);
        const fw_cut cut =
            arc ? fw_arc_reach(arc, arc->first == vertex, share * length) : (fw_cut){0};
        FW_TRY(fw_draft_split(draft, edge, share, &cut, star->ends + i));
        *done = star->ends[i] != FW_NONE;
    }
    for (size_t i = 0; i < star->count && *done; i++)
        FW_TRY(fw_delaunay_restore(draft, star->ends[i]));
    return FURROW_OK;
}

/* Where a layer cannot be cut, the corner's curved arcs are halved, and in the end they take the
 * place of the layers. On a noisy curve, the noise that is in the way outweighs the corner. */
static void give_up(fw_draft *draft, size_t vertex)
{
    fw_boundary *boundary = draft->boundary;
    for (size_t i = 0; i < boundary->count; i++) {
        const fw_arc *arc = boundary->arcs + i;
        if (arc->first != vertex && arc->last != vertex)
            continue;
        if (arc->path->details == 0)
            return;
        if (arc->curved)
            fw_boundary_mark(boundary, i);
    }
    boundary->vertices[vertex].corner.by_arcs = draft->attempt >= PATIENCE;
    fw_draft_fault(draft, draft->vertices[vertex].point);
}

fw_status fw_draft_corner_layers(fw_draft *draft)
{
    spokes star = {0};
    for (size_t vertex = 0; vertex < draft->boundary->vertex_count; vertex++) {
        const fw_corner *corner = &draft->boundary->vertices[vertex].corner;
        if (corner->layers == 0)
            continue;
        FW_TRY(narrow_star(draft, vertex));
        bool done = true;
        double ratio = FW_LAYER_RATIO;
        for (size_t i = 0; i < corner->layers && done; i++) {
            if (i > 0 && corner->steepening > 0)
                thin_star(draft, vertex, WIDEST);
            FW_TRY(add_layer(draft, vertex, ratio, &star, &done));
            ratio = fw_next_layer_ratio(corner, ratio);
        }
        if (!done)
            give_up(draft, vertex);
    }
    return FURROW_OK;
}
