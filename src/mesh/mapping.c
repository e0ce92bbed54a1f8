#include "mesh/mapping.h"

#include "base/elementary.h"

#define NEEDLE 0.35 /* the longest base of a needle, as a share of its side */

/* The derivatives of the barycentric coordinates. */
static const double l_xi[3] = {-1, 1, 0};
static const double l_eta[3] = {-1, 0, 1};

/* t^n P_n(s / t) from the same at n - 1 and n - 2. */
static double scaled_legendre(size_t n, double s, double t, double old, double older)
{
    const double inverse = fw_edge_terms[n].inverse;
    return (2 - inverse) * s * old - (1 - inverse) * t * t * older;
}

void fw_edge_shapes_at(size_t degree, size_t side, double xi, double eta, fw_edge_shapes *shapes)
{
    const double l[3] = {1 - xi - eta, xi, eta};
    const size_t a = side;
    const size_t b = (side + 1) % 3;
    const double s = l[b] - l[a];
    const double t = l[b] + l[a];
    double older = 1; /* t^n P_n(s / t) at n - 2 and n - 1 */
    double old = s;
    for (size_t n = 2; n <= degree; n++) {

        const double norm = fw_edge_terms[n].norm;
        const double legendre = scaled_legendre(n, s, t, old, older);
        const double d_s = norm * old;
        const double d_t = -norm * t * older;
        shapes->value[n - 2] = (legendre - t * t * older) * fw_edge_terms[n].of_difference;
        shapes->d_xi[n - 2] = d_s * (l_xi[b] - l_xi[a]) + d_t * (l_xi[b] + l_xi[a]);
        shapes->d_eta[n - 2] = d_s * (l_eta[b] - l_eta[a]) + d_t * (l_eta[b] + l_eta[a]);
        older = old;
        old = legendre;
    }
}

bool fw_is_curved(const fw_mesh *mesh, size_t triangle)
{
    const fw_half_edge *edge = mesh->edges + 3 * triangle;
    return edge[0].offset || edge[1].offset || edge[2].offset;
}

bool fw_is_on_lattice(const fw_mesh *mesh, size_t triangle)
{
    const fw_mapped map = fw_map(mesh, triangle, 0, 0);
    const fw_point third = {map.d_xi.x - map.d_eta.x, map.d_xi.z - map.d_eta.z};
    return !fw_is_curved(mesh, triangle) && map.d_xi.x * map.d_eta.x * third.x == 0 &&
           map.d_xi.z * map.d_eta.z * third.z == 0;
}

fw_triangle fw_triangle_of(const fw_mesh *mesh, size_t triangle)
{
    fw_triangle shape = {.degree = mesh->edge_degree};
    for (size_t i = 0; i < 3; i++) {
        shape.corner[i] = fw_edge_start(mesh, 3 * triangle + i);
        shape.offset[i] = mesh->edges[3 * triangle + i].offset;
    }
    return shape;
}

fw_edge fw_triangle_side(const fw_triangle *triangle, size_t side)
{
    return (fw_edge){triangle->corner[side], triangle->corner[(side + 1) % 3],
                     triangle->offset[side], triangle->degree};
}

/* The square of the side that faces a corner. */
static double facing(const fw_triangle *triangle, size_t corner)
{
    const fw_point a = triangle->corner[(corner + 1) % 3];
    const fw_point b = triangle->corner[(corner + 2) % 3];
    return (a.x - b.x) * (a.x - b.x) + (a.z - b.z) * (a.z - b.z);
}

size_t fw_triangle_apex(const fw_triangle *triangle)
{
    const size_t apex = facing(triangle, 1) < facing(triangle, 0);
    return facing(triangle, 2) < facing(triangle, apex) ? 2 : apex;
}

/* An offset, and its derivatives by xi and eta. */
typedef struct blend {
    double value, d_xi, d_eta;
} blend;

/* By the edge's own shape functions, which fade toward the opposite corner. */
static blend fading_blend(const fw_triangle *triangle, size_t side, double xi, double eta)
{
    const double l[3] = {1 - xi - eta, xi, eta};
    const size_t a = side;
    const size_t b = (side + 1) % 3;
    const double s = l[b] - l[a];
    const double t = l[b] + l[a];
    double older = 1; /* as in fw_edge_shapes_at */
    double old = s;
    double value = 0;
    double d_s = 0;
    double d_t = 0;
    for (size_t n = 2; n <= triangle->degree; n++) {
        const fw_edge_term *term = fw_edge_terms + n;
        const double offset = triangle->offset[side][n - 2];
        const double legendre = scaled_legendre(n, s, t, old, older);
        value += offset * term->of_difference * (legendre - t * t * older);
        d_s += offset * term->norm * old;
        d_t -= offset * term->norm * t * older;
        older = old;
        old = legendre;
    }
    return (blend){value, d_s * (l_xi[b] - l_xi[a]) + d_t * (l_xi[b] + l_xi[a]),
                   d_s * (l_eta[b] - l_eta[a]) + d_t * (l_eta[b] + l_eta[a])};
}

