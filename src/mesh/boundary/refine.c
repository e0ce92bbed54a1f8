#include "mesh/boundary/refine.h"

#include "mesh/boundary/corners.h"
#include "mesh/boundary/gaps.h"

#define LONGEST_ARC 1.25 /* in lattice spacings */
#define MOST_PASSES 2000
#define AMPLIFIED 100 /* times, by a resonance, the error in a ripple's field is allowed for */
#define LEAST_DEVIATION 5e-15 /* to which a curve is known */

/* An arc may be this many times a spot's size, plus that many times its distance from it. */
#define NEXT_TO_SPOT 2.6
#define GROWTH (1 / FW_REACH)
#define LOW 0.02 /* of a spot's size: about the distance to the first node of an element */

/* How far behind an arc the field may come to zero, if it went on with its slope. */
static double depth_of_zero(const fw_scene *scene, const fw_arc *arc)
{
    const size_t regions[2] = {arc->left, arc->right};
    double steepest = 0;
    for (size_t i = 0; i < 2; i++) {
        const bool solid = fw_is_solid(scene->media[regions[i]]);
        if (solid && !scene->wall.neumann)
            return 0;
        const fw_complex k = solid ? fw_cmul(fw_wavenumber(scene, 0), scene->wall.admittance)
                                   : fw_wavenumber(scene, regions[i]);
        steepest = fw_max(steepest, fw_cabs(k));
    }
    return 1 / steepest;
}

/* The value at a watched point over the field's slope there. Just above a soft wall or a good
 * conductor it is small. On the wall itself the value is zero, and needs no care. */
static double height_of(const fw_boundary *boundary, const fw_spot *spot, const fw_arc *arc)
{
    const double length = boundary->sizing->resolution->length;
    if (spot->room >= length)
        return length;
    const double height = spot->room + depth_of_zero(boundary->sizing->scene, arc);
    return height > FW_CONTACT ? fw_min(height, length) : length;
}

/* How far an arc may lie from its curve, for the watched points beside it. */
static double allowed_deviation(const fw_boundary *boundary, const fw_arc *arc)
{
    double length = HUGE_VAL;
    for (const fw_spot *spot = boundary->watched;
         spot < boundary->watched + boundary->watched_count; spot++)
        if (fw_segment_distance(spot->point, arc->start, arc->end) < arc->length)
            length = fw_min(length, height_of(boundary, spot, arc));
    return fw_max(boundary->sizing->resolution->deviation * length, LEAST_DEVIATION);
}

/* By how many times an arc turns more than it may beside a watched point. The field there changes
 * over the radius of curvature, so the arc may be the same share of that as of a lattice spacing.
 * A circular arc turns by sqrt(24) times its first term. */
static double overturn(const fw_boundary *boundary, const fw_arc *arc)
{
    for (size_t i = 0; arc->curved && i < boundary->watched_count; i++)
        if (fw_segment_distance(boundary->watched[i].point, arc->start, arc->end) < arc->length / 2)
            return sqrt(24) * fabs(arc->offset[0]) / boundary->sizing->resolution->watched_size;
    return 0;
}

/* A bound on the roughness that the terms above a degree would add if they were left out. */
static double roughness_above(const fw_arc *arc, size_t degree)
{
    double slopes = 0;
    double values = 0;
    for (size_t n = degree + 1; arc->curved && n <= arc->degree; n++) {
        const double square = arc->offset[n - 2] * arc->offset[n - 2];
        slopes += square;
        values += 2 * square / (double)((2 * n + 1) * (2 * n - 3));
    }
    return sqrt(slopes * values) * arc->length * arc->length;
}

/* The terms of a smooth arc fall off fast. Those of m ripples do not, up to the degree pi m. This
 * is the roughness of an undulation that the arc follows more than once. */
static double ripple_of(const fw_arc *arc)
{
    const double *c = arc->offset;
    for (size_t n = 6; arc->curved && n <= arc->degree; n++)
        if (fabs(c[n - 2]) > 0.3 * fw_max(fabs(c[n - 3]), fabs(c[n - 4])))
            return roughness_above(arc, n - 1);
    return 0;
}

/* By how many times an arc misses its curve more than it may. A ripple's field dies out within its
 * wavelength, and no degree makes up for a triangle that is several of those high. */
static double misfit(const fw_boundary *boundary, const fw_arc *arc)
{
    const fw_resolution *resolution = boundary->sizing->resolution;
    if (arc->extent <= 10 * FW_SHORTEST_ARC && arc->length > 0)
        return 0;
    double rough = fw_max(arc->roughness, (arc->path->sampled ? 1 : AMPLIFIED) * ripple_of(arc));
    if (resolution->first_degree && resolution->first_degree < resolution->degree)
        rough =
            fw_max(rough, roughness_above(arc, resolution->first_degree) / resolution->first_slack);
    rough = fw_max(rough / boundary->roughness, overturn(boundary, arc));
    if (arc->deviation <= LEAST_DEVIATION)
        return rough;
    const double off = arc->deviation / allowed_deviation(boundary, arc);
    return off > 1 && off > rough ? off : rough;
}

