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

/* Where the arc's centre lies if it touches a flank `taken` from the corner. */
typedef struct station {
    double taken;
    fw_point centre;
} station;

/* A flank, moved inward by the radius and followed away from the corner. */
typedef struct track {
    const fw_flank *flank;
    double corner, outward, offset; /* outward is 1 after the corner, and -1 before it */
    double room;                    /* the most that an arc may take */
    size_t count, capacity;
    station *stations;
} track;

static double place_on(const track *own, double taken)
{
    return own->corner + own->outward * taken;
}

static fw_point centre_on(const track *own, double taken)
{
    return beside(own->flank, place_on(own, taken), own->offset);
}

/* The room ends after `most`, or where the track runs backward in a hollow that is tighter than
 * the arc. */
static fw_status lay_track(fw_pool *pool, track *own, double most)
{
    const fw_flank *flank = own->flank;
    fw_point last = {0, 0};
    double length = 0;
    for (size_t i = 0; i < flank->count && own->room < most; i++) {
        const size_t link = own->outward > 0 ? i : flank->count - 1 - i;
        const fw_segment segment = fw_link_stroke(flank->figure, flank->links[link]).segment;
        const size_t steps =
            fw_is_straight(&segment) ? 1 : 4 * fw_larger(segment.x_terms, segment.z_terms);
        const double start = length;
        length += flank->marks[link + 1] - flank->marks[link];
        FW_GROW(pool, own->stations, own->capacity, own->count + steps + 1);
        for (size_t n = i ? 1 : 0; n <= steps && own->room < most; n++) {
            const double share = (double)n / (double)steps;
            fw_point point;
            const fw_point along = direction(flank->figure, flank->links[link],
                                             own->outward > 0 ? share : 1 - share, &point);
            const station next = {
                start + share * (length - start),
                {point.x - own->offset * along.z, point.z + own->offset * along.x}};
            const fw_point from = own->count ? own->stations[own->count - 1].centre : next.centre;
            if (steps > 1 && (point.x - last.x) * (next.centre.x - from.x) +
                                     (point.z - last.z) * (next.centre.z - from.z) <
                                 0)
                return FURROW_OK;
            own->stations[own->count++] = next;
            own->room = fw_min(next.taken, most);
            last = point;
        }
    }
    return FURROW_OK;
}

/* Newton's method for a crossing of the tracks. It moves `taken` there, or returns false. */
static bool find_crossing(const track tracks[2], double taken[2])
{
    double best = HUGE_VAL, tried[2];
    for (size_t i = 0; i < 2; i++)
        tried[i] = fw_min(taken[i], tracks[i].room);
    for (int step = 0; step < 40; step++) {
        fw_point centre[2], slope[2];
        for (size_t i = 0; i < 2; i++) {
            const double nudge = 1e-6 * fw_min(tracks[i].room, fabs(tracks[i].offset));
            const fw_point nearer = centre_on(tracks + i, tried[i] - nudge);
            centre[i] = centre_on(tracks + i, tried[i]);
            slope[i] =
                (fw_point){(centre[i].x - nearer.x) / nudge, (centre[i].z - nearer.z) / nudge};
        }
        const fw_point gap = {centre[1].x - centre[0].x, centre[1].z - centre[0].z};
        const double miss = fw_distance(centre[0], centre[1]);
        if (best < FW_CONTACT / 4 && !(miss < best / 2))
            break;
        best = miss;
        const double cross = slope[0].x * slope[1].z - slope[0].z * slope[1].x;
        for (size_t i = 0; i < 2; i++) {
            const double change =
                cross != 0 ? (gap.x * slope[1 - i].z - gap.z * slope[1 - i].x) / cross : 0;
            taken[i] = tried[i];
            tried[i] = fw_min(tracks[i].room, fw_max(tried[i] / 4, tried[i] + change));
        }
    }
    return best < FW_CONTACT / 4;
}

/* How far along the step from a[0] to a[1] the line through b[0] and b[1] crosses it, or NaN. */
static double crossed_at(const station *a, const station *b)
{
    const double from = fw_turn(b[0].centre, b[1].centre, a[0].centre);
    const double to = fw_turn(b[0].centre, b[1].centre, a[1].centre);
    return (from > 0) != (to > 0) ? a[0].taken + (a[1].taken - a[0].taken) * from / (from - to)
                                  : NAN;
}

/* The crossing that takes least of the flanks. The guess from the tangents finds it at a slight
 * corner, where chords say nothing; between curved flanks only the chords lead to it for sure. */
static bool first_crossing(const track tracks[2], double guess, double taken[2])
{
    taken[0] = taken[1] = guess;
    double least = find_crossing(tracks, taken) ? taken[0] + taken[1] : HUGE_VAL;
    for (const station *a = tracks[0].stations; a + 1 < tracks[0].stations + tracks[0].count; a++)
        for (const station *b = tracks[1].stations;
             b + 1 < tracks[1].stations + tracks[1].count && a->taken + b->taken < least; b++) {
            double own[2] = {crossed_at(a, b), crossed_at(b, a)};
            if (isnan(own[0] + own[1]) || !find_crossing(tracks, own) ||
                own[0] + own[1] > least - 1e-6 * fabs(tracks->offset))
                continue;
            taken[0] = own[0];
            taken[1] = own[1];
            least = own[0] + own[1];
        }
    return least < HUGE_VAL;
}

static fw_status find_fillet(fw_pool *scratch, const fw_flank *before, const fw_flank *after,
                             double radius, double reach, fw_fillet *fillet, bool *found)
{
    const double turn = turn_at(before, after, radius), offset = turn > 0 ? radius : -radius;
    track tracks[2] = {
        {.flank = before, .corner = before->marks[before->count], .outward = -1, .offset = offset},
        {.flank = after, .corner = after->marks[0], .outward = 1, .offset = offset}};
    double taken[2];
    for (size_t i = 0; i < 2; i++)
        FW_TRY(lay_track(scratch, tracks + i, 2 * reach));
    if (tracks[0].room == 0 || tracks[1].room == 0 ||
        !first_crossing(tracks, radius * fw_tan(fabs(turn) / 2), taken))
        return FURROW_OK;
    const double places[2] = {place_on(tracks, taken[0]), place_on(tracks + 1, taken[1])};
    *fillet = (fw_fillet){{places[0], places[1]},
                          {beside(before, places[0], 0), beside(after, places[1], 0)},
                          {centre_on(tracks, taken[0]), {radius, radius}},
                          turn > 0};
    const fw_point tip = beside(after, tracks[1].corner, 0), *ends = fillet->ends;
    *found = fw_distance(tip, ends[0]) <= reach && fw_distance(tip, ends[1]) <= reach &&
             fw_turn(fillet->circle.centre, ends[0], ends[1]) * turn > 0;
    return FURROW_OK;
}

fw_status fw_find_fillet(fw_context *context, const fw_flank *before, const fw_flank *after,
                         double radius, double reach, fw_fillet *fillet, bool *found)
{
    fw_pool scratch = {context, NULL};
    *found = false;
    return fw_pool_end(&scratch,
                       find_fillet(&scratch, before, after, radius, reach, fillet, found));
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
