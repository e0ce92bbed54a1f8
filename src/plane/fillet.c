#include "plane/fillet.h"

#define LEAST_TURN 1e-6 /* radians */

static fw_point direction(const fw_figure *figure, fw_link link, double share, fw_point *point)
{
    const fw_stroke stroke = fw_link_stroke(figure, link);
    fw_point along;
    *point = fw_segment_point(&stroke.segment, share, &along);
    const double speed = fw_distance((fw_point){0, 0}, along);
    return (fw_point){along.x / speed, along.z / speed};
}

static double turn_between(const fw_figure *figure, fw_link before, fw_link after)
{
    fw_point corner;
    const fw_point a = direction(figure, before, 1, &corner),
                   b = direction(figure, after, 0, &corner);
    return fw_atan2(a.x * b.z - a.z * b.x, a.x * b.x + a.z * b.z);
}

bool fw_is_corner(const fw_figure *figure, fw_link before, fw_link after)
{
    return fabs(turn_between(figure, before, after)) > LEAST_TURN;
}

static double share_of(const fw_flank *flank, size_t link, double place)
{
    return (place - flank->marks[link]) / (flank->marks[link + 1] - flank->marks[link]);
}

bool fw_flank_part(const fw_flank *flank, size_t link, double from, double to, fw_stroke *part)
{
    if (fw_min(to, flank->marks[link + 1]) <= fw_max(from, flank->marks[link]))
        return false;
    *part = fw_link_stroke(flank->figure, flank->links[link]);
    const double start = part->segment.from, span = part->segment.to - start;
    if (from > flank->marks[link])
        part->segment.from = start + span * share_of(flank, link, from);
    if (to < flank->marks[link + 1])
        part->segment.to = start + span * share_of(flank, link, to);
    return true;
}

/* The point `offset` to the left of a place. */
static fw_point beside(const fw_flank *flank, double place, double offset)
{
    size_t link = 0;
    while (link + 1 < flank->count && place > flank->marks[link + 1])
        link++;
    fw_point point;
    const fw_point along =
        direction(flank->figure, flank->links[link], share_of(flank, link, place), &point);
    return (fw_point){point.x - offset * along.z, point.z + offset * along.x};
}

/* At a cusp the tangents turn by pi either way, and only the flanks a little way out tell which. */
static double turn_at(const fw_flank *before, const fw_flank *after, double radius)
{
    const double turn =
        turn_between(before->figure, before->links[before->count - 1], after->links[0]);
    if (fabs(turn) < FW_PI - LEAST_TURN)
        return turn;
    const double end = before->marks[before->count], start = after->marks[0];
    const double way =
        fw_min(radius, fw_min(end - before->marks[0], after->marks[after->count] - start) / 4);
    const fw_point tip = beside(after, start, 0);
    return fw_turn(beside(before, end - way, 0), tip, beside(after, start + way, 0)) > 0
               ? fabs(turn)
               : -fabs(turn);
}

/* Whether a link, moved by `offset`, runs backward between two shares of its way. */
static bool is_folded(const fw_flank *flank, size_t link, double from, double to, double offset)
{
    fw_point a, b;
    const fw_point first = direction(flank->figure, flank->links[link], from, &a);
    const fw_point last = direction(flank->figure, flank->links[link], to, &b);
    const fw_point step = {b.x - a.x, b.z - a.z};
    return step.x * (step.x - offset * (last.z - first.z)) +
               step.z * (step.z + offset * (last.x - first.x)) <
           0;
}

/* How far from its start or its end a flank may take an arc: at most `most`, and not past a hollow
 * that is tighter than the arc. Beyond that several would fit, and chance would choose. */
static double room_on(const fw_flank *flank, bool from_start, double offset, double most)
{
    double room = 0;
    for (size_t i = 0; i < flank->count && room < most; i++) {
        const size_t link = from_start ? i : flank->count - 1 - i;
        const fw_segment segment = fw_link_stroke(flank->figure, flank->links[link]).segment;
        const double length = flank->marks[link + 1] - flank->marks[link];
        const size_t steps =
            fw_is_straight(&segment) ? 0 : 4 * fw_larger(segment.x_terms, segment.z_terms);
        for (size_t n = 0; n < steps; n++) {
            const double near = (double)n / (double)steps, far = (double)(n + 1) / (double)steps;
            if (is_folded(flank, link, from_start ? near : 1 - near, from_start ? far : 1 - far,
                          offset))
                return fw_min(room + near * length, most);
        }
        room += length;
    }
    return fw_min(fw_min(room, flank->marks[flank->count] - flank->marks[0]), most);
}

