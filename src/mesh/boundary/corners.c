/* Where the field goes as r^v, triangles of degree p and size r at the tip leave a share
 * (r / p^2)^(2 v) of its energy. The factors in front of such terms are fitted to trials. */
#include "mesh/boundary/corners.h"

#include "mesh/boundary/star.h"

#define LONGEST_RAY 2.2  /* in distances from a corner to whatever else is near */
#define HOPELESS 3e-2    /* an error at the smallest size for which layers are not worth having */
#define FEW_LAYERS 4     /* that it gets all the same */
#define LEAST_RATIO 0.05 /* of a layer, below which its triangles are needles */
#define LONGEST_SPOKE                                                                              \
    2.5 /* a free edge beside short arcs, in their length, as the lattice grades */

/* A corner as its present arcs make it. */
typedef struct grading {
    const fw_boundary *boundary;
    const fw_corner *corner;
    double shortest, longest; /* arcs */
    double curvature;         /* its jump, times the contrast */
    double watched;           /* the distance to the nearest such point */
    double spacing;           /* of the lattice around it */
    bool soft;                /* it lies on a wall where u = 0 */
} grading;

/* Whether a joint is more than one kink among like ones, which its two arcs smooth over. */
static bool stands_out(const fw_arc *before, const fw_arc *after)
{
    const double at = after->from;
    double others = 0;
    for (int step = -3; step <= 3; step++)
        if (step != 0 && at + step > before->from && at + step < after->to)
            others = fw_max(others, fabs(fw_path_turn(after->path, at + step)));
    const double turn = fabs(fw_path_turn(after->path, at));
    return turn > fw_max(fw_min(4 * others, 0.5), 1e-7);
}

/* The distance from a corner at which the field is as large as the value that is watched. In a soft
 * corner that value is small itself. Where v is nearly whole, no two degrees differ by much, though
 * both take r^v for a polynomial. */
static double watched_length(const grading *at)
{
    const double length = 1 / at->boundary->fitter.wavenumber;
    return at->soft && at->corner->power > 0.9 && !at->corner->sharp && at->watched > FW_CONTACT
               ? fw_min(at->watched, length)
               : length;
}

/* The error with triangles of a size at the tip, over what is allowed. */
static double excess(const grading *at, double size)
{
    const fw_boundary *boundary = at->boundary;
    const fw_resolution *resolution = boundary->sizing->resolution;
    const fw_corner *corner = at->corner;
    const double squared = (double)(resolution->degree * resolution->degree);
    const double eighth = squared * squared * squared * squared;
    const double share = size / at->shortest;
    /* A jump in curvature acts like v = 2. */
    const double sag = at->curvature * share * share * at->longest * at->longest;
    double curvature = 10 * sag * sag / (eighth * boundary->roughness);
    const double tip = size / squared, closeness = fw_min(tip / at->watched, 1);
    const bool is_watched = at->watched < at->longest * LONGEST_RAY;
    if (is_watched) {
        /* Beside a soft wall a value is only as good as the slope. */
        const double slope = at->soft ? 2 * closeness * closeness : 0;
        const double off =
            0.1 * fabs(at->curvature) * tip * (slope + tip * boundary->fitter.wavenumber);
        curvature = fw_max(curvature, off / resolution->accuracy);
    }
    if (!corner->known)
        return curvature;
    double error =
        0.3 * corner->strength *
        fw_pow(size / (fw_max(at->shortest, corner->scale) * squared), 2 * corner->power);
    /* So does one in k n, in the largest triangle. But until its skin is resolved, a metal is a
     * wall. */
    const double jump = corner->jump * size * size;
    const double spoke = fw_max(at->longest, fw_min(LONGEST_SPOKE * at->longest, at->spacing));
    const double widest = corner->jump * share * share * spoke * spoke;
    if (corner->skin * size > resolution->phase)
        error += 0.3 * fw_min(jump * jump, 1) * fw_pow(share / squared, 1.1);
    else
        error += 0.02 * widest * widest / eighth;
    /* A value close to the tip has the error of the field itself, and not of its energy. */
    if (is_watched) {
        const double near = closeness * tip / watched_length(at);
        error += 0.3 * sqrt(corner->strength) * fw_pow(near, corner->power) +
                 0.1 * corner->jump * tip * tip;
    }
    return fw_max(curvature, error / resolution->accuracy);
}

