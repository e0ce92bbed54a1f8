#include "mesh/boundary/star.h"

#include "base/sort.h"
#include "mesh/boundary/exponent.h"
#include "mesh/boundary/gaps.h"
#include "plane/contact.h"

#define SHARP 0.2 /* radians */

static fw_point leave(const fw_boundary *boundary, size_t ray, double negligible, double *curvature)
{
    const fw_arc *arc = boundary->arcs + ray / 2;
    return fw_path_leave(arc->path, ray % 2 ? arc->to : arc->from, ray % 2 == 0, negligible,
                         curvature);
}

double fw_star_curvature_jump(const fw_boundary *boundary, const fw_star *star)
{
    double jump = 0;
    for (size_t i = 0; i < 2; i++) {
        double curvature = 0;
        leave(boundary, star->rays[i], 1e-3 * boundary->arcs[star->rays[i] / 2].length, &curvature);
        jump += curvature;
    }
    return jump;
}

/* The rays in counterclockwise order, keyed by their direction. The points that they reach at one
 * distance decide the order, since the tangents at a cusp are the same. */
static void sort_rays(const fw_boundary *boundary, const fw_star *star, fw_keyed *rays)
{
    const fw_point tip = boundary->vertices[star->vertex].point;
    double radius = HUGE_VAL;
    for (size_t i = 0; i < star->count; i++)
        radius = fw_min(radius, boundary->arcs[star->rays[i] / 2].length / 4);
    for (size_t i = 0; i < star->count; i++) {
        const size_t ray = star->rays[i];
        const fw_point point = fw_arc_reach(boundary->arcs + ray / 2, ray % 2 == 0, radius).point;
        rays[i] = (fw_keyed){fw_atan2(point.z - tip.z, point.x - tip.x), ray};
    }
    fw_sort(rays, star->count);
    for (size_t i = 0; i < star->count; i++) {
        double curvature = 0;
        const fw_point tangent = leave(boundary, rays[i].index, FW_SHORTEST_ARC / 2, &curvature);
        const double turn = fw_atan2(tangent.z, tangent.x) - rays[i].key;
        rays[i].key += turn - 2 * FW_PI * floor(turn / (2 * FW_PI) + 0.5);
    }
}

static size_t region_after(const fw_boundary *boundary, size_t ray)
{
    return ray % 2 ? boundary->arcs[ray / 2].right : boundary->arcs[ray / 2].left;
}

static void take_exponent(fw_corner *corner, fw_complex exponent)
{
    const double sine = fw_sin(FW_PI * exponent.re);
    const double strength =
        exponent.re < 0.5 ? 1 : fw_min(sine * sine + 10 * exponent.im * exponent.im, 1);
    if (exponent.re < corner->power && strength > 1e-20) {
        corner->power = exponent.re;
        corner->strength = strength;
    }
}

/* Each fan of sectors between two walls is a corner of its own. */
static void take_fans(const fw_sizing *sizing, size_t count, const fw_sector *sectors, size_t solid,
                      fw_corner *corner)
{
    if (solid == FW_NONE) {
        take_exponent(corner, fw_corner_exponent(count, sectors, FW_FULL_TURN));
        return;
    }
    const fw_fan fan = sizing->scene->wall.neumann ? FW_BETWEEN_HARD_WALLS : FW_BETWEEN_SOFT_WALLS;
    for (size_t from = solid + 1, to = from; to <= solid + count; to++)
        if (fw_cnorm(sectors[to].a) == 0) {
            if (to > from)
                take_exponent(corner, fw_corner_exponent(to - from, sectors + from, fan));
            from = to + 1;
        }
}

/* What the media on the two sides of a sector's first ray add to a corner. */
static void take_media(const fw_boundary *boundary, size_t ray, double angle, fw_corner *corner)
{
    const fw_sizing *sizing = boundary->sizing;
    const fw_arc *arc = boundary->arcs + ray / 2;
    const fw_region_size *size = sizing->regions + region_after(boundary, ray);
    if (size->has_skin)
        corner->skin = fw_max(corner->skin, size->wave);
    if (arc->side != FW_INSIDE)
        return;
    const fw_complex left = fw_wavenumber(sizing->scene, arc->left);
    const fw_complex right = fw_wavenumber(sizing->scene, arc->right);
    const double jump = fw_cabs(fw_csub(fw_cmul(left, left), fw_cmul(right, right)));
    corner->jump = fw_max(corner->jump, jump * fw_min(fabs(angle - FW_PI), 1));
}

