/* Geometric grading toward corners. Each layer cuts all edges at a corner at one distance from it,
 * which leaves a smaller copy of its triangles, each symmetric about its bisector. */
#include "mesh/boundary/corners.h"
#include "mesh/interior/curving.h"
#include "mesh/interior/repair.h"
#include "mesh/interior/stages.h"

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
        const double along = (a.x - tip.x) * (b.x - tip.x) + (a.z - tip.z) * (b.z - tip.z);
        size_t added = FW_NONE;
        if (along < -0.05 * to_a * to_b && !draft->edges[far].arc && fw_draft_is_meshed(draft, far))
            FW_TRY(fw_draft_split(draft, far, to_a / (to_a + to_b), NULL, &added));
        edge = added == FW_NONE ? fw_draft_turn(draft, edge) : fw_draft_find(draft, vertex, first);
        if (added == FW_NONE && fw_draft_tip(draft, edge) == last)
            return FURROW_OK;
    }
}

/* The far ends of the edges at a corner. */
typedef struct spokes {
    size_t count, capacity;
    size_t *ends;
    double radius; /* of the next layer */
} spokes;

/* Arcs come first, so that their curvature falls to the large triangles. */
static fw_status list_spokes(fw_draft *draft, size_t vertex, spokes *star)
{
    const size_t first = draft->vertices[vertex].edge;
    double shortest = HUGE_VAL;
    double sum = 0;
    star->count = 0;
    for (size_t arcs = 2; arcs-- > 0;) {
        size_t edge = first;
        do {
            if (is_spoke(draft, edge) && (draft->edges[edge].arc != NULL) == arcs) {
                FW_GROW(draft->pool, star->ends, star->capacity, star->count + 1);
                star->ends[star->count++] = fw_draft_tip(draft, edge);
                shortest = fw_min(shortest, length_of(draft, edge));
                sum += length_of(draft, edge);
            }
            edge = fw_draft_turn(draft, edge);
        } while (edge != first);
    }
    star->radius = fw_min(FW_LAYER_RATIO * sum / (double)star->count, 0.5 * shortest);
    return FURROW_OK;
}

static fw_status add_layer(fw_draft *draft, size_t vertex, spokes *star, bool *done)
{
    for (size_t i = 0; i < star->count && *done; i++) {
        const size_t edge = fw_draft_find(draft, vertex, star->ends[i]);
        const fw_arc *arc = draft->edges[edge].arc;
        fw_cut cut = {0};
        if (arc)
            cut = fw_arc_reach(arc, arc->first == vertex, star->radius);
        FW_TRY(fw_draft_split(draft, edge, star->radius / length_of(draft, edge), &cut,
                              star->ends + i));
        *done = star->ends[i] != FW_NONE;
    }
    star->radius *= FW_LAYER_RATIO;
    return FURROW_OK;
}

/* Where a layer would fold a triangle, the arcs are cut instead. On a noisy curve, the noise that
 * does so outweighs the corner. */
static void give_up(fw_draft *draft, size_t vertex)
{
    const size_t first = draft->vertices[vertex].edge;
    size_t edge = first;
    do {
        if (draft->edges[edge].arc && draft->edges[edge].arc->path->details == 0)
            return;
        edge = fw_draft_turn(draft, edge);
    } while (edge != first);
    draft->boundary->vertices[vertex].corner.by_arcs = true;
    fw_draft_fault(draft, draft->vertices[vertex].point);
}

fw_status fw_draft_corner_layers(fw_draft *draft)
{
    spokes star = {0};
    for (size_t vertex = 0; vertex < draft->boundary->vertex_count; vertex++) {
        const size_t layers = draft->boundary->vertices[vertex].corner.layers;
        if (layers == 0)
            continue;
        FW_TRY(narrow_star(draft, vertex));
        FW_TRY(list_spokes(draft, vertex, &star));
        bool done = true;
        for (size_t i = 0; i < layers && done; i++)
            FW_TRY(add_layer(draft, vertex, &star, &done));
        if (!done)
            give_up(draft, vertex);
    }
    return FURROW_OK;
}
