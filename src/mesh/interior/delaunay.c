#include "mesh/interior/delaunay.h"

#include "base/twofold.h"
#include "mesh/interior/repair.h"

/* The sign of fw_turn, exactly: its six products are summed without rounding, as an expansion whose
 * last nonzero term outweighs the others. */
static double exact_turn(fw_point a, fw_point b, fw_point c)
{
    const double factors[6][2] = {{a.x, b.z},  {-a.z, b.x}, {b.x, c.z},
                                  {-b.z, c.x}, {c.x, a.z},  {-c.z, a.x}};
    double terms[12];
    size_t count = 0;
    for (size_t i = 0; i < 12; i++) {
        const fw_twofold product = fw_exact_product(factors[i / 2][0], factors[i / 2][1]);
        double carry = i % 2 ? product.high : product.low;
        size_t kept = 0;
        for (size_t j = 0; j < count; j++) {
            const fw_twofold sum = fw_exact_sum(carry, terms[j]);
            carry = sum.high;
            if (sum.low != 0)
                terms[kept++] = sum.low;
        }
        if (carry != 0)
            terms[kept++] = carry;
        count = kept;
    }
    return count ? terms[count - 1] : 0;
}

static double orientation(fw_point a, fw_point b, fw_point c)
{
    const double left = (b.x - a.x) * (c.z - a.z);
    const double right = (b.z - a.z) * (c.x - a.x);
    return fabs(left - right) >= 4e-16 * (fabs(left) + fabs(right)) ? left - right
                                                                    : exact_turn(a, b, c);
}

static double dot(fw_point apex, fw_point a, fw_point b)
{
    return (a.x - apex.x) * (b.x - apex.x) + (a.z - apex.z) * (b.z - apex.z);
}

static bool can_flip(const fw_draft *draft, size_t edge)
{
    const fw_point c = fw_draft_apex(draft, edge);
    const fw_point d = fw_draft_apex(draft, draft->edges[edge].twin);
    return orientation(c, fw_draft_start(draft, edge), d) > 0 &&
           orientation(d, fw_draft_end(draft, edge), c) > 0;
}

/* Whether the two angles that face a free edge add up to more than a straight one, by more than
 * rounding. */
static bool wants_flip(const fw_draft *draft, size_t edge)
{
    const size_t twin = draft->edges[edge].twin;
    if (twin == FW_NONE || draft->edges[edge].arc)
        return false;
    const fw_point a = fw_draft_start(draft, edge);
    const fw_point b = fw_draft_end(draft, edge);
    const fw_point c = fw_draft_apex(draft, edge);
    const fw_point d = fw_draft_apex(draft, twin);
    const double at_c = dot(c, a, b);
    const double at_d = dot(d, a, b);
    if (at_c >= 0 && at_d >= 0)
        return false;
    const double sine = fw_turn(c, a, b) * at_d + fw_turn(d, b, a) * at_c;
    const double scale = sqrt(dot(c, a, a) * dot(c, b, b) * dot(d, a, a) * dot(d, b, b));
    return ((at_c < 0 && at_d < 0) || sine < -1e-13 * scale) && can_flip(draft, edge);
}

static fw_status suspect(fw_draft *draft, size_t edge)
{
    if (draft->suspect_count == draft->suspect_capacity)
        FW_GROW(draft->pool, draft->suspects, draft->suspect_capacity, draft->suspect_count + 1);
    draft->suspects[draft->suspect_count++] = edge;
    return FURROW_OK;
}

static bool has_straight_sides(const fw_draft *draft, size_t edge)
{
    const fw_draft_edge *half = draft->edges + edge / 3 * 3;
    return !half[0].offset && !half[1].offset && !half[2].offset;
}

bool fw_delaunay_may_flip(const fw_draft *draft, size_t edge)
{
    return !draft->edges[edge].arc && fw_draft_is_meshed(draft, edge) &&
           has_straight_sides(draft, edge) && has_straight_sides(draft, draft->edges[edge].twin) &&
           can_flip(draft, edge);
}

