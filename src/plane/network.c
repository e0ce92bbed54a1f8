#include "plane/network.h"

#include "base/sort.h"
#include "plane/contact.h"

typedef struct cut {
    double t;
    size_t node, next; /* the stroke's cuts form a list, counted from 1 */
} cut;

typedef struct cutter {
    fw_pool *pool;
    fw_figure *figure;
    const fw_box_tree *tree;
    fw_box box;
    double reach;
    size_t count, room;
    cut *cuts;
    size_t *first_cut; /* of each stroke */
    size_t *same;      /* for each node, itself or an earlier one at the same place */
    size_t same_count, same_room;
} cutter;

static size_t first_of(size_t *same, size_t node)
{
    while (same[node] != node)
        node = same[node] = same[same[node]];
    return node;
}

static void unite(size_t *same, size_t one, size_t other)
{
    one = first_of(same, one);
    other = first_of(same, other);
    same[fw_larger(one, other)] = fw_smaller(one, other);
}

static fw_status enrol_nodes(cutter *c)
{
    FW_GROW(c->pool, c->same, c->same_room, c->figure->node_count + 8);
    for (; c->same_count < c->figure->node_count; c->same_count++)
        c->same[c->same_count] = c->same_count;
    return FURROW_OK;
}

/* Cut a stroke at a node, if that lies on it. */
static fw_status try_cut(cutter *c, size_t stroke, size_t node)
{
    const fw_stroke *s = &c->figure->strokes[stroke];
    const fw_point point = c->figure->nodes[node];
    double t = 0;
    if (node == s->start || node == s->end || !fw_boxes_meet(c->box, (fw_box){point, point}) ||
        !fw_stroke_touches(c->figure, stroke, point, c->reach, &t))
        return FURROW_OK;
    if (t == s->segment.from || t == s->segment.to) {
        unite(c->same, node, t == s->segment.from ? s->start : s->end);
        return FURROW_OK;
    }
    FW_GROW(c->pool, c->cuts, c->room, c->count + 1);
    c->cuts[c->count++] = (cut){t, node, c->first_cut[stroke]};
    c->first_cut[stroke] = c->count;
    return FURROW_OK;
}

/* A new node cuts every stroke that passes it, so that strokes which coincide are cut alike. */
static fw_status add_contact(cutter *c, fw_point point)
{
    size_t node = 0;
    FW_TRY(fw_figure_node(c->figure, point, &node));
    FW_TRY(enrol_nodes(c));
    fw_box_search search;
    fw_box_search_start(&search, c->tree, fw_box_around(point, c->reach), 0);
    for (size_t i = 0; fw_box_search_next(&search, &i);)
        FW_TRY(try_cut(c, i, node));
    return FURROW_OK;
}

static bool is_cut_at(const cutter *c, size_t stroke, fw_point point)
{
    for (size_t i = c->first_cut[stroke], looks = 0; i && looks < 8;
         i = c->cuts[i - 1].next, looks++)
        if (fw_distance(c->figure->nodes[c->cuts[i - 1].node], point) <= c->reach / 16)
            return true;
    return false;
}

/* The strokes of one sheet do not cross, but may come within reach, as the walls of a slit do. */
static fw_status meet(cutter *c, size_t one, size_t other)
{
    const fw_stroke *a = &c->figure->strokes[one], *b = &c->figure->strokes[other];
    FW_TRY(try_cut(c, one, b->start));
    FW_TRY(try_cut(c, one, b->end));
    FW_TRY(try_cut(c, other, a->start));
    FW_TRY(try_cut(c, other, a->end));
    if (a->sheet == b->sheet)
        return FURROW_OK;
    fw_point contacts[FW_MOST_CONTACTS];
    const size_t count = fw_stroke_contacts(c->figure, one, other, c->reach, contacts);
    for (size_t i = 0; i < count; i++)
        if (fw_boxes_meet(c->box, (fw_box){contacts[i], contacts[i]}) &&
            !(is_cut_at(c, one, contacts[i]) && is_cut_at(c, other, contacts[i])))
            FW_TRY(add_contact(c, contacts[i]));
    return FURROW_OK;
}

static fw_status find_cuts(cutter *c)
{
    FW_NEW(c->pool, c->first_cut, c->figure->count);
    FW_TRY(enrol_nodes(c));
    for (size_t i = 0; i < c->figure->count; i++) {
        const fw_box box = fw_box_widened(fw_stroke_box(c->figure, i), c->reach);
        if (!fw_boxes_meet(box, c->box))
            continue;
        fw_box_search search;
        fw_box_search_start(&search, c->tree, box, i + 1);
        for (size_t j = 0; fw_box_search_next(&search, &j);)
            FW_TRY(meet(c, i, j));
    }
    return FURROW_OK;
}