/* The arcs of one path. While cuts are plenty mark every misfit; when they run short, the worst. */
static void mark_path(fw_boundary *boundary, size_t from, size_t to)
{
    fw_path *path = boundary->arcs[from].path;
    double worst = 0;
    size_t misfits = 0;
    for (size_t i = from; i < to; i++) {
        const double miss = misfit(boundary, boundary->arcs + i);
        worst = fw_max(worst, miss);
        misfits += miss > 1;
        if (boundary->arcs[i].length * (double)path->columns > LONGEST_ARC ||
            boundary->arcs[i].length == 0)
            fw_boundary_mark(boundary, i);
    }
    const double bar = 8 * misfits > path->details ? fw_max(1, worst / 3) : 1;
    for (size_t i = from; i < to && path->details; i++)
        if (!boundary->marks[i].wanted && misfit(boundary, boundary->arcs + i) > bar)
            path->details -= fw_boundary_mark(boundary, i);
}

static fw_status mark_misfits(fw_boundary *boundary)
{
    for (size_t from = 0, to = 0; from < boundary->count; from = to) {
        while (to < boundary->count && boundary->arcs[to].path == boundary->arcs[from].path)
            to++;
        if (boundary->arcs[from].path)
            mark_path(boundary, from, to);
    }
    return FURROW_OK;
}

static void forget_checks(fw_boundary *boundary)
{
    for (size_t i = 0; i < boundary->count; i++)
        boundary->arcs[i].met = 0;
}

static bool is_too_long(const fw_arc *arc, fw_point point, double size)
{
    const double spare = arc->length - NEXT_TO_SPOT * size;
    return spare > 0 && spare > GROWTH * fw_segment_distance(point, arc->start, arc->end);
}

/* The sides are dear, and so are cut for the triangles beside them only. A value that is a slope
 * times a small height converges as slowly as the slope. */
static double size_beside(const fw_boundary *boundary, const fw_spot *spot, const fw_arc *arc)
{
    if (!arc->path)
        return 0.75 * spot->size;
    return (height_of(boundary, spot, arc) < LOW * spot->size ? 0.15 : 0.3) * spot->size;
}

static bool is_ungraded(const fw_boundary *boundary, const fw_arc *arc)
{
    for (const fw_spot *spot = boundary->watched;
         spot < boundary->watched + boundary->watched_count; spot++)
        if (is_too_long(arc, spot->point, size_beside(boundary, spot, arc)))
            return true;
    for (size_t i = 0; i < boundary->source_count && arc->path; i++)
        if (is_too_long(arc, boundary->sources[i].point, 0))
            return true;
    if (arc->met & FW_GRADED)
        return false;
    const fw_box chord = fw_box_with(fw_box_around(arc->start, 0), arc->end);
    fw_box_search search;
    fw_box_search_start(&search, &boundary->tree, fw_box_widened(chord, arc->length / GROWTH),
                        arc->path ? 0 : 2 * boundary->side_count);
    for (size_t i = 0; fw_box_search_next(&search, &i);) {
        const fw_spot spot = fw_arc_spot(boundary->arcs + i);
        if (is_too_long(arc, spot.point, spot.size))
            return true;
    }
    return false;
}

static fw_status mark_ungraded(fw_boundary *boundary)
{
    const double slack = boundary->slack;
    for (const fw_arc *arc = boundary->arcs; arc < boundary->arcs + boundary->count; arc++)
        if (arc->path && arc->path->details == 0)
            boundary->slack = fw_max(boundary->slack, 30 * arc->roughness / boundary->roughness);
    if (boundary->slack != slack)
        forget_checks(boundary);
    FW_TRY(fw_mark_corners(boundary));
    for (size_t i = 0; i < boundary->count; i++) {
        fw_arc *arc = boundary->arcs + i;
        if (arc->side != FW_TOP && arc->side != FW_BOTTOM && fw_arc_is_meshed(boundary, arc) &&
            is_ungraded(boundary, arc))
            fw_boundary_mark(boundary, i);
        arc->met |= FW_GRADED;
    }
    return FURROW_OK;
}

/* A rule has its turn once those before it are met. */
static fw_status apply(size_t count, fw_boundary *boundaries, size_t rule_count)
{
    static fw_status (*const rules[])(fw_boundary *) = {mark_misfits, mark_ungraded,
                                                        fw_mark_unpaired, fw_mark_gaps};
    size_t cuts = 0;
    FW_TRY(fw_boundaries_cut(count, boundaries, &cuts));
    for (size_t i = 0; i < count; i++)
        forget_checks(boundaries + i);
    for (size_t pass = 0, rule = 0; rule < rule_count && pass < MOST_PASSES; pass++) {
        for (size_t i = 0; i < count; i++)
            FW_TRY(rules[rule](boundaries + i));
        FW_TRY(fw_boundaries_cut(count, boundaries, &cuts));
        rule = cuts ? 0 : rule + 1;
    }
    return FURROW_OK;
}

fw_status fw_boundaries_fit(size_t count, fw_boundary *boundaries)
{
    return apply(count, boundaries, 1);
}

fw_status fw_boundaries_refine(size_t count, fw_boundary *boundaries)
{
    return apply(count, boundaries, 4);
}
