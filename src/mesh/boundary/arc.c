#include "mesh/boundary/arc.h"

#include "base/quadrature.h"

#define STEEPEST_OFFSET 0.55 /* slope against the chord */

static size_t pick_rule(fw_arc_fitter *fitter, double wanted, size_t *rule)
{
    static const size_t counts[FW_ARC_RULES] = {3, 6, 9, 13, 18, 24};
    *rule = 0;
    while (*rule + 1 < FW_ARC_RULES && (double)counts[*rule] < wanted)
        ++*rule;
    if (fitter->weights[*rule][0] == 0)
        fw_gauss(counts[*rule], fitter->points[*rule], fitter->weights[*rule]);
    return counts[*rule];
}

static fw_status sample_segment(fw_arc_fitter *fitter, fw_arc *arc, size_t index, size_t *count)
{
    const fw_segment *segment = arc->path->interface->segments + index;
    const double low = fw_max(arc->from - (double)index, 0);
    const double half = (fw_min(arc->to - (double)index, 1) - low) / 2;
    fw_point tangent;
    fw_segment_point(segment, low + half, &tangent);
    const double extent = 2 * half * (fabs(tangent.x) + fabs(tangent.z));
    const double terms = (double)fw_larger(segment->x_terms, segment->z_terms);
    const double degree = (double)(fitter->degree + (segment->x_terms > 2 ? 4 : 0));
    const double wanted =
        1 + terms * sqrt(half / 2) + degree * sqrt(fw_min(extent / arc->length, 1));
    size_t rule = 0;
    const size_t points = pick_rule(fitter, wanted, &rule);
    FW_GROW(fitter->pool, fitter->nodes, fitter->capacity, *count + points);
    for (size_t q = 0; q < points; q++) {
        const fw_point point =
            fw_segment_point(segment, low + half * (1 + fitter->points[rule][q]), &tangent);
        const double weight = half * fitter->weights[rule][q];
        const fw_point step = {weight * tangent.x, weight * tangent.z};
        fitter->nodes[(*count)++] = (fw_curve_node){point, step};
        arc->extent += sqrt(step.x * step.x + step.z * step.z);
    }
    return FURROW_OK;
}

/* How much longer a step of the path is than its part along an offset with this slope, in chords.
 */
static double detour(fw_point step, double slope)
{
    const double norm = sqrt(0.25 + slope * slope);
    const double along = (step.x / 4 + slope * step.z) / norm;
    const double across = (step.z - slope * step.x) / (2 * norm);
    const double length = sqrt(along * along + across * across);
    return along > 0 ? across * across / (length + along) : length - along;
}

/* Compare the path with the offset, which has `degree`. */
static void measure(const fw_arc_fitter *fitter, size_t count, size_t degree, fw_arc *arc)
{
    const size_t judged = fw_smaller(degree, fw_larger(fitter->degree, 4) - 2);
    double second_order = 0;
    double area = 0;
    double unsigned_area = 0;
    const double wall_depth = arc->side == FW_SURFACE ? fitter->wall_depth : 0;
    double longer = 0;
    double backward = 0; /* a fold along the chord is close to it, and yet not followed */
    for (const fw_curve_node *node = fitter->nodes; node < fitter->nodes + count; node++) {
        double slope = 0;
        const double miss =
            node->point.z - fw_offset_at(arc->offset, judged, node->point.x, &slope);
        second_order += fabs(miss * (node->step.z - slope * node->step.x));
        area += miss * node->step.x / 2;
        unsigned_area += fabs(miss * node->step.x) / 2;
        backward += fw_max(-node->step.x / 2, 0);
        longer += wall_depth > 0 ? detour(node->step, slope) : 0;
        arc->deviation = fw_max(arc->deviation, fabs(miss) * arc->length);
    }
    /* The miss is orthogonal to the field's Taylor polynomial of degree - 2. */
    double first_order = 0;
    if (degree < judged + 2 && degree < fitter->degree) {
        const double phase = fw_min(fitter->wavenumber * arc->length / 2, 1);
        first_order = fabs(area) + unsigned_area * fw_pow(phase, fw_max((double)degree - 1, 1));
    }
    arc->roughness =
        (second_order + first_order + backward * backward) * arc->length * arc->length +
        wall_depth * longer * arc->length;
}

