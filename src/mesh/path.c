#include "mesh/path.h"

#include "base/elementary.h"
#include "base/quadrature.h"

#define LOWEST_WALL 1e-10 /* a smaller step is rounding */
#define STEEPEST_BEND 0.55
#define RULES 6

/* A quadrature point in the frame of a chord: s runs from -1 to 1 along it, n is the distance to
 * its left in chord lengths, and ds and dn carry the weight. */
struct fw_sample {
    double s, n, ds, dn;
};

/* Gauss rules of 3, 6, 9, 13, 18 and 24 nodes, computed on first use and kept with the path. */
struct fw_rules {
    double nodes[RULES][24], weights[RULES][24];
};

static double piece_end(const fw_curve *curve, size_t piece, double t, double *direction)
{
    double slope = 0;
    const double z = fw_curve_piece(curve, piece, t, &slope);
    *direction = fw_atan(slope);
    return z;
}

fw_status fw_path_new(fw_pool *pool, const fw_curve *curve, fw_path *path)
{
    *path = (fw_path){pool, *curve, 2 * curve->count - 1, NULL, 0, NULL, NULL};
    FW_NEW(pool, path->rules, 1);
    FW_NEW(pool, path->turn, path->end + 1);
    for (size_t i = 0; i + 1 < curve->count; i++) {
        double before = 0;
        double after = 0;
        const double z = piece_end(curve, i, 1, &before);
        const double step = piece_end(curve, i + 1, -1, &after) - z;
        const double between = fabs(step) <= LOWEST_WALL ? after
                               : step > 0                ? FW_PI / 2
                                                         : -FW_PI / 2;
        path->turn[2 * i + 1] = between - before;
        path->turn[2 * i + 2] = after - between;
    }
    return FURROW_OK;
}

/* The point a share of the way from one joint to the next, and its derivative by that share. */
static fw_point stretch_point(const fw_curve *curve, size_t joint, double share, fw_point *tangent)
{
    const size_t piece = joint / 2;
    const double left = curve->breaks[piece];
    const double right = curve->breaks[piece + 1];
    if (joint % 2) {
        const double z = fw_curve_piece(curve, piece, 1, NULL);
        *tangent = (fw_point){0, fw_curve_piece(curve, piece + 1, -1, NULL) - z};
        return (fw_point){right, z + share * tangent->z};
    }
    double slope = 0;
    const double z = fw_curve_piece(curve, piece, 2 * share - 1, &slope);
    *tangent = (fw_point){right - left, slope * (right - left)};
    return (fw_point){share < 1 ? fw_min(left + share * (right - left), right) : right, z};
}

/* At the end t = -1 or 1 of a piece; 0 if that is too short for rounding to leave it. */
static double end_curvature(const fw_curve *curve, size_t piece, double t, double length)
{
    const double step = 1e-4;
    const double width = curve->breaks[piece + 1] - curve->breaks[piece];
    double slope = 0;
    double inside = 0;
    fw_curve_piece(curve, piece, t, &slope);
    fw_curve_piece(curve, piece, t * (1 - step), &inside);
    const double stretch = 1 + slope * slope;
    return width < 1e-3 * length
               ? 0
               : 2 * t * (slope - inside) / (step * width * stretch * sqrt(stretch));
}

double fw_path_curvature_jump(const fw_path *path, double position, double length)
{
    if (position != floor(position) || position < 1 || position >= (double)path->end)
        return 0;
    const size_t piece = ((size_t)position - 1) / 2;
    return end_curvature(&path->curve, piece + 1, -1, length) -
           end_curvature(&path->curve, piece, 1, length);
}

fw_point fw_path_point(const fw_path *path, double position)
{
    const size_t joint = fw_smaller((size_t)position, path->end - 1);
    fw_point tangent;
    return stretch_point(&path->curve, joint, position - (double)joint, &tangent);
}

double fw_path_turn(const fw_path *path, double position)
{
    return position == floor(position) ? path->turn[(size_t)position] : 0;
}

/* A vector in the frame of an arc's chord, both ways in chord lengths. */
static fw_point in_frame(const fw_arc *arc, double dx, double dz)
{
    const double scale = 1 / (arc->length * arc->length);
    const double cx = (arc->end.x - arc->start.x) * scale;
    const double cz = (arc->end.z - arc->start.z) * scale;
    return (fw_point){dx * cx + dz * cz, dz * cx - dx * cz};
}

static double chord_share(const fw_arc *arc, fw_point point)
{
    return in_frame(arc, point.x - arc->start.x, point.z - arc->start.z).x;
}

static size_t pick_rule(fw_path *path, double wanted, const double **nodes, const double **weights)
{
    static const size_t counts[RULES] = {3, 6, 9, 13, 18, 24};
    size_t rule = 0;
    while (rule + 1 < RULES && (double)counts[rule] < wanted)
        rule++;
    if (path->rules->weights[rule][0] == 0)
        fw_gauss(counts[rule], path->rules->nodes[rule], path->rules->weights[rule]);
    *nodes = path->rules->nodes[rule];
    *weights = path->rules->weights[rule];
    return counts[rule];
}

