#include "plane/flatten.h"

#include "plane/contact.h"
#include "plane/network.h"

#include <float.h>
#include <stdint.h>

/* A gap that is nowhere wider than this is a sliver, which no mesh could use. */
#define SLIVER (8 * FW_CONTACT)

typedef struct flattener {
    fw_figure *figure;
    fw_box_tree tree;
    double lines[2], reach;
    size_t frame; /* the sheet of the two lines, which is the last */
    fw_blend blend;
    void *user;
    fw_network network;
    bool has_sliver;
    /* The sheets that have values at the place in question. */
    size_t count, *sheets, *values;
    bool *listed;
} flattener;

static void list(flattener *f, size_t sheet)
{
    if (f->listed[sheet])
        return;
    f->listed[sheet] = true;
    f->values[sheet] = 0;
    f->sheets[f->count++] = sheet;
}

static void forget(flattener *f)
{
    while (f->count)
        f->listed[f->sheets[--f->count]] = false;
}

static void sound(flattener *f, fw_point point)
{
    fw_box_search search;
    forget(f);
    fw_plumb_line(&search, &f->tree, point);
    for (size_t i = 0; fw_box_search_next(&search, &i);) {
        const size_t step = fw_stroke_step(f->figure, i, point),
                     sheet = f->figure->strokes[i].sheet;
        if (step) {
            list(f, sheet);
            f->values[sheet] += step;
        }
    }
}

/* Whether no stroke but those of a bundle is near the point a share of the way along it. */
static bool is_clear(const flattener *f, size_t first, double share, double near)
{
    const fw_edge *edges = f->network.edges;
    const fw_segment segment = fw_edge_segment(f->figure, &edges[first]);
    const fw_point point = fw_segment_point(&segment, share, NULL);
    fw_box_search search;
    fw_box_search_start(&search, &f->tree, fw_box_around(point, near), 0);
    for (size_t stroke = 0; fw_box_search_next(&search, &stroke);) {
        size_t i = first;
        double t = 0;
        while (i != FW_NONE && edges[i].stroke != stroke)
            i = edges[i].next;
        if (i == FW_NONE && fw_stroke_touches(f->figure, stroke, point, near, &t))
            return false;
    }
    return true;
}

/* The flat values left and right of a bundle, or two zeros if it is not between the lines. The
 * sheets of its own strokes know their values, and the others are sounded at a share of its way. */
static void find_sides(flattener *f, size_t first, double share, size_t sides[2])
{
    const fw_edge *edges = f->network.edges;
    const fw_segment segment = fw_edge_segment(f->figure, &edges[first]);
    fw_point along;
    const fw_point middle = fw_segment_point(&segment, share, &along);
    sides[0] = sides[1] = 0;
    if (middle.x <= f->lines[0] || middle.x >= f->lines[1])
        return;
    bool folded = false; /* a sheet is in the bundle twice, so that its sides must be sounded */
    forget(f);
    for (size_t i = first; i != FW_NONE; i = edges[i].next) {
        const size_t sheet = f->figure->strokes[edges[i].stroke].sheet;
        if (sheet == f->frame)
            return;
        folded = folded || f->listed[sheet];
        list(f, sheet);
    }
    if (!folded)
        sound(f, middle);
    for (size_t side = 0; side < 2; side++) {
        if (folded) {
            const double step = (side ? -3 : 3) * f->reach / fw_distance((fw_point){0, 0}, along);
            sound(f, (fw_point){middle.x - step * along.z, middle.z + step * along.x});
        }
        for (size_t i = first; i != FW_NONE && !folded; i = edges[i].next) {
            const fw_stroke *s = &f->figure->strokes[edges[i].stroke];
            list(f, s->sheet);
            f->values[s->sheet] =
                (edges[i].start == edges[first].start) == (side == 0) ? s->left : s->right;
        }
        sides[side] = f->blend(f->user, f->count, f->sheets, f->values);
    }
}

/* Nothing changes along edges that nothing meets, so one of them speaks for all. */
static size_t run_end(const flattener *f, size_t first, size_t *longest)
{
    const fw_network *n = &f->network;
    double most = -1;
    for (size_t i = first;; i++) {
        const fw_edge *edge = &n->edges[i];
        const double length =
            fw_distance(f->figure->nodes[edge->start], f->figure->nodes[edge->end]);
        if (length > most) {
            most = length;
            *longest = i;
        }
        if (i + 1 == n->count || edge[1].start != edge->end || n->degree[edge->end] != 2 ||
            edge->next != FW_NONE || edge->follows)
            return i + 1;
    }
}