/* Newton's method for the places at which the two flanks, moved inward by the radius, cross. */
bool fw_find_fillet(const fw_flank *before, const fw_flank *after, double radius, double reach,
                    fw_fillet *fillet)
{
    const double turn = turn_at(before, after, radius);
    const double offset = turn > 0 ? radius : -radius, guess = radius * fw_tan(fabs(turn) / 2);
    const double corner[2] = {before->marks[before->count], after->marks[0]};
    const double room[2] = {room_on(before, false, offset, 2 * reach),
                            room_on(after, true, offset, 2 * reach)};
    if (room[0] == 0 || room[1] == 0)
        return false;
    const fw_flank *flanks[2] = {before, after};
    double taken[2] = {fw_min(guess, room[0]), fw_min(guess, room[1])}, best = HUGE_VAL;
    for (int step = 0; step < 40; step++) {
        fw_point centre[2], slope[2];
        double places[2];
        for (size_t i = 0; i < 2; i++) {
            const double outward = i ? 1 : -1, nudge = 1e-6 * fw_min(room[i], radius);
            places[i] = corner[i] + outward * taken[i];
            centre[i] = beside(flanks[i], places[i], offset);
            const fw_point nearer = beside(flanks[i], places[i] - outward * nudge, offset);
            slope[i] =
                (fw_point){(centre[i].x - nearer.x) / nudge, (centre[i].z - nearer.z) / nudge};
        }
        const fw_point gap = {centre[1].x - centre[0].x, centre[1].z - centre[0].z};
        const double miss = fw_distance(centre[0], centre[1]);
        if (best < FW_CONTACT / 4 && !(miss < best / 2))
            break;
        best = miss;
        *fillet = (fw_fillet){{places[0], places[1]},
                              {beside(before, places[0], 0), beside(after, places[1], 0)},
                              {centre[0], {radius, radius}},
                              turn > 0};
        const double cross = slope[0].x * slope[1].z - slope[0].z * slope[1].x;
        for (size_t i = 0; i < 2 && cross != 0; i++) {
            const double change = (gap.x * slope[1 - i].z - gap.z * slope[1 - i].x) / cross;
            taken[i] = fw_min(room[i], fw_max(taken[i] / 4, taken[i] + change));
        }
    }
    const fw_point tip = beside(after, corner[1], 0), *ends = fillet->ends;
    return best < FW_CONTACT / 4 && fw_distance(tip, ends[0]) <= reach &&
           fw_distance(tip, ends[1]) <= reach &&
           fw_turn(fillet->circle.centre, ends[0], ends[1]) * turn > 0;
}

fw_status fw_add_fillet(fw_figure *figure, const fw_fillet *fillet, fw_stroke like)
{
    const fw_point c = fillet->circle.centre, *ends = fillet->ends;
    const double radius = fillet->circle.radii.x, sense = fillet->turns_left ? 1 : -1;
    const double margin = FW_CONTACT / radius, quarter = FW_PI / 2;
    /* Angles are counted in the sense of the turn. */
    double from = sense * fw_atan2(ends[0].z - c.z, ends[0].x - c.x);
    double to = sense * fw_atan2(ends[1].z - c.z, ends[1].x - c.x);
    if (to < from)
        to += 2 * FW_PI;
    const size_t last = like.end;
    for (;;) {
        const double axis = quarter * (floor((from + margin) / quarter) + 1);
        if (axis >= to - margin)
            break;
        const fw_point point = {c.x + radius * fw_cos(axis), c.z + radius * sense * fw_sin(axis)};
        FW_TRY(fw_figure_node(figure, point, &like.end));
        FW_TRY(fw_figure_arc(figure, like, &fillet->circle, sense * from, sense * axis));
        like.start = like.end;
        from = axis;
    }
    like.end = last;
    return fw_figure_arc(figure, like, &fillet->circle, sense * from, sense * to);
}