static fw_status flip_suspects(fw_draft *draft, bool straight_only)
{
    while (draft->suspect_count) {
        const size_t edge = draft->suspects[--draft->suspect_count];
        if (!wants_flip(draft, edge) || (straight_only && !fw_delaunay_may_flip(draft, edge)))
            continue;
        const size_t twin = draft->edges[edge].twin;
        fw_draft_flip(draft, edge);
        FW_TRY(suspect(draft, edge));
        FW_TRY(suspect(draft, twin));
        FW_TRY(suspect(draft, fw_next_edge(edge)));
        FW_TRY(suspect(draft, fw_next_edge(twin)));
    }
    return FURROW_OK;
}

/* The edges are tried in an irregular order, since a fixed one can lead round in a circle. */
size_t fw_delaunay_find(const fw_draft *draft, fw_point point, size_t triangle)
{
    uint32_t state = 1;
    for (size_t entry = FW_NONE, tried = 0, first = 0; tried < 3;) {
        const size_t edge = 3 * triangle + (first + tried++) % 3;
        if (edge == entry ||
            orientation(fw_draft_start(draft, edge), fw_draft_end(draft, edge), point) >= 0)
            continue;
        entry = draft->edges[edge].twin;
        triangle = entry / 3;
        state = state * 1664525U + 1013904223U;
        first = (state >> 16) % 3;
        tried = 0;
    }
    return triangle;
}

static fw_status flip_around(fw_draft *draft, size_t vertex, bool straight_only)
{
    const size_t first = draft->vertices[vertex].edge;
    size_t edge = first;
    do {
        FW_TRY(suspect(draft, fw_next_edge(edge)));
        if (straight_only)
            FW_TRY(suspect(draft, edge));
        edge = fw_draft_turn(draft, edge);
    } while (edge != first);
    return flip_suspects(draft, straight_only);
}

fw_status fw_delaunay_insert(fw_draft *draft, size_t vertex, size_t triangle)
{
    const fw_point point = draft->vertices[vertex].point;
    size_t edge = 3 * triangle;
    while (edge < 3 * triangle + 3 &&
           orientation(fw_draft_start(draft, edge), fw_draft_end(draft, edge), point) != 0)
        edge++;
    FW_TRY(edge < 3 * triangle + 3 ? fw_draft_split_edge(draft, edge, vertex)
                                   : fw_draft_split_triangle(draft, triangle, vertex));
    return flip_around(draft, vertex, false);
}

fw_status fw_delaunay_restore(fw_draft *draft, size_t vertex)
{
    return flip_around(draft, vertex, true);
}