/* Where to sound a run of edges: in the middle of the longest if that is clear. It need not be, as
 * a curve can leave another as slowly as exp(-1 / x). The share is 0 if no place is clear. */
static double clear_place(const flattener *f, size_t first, size_t end, double near, size_t *edge)
{
    static const double shares[] = {0.5, 0.1, 0.9, 0.01, 0.99};
    for (size_t n = 0; n < sizeof shares / sizeof *shares; n++)
        for (size_t i = first; i <= end; i++) {
            const size_t tried = i == first ? *edge : i - 1;
            if (is_clear(f, tried, shares[n], near)) {
                *edge = tried;
                return shares[n];
            }
        }
    return 0;
}

static void keep_what_shows(flattener *f, fw_figure *flat)
{
    for (size_t i = 0; i < f->network.count;) {
        size_t longest = i, sides[2] = {0, 0};
        const size_t end = run_end(f, i, &longest);
        if (!f->network.edges[longest].follows) {
            const double open = clear_place(f, i, end, SLIVER, &longest);
            const double share = open > 0 ? open : clear_place(f, i, end, f->reach / 4, &longest);
            find_sides(f, longest, share > 0 ? share : 0.5, sides);
            f->has_sliver = f->has_sliver || (open == 0 && sides[0] != sides[1]);
        }
        for (; i < end && sides[0] != sides[1]; i++) {
            const fw_edge *edge = &f->network.edges[i];
            flat->strokes[flat->count++] = (fw_stroke){fw_edge_segment(f->figure, edge),
                                                       f->figure->strokes[edge->stroke].ellipse,
                                                       edge->start,
                                                       edge->end,
                                                       sides[0],
                                                       sides[1],
                                                       0};
        }
        i = end;
    }
}

typedef struct tally {
    size_t degree, line; /* 1 or 2 on the left or right line */
    uint64_t balance;    /* 0 if each value that arrives at the node also leaves it */
    size_t number;       /* in the flat figure, counted from 1 */
} tally;

static uint64_t scrambled(size_t value)
{
    const uint64_t bits = ((uint64_t)value + 1) * UINT64_C(0x9e3779b97f4a7c15);
    return bits ^ bits >> 29;
}

static bool is_balanced(const flattener *f, const fw_figure *flat, tally *nodes)
{
    for (size_t i = f->network.count; i-- > 0;) {
        const fw_edge *edge = &f->network.edges[i];
        if (f->figure->strokes[edge->stroke].sheet != f->frame)
            break;
        nodes[edge->start].line = nodes[edge->end].line = edge->stroke + 3 - f->figure->count;
    }
    for (size_t i = 0; i < flat->count; i++) {
        const fw_stroke *s = &flat->strokes[i];
        const uint64_t step = scrambled(s->left) - scrambled(s->right);
        nodes[s->start].degree++;
        nodes[s->start].balance += step;
        nodes[s->end].degree++;
        nodes[s->end].balance -= step;
    }
    for (size_t i = 0; i < f->figure->node_count; i++)
        if (nodes[i].balance && !nodes[i].line)
            return false;
    return true;
}

/* A gap may open far from a line in one figure and not in another, yet they must meet it alike. */
static bool has_sliver_on_line(const flattener *f, const tally *nodes)
{
    fw_point above = {HUGE_VAL, 0};
    for (size_t i = f->network.count; i-- > 0;) {
        const fw_edge *edge = &f->network.edges[i];
        if (f->figure->strokes[edge->stroke].sheet != f->frame)
            break;
        if (!nodes[edge->start].degree)
            continue;
        if (fw_distance(f->figure->nodes[edge->start], above) < SLIVER)
            return true;
        above = f->figure->nodes[edge->start];
    }
    return false;
}

static size_t renumber(const flattener *f, fw_figure *flat, tally *nodes, size_t node)
{
    if (!nodes[node].number) {
        fw_point point = f->figure->nodes[node];
        if (nodes[node].line)
            point.x = f->lines[nodes[node].line - 1];
        flat->nodes[flat->node_count++] = point;
        nodes[node].number = flat->node_count;
    }
    return nodes[node].number - 1;
}

