#include "tangent/motion/curves.h"

#define KINK 1e-5 /* radians; a joint that turns less is a seam of a fitted curve */
/* One that turns more is counted. It is irregular, so that no input is just that. */
#define CORNER 0.0937
#define AT_END 1e-6 /* in an edge's s; a joint so close to its end is that end */
#define STILL 1e-14 /* in periods; a smaller move is rounding */

static fw_point minus(fw_point a, fw_point b)
{
    return (fw_point){a.x - b.x, a.z - b.z};
}

static double dot(fw_point a, fw_point b)
{
    return a.x * b.x + a.z * b.z;
}

static double turn_between(const fw_segment *before, const fw_segment *after)
{
    fw_point a, b;
    fw_segment_point(before, 1, &a);
    fw_segment_point(after, 0, &b);
    return fabs(fw_atan2(a.x * b.z - a.z * b.x, dot(a, b)));
}

/* At the start of segment i, or at the interface's end for i = count. A junction counts
 * as sharp. */
static double turn_at(const fw_interface *interface, size_t i)
{
    const size_t count = interface->count;
    if (i > 0 && i < count)
        return turn_between(interface->segments + i - 1, interface->segments + i);
    return interface->start == interface->end
               ? turn_between(interface->segments + count - 1, interface->segments)
               : FW_PI;
}

static fw_box box_of(const void *segments, size_t index)
{
    return fw_segment_box(((const fw_traced_segment *)segments)[index].segment);
}

/* Strata on or beyond the strip's edges are left out. */
static bool is_in_strip(const fw_strip *strip, const fw_drawing *drawing, size_t interface)
{
    const double z = drawing->junctions[drawing->interfaces[interface].start].z;
    return z < strip->top - FW_FURTHEST_MOVE &&
           z > strip->bottom + (strip->open_below ? FW_FURTHEST_MOVE : -FW_FURTHEST_MOVE);
}

static fw_status trace(fw_pool *pool, const fw_scene *scene, const fw_strip *strip,
                       bool with_defect, fw_tracing *tracing)
{
    const fw_drawing *drawing = &tracing->drawing;
    size_t room = 0;
    FW_TRY(fw_draw(pool, scene, with_defect, strip->left,
                   strip->left + (with_defect ? (double)strip->periods : 1), &tracing->drawing));
    for (size_t i = 0; i < drawing->count; i++) {
        const fw_interface *interface = drawing->interfaces + i;
        if (!is_in_strip(strip, drawing, i))
            continue;
        FW_GROW(pool, tracing->segments, room, tracing->count + interface->count);
        for (size_t j = 0; j < interface->count; j++) {
            tracing->corners += turn_at(interface, j) > CORNER;
            tracing->segments[tracing->count++] =
                (fw_traced_segment){.segment = interface->segments + j,
                                    .left = interface->left,
                                    .right = interface->right};
        }
    }
    return tracing->count
               ? fw_box_tree_new(pool, tracing->segments, tracing->count, box_of, &tracing->tree)
               : FURROW_OK;
}

/* 1 or -1 if a segment has these regions on its left and right or the other way round, else 0. */
static double sense_of(const fw_traced_segment *traced, size_t left, size_t right)
{
    if (traced->left == left && (right == FW_NONE || traced->right == right))
        return 1;
    return traced->right == left && (right == FW_NONE || traced->left == right) ? -1 : 0;
}

typedef struct foot {
    const fw_traced_segment *on; /* NULL if there is none */
    double share, distance;
    fw_point point, tangent;
} foot;

/* Gauss-Newton steps, which suit a point that is all but on the segment. */
static foot foot_on(const fw_traced_segment *traced, fw_point point)
{
    const fw_segment *segment = traced->segment;
    foot at = {.on = traced, .share = 0.5};
    if (segment->x_terms == 2 && segment->z_terms > 2)
        at.share =
            (fw_segment_at_x(segment, point.x) - segment->from) / (segment->to - segment->from);
    for (size_t i = 0;; i++) {
        at.point = fw_segment_point(segment, at.share, &at.tangent);
        const double step = dot(minus(point, at.point), at.tangent) / dot(at.tangent, at.tangent);
        const double next = fw_min(fw_max(at.share + step, 0), 1);
        if (i == 10 || fabs(next - at.share) < 1e-9) {
            at.point.x += (next - at.share) * at.tangent.x;
            at.point.z += (next - at.share) * at.tangent.z;
            at.share = next;
            break;
        }
        at.share = next;
    }
    at.distance = fw_distance(at.point, point);
    return at;
}

