#include "plane/rounding.h"

#include "plane/contact.h"
#include "plane/fillet.h"

/* A flank, and the corner at its end. */
typedef struct bend {
    fw_flank flank;
    struct bend *before, *after; /* NULL at a junction */
    size_t corner;               /* a node */
    bool rounded, clashes;
    fw_fillet *fillet;
    size_t nodes[2], arcs[2]; /* the fillet's ends, and its range of strokes, in the new figure */
} bend;

typedef struct rounder {
    fw_pool *scratch;
    const fw_figure *figure;
    size_t count;
    bend *bends;
    fw_figure rounded;
} rounder;

static void reverse(fw_link *links, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        const fw_link kept = links[i];
        links[i] = links[count - 1 - i];
        links[count - 1 - i] = kept;
    }
}

/* Make a loop start at a corner, if it has one. */
static bool start_at_corner(const fw_figure *figure, const fw_strand *loop)
{
    for (size_t i = 0; i < loop->count; i++)
        if (fw_is_corner(figure, loop->links[(i ? i : loop->count) - 1], loop->links[i])) {
            reverse(loop->links, i);
            reverse(loop->links + i, loop->count - i);
            reverse(loop->links, loop->count);
            return true;
        }
    return false;
}

static void add_bends(rounder *r, const fw_strand *strand, double *marks)
{
    const bool closes = strand->loop && start_at_corner(r->figure, strand);
    bend *const first = r->bends + r->count;
    marks[0] = 0;
    for (size_t i = 0; i < strand->count; i++) {
        if (i == 0 || fw_is_corner(r->figure, strand->links[i - 1], strand->links[i]))
            r->bends[r->count++] = (bend){.flank = {r->figure, 0, strand->links + i, marks + i}};
        const fw_stroke s = fw_link_stroke(r->figure, strand->links[i]);
        marks[i + 1] = marks[i] + fw_distance(r->figure->nodes[s.start], r->figure->nodes[s.end]);
        r->bends[r->count - 1].flank.count++;
        r->bends[r->count - 1].corner = s.end;
    }
    bend *const last = r->bends + r->count - 1;
    for (bend *b = first; b <= last; b++) {
        b->after = b < last ? b + 1 : closes ? first : NULL;
        b->before = b > first ? b - 1 : closes ? last : NULL;
    }
}

/* The places between which a flank stays. */
static double kept_from(const bend *b)
{
    return b->before && b->before->rounded ? b->before->fillet->places[1] : b->flank.marks[0];
}

static double kept_to(const bend *b)
{
    return b->rounded ? b->fillet->places[0] : b->flank.marks[b->flank.count];
}

static bool drop_clashes(const rounder *r)
{
    bool any = false;
    for (bend *b = r->bends; b < r->bends + r->count; b++) {
        any = any || (b->rounded && b->clashes);
        b->rounded = b->rounded && !b->clashes;
    }
    return any;
}

/* Where two arcs overlap on a flank, one that takes more than half of it gives way. */
static fw_status find_fillets(rounder *r, double radius, double reach)
{
    fw_fillet *fillets = NULL;
    FW_NEW(r->rounded.pool, fillets, r->count);
    for (bend *b = r->bends; b < r->bends + r->count; b++) {
        b->fillet = fillets++;
        if (b->after)
            FW_TRY(fw_find_fillet(r->scratch->context, &b->flank, &b->after->flank, radius, reach,
                                  b->fillet, &b->rounded));
    }
    for (bend *b = r->bends; b < r->bends + r->count; b++) {
        const double middle = (b->flank.marks[0] + b->flank.marks[b->flank.count]) / 2;
        if (kept_from(b) <= kept_to(b) + FW_CONTACT / 2)
            continue;
        b->clashes = b->clashes || kept_to(b) < middle - FW_CONTACT / 8;
        if (b->before && kept_from(b) > middle + FW_CONTACT / 8)
            b->before->clashes = true;
    }
    drop_clashes(r);
    return FURROW_OK;
}

static fw_status add_flank(rounder *r, const bend *b)
{
    const double from = kept_from(b), to = kept_to(b);
    for (size_t i = 0; i < b->flank.count; i++) {
        fw_stroke part;
        if (!fw_flank_part(&b->flank, i, from, to, &part))
            continue;
        if (b->before && b->before->rounded && from >= b->flank.marks[i])
            part.start = b->before->nodes[1];
        if (b->rounded && to <= b->flank.marks[i + 1])
            part.end = b->nodes[0];
        const fw_figure alone = {.strokes = &part};
        part = fw_link_stroke(&alone, (fw_link){0, b->flank.links[i].reversed});
        FW_TRY(fw_figure_add(&r->rounded, &part));
    }
    return FURROW_OK;
}

static fw_status assemble(rounder *r)
{
    fw_figure_release(&r->rounded);
    FW_TRY(fw_figure_append(&r->rounded, r->figure, 0));
    r->rounded.count = 0;
    for (bend *b = r->bends; b < r->bends + r->count; b++)
        for (size_t i = 0; i < 2 && b->rounded; i++)
            FW_TRY(fw_figure_node(&r->rounded, b->fillet->ends[i], &b->nodes[i]));
    for (bend *b = r->bends; b < r->bends + r->count; b++) {
        FW_TRY(add_flank(r, b));
        fw_stroke like = fw_link_stroke(r->figure, b->flank.links[0]);
        like.start = b->nodes[0];
        like.end = b->nodes[1];
        b->arcs[0] = r->rounded.count;
        if (b->rounded)
            FW_TRY(fw_add_fillet(&r->rounded, b->fillet, like));
        b->arcs[1] = r->rounded.count;
    }
    return FURROW_OK;
}