/* Linearly across a needle, so that two long sides with the same offset stay as far apart as their
 * chords, however close that is. */
static blend linear_blend(const fw_triangle *triangle, size_t side, size_t apex, double xi,
                          double eta)
{
    const double l[3] = {1 - xi - eta, xi, eta};
    const size_t base = apex == side ? (side + 1) % 3 : side;
    const double sense = apex == side ? -1 : 1;
    double slope = 0;
    const double kernel = fw_offset_kernel(triangle->offset[side], triangle->degree,
                                           sense * (2 * l[apex] - 1), &slope);
    const double by_apex = l[base] * (kernel + 2 * sense * l[apex] * slope);
    const double by_base = l[apex] * kernel;
    return (blend){l[base] * by_base, by_apex * l_xi[apex] + by_base * l_xi[base],
                   by_apex * l_eta[apex] + by_base * l_eta[base]};
}

bool fw_offset_fades(const fw_triangle *triangle, size_t side)
{
    return !(facing(triangle, fw_triangle_apex(triangle)) <
             NEEDLE * NEEDLE * facing(triangle, (side + 2) % 3));
}

static void add_offsets(const fw_triangle *triangle, size_t side, size_t count, const double *xi,
                        const double *eta, fw_mapped *maps)
{
    const bool fades = fw_offset_fades(triangle, side);
    const size_t apex = fades ? 0 : fw_triangle_apex(triangle);
    const fw_point a = triangle->corner[side];
    const fw_point b = triangle->corner[(side + 1) % 3];
    const fw_point left = {a.z - b.z, b.x - a.x};
    for (size_t q = 0; q < count; q++) {
        const blend sum = fades ? fading_blend(triangle, side, xi[q], eta[q])
                                : linear_blend(triangle, side, apex, xi[q], eta[q]);
        fw_mapped *map = maps + q;
        map->point =
            (fw_point){map->point.x + sum.value * left.x, map->point.z + sum.value * left.z};
        map->d_xi = (fw_point){map->d_xi.x + sum.d_xi * left.x, map->d_xi.z + sum.d_xi * left.z};
        map->d_eta =
            (fw_point){map->d_eta.x + sum.d_eta * left.x, map->d_eta.z + sum.d_eta * left.z};
    }
}

void fw_triangle_maps(const fw_triangle *triangle, size_t count, const double *xi,
                      const double *eta, fw_mapped *maps)
{
    const fw_point a = triangle->corner[0];
    const fw_point b = {triangle->corner[1].x - a.x, triangle->corner[1].z - a.z};
    const fw_point c = {triangle->corner[2].x - a.x, triangle->corner[2].z - a.z};
    for (size_t q = 0; q < count; q++)
        maps[q] = (fw_mapped){
            {a.x + (xi[q] * b.x + eta[q] * c.x), a.z + (xi[q] * b.z + eta[q] * c.z)}, b, c, 0};
    for (size_t side = 0; side < 3; side++)
        if (triangle->offset[side])
            add_offsets(triangle, side, count, xi, eta, maps);
    for (fw_mapped *map = maps; map < maps + count; map++)
        map->determinant = map->d_xi.x * map->d_eta.z - map->d_xi.z * map->d_eta.x;
}

fw_mapped fw_triangle_map(const fw_triangle *triangle, double xi, double eta)
{
    fw_mapped map;
    fw_triangle_maps(triangle, 1, &xi, &eta, &map);
    return map;
}

fw_mapped fw_map(const fw_mesh *mesh, size_t triangle, double xi, double eta)
{
    const fw_triangle shape = fw_triangle_of(mesh, triangle);
    return fw_triangle_map(&shape, xi, eta);
}

fw_place fw_edge_place(size_t edge, double s)
{
    double l[3] = {0, 0, 0};
    l[edge % 3] = (1 - s) / 2;
    l[(edge + 1) % 3] = (1 + s) / 2;
    return (fw_place){edge / 3, l[1], l[2]};
}
