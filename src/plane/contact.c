/* One stroke, the path, is put into the implicit equation of the other. That gives a polynomial in
 * the path's t. Between its turns the gap is monotone, so the gaps at the turns decide everything,
 * and a tangency is a turn, which is well conditioned where the double root is not. */
#include "plane/contact.h"

#define BISECTIONS 20

/* The distance from the whole line, ellipse or graph that a stroke is part of, with a sign. It is
 * right to first order. */
static double gap_to(const fw_stroke *stroke, fw_point point)
{
    if (stroke->ellipse) {
        const fw_point centre = stroke->ellipse->centre, radii = stroke->ellipse->radii;
        const fw_point u = {(point.x - centre.x) / radii.x, (point.z - centre.z) / radii.z};
        const double slope =
            2 * fw_distance((fw_point){0, 0}, (fw_point){u.x / radii.x, u.z / radii.z});
        return slope > 0 ? (u.x * u.x + u.z * u.z - 1) / slope : -HUGE_VAL;
    }
    const fw_segment *segment = &stroke->segment;
    fw_point along;
    const fw_point on = fw_segment_at(
        segment, fw_is_straight(segment) ? 0 : fw_segment_at_x(segment, point.x), &along);
    return (along.x * (point.z - on.z) - along.z * (point.x - on.x)) /
           fw_distance((fw_point){0, 0}, along);
}

/* The foot of a point that is on the curve or all but so, by projecting onto tangents. */
static double foot_of(const fw_segment *segment, fw_point point)
{
    double t = fw_segment_at_x(segment, point.x);
    for (int step = 0; step < 2; step++) {
        fw_point along;
        const fw_point on = fw_segment_at(segment, t, &along);
        t += ((point.x - on.x) * along.x + (point.z - on.z) * along.z) /
             (along.x * along.x + along.z * along.z);
        t = fw_min(segment->to, fw_max(segment->from, t));
    }
    return t;
}

bool fw_stroke_touches(const fw_figure *figure, size_t stroke, fw_point point, double reach,
                       double *t)
{
    const fw_stroke *s = &figure->strokes[stroke];
    const double first = figure->nodes[s->start].x, last = figure->nodes[s->end].x;
    if (fabs(point.x - (first + last) / 2) > fabs(last - first) / 2 + 100 * reach)
        return false;
    const double bottom = figure->nodes[s->start].z, top = figure->nodes[s->end].z;
    if (s->ellipse && fabs(point.z - (bottom + top) / 2) > fabs(top - bottom) / 2 + 100 * reach)
        return false;
    const double to_start = fw_distance(point, figure->nodes[s->start]);
    const double to_end = fw_distance(point, figure->nodes[s->end]);
    *t = to_start <= to_end ? s->segment.from : s->segment.to;
    if (fw_min(to_start, to_end) <= reach)
        return true;
    const double gap = fabs(gap_to(s, point));
    if (gap > 2 * reach)
        return false;
    if (fw_is_straight(&s->segment)) {
        *t = fw_segment_nearest(&s->segment, point);
        return gap <= reach && *t > s->segment.from && *t < s->segment.to;
    }
    *t = foot_of(&s->segment, point);
    if (fw_distance(point, fw_segment_at(&s->segment, *t, NULL)) <= reach / 1000)
        return true;
    *t = fw_segment_nearest(&s->segment, point);
    return fw_distance(point, fw_segment_at(&s->segment, *t, NULL)) <= reach;
}

/* The stretch of a path that can meet the other stroke, and the other's equation along it. */
typedef struct passage {
    fw_segment path;
    double x[2];
    fw_piece z; /* with x, the path's coefficients if it is a graph that was cut short */
    fw_series equation;
} passage;

static fw_piece piece_between(const fw_segment *graph, double from, double to)
{
    fw_piece piece = {-1, 1, graph->z_terms, {0}};
    for (size_t n = 0; n < piece.count; n++)
        piece.c[n] = graph->z[n];
    fw_piece_move_ends(&piece, (from - graph->x[0]) / graph->x[1],
                       (to - graph->x[0]) / graph->x[1]);
    return piece;
}

