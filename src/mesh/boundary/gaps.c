#include "mesh/boundary/gaps.h"

#include "mesh/boundary/exponent.h"

/* From further than this share of its length, an arc is seen under less than 135 degrees. */
#define FACING 0.21

#define SAMPLES 5
#define THIN 0.25      /* the widest gap, as a share of an arc's length */
#define WIDENING 5     /* the most along one arc, as a ratio */
#define NECK 0.6       /* the narrowest inside an arc, over the narrower of its ends */
#define MOST_PHASE 600 /* of a wave that is followed until loss ends it */

/* Cut an arc at the foot of a vertex that sees it under more than 135 degrees. In a solid only the
 * order of the chords matters. */
static void mark_facing(fw_boundary *boundary, size_t index, fw_point point)
{
    const fw_arc *arc = boundary->arcs + index;
    const fw_edge edge = fw_boundary_edge(boundary, index);
    const double sagitta = fw_edge_sagitta(&edge);
    if (fw_segment_distance(point, arc->start, arc->end) > FACING * arc->length + sagitta)
        return;
    double gap = 0;
    const double s = fw_edge_foot(&edge, point, &gap);
    fw_point tangent;
    const fw_point foot = fw_edge_point(&edge, s, &tangent);
    const double before = fw_distance(foot, arc->start);
    const double after = fw_distance(foot, arc->end);
    if (before * after - gap * gap <= gap * (before + after))
        return;
    const bool on_left = tangent.x * (point.z - foot.z) > tangent.z * (point.x - foot.x);
    if (!fw_is_meshed(boundary->sizing, on_left ? arc->left : arc->right) &&
        gap > 2 * (sagitta + arc->deviation))
        return;
    fw_cut cut = fw_arc_divide(arc, before / (before + after));
    if (arc->curved || arc->deviation > 0) {
        cut = fw_arc_at(arc, fw_path_foot(arc->path, point, cut.position, arc->from, arc->to));
        /* On samples the nearest point may be an end, though not on their mean. */
        if (fw_min(fw_distance(cut.point, arc->start), fw_distance(cut.point, arc->end)) <
            0.7 * fw_distance(cut.point, point))
            return;
    }
    fw_boundary_mark_at(boundary, index, cut, true);
}

fw_status fw_mark_unpaired(fw_boundary *boundary)
{
    for (size_t index = 0; index < boundary->count; index++) {
        fw_arc *arc = boundary->arcs + index;
        if (arc->met & FW_PAIRED || !fw_arc_is_meshed(boundary, arc))
            continue;
        arc->met |= FW_PAIRED;
        const fw_edge edge = fw_boundary_edge(boundary, index);
        fw_box_search search;
        fw_box_search_start(&search, &boundary->tree,
                            fw_box_widened(fw_edge_box(&edge), FACING * arc->length), 0);
        for (size_t i = 0; !boundary->marks[index].wanted && fw_box_search_next(&search, &i);)
            for (size_t end = 0; end < 2; end++) {
                const size_t vertex = end ? boundary->arcs[i].last : boundary->arcs[i].first;
                if (vertex != arc->first && vertex != arc->last)
                    mark_facing(boundary, index, boundary->vertices[vertex].point);
            }
    }
    return FURROW_OK;
}

/* The gap on one side of an arc, at even steps along it. */
typedef struct gap {
    size_t region;
    double widths[SAMPLES];
    double narrowest, widest;
    const fw_arc *across; /* at the narrowest */
} gap;

static bool shares_vertex(const fw_arc *one, const fw_arc *other)
{
    return one->first == other->first || one->first == other->last || one->last == other->first ||
           one->last == other->last;
}

/* Narrow the gaps on the right and on the left of an edge to another arc, where that lies within 55
 * degrees of the normal. */
