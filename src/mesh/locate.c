/* Point location: the inverse of the triangles' maps. */
#include "mesh/mapping.h"

#define OUTSIDE 0.25   /* how far Newton's steps may leave the reference triangle */
#define ROUNDING 1e-13 /* in reference coordinates */

/* Newton's method. A step across a needle may be huge, so that coordinate is cut short apart from
 * the one along it. Returns whether the triangle holds the point. */
static bool invert(const fw_triangle *triangle, fw_point point, fw_place *place)
{
    const size_t apex = fw_triangle_apex(triangle);
    const size_t next = (apex + 1) % 3;
    const double close = 4e-16 * (fabs(point.x) + fabs(point.z)) +
                         2e-15 * fw_distance(triangle->corner[apex], triangle->corner[next]);
    double l[3] = {1.0 / 3, 1.0 / 3, 1.0 / 3};
    double miss = HUGE_VAL;
    for (size_t i = 0; i < 20; i++) {
        const fw_mapped map = fw_triangle_map(triangle, l[1], l[2]);
        const double before = miss;
        miss = fw_distance(map.point, point);
        if (miss <= close || fabs(miss - before) < 1e-6 * miss || !(map.determinant > 0))
            break;
        const double dx = point.x - map.point.x;
        const double dz = point.z - map.point.z;
        const double d_xi = (dx * map.d_eta.z - dz * map.d_eta.x) / map.determinant;
        const double d_eta = (dz * map.d_xi.x - dx * map.d_xi.z) / map.determinant;
        const double step[3] = {-d_xi - d_eta, d_xi, d_eta};
        l[apex] = fw_min(fw_max(l[apex] + step[apex], -OUTSIDE), 1 + OUTSIDE);
        l[next] = fw_min(fw_max(l[next] + step[next], -OUTSIDE), 1 + OUTSIDE - l[apex]);
        l[(apex + 2) % 3] = 1 - l[apex] - l[next];
    }
    place->xi = l[1];
    place->eta = l[2];
    return miss <= 10 * close && fw_min(l[0], fw_min(l[1], l[2])) >= -ROUNDING;
}

static bool find_holder(const fw_mesh *mesh, fw_point point, fw_place *place)
{
    fw_box_search search;
    fw_box_search_start(&search, &mesh->tree, fw_box_around(point, 0), 0);
    while (fw_box_search_next(&search, &place->triangle)) {
        const fw_triangle triangle = fw_triangle_of(mesh, place->triangle);
        if (invert(&triangle, point, place))
            return true;
    }
    return false;
}

/* The nearest place on any edge that is nearer than *reach, which becomes its distance. */
static bool find_foot(const fw_mesh *mesh, fw_point point, double *reach, fw_place *place)
{
    bool found = false;
    fw_box_search search;
    fw_box_search_start(&search, &mesh->tree, fw_box_around(point, *reach), 0);
    for (size_t index = 0; fw_box_search_next(&search, &index);) {
        const fw_triangle triangle = fw_triangle_of(mesh, index);
        for (size_t side = 0; side < 3; side++) {
            const fw_edge edge = fw_triangle_side(&triangle, side);
            double distance = 0;
            const double s = fw_edge_foot(&edge, point, &distance);
            if (distance < *reach) {
                found = true;
                *reach = distance;
                *place = fw_edge_place(3 * index + side, s);
                search.box = fw_box_around(point, distance);
            }
        }
    }
    return found;
}

static fw_place find_nearest(const fw_mesh *mesh, fw_point point)
{
    fw_place foot = {0, 0, 0};
    double reach = 1e-6;
    while (!find_foot(mesh, point, &reach, &foot) && reach < 1e30)
        reach *= 100;
    /* The field goes on smoothly past the edge, if the map does. */
    fw_place beyond = foot;
    const fw_triangle triangle = fw_triangle_of(mesh, foot.triangle);
    invert(&triangle, point, &beyond);
    const fw_point image = fw_triangle_map(&triangle, beyond.xi, beyond.eta).point;
    return fw_distance(image, point) < reach / 2 ? beyond : foot;
}

fw_place fw_locate(const fw_mesh *mesh, fw_point point)
{
    fw_place place = {0, 0, 0};
    if (mesh->tree.count)
        return find_holder(mesh, point, &place) ? place : find_nearest(mesh, point);
    place.triangle = fw_grid_find(mesh, point);
    const fw_triangle triangle = fw_triangle_of(mesh, place.triangle);
    invert(&triangle, point, &place);
    return place;
}