static bool find_passage(const fw_figure *figure, size_t path, size_t other, passage *p)
{
    const fw_stroke *a = &figure->strokes[path], *b = &figure->strokes[other];
    const bool straight = fw_is_straight(&b->segment);
    double from = 0, to = 0;
    p->path = a->segment;
    if (!straight && !a->ellipse) {
        const fw_box own = fw_stroke_box(figure, path), box = fw_stroke_box(figure, other);
        const double margin = b->ellipse ? b->ellipse->radii.x / 4 : 0;
        from = fw_max(own.low.x, box.low.x - margin);
        to = fw_min(own.high.x, box.high.x + margin);
        if (!(from < to))
            return false;
        p->x[0] = (to + from) / 2;
        p->x[1] = (to - from) / 2;
        p->z = piece_between(&a->segment, from, to);
        p->path = (fw_segment){2, p->z.count, p->x, p->z.c, -1, 1};
    }
    const fw_segment *s = &p->path;
    if (straight) {
        fw_point along;
        const fw_point on = fw_segment_at(&b->segment, 0, &along);
        const fw_series x = fw_series_of(s->x, s->x_terms, on.x, along.z);
        p->equation = fw_series_of(s->z, s->z_terms, on.z, along.x);
        fw_series_add(&p->equation, -1, &x);
    } else if (b->ellipse) {
        const fw_point centre = b->ellipse->centre, radii = b->ellipse->radii;
        const fw_series x = fw_series_of(s->x, s->x_terms, centre.x, 1 / radii.x);
        const fw_series z = fw_series_of(s->z, s->z_terms, centre.z, 1 / radii.z);
        p->equation = (fw_series){1, {-1}};
        fw_series_add_product(&p->equation, &x, &x);
        fw_series_add_product(&p->equation, &z, &z);
    } else {
        const fw_piece piece = piece_between(&b->segment, from, to);
        const fw_series z = fw_series_of(piece.c, piece.count, 0, 1);
        p->equation = fw_series_of(s->z, s->z_terms, 0, 1);
        fw_series_add(&p->equation, -1, &z);
    }
    return true;
}

/* Whether the gap keeps its sign and stays out of reach, or stays within reach, all the way. */
static bool is_settled(const passage *p, const fw_stroke *other, double reach)
{
    double swing = 0, least = 1, most = 0; /* the last two bound the equation's gradient */
    for (size_t n = 1; n < p->equation.count; n++)
        swing += fabs(p->equation.c[n]);
    if (other->ellipse) {
        const fw_point radii = other->ellipse->radii;
        least = 1 / fw_max(radii.x, radii.z);
        most = 4 / fw_min(radii.x, radii.z);
    } else if (fw_is_straight(&other->segment)) {
        least = fw_max(fabs(other->segment.x[1]), fabs(other->segment.z[1]));
        most = 2 * least;
    } else {
        for (size_t n = 1; n < other->segment.z_terms; n++)
            most += (double)(n * n) * fabs(other->segment.z[n]);
        most = 1 + most / other->segment.x[1];
    }
    const double mean = fabs(p->equation.c[0]);
    return mean - swing > reach * most || mean + swing < reach * least;
}

typedef struct knot {
    double t, gap;
    bool is_end; /* of either stroke, and on the other one */
} knot;

static void insert(knot *knots, size_t *count, knot added)
{
    size_t at = (*count)++;
    for (; at > 0 && knots[at - 1].t > added.t; at--)
        knots[at] = knots[at - 1];
    knots[at] = added;
}

static size_t find_knots(const fw_figure *figure, size_t path, size_t other, const passage *p,
                         double reach, knot *knots)
{
    const fw_stroke *a = &figure->strokes[path], *b = &figure->strokes[other];
    double t[FW_SERIES_TERMS + 2] = {p->path.from, p->path.to};
    const size_t turns = 2 + fw_series_turns(&p->equation, t[0], t[1], t + 2);
    size_t count = 0;
    for (size_t i = 0; i < turns; i++)
        insert(knots, &count, (knot){t[i], gap_to(b, fw_segment_at(&p->path, t[i], NULL)), false});
    const size_t ends[4] = {a->start, a->end, b->start, b->end};
    for (size_t i = 0; i < 4; i++) {
        double at = i == 0 ? a->segment.from : a->segment.to, ignored = 0;
        if (!fw_stroke_touches(figure, i < 2 ? other : path, figure->nodes[ends[i]], reach,
                               i < 2 ? &ignored : &at))
            continue;
        if (p->path.x == p->x)
            at = fw_segment_at_x(&p->path, fw_segment_at(&a->segment, at, NULL).x);
        insert(knots, &count, (knot){at, 0, true});
    }
    return count;
}