static void look_across(const fw_edge *edge, const fw_arc *other, gap gaps[2])
{
    const fw_edge far = fw_arc_edge(other, edge->degree);
    for (size_t i = 0; i < SAMPLES; i++) {
        fw_point tangent;
        const fw_point point = fw_edge_point(edge, 2 * (double)i / (SAMPLES - 1) - 1, &tangent);
        double width = 0;
        const fw_point foot = fw_edge_point(&far, fw_edge_foot(&far, point, &width), NULL);
        const double along = tangent.x * (foot.x - point.x) + tangent.z * (foot.z - point.z);
        const double left = tangent.x * (foot.z - point.z) - tangent.z * (foot.x - point.x);
        gap *side = gaps + (left > 0);
        if (fabs(along) > 1.43 * fabs(left) + FW_CONTACT || width >= side->widths[i])
            continue;
        side->widths[i] = width;
        if (width < side->narrowest) {
            side->narrowest = width;
            side->across = other;
        }
    }
}

static bool is_within(const fw_edge *edge, const fw_edge *other, double reach)
{
    reach += fw_edge_sagitta(edge) + fw_edge_sagitta(other);
    return fw_segment_distance(other->start, edge->start, edge->end) < reach ||
           fw_segment_distance(other->end, edge->start, edge->end) < reach ||
           fw_segment_distance(edge->start, other->start, other->end) < reach ||
           fw_segment_distance(edge->end, other->start, other->end) < reach;
}

static void measure_gaps(const fw_boundary *boundary, size_t index, gap gaps[2])
{
    const fw_arc *arc = boundary->arcs + index;
    const fw_edge edge = fw_boundary_edge(boundary, index);
    const double reach = 2 * THIN * arc->length;
    for (size_t side = 0; side < 2; side++) {
        gaps[side] = (gap){.region = side ? arc->left : arc->right, .narrowest = reach / 2};
        for (size_t i = 0; i < SAMPLES; i++)
            gaps[side].widths[i] = reach;
    }
    fw_box_search search;
    fw_box_search_start(&search, &boundary->tree, fw_box_widened(fw_edge_box(&edge), reach), 0);
    for (size_t i = 0; fw_box_search_next(&search, &i);) {
        const fw_edge other = fw_boundary_edge(boundary, i);
        if (boundary->arcs[i].path && !shares_vertex(arc, boundary->arcs + i) &&
            is_within(&edge, &other, reach))
            look_across(&edge, boundary->arcs + i, gaps);
    }
    for (size_t side = 0; side < 2; side++)
        for (size_t i = 0; i < SAMPLES; i++)
            gaps[side].widest = fw_max(gaps[side].widest, gaps[side].widths[i]);
}

/* Of a field that varies much faster than the wave, at an arc that bounds a region. */
static fw_complex reflection(const fw_scene *scene, const fw_arc *arc, size_t region)
{
    const fw_complex inside = scene->media[region].a;
    const fw_complex outside = scene->media[arc->left == region ? arc->right : arc->left].a;
    const fw_complex sum = fw_cadd(inside, outside);
    if (arc->side == FW_SURFACE && !scene->wall.neumann)
        return fw_c(-1, 0);
    return fw_cnorm(sum) > 0 ? fw_cdiv(fw_csub(inside, outside), sum) : fw_c(1e16, 0);
}

/* Unless the two reflections are nearly total, what a neck adds falls with its angle. */
static bool is_neck(const fw_resolution *resolution, const fw_arc *arc, const gap *side,
                    double echo)
{
    const double squared = (double)(resolution->degree * resolution->degree);
    const double effect = echo * side->widest / (arc->length * squared);
    if (echo < 0.8 && effect * effect < 0.1 * resolution->accuracy)
        return false;
    return side->widest > WIDENING * side->narrowest ||
           side->narrowest < NECK * fw_min(side->widths[0], side->widths[SAMPLES - 1]);
}

/* From an arc to the nearest corner, but at most `reach`. */
static double corner_distance(const fw_boundary *boundary, const fw_arc *arc, double reach)
{
    const fw_box chord = fw_box_with(fw_box_around(arc->start, 0), arc->end);
    fw_box_search search;
    fw_box_search_start(&search, &boundary->tree, fw_box_widened(chord, reach), 0);
    for (size_t i = 0; fw_box_search_next(&search, &i);) {
        const fw_vertex *ends[2] = {boundary->vertices + boundary->arcs[i].first,
                                    boundary->vertices + boundary->arcs[i].last};
        for (size_t end = 0; end < 2; end++)
            if (ends[end]->corner.strength > 0 && !ends[end]->corner.sharp)
                reach = fw_min(reach, fw_segment_distance(ends[end]->point, arc->start, arc->end));
    }
    return reach;
}