/* Mend the cuts that hidden strokes made, and keep only the nodes in use. */
static fw_status tidy(const flattener *f, fw_figure *flat, tally *nodes)
{
    FW_GROW(flat->pool, flat->nodes, flat->node_room, f->figure->node_count);
    size_t kept = 0;
    for (size_t i = 0; i < flat->count; i++) {
        fw_stroke s = flat->strokes[i];
        for (; i + 1 < flat->count && nodes[s.end].degree == 2 && !nodes[s.end].line; i++) {
            const fw_stroke *next = &flat->strokes[i + 1];
            if (next->start != s.end || next->segment.x != s.segment.x)
                break;
            s.end = next->end;
            s.segment.to = next->segment.to;
        }
        s.start = renumber(f, flat, nodes, s.start);
        s.end = renumber(f, flat, nodes, s.end);
        flat->strokes[kept++] = s;
    }
    flat->count = kept;
    return FURROW_OK;
}

static fw_status attempt(fw_pool *scratch, flattener *f, fw_figure *flat, bool fussy, bool *done)
{
    const fw_box strip = {{f->lines[0], -HUGE_VAL}, {f->lines[1], HUGE_VAL}};
    FW_TRY(fw_network_new(scratch, f->figure, &f->tree, fw_box_widened(strip, 1000 * f->reach),
                          f->reach, &f->network));
    flat->count = 0;
    f->has_sliver = false;
    FW_GROW(flat->pool, flat->strokes, flat->room, f->network.count);
    keep_what_shows(f, flat);
    tally *nodes = NULL;
    FW_NEW(scratch, nodes, f->figure->node_count);
    *done =
        is_balanced(f, flat, nodes) && !(fussy && (f->has_sliver || has_sliver_on_line(f, nodes)));
    return *done ? tidy(f, flat, nodes) : FURROW_OK;
}

static fw_status add_frame(flattener *f)
{
    fw_box box = fw_box_around((fw_point){0, 0}, 0);
    for (size_t i = 0; i < f->figure->count; i++) {
        box = fw_box_union(box, fw_stroke_box(f->figure, i));
        f->frame = fw_larger(f->frame, f->figure->strokes[i].sheet + 1);
    }
    for (size_t i = 0; i < 2; i++) {
        fw_stroke line = {.sheet = f->frame};
        FW_TRY(
            fw_figure_node(f->figure, (fw_point){f->lines[i], 1.5 * box.low.z - 1}, &line.start));
        FW_TRY(fw_figure_node(f->figure, (fw_point){f->lines[i], 1.5 * box.high.z + 1}, &line.end));
        FW_TRY(fw_figure_line(f->figure, line));
    }
    return FURROW_OK;
}

/* Touching is not transitive, so gaps of about the reach itself can leave the values around a node
 * at odds, or leave slivers. Another reach then settles it. */
static fw_status flatten(fw_pool *pool, flattener *f, fw_figure *flat)
{
    static const double reaches[] = {1, 9, 31, 1, 2.7, 0.31, 13, 0.043};
    const size_t fussy = 3; /* the attempts that allow no sliver */
    FW_TRY(add_frame(f));
    FW_TRY(fw_figure_tree(pool, f->figure, &f->tree));
    FW_NEW_RAW(pool, f->sheets, f->frame + 1);
    FW_NEW_RAW(pool, f->values, f->frame + 1);
    FW_NEW(pool, f->listed, f->frame + 1);
    const size_t node_count = f->figure->node_count;
    const double rounding = 16 * DBL_EPSILON * fw_max(fabs(f->lines[0]), fabs(f->lines[1]));
    for (size_t i = 0; i < sizeof reaches / sizeof *reaches; i++) {
        fw_pool scratch = {pool->context, NULL};
        bool done = false;
        f->reach = reaches[i] * fw_max(FW_CONTACT, rounding);
        f->figure->node_count = node_count;
        FW_TRY(fw_pool_end(&scratch, attempt(&scratch, f, flat, i < fussy, &done)));
        if (done)
            return FURROW_OK;
    }
    return fw_fail(pool->context, FURROW_BAD_INPUT,
                   "several outlines pass within about %g periods of each other, and it is not "
                   "clear which of them touch; make them meet exactly or move them apart",
                   10 * FW_CONTACT);
}

fw_status fw_flatten(fw_figure *figure, double from, double to, fw_blend blend, void *user,
                     fw_figure *flat)
{
    fw_pool scratch = {figure->pool->context, NULL};
    flattener f = {.figure = figure, .lines = {from, to}, .blend = blend, .user = user};
    *flat = (fw_figure){.pool = figure->pool};
    const fw_status status = flatten(&scratch, &f, flat);
    fw_figure_release(figure);
    return fw_pool_end(&scratch, status);
}