static bool is_one_line(const fw_arc *arc)
{
    const size_t index = (size_t)arc->from;
    return arc->to <= (double)(index + 1) && fw_is_straight(arc->path->interface->segments + index);
}

fw_status fw_arc_fit(fw_arc_fitter *fitter, fw_arc *arc)
{
    arc->length = arc->extent = fw_distance(arc->start, arc->end);
    arc->curved = false;
    arc->roughness = arc->deviation = 0;
    if (!arc->path || is_one_line(arc))
        return FURROW_OK;
    if (arc->length == 0) { /* a closed curve */
        arc->extent = arc->roughness = HUGE_VAL;
        return FURROW_OK;
    }
    size_t count = 0;
    arc->extent = 0;
    for (size_t index = (size_t)arc->from; (double)index < arc->to; index++)
        FW_TRY(sample_segment(fitter, arc, index, &count));
    fw_edge_project(arc->start, arc->end, fitter->degree, count, fitter->nodes, arc->offset);
    size_t degree = arc->degree;
    while (degree > 1 && !fw_offset_is_within(arc->offset, degree, STEEPEST_OFFSET))
        degree -= degree > 4 ? 2 : 1;
    for (size_t n = degree + 1; n <= fitter->degree; n++)
        arc->offset[n - 2] = 0;
    const double rounding = 1e-15 * (fabs(arc->start.x) + fabs(arc->start.z) + arc->length);
    const fw_edge edge = {arc->start, arc->end, arc->offset, degree};
    arc->curved = fw_edge_sagitta(&edge) > 4 * rounding;
    measure(fitter, count, degree, arc);

    if (arc->deviation <= 4 * rounding && arc->extent < 1.5 * arc->length)
        arc->roughness = arc->deviation = 0;
    return FURROW_OK;
}

/* Then cuts lie on the chord, so that what is level or upright stays so to the last bit, and the
 * path's miss of a junction does not show in the smallest triangles. */
static bool is_chord(const fw_arc *arc)
{
    return !arc->path || (!arc->curved && arc->degree > 1 && arc->deviation < 10 * FW_CONTACT &&
                          arc->extent < 1.001 * arc->length);
}

fw_cut fw_arc_at(const fw_arc *arc, double position)
{
    const fw_point point = fw_path_point(arc->path, position, NULL);
    if (!is_chord(arc) || position == floor(position))
        return (fw_cut){position, point};
    return (fw_cut){position,
                    fw_between(arc->start, arc->end, fw_distance(point, arc->start) / arc->length)};
}

/* The position where the distances from the start and from the end, weighted, differ by `level`.
 * This is false position, with every third step a bisection. */
static double solve(const fw_arc *arc, double start_weight, double end_weight, double level)
{
    double bound[2] = {arc->from, arc->to};
    double miss[2] = {-end_weight * arc->length - level, start_weight * arc->length - level};
    const double close = 1e-13 * fw_min(-miss[0], miss[1]) +
                         2e-16 * (fabs(arc->start.x) + fabs(arc->start.z) + arc->length);
    double position = arc->from;
    for (size_t i = 0; i < 100; i++) {
        const double share = i % 4 == 3 ? 0.5 : miss[0] / (miss[0] - miss[1]);
        position = bound[0] + share * (bound[1] - bound[0]);
        if (position <= bound[0] || position >= bound[1])
            break;
        const fw_point point = fw_path_point(arc->path, position, NULL);
        const double value = start_weight * fw_distance(point, arc->start) -
                             end_weight * fw_distance(point, arc->end) - level;
        if (fabs(value) <= close)
            break;
        bound[value > 0] = position;
        miss[value > 0] = value;
    }
    return position;
}