/* The nearest within `reach` between two regions, which does not run against `heading`. */
static foot find_foot(const fw_tracing *tracing, fw_point point, double reach, size_t left,
                      size_t right, fw_point heading)
{
    foot best = {.distance = reach};
    fw_box_search search;
    fw_box_search_start(&search, &tracing->tree, fw_box_around(point, reach), 0);
    for (size_t i = 0; tracing->count && fw_box_search_next(&search, &i);) {
        const double sense = sense_of(tracing->segments + i, left, right);
        if (sense == 0)
            continue;
        const foot at = foot_on(tracing->segments + i, point);
        if (at.distance < best.distance && sense * dot(at.tangent, heading) >= 0) {
            best = at;
            search.box = fw_box_around(point, at.distance);
        }
    }
    return best;
}

/* The move to the nearest end of a segment between the same regions. */
static bool find_joint(const fw_tracing *tracing, const fw_traced_segment *like, fw_point point,
                       fw_point *move)
{
    double least = FW_FURTHEST_MOVE;
    fw_box_search search;
    fw_box_search_start(&search, &tracing->tree, fw_box_around(point, least), 0);
    for (size_t i = 0; fw_box_search_next(&search, &i);)
        for (size_t end = 0; end < 2; end++) {
            const fw_point joint =
                fw_segment_point(tracing->segments[i].segment, (double)end, NULL);
            if (sense_of(tracing->segments + i, like->left, like->right) != 0 &&
                fw_distance(joint, point) < least) {
                least = fw_distance(joint, point);
                *move = minus(joint, point);
            }
        }
    return least < FW_FURTHEST_MOVE;
}

static double chord_of(const fw_segment *segment)
{
    return fw_distance(fw_segment_point(segment, 0, NULL), fw_segment_point(segment, 1, NULL));
}

/* Spread the moves of a smooth run's two ends over its segments. */
static void slide_run(fw_traced_segment *run, size_t count, size_t step, fw_point from, fw_point to)
{
    double length = 0;
    double done = 0;
    for (size_t i = 0; i < count; i++)
        length += chord_of(run[i].segment);
    for (size_t i = 0; i < count; i++) {
        run[i].slide[step][0] = fw_between(from, to, done / length);
        done += chord_of(run[i].segment);
        run[i].slide[step][1] = fw_between(from, to, done / length);
    }
}

/* The start of a smooth loop does not slide. */
static bool slide_interface(const fw_curve_motion *motion, const fw_interface *interface,
                            fw_traced_segment *traced)
{
    fw_point before[2] = {{0, 0}, {0, 0}};
    for (size_t i = 0, first = 0; i <= interface->count; i++) {
        const bool at_end = i == interface->count;
        const bool sharp = turn_at(interface, i) > KINK;
        if (!sharp && !at_end)
            continue;
        const fw_point joint = fw_segment_point(interface->segments + i - at_end, at_end, NULL);
        for (size_t step = 0; step < 2; step++) {
            fw_point move = {0, 0};
            if (sharp && !find_joint(motion->tracings + 1 + step, traced, joint, &move))
                return false;
            slide_run(traced + first, i - first, step, before[step], move);
            before[step] = move;
        }
        first = i;
    }
    return true;
}

static bool follow(const fw_curve_motion *motion, const foot *from, fw_point moves[2])
{
    for (size_t step = 0; step < 2; step++) {
        const fw_point *slide = from->on->slide[step];
        const fw_point guess = fw_between(slide[0], slide[1], from->share);
        const foot to = find_foot(motion->tracings + 1 + step,
                                  (fw_point){from->point.x + guess.x, from->point.z + guess.z},
                                  FW_FURTHEST_MOVE, from->on->left, from->on->right, from->tangent);
        if (!to.on)
            return false;
        moves[step] = minus(to.point, from->point);
    }
    if (dot(moves[0], moves[0]) + dot(moves[1], moves[1]) < STILL * STILL)
        moves[0] = moves[1] = (fw_point){0, 0};
    return true;
}

static bool moves_near(const fw_curve_motion *motion, fw_point point, size_t region, size_t other,
                       fw_point moves[2])
{
    foot from = {0};
    for (size_t i = 0; i < 4 && !from.on; i++)
        from = find_foot(motion->tracings, point, 1e-6 * (double)(1U << 7 * i), region, other,
                         (fw_point){0, 0});
    return from.on && follow(motion, &from, moves);
}

bool fw_curve_velocity(const fw_curve_motion *motion, const fw_steps *steps, fw_point point,
                       size_t region, size_t other, fw_point *velocity)
{
    fw_point moves[2];
    if (!moves_near(motion, point, region, other, moves))
        return false;
    *velocity = fw_point_rate(steps, (fw_point){0, 0}, moves[0], moves[1]);
    return true;
}