static fw_status insert_from(fw_draft *draft, size_t vertex, size_t neighbour)
{
    const fw_point point = draft->vertices[vertex].point;
    if (draft->vertices[vertex].edge != FW_NONE)
        return FURROW_OK;
    const size_t near = draft->vertices[neighbour].edge;
    const size_t triangle = fw_delaunay_find(draft, point, near == FW_NONE ? 0 : near / 3);
    for (size_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        if (fw_distance(fw_draft_start(draft, edge), point) == 0) {
            fw_draft_fault(draft, point);
            return FURROW_OK;
        }
    return fw_delaunay_insert(draft, vertex, triangle);
}

/* Ever closer along the arcs, which keeps both the walks and the flips few. */
static fw_status insert_vertices(fw_draft *draft)
{
    const fw_arc *arcs = draft->boundary->arcs;
    const size_t count = draft->boundary->count;
    size_t stride = 1;
    while (stride < count)
        stride *= 2;
    FW_TRY(insert_from(draft, arcs->first, arcs->first));
    for (; stride; stride /= 2)
        for (size_t i = stride; i < count; i += 2 * stride)
            FW_TRY(insert_from(draft, arcs[i].first, arcs[i - stride].first));
    for (size_t i = 0; i < count; i++)
        FW_TRY(insert_from(draft, arcs[i].last, arcs[i].first));
    return FURROW_OK;
}

/* The edges that a chord crosses, each by its two vertices. */
typedef struct crossed {
    size_t count, capacity;
    size_t (*ends)[2];
} crossed;

/* An arc's own ends may have been moved for the next draft. */
static double side_of(const fw_draft *draft, const fw_arc *arc, fw_point point)
{
    return orientation(draft->vertices[arc->first].point, draft->vertices[arc->last].point, point);
}

/* Lists them, unless an arc or a vertex is in the way: then *obstacle is a half-edge on it. */
static fw_status list_crossed(fw_draft *draft, const fw_arc *arc, crossed *list, size_t *obstacle)
{
    size_t edge = draft->vertices[arc->first].edge;
    while (side_of(draft, arc, fw_draft_end(draft, edge)) > 0 ||
           side_of(draft, arc, fw_draft_apex(draft, edge)) <= 0)
        edge = fw_draft_turn(draft, edge);
    list->count = 0;
    for (edge = fw_next_edge(edge); draft->edges[edge].vertex != arc->last;) {
        if (draft->edges[edge].arc || side_of(draft, arc, fw_draft_start(draft, edge)) == 0) {
            *obstacle = edge;
            return FURROW_OK;
        }
        FW_GROW(draft->pool, list->ends, list->capacity, list->count + 1);
        list->ends[list->count][0] = draft->edges[edge].vertex;
        list->ends[list->count++][1] = fw_draft_tip(draft, edge);
        const size_t twin = draft->edges[edge].twin;
        edge = side_of(draft, arc, fw_draft_apex(draft, twin)) > 0 ? fw_next_edge(twin)
                                                                   : fw_previous_edge(twin);
    }
    return FURROW_OK;
}

/* Flip the crossed edges in turn until none is left. One of them can always be flipped. */
static void flip_crossed(fw_draft *draft, const fw_arc *arc, crossed *list)
{
    for (size_t at = 0; list->count; at = at + 1 < list->count ? at + 1 : 0) {
        size_t *ends = list->ends[at];
        const size_t edge = fw_draft_find(draft, ends[0], ends[1]);
        if (!can_flip(draft, edge))
            continue;
        fw_draft_flip(draft, edge);
        ends[0] = draft->edges[fw_previous_edge(edge)].vertex;
        ends[1] = draft->edges[edge].vertex;
        const double one = side_of(draft, arc, draft->vertices[ends[0]].point);
        const double other = side_of(draft, arc, draft->vertices[ends[1]].point);
        if (one == 0 || other == 0 || (one > 0) == (other > 0)) {
            list->count--;
            ends[0] = list->ends[list->count][0];
            ends[1] = list->ends[list->count][1];
        }
    }
}

static fw_status insert_arc(fw_draft *draft, size_t index, crossed *list)
{
    const fw_arc *arcs = draft->boundary->arcs;
    const fw_arc *arc = arcs + index;
    size_t edge = fw_draft_find(draft, arc->first, arc->last);
    if (edge == FW_NONE) {
        FW_TRY(list_crossed(draft, arc, list, &edge));
        if (edge != FW_NONE && !draft->edges[edge].arc)
            return fw_draft_crossing(draft, index, index);
    }
    if (edge == FW_NONE) {
        flip_crossed(draft, arc, list);
        edge = fw_draft_find(draft, arc->first, arc->last);
    }
    if (!draft->edges[edge].arc)
        return fw_draft_set_curve(draft, edge, arc, arc->curved ? arc->offset : NULL);
    return fw_draft_crossing(draft, index, (size_t)(draft->edges[edge].arc - arcs));
}

fw_status fw_delaunay_constrain(fw_draft *draft)
{
    FW_TRY(insert_vertices(draft));
    if (draft->faults)
        return FURROW_OK;
    crossed list = {0};
    for (size_t i = 0; i < draft->boundary->count; i++)
        FW_TRY(insert_arc(draft, i, &list));
    for (size_t edge = 0; list.capacity && edge < 3 * draft->triangle_count; edge++)
        if (edge < draft->edges[edge].twin)
            FW_TRY(suspect(draft, edge));
    return flip_suspects(draft, false);
}

void fw_delaunay_align(fw_draft *draft)
{
    for (size_t edge = 0; edge < 3 * draft->triangle_count; edge++) {
        const fw_draft_edge *half = draft->edges + edge;
        const fw_point a = fw_draft_start(draft, edge);
        const fw_point b = fw_draft_end(draft, edge);
        if (half->arc || half->twin == FW_NONE || a.x >= b.x || a.z <= b.z)
            continue;
        const fw_point c = fw_draft_apex(draft, edge);
        const fw_point d = fw_draft_apex(draft, half->twin);
        if (c.x == b.x && c.z == a.z && d.x == a.x && d.z == b.z)
            fw_draft_flip(draft, edge);
    }
}