static void add_edge(const cutter *c, fw_network *network, fw_edge edge)
{
    const fw_segment *segment = &c->figure->strokes[edge.stroke].segment;
    const double apart = fw_distance(c->figure->nodes[edge.start], c->figure->nodes[edge.end]);
    if (apart <= c->reach ||
        (apart <= 4 * c->reach && fw_distance(fw_segment_at(segment, edge.from, NULL),
                                              fw_segment_at(segment, edge.to, NULL)) <= c->reach))
        unite(c->same, edge.start, edge.end);
    else
        network->edges[network->count++] = edge;
}

static fw_status make_edges(const cutter *c, fw_network *network)
{
    fw_keyed *order = NULL;
    FW_NEW_RAW(c->pool, order, c->count);
    for (size_t i = 0; i < c->figure->count; i++) {
        const fw_stroke *s = &c->figure->strokes[i];
        size_t count = 0;
        for (size_t j = c->first_cut[i]; j; j = c->cuts[j - 1].next)
            order[count++] = (fw_keyed){c->cuts[j - 1].t, c->cuts[j - 1].node};
        fw_sort(order, count);
        fw_keyed from = {s->segment.from, s->start};
        for (size_t j = 0; j <= count; j++) {
            const fw_keyed to = j < count ? order[j] : (fw_keyed){s->segment.to, s->end};
            add_edge(c, network,
                     (fw_edge){i, from.key, to.key, from.index, to.index, false, FW_NONE});
            from = to;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < network->count; i++) {
        fw_edge edge = network->edges[i];
        edge.start = first_of(c->same, edge.start);
        edge.end = first_of(c->same, edge.end);
        if (edge.start == edge.end)
            continue;
        network->edges[kept++] = edge;
        network->degree[edge.start]++;
        network->degree[edge.end]++;
    }
    network->count = kept;
    return FURROW_OK;
}

/* For edges between the same nodes, which meet nowhere else unless they coincide. */
static bool coincide(const cutter *c, const fw_edge *one, const fw_edge *other)
{
    const fw_segment a = fw_edge_segment(c->figure, one), b = fw_edge_segment(c->figure, other);
    if (fw_is_straight(&a) && fw_is_straight(&b))
        return true;
    for (int i = 1; i <= 3; i++) {
        const double share = 0.27 * i;
        const fw_point point = fw_segment_point(&a, share, NULL);
        const fw_point twin =
            fw_segment_point(&b, one->start == other->start ? share : 1 - share, NULL);
        double t = 0;
        if (fw_distance(point, twin) > c->reach &&
            !fw_stroke_touches(c->figure, other->stroke, point, 2 * c->reach, &t))
            return false;
    }
    return true;
}

static fw_status bundle(const cutter *c, fw_network *network)
{
    /* Lists of the first edges of bundles, by their lower node and counted from 1. */
    size_t *at_node = NULL, *after = NULL;
    FW_NEW(c->pool, at_node, c->figure->node_count);
    FW_NEW_RAW(c->pool, after, network->count);
    for (size_t i = 0; i < network->count; i++) {
        fw_edge *edge = &network->edges[i];
        size_t *list = &at_node[fw_smaller(edge->start, edge->end)];
        for (size_t j = *list; j && !edge->follows; j = after[j - 1]) {
            fw_edge *first = &network->edges[j - 1];
            if (first->start + first->end != edge->start + edge->end || !coincide(c, first, edge))
                continue;
            edge->follows = true;
            edge->next = first->next;
            first->next = i;
        }
        if (!edge->follows) {
            after[i] = *list;
            *list = i + 1;
        }
    }
    return FURROW_OK;
}

static fw_status build(fw_pool *pool, cutter *c, fw_network *network)
{
    FW_TRY(find_cuts(c));
    *network = (fw_network){0};
    FW_NEW_RAW(pool, network->edges, c->figure->count + c->count);
    FW_NEW(pool, network->degree, c->figure->node_count);
    FW_TRY(make_edges(c, network));
    return bundle(c, network);
}

fw_status fw_network_new(fw_pool *pool, fw_figure *figure, const fw_box_tree *tree, fw_box box,
                         double reach, fw_network *network)
{
    fw_pool scratch = {pool->context, NULL};
    cutter c = {.pool = &scratch, .figure = figure, .tree = tree, .box = box, .reach = reach};
    return fw_pool_end(&scratch, build(pool, &c, network));
}