/* The exponent by which a wave must die out. */
static double fading_of(const fw_resolution *resolution)
{
    return -0.5 * fw_log(resolution->accuracy);
}

/* A gap of width w guides a wave with exp(2 q w) = r1 r2, or between impedance walls with
 * q^2 w = 2 i k / Z. It starts at a corner or where the width changes, and is damped from there. */
static bool misses_slow_wave(const fw_boundary *boundary, const fw_arc *arc, const gap *side,
                             fw_complex echo)
{
    const fw_scene *scene = boundary->sizing->scene;
    const fw_resolution *resolution = boundary->sizing->resolution;
    const double width = (side->narrowest + side->widest) / 2;
    fw_complex q = {0, 0};
    if (arc->side == FW_SURFACE && side->across->side == FW_SURFACE)
        q = fw_csqrt(fw_cscale(2 * scene->k / width, fw_ctimes_i(scene->wall.admittance)));
    else if (echo.re > 1)
        q = fw_cscale(0.5 / width, fw_clog(echo));
    const double phase = fw_cabs(q) * arc->length / resolution->phase;
    if (phase <= 1)
        return false;
    const double fading = fading_of(resolution);
    const double decay = fw_max(fabs(q.im), fw_cabs(q) * fading / MOST_PHASE);
    const double taper = arc->length * width / fw_max(side->widest - side->narrowest, 1e-9 * width);
    const double damping = decay * corner_distance(boundary, arc, fw_min(taper, fading / decay));
    return damping < 0.99 * fading && phase > fw_exp(damping / (double)(resolution->degree + 1));
}

/* With the width w = angle r + opening r^2 / 2, the damping is the integral of Im q from r on. */
double fw_plasmon_reach(const fw_boundary *boundary, const fw_arc *const arcs[2], size_t region,
                        double angle, double opening)
{
    const fw_scene *scene = boundary->sizing->scene;
    const fw_complex echo =
        fw_cmul(reflection(scene, arcs[0], region), reflection(scene, arcs[1], region));
    const fw_complex turn = echo.re > 1 ? fw_cscale(0.5, fw_clog(echo)) : fw_c(0, 0);
    if (fw_cabs(turn) <= FW_MOST_WINDING * angle || opening == 0)
        return 0;
    const double fading = fading_of(boundary->sizing->resolution);
    const double decay = fw_max(fabs(turn.im), fw_cabs(turn) * fading / MOST_PHASE);
    return 2 * angle / (opening * fw_expm1(fw_min(angle * fading / decay, 30)));
}

static bool is_too_long(const fw_boundary *boundary, const fw_arc *arc, const gap *side)
{
    const fw_scene *scene = boundary->sizing->scene;
    if (!side->across || !fw_is_meshed(boundary->sizing, side->region) ||
        side->narrowest < FW_SHORTEST_ARC ||
        (side->across->left != side->region && side->across->right != side->region))
        return false;
    if (arc->side == FW_SURFACE && side->across->side == FW_SURFACE && !scene->wall.neumann)
        return false; /* no field gets in */
    const fw_complex echo = fw_cmul(reflection(scene, arc, side->region),
                                    reflection(scene, side->across, side->region));
    return is_neck(boundary->sizing->resolution, arc, side, fw_cabs(echo)) ||
           misses_slow_wave(boundary, arc, side, echo);
}

fw_status fw_mark_gaps(fw_boundary *boundary)
{
    for (size_t i = 0; i < boundary->count; i++) {
        fw_arc *arc = boundary->arcs + i;
        const bool met = arc->met & FW_GAPS_RESOLVED;
        arc->met |= FW_GAPS_RESOLVED;
        if (met || !arc->path || arc->path->sampled || arc->path->contrast == 0 ||
            boundary->vertices[arc->first].corner.contact > 0 ||
            boundary->vertices[arc->last].corner.contact > 0)
            continue; /* the tip of a wedge is graded as a corner */
        gap gaps[2];
        measure_gaps(boundary, i, gaps);
        if (is_too_long(boundary, arc, gaps) || is_too_long(boundary, arc, gaps + 1))
            fw_boundary_mark(boundary, i);
    }
    return FURROW_OK;
}