static bool passes_over(const fw_segment *segment, fw_point point)
{
    return (fw_segment_point(segment, 0, NULL).x <= point.x) !=
               (fw_segment_point(segment, 1, NULL).x <= point.x) &&
           fw_segment_at(segment, fw_segment_at_x(segment, point.x), NULL).z > point.z;
}

/* Whether a point lies on a fillet, or between it and its corner. */
static bool is_cut_off(const rounder *r, const bend *b, fw_point point)
{
    const fw_point *ends = b->fillet->ends, aside = {point.x + 7.3 * FW_CONTACT, point.z};
    if (fw_min(fw_distance(point, ends[0]), fw_distance(point, ends[1])) < 32 * FW_CONTACT)
        return false;
    bool inside = false;
    for (size_t i = b->arcs[0]; i < b->arcs[1]; i++) {
        double t = 0;
        if (fw_stroke_touches(&r->rounded, i, point, 16 * FW_CONTACT, &t))
            return true;
        inside ^= passes_over(&r->rounded.strokes[i].segment, aside);
    }
    fw_stroke part;
    for (size_t i = 0; i < b->flank.count; i++)
        if (fw_flank_part(&b->flank, i, b->fillet->places[0], HUGE_VAL, &part))
            inside ^= passes_over(&part.segment, aside);
    for (size_t i = 0; i < b->after->flank.count; i++)
        if (fw_flank_part(&b->after->flank, i, -HUGE_VAL, b->fillet->places[1], &part))
            inside ^= passes_over(&part.segment, aside);
    return inside;
}

static bool clashes(const rounder *r, const fw_box_tree *tree, const bend *b)
{
    const fw_figure *figure = &r->rounded;
    fw_box box = fw_box_around(figure->nodes[b->corner], 0);
    for (size_t i = b->arcs[0]; i < b->arcs[1]; i++)
        box = fw_box_union(box, fw_stroke_box(figure, i));
    box = fw_box_widened(box, fw_distance(box.low, box.high) / 2); /* for flanks that bulge */
    fw_box_search search;
    fw_box_search_start(&search, tree, box, 0);
    for (size_t j = 0; fw_box_search_next(&search, &j);) {
        const fw_stroke *s = &figure->strokes[j];
        if (j >= b->arcs[0] && j < b->arcs[1])
            continue;
        if (is_cut_off(r, b, figure->nodes[s->start]) || is_cut_off(r, b, figure->nodes[s->end]))
            return true;
        fw_point contacts[FW_MOST_CONTACTS];
        for (size_t i = b->arcs[0]; i < b->arcs[1]; i++)
            if (fw_boxes_meet(fw_box_widened(fw_stroke_box(figure, i), FW_CONTACT),
                              fw_stroke_box(figure, j)) &&
                fw_stroke_contacts(figure, i, j, FW_CONTACT, contacts))
                return true;
    }
    return false;
}

static void note(fw_sharp_corners *sharp, fw_point corner)
{
    if (corner.x >= sharp->from - FW_CONTACT && corner.x < sharp->to - FW_CONTACT &&
        !sharp->count++)
        sharp->first = corner;
}

static fw_status round_corners(rounder *r, double radius, double reach, fw_sharp_corners *sharp)
{
    const fw_figure *figure = r->figure;
    size_t count = 0;
    fw_strand *strands = NULL;
    double *marks = NULL;
    bool *met = NULL;
    FW_TRY(fw_find_strands(r->scratch, figure, -HUGE_VAL, HUGE_VAL, &count, &strands));
    FW_NEW_RAW(r->scratch, r->bends, figure->count);
    FW_NEW_RAW(r->scratch, marks, figure->count + count);
    FW_NEW(r->scratch, met, figure->node_count);
    for (size_t i = 0; i < count; marks += strands[i++].count + 1) {
        add_bends(r, &strands[i], marks);
        met[strands[i].start] = met[strands[i].end] = !strands[i].loop;
    }
    FW_TRY(find_fillets(r, radius, reach));
    do {
        fw_box_tree tree;
        FW_TRY(assemble(r));
        FW_TRY(fw_figure_tree(r->scratch, &r->rounded, &tree));
        for (bend *b = r->bends; b < r->bends + r->count; b++)
            b->clashes = b->rounded && clashes(r, &tree, b);
        fw_free(tree.boxes);
    } while (drop_clashes(r));
    for (const bend *b = r->bends; b < r->bends + r->count; b++)
        met[b->corner] = met[b->corner] || (b->after && !b->rounded);
    for (size_t i = 0; i < figure->node_count; i++)
        if (met[i])
            note(sharp, figure->nodes[i]);
    return FURROW_OK;
}

fw_status fw_round_corners(fw_figure *figure, double radius, double reach, fw_sharp_corners *sharp)
{
    fw_pool scratch = {figure->pool->context, NULL};
    rounder r = {.scratch = &scratch, .figure = figure, .rounded = {.pool = figure->pool}};
    FW_TRY(fw_pool_end(&scratch, round_corners(&r, radius, reach, sharp)));
    fw_figure_release(figure);
    *figure = r.rounded;
    return FURROW_OK;
}