static fw_status sample_stretch(fw_path *path, const fw_arc *arc, size_t joint, size_t degree,
                                size_t *count)
{
    const fw_curve *curve = &path->curve;
    const double low = fw_max(arc->from - (double)joint, 0);
    const double half = (fw_min(arc->to - (double)joint, 1) - low) / 2;
    fw_point tangent;
    stretch_point(curve, joint, low + half, &tangent);
    const double extent = 2 * half * (fabs(tangent.x) + fabs(tangent.z));
    if (joint % 2 && extent <= 1e-3 * LOWEST_WALL)
        return FURROW_OK;
    const size_t terms = joint % 2 ? 2 : curve->first[joint / 2 + 1] - curve->first[joint / 2];
    const double wanted =
        1 + (double)terms * sqrt(half / 2) + (double)degree * sqrt(fw_min(1, extent / arc->length));
    const double *nodes = NULL;
    const double *weights = NULL;
    const size_t points = pick_rule(path, wanted, &nodes, &weights);
    FW_GROW(path->pool, path->samples, path->sample_capacity, *count + points);
    for (size_t q = 0; q < points; q++) {
        const fw_point p = stretch_point(curve, joint, low + half * (1 + nodes[q]), &tangent);
        const fw_point at = in_frame(arc, p.x - arc->start.x, p.z - arc->start.z);
        const fw_point step = in_frame(arc, tangent.x, tangent.z);
        const double weight = half * weights[q];
        path->samples[(*count)++] = (struct fw_sample){fw_min(fw_max(2 * at.x - 1, -1), 1), at.z,
                                                       2 * weight * step.x, weight * step.z};
    }
    return FURROW_OK;
}

/* The offset of a bend cut at `degree`, and its derivative by s. */
static double offset_at(const double *bend, size_t degree, double s, double *slope)
{
    fw_edge_shapes shapes;
    fw_edge_shapes_at(degree, 0, (1 + s) / 2, 0, &shapes);
    double offset = 0;
    *slope = 0;
    for (size_t n = 0; n + 2 <= degree; n++) {
        offset += bend[n] * shapes.value[n];
        *slope += bend[n] * shapes.d_xi[n] / 2;
    }
    return offset;
}

static bool is_gentle(const double *bend, size_t degree)
{
    for (int i = -3; i <= 3; i++) {
        double slope = 0;
        offset_at(bend, degree, i / 3.0, &slope);
        if (!(fabs(2 * slope) <= STEEPEST_BEND))
            return false;
    }
    return true;
}

fw_status fw_arc_fit(fw_path *path, double from, double to, size_t degree, fw_arc *arc)
{
    *arc =
        (fw_arc){from, to, fw_path_point(path, from), fw_path_point(path, to), 0, false, {0}, 0, 0};
    arc->length = fw_segment_distance(arc->start, arc->end, arc->end);
    size_t count = 0;
    for (size_t joint = (size_t)from; (double)joint < to; joint++)
        FW_TRY(sample_stretch(path, arc, joint, degree, &count));
    double farthest = 0;
    for (size_t q = 0; q < count; q++) {
        const struct fw_sample *sample = path->samples + q;
        double legendre[FW_MAX_DEGREE];
        fw_legendre(sample->s, degree + 1, legendre);
        for (size_t n = 2; n <= degree; n++)
            arc->bend[n - 2] += legendre[n - 1] * sample->dn;
        farthest = fw_max(farthest, fabs(sample->n));
    }
    for (size_t n = 2; n <= degree; n++)
        arc->bend[n - 2] *= sqrt((double)n - 0.5);
    const double rounding = 4e-16 * (fabs(arc->start.x) + fabs(arc->start.z) + arc->length);
    if (farthest * arc->length <= rounding)
        return FURROW_OK;
    arc->bent = degree > 1 && is_gentle(arc->bend, degree);
    const size_t judged = arc->bent ? fw_larger(degree, 3) - 2 : 1;
    for (size_t q = 0; q < count; q++) {
        const struct fw_sample *sample = path->samples + q;
        double slope = 0;
        const double miss = fabs(sample->n - offset_at(arc->bend, judged, sample->s, &slope));
        arc->roughness += miss * fabs(sample->dn - slope * sample->ds) * arc->length * arc->length;
        arc->deviation = fw_max(arc->deviation, miss * arc->length);
    }
    return FURROW_OK;
}

double fw_arc_position(const fw_path *path, const fw_arc *arc, double share)
{
    double low = arc->from;
    double high = arc->to;
    double position = low + share * (high - low);
    for (int i = 0; i < 60; i++) {
        const double miss = chord_share(arc, fw_path_point(path, position)) - share;
        if (fabs(miss) < 0.004)
            break;
        *(miss < 0 ? &low : &high) = position;
        position = (low + high) / 2;
    }
    return position;
}

double fw_arc_cut(const fw_path *path, const fw_arc *arc, double share)
{
    const size_t first = (size_t)arc->from + 1;
    double sharpest = 0;
    double total = 0;
    size_t kinks = 0;
    for (size_t joint = first; (double)joint < arc->to; joint++) {
        const double turn = fabs(path->turn[joint]);
        sharpest = fw_max(sharpest, turn);
        total += turn;
        kinks += turn > 1e-6;
    }
    /* Among many like kinks, as in samples, none is worth an uneven cut. */
    const bool corner =
        kinks > 0 && (kinks <= 8 || sharpest > fw_max(0.1, 6 * total / (double)kinks));
    const double least_turn = corner ? fw_max(sharpest / 2, 1e-6) : kinks ? 1e-6 : 0;
    double nearest = corner ? 1 : kinks ? 0.3 : 0.05;
    double cut = -1;
    for (size_t joint = first; (double)joint < arc->to; joint++) {
        if (fabs(path->turn[joint]) < least_turn)
            continue;
        const fw_point point = fw_path_point(path, (double)joint);
        const double from_start = fw_segment_distance(point, arc->start, arc->start);
        const double from_end = fw_segment_distance(point, arc->end, arc->end);
        const double miss = fabs(from_start / (from_start + from_end) - share);
        if (miss < nearest - 1e-9 && fw_min(from_start, from_end) > 10 * LOWEST_WALL) {
            nearest = miss;
            cut = (double)joint;
        }
    }
    return cut >= 0 ? cut : fw_arc_position(path, arc, share);
}