/* Of two strokes, the one whose equation is the simpler or the better conditioned ranks higher. */
static bool outranks(const fw_stroke *a, const fw_stroke *b)
{
    const fw_segment *s = &a->segment, *r = &b->segment;
    if (fw_is_straight(s) && fw_is_straight(r))
        return fabs(s->x[1]) + fabs(s->z[1]) > fabs(r->x[1]) + fabs(r->z[1]);
    if (fw_is_straight(s) || fw_is_straight(r))
        return fw_is_straight(s);
    if (a->ellipse && b->ellipse)
        return fw_min(a->ellipse->radii.x, a->ellipse->radii.z) >
               fw_min(b->ellipse->radii.x, b->ellipse->radii.z);
    return a->ellipse != NULL;
}

/* Where the gap has grown to half the reach, between a knot within reach and the next beyond. */
static double parting(const passage *p, const fw_stroke *other, double reach, double in, double out)
{
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = (in + out) / 2;
        const double gap = gap_to(other, fw_segment_at(&p->path, middle, NULL));
        *(fabs(gap) <= reach / 2 ? &in : &out) = middle;
    }
    return in;
}

/* The contacts of the knots from `first` to `last`, which are all within reach. */
static size_t stretch_contacts(const passage *p, const fw_stroke *other, double reach,
                               const knot *knots, size_t count, size_t first, size_t last,
                               double t[3])
{
    size_t found = 0, nodes[2] = {first, last}; /* the outermost that are or become nodes */
    while (nodes[0] <= last && !knots[nodes[0]].is_end)
        nodes[0]++;
    while (nodes[1] > first && !knots[nodes[1]].is_end)
        nodes[1]--;
    if (nodes[0] > last)
        t[found++] = knots[nodes[0] = first].t;
    for (size_t side = 0; side < 2; side++) {
        if (side ? last + 1 == count : first == 0)
            continue;
        t[found] = parting(p, other, reach, knots[side ? last : first].t,
                           knots[side ? last + 1 : first - 1].t);
        found +=
            fw_distance(fw_segment_at(&p->path, t[found], NULL),
                        fw_segment_at(&p->path, knots[nodes[side]].t, NULL)) > FW_LONGEST_CONTACT;
    }
    return found;
}

size_t fw_stroke_contacts(const fw_figure *figure, size_t one, size_t other, double reach,
                          fw_point contacts[FW_MOST_CONTACTS])
{
    if (outranks(&figure->strokes[one], &figure->strokes[other]))
        return fw_stroke_contacts(figure, other, one, reach, contacts);
    const fw_stroke *stroke = &figure->strokes[other];
    passage p;
    if (!find_passage(figure, one, other, &p) || is_settled(&p, stroke, reach))
        return 0;
    knot knots[FW_MOST_CONTACTS];
    const size_t knot_count = find_knots(figure, one, other, &p, reach, knots);
    size_t count = 0;
    for (size_t i = 0; i < knot_count; i++) {
        double t[3], ignored = 0;
        size_t found = 0;
        if (fabs(knots[i].gap) <= reach) {
            const size_t first = i;
            while (i + 1 < knot_count && fabs(knots[i + 1].gap) <= reach)
                i++;
            found = stretch_contacts(&p, stroke, reach, knots, knot_count, first, i, t);
        } else if (i + 1 < knot_count && fabs(knots[i + 1].gap) > reach &&
                   (knots[i].gap < 0) != (knots[i + 1].gap < 0)) {
            t[found++] = fw_series_root(&p.equation, knots[i].t, knots[i + 1].t);
        }
        for (size_t j = 0; j < found && count < FW_MOST_CONTACTS; j++) {
            contacts[count] = fw_segment_at(&p.path, t[j], NULL);
            count += fw_stroke_touches(figure, other, contacts[count], reach, &ignored);
        }
    }
    return count;
}