/* The rate at which the angle between two rays opens. */
static double opening_of(const fw_boundary *boundary, size_t one, size_t other)
{
    double curvatures[2];
    leave(boundary, one, FW_SHORTEST_ARC, curvatures);
    leave(boundary, other, FW_SHORTEST_ARC, curvatures + 1);
    return fabs(curvatures[1] - curvatures[0]);
}

/* Between impedance walls a gap of c r^2 / 2 has the field r^v, with v (v + 1) = -4 i k / (c Z).
 * Its energy goes as that of an exponent v + 1 / 2 in a wedge. */
static void take_impedance_cusp(const fw_scene *scene, double opening, fw_corner *corner)
{
    const fw_complex term =
        fw_cscale(-4 * scene->k / fw_max(opening, 1e-9), fw_ctimes_i(scene->wall.admittance));
    const fw_complex root = fw_csqrt(fw_cadd(fw_c(0.25, 0), term));
    if (scene->wall.neumann && fw_cnorm(term) > 0 && root.re < corner->power) {
        corner->power = root.re;
        corner->strength = fw_min(10 * fw_cnorm(term), 1);
    }
}

/* How far two rays run before they are clearly apart. */
static double contact_of(double angle, double opening)
{
    const double apart = 10 * FW_CONTACT;
    return 2 * apart /
           fw_max(angle + sqrt(angle * angle + 2 * apart * opening),
                  2 * apart / FW_LONGEST_CONTACT);
}

fw_status fw_star_analyse(fw_pool *scratch, fw_boundary *boundary, const fw_star *star)
{
    const fw_sizing *sizing = boundary->sizing;
    const size_t count = star->count;
    fw_corner *corner = &boundary->vertices[star->vertex].corner;
    fw_keyed *rays = NULL;
    fw_sector *sectors = NULL; /* twice round */
    FW_NEW_RAW(scratch, rays, count);
    FW_NEW_RAW(scratch, sectors, 2 * count);
    sort_rays(boundary, star, rays);
    *corner = (fw_corner){.known = true, .power = 3};
    size_t solid = FW_NONE;
    double cusp = 0; /* the largest contrast at one */
    for (size_t i = 0; i < count; i++) {
        const fw_keyed next = rays[(i + 1) % count];
        const double angle = next.key - rays[i].key + (i + 1 == count ? 2 * FW_PI : 0);
        const size_t region = region_after(boundary, rays[i].index);
        const fw_arc *arcs[2] = {boundary->arcs + rays[i].index / 2,
                                 boundary->arcs + next.index / 2};
        sectors[i] = sectors[i + count] =
            (fw_sector){fw_max(angle, 1e-12), sizing->scene->media[region].a};
        take_media(boundary, rays[i].index, angle, corner);
        const double opening = angle < SHARP ? opening_of(boundary, rays[i].index, next.index) : 0;
        if (angle < SHARP)
            corner->contact = fw_max(corner->contact, contact_of(angle, opening));
        if (!fw_is_meshed(sizing, region)) {
            solid = i;
        } else if (angle < SHARP && (arcs[0]->curved || arcs[1]->curved)) {
            corner->sharp = corner->by_arcs = true;
            corner->scale = 0.3 / fw_max(opening, (double)arcs[0]->path->columns);
            const double reach =
                fw_plasmon_reach(boundary, arcs, region, sectors[i].angle, opening);
            if (reach > 0 && (corner->faded == 0 || reach < corner->faded))
                corner->faded = reach;
            if (arcs[0]->side == FW_SURFACE && arcs[1]->side == FW_SURFACE)
                take_impedance_cusp(sizing->scene, opening, corner);
            for (size_t j = 0; j < 2; j++)
                cusp = fw_max(cusp, arcs[j]->side == FW_INSIDE ? arcs[j]->path->contrast : 0.1);
        }
    }
    take_fans(sizing, count, sectors, solid, corner);
    /* The field at a cusp has no power of r, but is not analytic either. */
    if (cusp > 0 && corner->power > 0.9) {
        corner->strength = fw_max(corner->power < 1.2 ? corner->strength : 0, cusp * cusp);
        corner->power = fw_min(corner->power, 1.2);
    }
    fw_free(rays);
    fw_free(sectors);
    return FURROW_OK;
}