/* Degree p leaves a share rho^(2 p) of the energy in a layer of ratio s, where rho is
 * (1 - sqrt s) / (1 + sqrt s). The next layer has s^(2 v) of that energy, and gets the
 * same error. */
double fw_next_layer_ratio(const fw_corner *corner, double ratio)
{
    const double rho = (1 - sqrt(ratio)) / (1 + sqrt(ratio)) * fw_pow(ratio, -corner->steepening);
    const double root = (1 - fw_min(rho, 1)) / (1 + rho);
    return fw_max(root * root, LEAST_RATIO);
}

static void choose_layers(const grading *at, fw_point tip, fw_corner *corner)
{
    const fw_resolution *resolution = at->boundary->sizing->resolution;
    const double slack = at->boundary->slack;
    const double smallest =
        corner->sharp ? 3 * corner->contact : 1e-12 * fw_max(1, fabs(tip.x) + fabs(tip.z));
    const double power = corner->skin > 0 ? fw_min(corner->power, 0.55) : corner->power;
    /* An exponent below 1/2 is near a critical contrast, where every layer amplifies its error. */
    const bool steady =
        corner->by_arcs || corner->power < 0.45 || at->watched < at->longest * LONGEST_RAY;
    corner->steepening = steady ? 0 : fw_min(power, 1) / (double)resolution->degree;
    double size = at->shortest;
    double ratio = FW_LAYER_RATIO;
    double left = excess(at, size);
    for (corner->layers = 0; left > slack && size * ratio > smallest; corner->layers++) {
        size *= ratio;
        ratio = fw_next_layer_ratio(corner, ratio);
        left = excess(at, size);
    }

    corner->error =
        left > slack && corner->known && corner->power < 0.9 ? left * resolution->accuracy : 0;
    if (corner->error > HOPELESS)
        corner->layers = fw_smaller(corner->layers, FEW_LAYERS);
}

static bool is_ray(const fw_star *star, size_t arc)
{
    for (size_t i = 0; i < star->count; i++)
        if (star->rays[i] / 2 == arc)
            return true;
    return false;
}

/* Mark the sides where they pass a corner too closely for their length, and the interfaces too if
 * the slope is infinite there. Returns the distance to the nearest interface that does not meet it,
 * but at most `reach`. */
static double clear_corner(fw_boundary *boundary, const fw_star *star, double reach)
{
    const fw_point tip = boundary->vertices[star->vertex].point;
    const fw_corner *corner = &boundary->vertices[star->vertex].corner;
    const bool singular = corner->known && corner->power < 1 && !corner->sharp;
    fw_box_search search;
    fw_box_search_start(&search, &boundary->tree, fw_box_around(tip, reach), 0);
    for (size_t i = 0; fw_box_search_next(&search, &i);) {
        const fw_arc *arc = boundary->arcs + i;
        if (is_ray(star, i) || !fw_arc_is_meshed(boundary, arc))
            continue;
        const fw_edge edge = fw_boundary_edge(boundary, i);
        double distance = 0;
        fw_edge_foot(&edge, tip, &distance);
        reach = arc->path ? fw_min(reach, distance) : reach;
        if ((singular || !arc->path) && arc->length > LONGEST_RAY * distance)
            fw_boundary_mark(boundary, i);
    }
    return reach;
}

/* The field at a watched point changes over its distance from a corner. */
static void watch(fw_boundary *boundary, fw_point tip, const fw_corner *corner)
{
    const double share = boundary->sizing->resolution->watched_size;
    for (size_t i = 0; corner->known && i < boundary->watched_count; i++) {
        fw_spot *spot = boundary->watched + i;
        spot->size = fw_min(spot->size, 2 * share * fw_max(fw_distance(spot->point, tip), 1e-6));
    }
}

/* Returns whether any is marked. */
static bool mark_longer(fw_boundary *boundary, const fw_star *star, double length)
{
    bool any = false;
    for (size_t i = 0; i < star->count; i++)
        if (boundary->arcs[star->rays[i] / 2].length > length)
            any = fw_boundary_mark(boundary, star->rays[i] / 2) || any;
    return any;
}