fw_cut fw_arc_divide(const fw_arc *arc, double share)
{
    const double position = arc->path ? solve(arc, 1 - share, share, 0) : 0;
    return (fw_cut){position, is_chord(arc) ? fw_between(arc->start, arc->end, share)
                                            : fw_path_point(arc->path, position, NULL)};
}

fw_cut fw_arc_reach(const fw_arc *arc, bool from_start, double distance)
{
    if (is_chord(arc))
        return fw_arc_divide(arc, from_start ? distance / arc->length : 1 - distance / arc->length);
    return fw_arc_at(arc, from_start ? solve(arc, 1, 0, distance) : solve(arc, 0, 1, -distance));
}

/* The joint that is best to cut at, or 0. */
static size_t best_joint(const fw_arc *arc, double share)
{
    const double *turn = arc->path->turn;
    const size_t first = (size_t)arc->from + 1;
    double sharpest = 0;
    double total = 0;
    size_t kinks = 0;
    for (size_t joint = first; (double)joint < arc->to; joint++) {
        sharpest = fw_max(sharpest, fabs(turn[joint]));
        total += fabs(turn[joint]);
        kinks += fabs(turn[joint]) > 1e-6;
    }
    /* Among many like kinks, as in samples, none is worth an uneven cut. */
    const bool corner =
        kinks > 0 && (kinks <= 8 || sharpest > fw_max(0.1, 6 * total / (double)kinks));
    const double least_turn = corner ? fw_max(sharpest / 2, 1e-6) : kinks ? 1e-6 : 0;
    double nearest = corner ? 1 : kinks ? 0.3 : 0.05;
    size_t best = 0;
    for (size_t joint = first; (double)joint < arc->to; joint++) {
        if (fabs(turn[joint]) < least_turn)
            continue;
        const fw_point point = fw_path_point(arc->path, (double)joint, NULL);
        const double from_start = fw_distance(point, arc->start);
        const double from_end = fw_distance(point, arc->end);
        const double miss = fabs(from_start / (from_start + from_end) - share);
        if (miss < nearest - 1e-9 && fw_min(from_start, from_end) > FW_SHORTEST_ARC / 2) {
            nearest = miss;
            best = joint;
        }
    }
    return best;
}

/* The point of an arc that is farthest from its start, among a few. */
static double far_position(const fw_arc *arc)
{
    double best = arc->from;
    double farthest = 0;
    for (size_t i = 1; i < 16; i++) {
        double position = arc->from + (arc->to - arc->from) * (double)i / 16;
        position = arc->to - arc->from > 16 ? floor(position) : position;
        const double distance = fw_distance(fw_path_point(arc->path, position, NULL), arc->start);
        if (distance > farthest) {
            farthest = distance;
            best = position;
        }
    }
    return best;
}

fw_cut fw_arc_cut(const fw_arc *arc, double share)
{
    if (!arc->path)
        return fw_arc_divide(arc, share);
    const size_t joint = arc->length > 0 ? best_joint(arc, share) : 0;
    if (joint && (!is_chord(arc) || arc->path->turn[joint] != 0))
        return fw_arc_at(arc, (double)joint);
    if (arc->length == 0 || (arc->length < arc->extent / 10 && !arc->path->sampled))
        return fw_arc_at(arc, far_position(arc));
    return fw_arc_divide(arc, share);
}

fw_status fw_arc_split(fw_arc_fitter *fitter, fw_arc arc, fw_cut cut, size_t vertex, fw_arc *before,
                       fw_arc *after)
{
    *before = *after = arc;
    before->to = after->from = cut.position;
    before->end = after->start = cut.point;
    before->last = after->first = vertex;
    if (!is_chord(&arc)) {
        FW_TRY(fw_arc_fit(fitter, before));
        return fw_arc_fit(fitter, after);
    }
    before->length = before->extent = fw_distance(before->start, before->end);
    after->length = after->extent = fw_distance(after->start, after->end);
    before->roughness *= before->length / arc.length;
    after->roughness *= after->length / arc.length;
    return FURROW_OK;
}