/* A step may bring out a feature with joints of its own. */
fw_status fw_curve_joints(fw_pool *pool, const fw_curve_motion *motion, const fw_edge *edge,
                          size_t region, size_t other, fw_joints *joints)
{
    const fw_tracing *tracing =
        motion->tracings + (motion->tracings[1].count > motion->tracings[0].count);
    const double reach = fw_distance(edge->start, edge->end) / 4;
    fw_box_search search;
    joints->count = 0;
    joints->straight = true;
    fw_box_search_start(
        &search, &tracing->tree,
        fw_box_union(fw_box_around(edge->start, reach), fw_box_around(edge->end, reach)), 0);
    for (size_t i = 0; tracing->count && fw_box_search_next(&search, &i);) {
        const fw_traced_segment *traced = tracing->segments + i;
        if (sense_of(traced, region, other) == 0)
            continue;
        double distance = 0;
        const double s = fw_edge_foot(edge, fw_segment_point(traced->segment, 0, NULL), &distance);
        joints->straight = joints->straight && fw_is_straight(traced->segment);
        if (fabs(s) < 1 - AT_END && distance < reach) {
            FW_GROW(pool, joints->at, joints->room, joints->count + 1);
            joints->at[joints->count++] = (fw_keyed){s, 0};
        }
    }
    fw_sort(joints->at, joints->count);
    return FURROW_OK;
}

/* At the start of each segment and inside it. A moved curve has segments where a level one that it
 * came from has none. */
static bool watch_segments(const fw_curve_motion *motion, const fw_tracing *tracing,
                           fw_steps *steps)
{
    static const double shares[] = {0.381966, 0.8, 0};
    for (size_t i = 0; i < tracing->count; i++) {
        const fw_traced_segment *traced = tracing->segments + i;
        for (size_t j = 0; j < (tracing == motion->tracings ? 3U : 1U); j++) {
            fw_point moves[2];
            if (!moves_near(motion, fw_segment_point(traced->segment, shares[j], NULL),
                            traced->left, traced->right, moves))
                return false;
            fw_watch_point(steps, 1, (fw_point){0, 0}, moves[0], moves[1]);
        }
    }
    return true;
}

static bool match(const fw_curve_motion *motion, const fw_strip *strip, fw_steps *steps)
{
    const fw_tracing *base = motion->tracings;
    for (const fw_tracing *other = base + 1; other < base + 3; other++)
        if (other->drawing.count != base->drawing.count || other->corners != base->corners ||
            other->drawing.junction_count != base->drawing.junction_count ||
            !other->count != !base->count)
            return false;
    for (size_t i = 0, first = 0; i < base->drawing.count; i++) {
        if (!is_in_strip(strip, &base->drawing, i))
            continue;
        if (!slide_interface(motion, base->drawing.interfaces + i, base->segments + first))
            return false;
        first += base->drawing.interfaces[i].count;
    }
    return watch_segments(motion, base, steps) &&
           (base[1].count == base->count || watch_segments(motion, base + 1, steps));
}

static bool same_points(size_t count, const fw_point *one, const fw_point *other)
{
    for (size_t i = 0; i < count; i++)
        if (one[i].x != other[i].x || one[i].z != other[i].z)
            return false;
    return true;
}

static bool same_shapes(const fw_scene *one, const fw_scene *other, bool with_defect)
{
    bool same = one->corner_radius == other->corner_radius;
    for (size_t i = 0; same && i <= one->layer_count; i++)
        same =
            fw_curve_equal(&fw_face(one, i)->period, &fw_face(other, i)->period) &&
            (!with_defect || fw_curve_equal(&fw_face(one, i)->defect, &fw_face(other, i)->defect));
    for (size_t i = 0; same && i < one->body_count; i++) {
        const fw_body *a = one->bodies + i, *b = other->bodies + i;
        same = (!a->repeats && !with_defect) ||
               (a->corner_count == b->corner_count && same_points(1, &a->centre, &b->centre) &&
                same_points(1, &a->radii, &b->radii) &&
                same_points(a->corner_count, a->corners, b->corners));
    }
    return same;
}

fw_status fw_curve_motion_new(fw_pool *pool, const fw_scene *const scenes[3], const fw_strip *strip,
                              bool with_defect, fw_steps *steps, fw_curve_motion *motion)
{
    *motion = (fw_curve_motion){.moves = !same_shapes(scenes[0], scenes[1], with_defect) ||
                                         !same_shapes(scenes[0], scenes[2], with_defect)};
    for (size_t i = 0; motion->moves && i < 3; i++)
        FW_TRY(trace(pool, scenes[i], strip, with_defect, motion->tracings + i));
    motion->polygonal = true;
    for (const fw_tracing *own = motion->tracings; own < motion->tracings + 3; own++)
        for (size_t i = 0; i < own->count; i++)
            motion->polygonal &=
                own->corners == own->count && fw_is_straight(own->segments[i].segment);
    motion->torn = motion->moves && !match(motion, strip, steps);
    return FURROW_OK;
}