static void grade(fw_boundary *boundary, const fw_star *star, grading *at)
{
    fw_vertex *vertex = boundary->vertices + star->vertex;
    fw_corner *corner = &vertex->corner;
    for (size_t i = 0; i < boundary->watched_count; i++)
        at->watched = fw_min(at->watched, fw_distance(boundary->watched[i].point, vertex->point));
    if (corner->target == 0)
        choose_layers(at, vertex->point, corner);
    if (corner->layers) {
        watch(boundary, vertex->point, corner);
        const double clearance = clear_corner(boundary, star, at->longest);
        const double length = LONGEST_RAY * fw_min(clearance, fw_max(at->watched / 4, 1e-6));
        if (mark_longer(boundary, star, length))
            return;
    }
    if (corner->by_arcs && corner->layers) {
        corner->target = 1.4 * at->shortest * fw_pow(FW_LAYER_RATIO, (double)corner->layers);
        corner->layers = 0;
    }
    if (corner->target > 0)
        mark_longer(boundary, star, corner->target);
    if (corner->faded > 0)
        mark_longer(boundary, star, corner->faded);
}

static fw_status visit(fw_pool *scratch, fw_boundary *boundary, const fw_star *star)
{
    fw_corner *corner = &boundary->vertices[star->vertex].corner;
    grading at = {
        .boundary = boundary, .corner = corner, .shortest = HUGE_VAL, .watched = HUGE_VAL};
    const fw_arc *ends[2] = {NULL, NULL}; /* one that starts here, and one that ends here */
    unsigned met = FW_GRADED;
    for (size_t i = 0; i < star->count; i++) {
        const fw_arc *arc = ends[star->rays[i] % 2] = boundary->arcs + star->rays[i] / 2;
        if (!arc->path)
            return FURROW_OK;
        at.shortest = fw_min(at.shortest, arc->length);
        at.longest = fw_max(at.longest, arc->length);
        at.spacing = fw_max(at.spacing, 1 / (double)arc->path->columns);
        at.soft |= arc->side == FW_SURFACE && !boundary->sizing->scene->wall.neumann;
        met &= arc->met;
    }
    if (met)
        return FURROW_OK;
    const bool along = star->count == 2 && ends[0] && ends[1] && ends[0]->from > 0;
    if (along && ends[0]->from != floor(ends[0]->from))
        return FURROW_OK;
    if (!corner->known && (!along || stands_out(ends[1], ends[0])))
        FW_TRY(fw_star_analyse(scratch, boundary, star));
    /* A closed curve may start at a smooth joint. The strength is about the turn's square. */
    const bool seam = star->count == 2 && ends[0] && ends[1] && !along;
    if (along ? fabs(fw_path_turn(ends[0]->path, ends[0]->from)) < 1e-3
              : seam && corner->strength < 1e-6)
        at.curvature = ends[0]->path->contrast * fw_star_curvature_jump(boundary, star);
    if (corner->known || at.curvature != 0)
        grade(boundary, star, &at);
    return FURROW_OK;
}

static fw_status visit_all(fw_pool *scratch, fw_boundary *boundary)
{
    size_t *end = NULL; /* of each vertex's rays, once they are filled in */
    size_t *rays = NULL;
    FW_NEW(scratch, end, boundary->vertex_count + 1);
    FW_NEW_RAW(scratch, rays, 2 * boundary->count);
    for (size_t i = 0; i < boundary->count; i++) {
        end[boundary->arcs[i].first + 1]++;
        end[boundary->arcs[i].last + 1]++;
    }
    for (size_t v = 0; v < boundary->vertex_count; v++)
        end[v + 1] += end[v];
    for (size_t i = 0; i < boundary->count; i++) {
        rays[end[boundary->arcs[i].first]++] = 2 * i;
        rays[end[boundary->arcs[i].last]++] = 2 * i + 1;
    }
    for (size_t v = 0, first = 0; v < boundary->vertex_count; first = end[v++]) {
        const fw_star star = {v, end[v] - first, rays + first};
        FW_TRY(visit(scratch, boundary, &star));
    }
    return FURROW_OK;
}

fw_status fw_mark_corners(fw_boundary *boundary)
{
    fw_pool scratch = {boundary->pool->context, NULL};
    return fw_pool_end(&scratch, visit_all(&scratch, boundary));
}
