#include "mesh/mapping.h"

#include "base/elementary.h"

/* sqrt(n - 1/2) from n = 2 on. */
static const double norms[FW_MAX_DEGREE - 1] = {
    1.224744871391589,  1.5811388300841898, 1.8708286933869707, 2.1213203435596424,
    2.345207879911715,  2.5495097567963922, 2.7386127875258306, 2.9154759474226504,
    3.082207001484488,  3.24037034920393,   3.391164991562634,  3.5355339059327378,
    3.6742346141747673, 3.8078865529319543, 3.9370039370059056, 4.06201920231798,
    4.183300132670378,  4.301162633521313,  4.415880433163924};

void fw_edge_shapes_at(size_t degree, size_t side, double xi, double eta, fw_edge_shapes *shapes)
{
    static const double l_xi[3] = {-1, 1, 0};
    static const double l_eta[3] = {-1, 0, 1};
    const double l[3] = {1 - xi - eta, xi, eta};
    const size_t a = side;
    const size_t b = (side + 1) % 3;
    const double s = l[b] - l[a];
    const double t = l[b] + l[a];
    double older = 1; /* t^n P_n(s / t) at n - 2 and n - 1 */
    double old = s;
    for (size_t n = 2; n <= degree; n++) {
        const double odd = (double)(2 * n - 1);
        const double norm = norms[n - 2];
        const double legendre = (odd * s * old - (double)(n - 1) * t * t * older) * (1 / (double)n);
        const double d_s = norm * old;
        const double d_t = -norm * t * older;
        shapes->value[n - 2] = (legendre - t * t * older) * (0.5 / norm);
        shapes->d_xi[n - 2] = d_s * (l_xi[b] - l_xi[a]) + d_t * (l_xi[b] + l_xi[a]);
        shapes->d_eta[n - 2] = d_s * (l_eta[b] - l_eta[a]) + d_t * (l_eta[b] + l_eta[a]);
        older = old;
        old = legendre;
    }
}

bool fw_is_bent(const fw_mesh *mesh, size_t triangle)
{
    const fw_half_edge *edge = mesh->edges + 3 * triangle;
    return edge[0].bend || edge[1].bend || edge[2].bend;
}

bool fw_is_on_lattice(const fw_mesh *mesh, size_t triangle)
{
    const fw_mapped map = fw_map(mesh, triangle, 0, 0);
    const fw_point third = {map.d_xi.x - map.d_eta.x, map.d_xi.z - map.d_eta.z};
    return !fw_is_bent(mesh, triangle) && map.d_xi.x * map.d_eta.x * third.x == 0 &&
           map.d_xi.z * map.d_eta.z * third.z == 0;
}

static void add_bend(const fw_mesh *mesh, size_t edge, double xi, double eta, fw_mapped *map)
{
    const double *bend = mesh->edges[edge].bend;
    fw_edge_shapes shapes;
    fw_edge_shapes_at(mesh->bend_degree, edge % 3, xi, eta, &shapes);
    double offset = 0;
    double d_xi = 0;
    double d_eta = 0;
    for (size_t n = 0; n + 2 <= mesh->bend_degree; n++) {
        offset += bend[n] * shapes.value[n];
        d_xi += bend[n] * shapes.d_xi[n];
        d_eta += bend[n] * shapes.d_eta[n];
    }
    const fw_point a = fw_edge_start(mesh, edge);
    const fw_point b = fw_edge_end(mesh, edge);
    const fw_point left = {a.z - b.z, b.x - a.x};
    map->point = (fw_point){map->point.x + offset * left.x, map->point.z + offset * left.z};
    map->d_xi = (fw_point){map->d_xi.x + d_xi * left.x, map->d_xi.z + d_xi * left.z};
    map->d_eta = (fw_point){map->d_eta.x + d_eta * left.x, map->d_eta.z + d_eta * left.z};
}

fw_mapped fw_map(const fw_mesh *mesh, size_t triangle, double xi, double eta)
{
    const fw_point a = fw_edge_start(mesh, 3 * triangle);
    const fw_point b = fw_edge_start(mesh, 3 * triangle + 1);
    const fw_point c = fw_edge_start(mesh, 3 * triangle + 2);
    fw_mapped map = {{0, 0}, {b.x - a.x, b.z - a.z}, {c.x - a.x, c.z - a.z}, 0};
    map.point.x = a.x + (xi * map.d_xi.x + eta * map.d_eta.x);
    map.point.z = a.z + (xi * map.d_xi.z + eta * map.d_eta.z);
    for (size_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        if (mesh->edges[edge].bend)
            add_bend(mesh, edge, xi, eta, &map);
    map.determinant = map.d_xi.x * map.d_eta.z - map.d_xi.z * map.d_eta.x;
    return map;
}

fw_place fw_locate(const fw_mesh *mesh, fw_point point)
{
    const double outside = 0.25; /* how far Newton's steps may leave the triangle */
    fw_place place = {fw_mesh_find(mesh, point), 1.0 / 3, 1.0 / 3};
    const size_t steps = fw_is_bent(mesh, place.triangle) ? 30 : 1;
    for (size_t i = 0; i < steps; i++) {
        const fw_mapped map = fw_map(mesh, place.triangle, place.xi, place.eta);
        const double dx = point.x - map.point.x;
        const double dz = point.z - map.point.z;
        const double d_xi = (dx * map.d_eta.z - dz * map.d_eta.x) / map.determinant;
        const double d_eta = (dz * map.d_xi.x - dx * map.d_xi.z) / map.determinant;
        place.xi = fw_min(fw_max(place.xi + d_xi, -outside), 1 + outside);
        place.eta = fw_min(fw_max(place.eta + d_eta, -outside), 1 + outside - place.xi);
        if (fabs(d_xi) + fabs(d_eta) < 1e-7)
            break;
    }
    return place;
}

fw_place fw_edge_place(size_t edge, double s)
{
    double l[3] = {0, 0, 0};
    l[edge % 3] = (1 - s) / 2;
    l[(edge + 1) % 3] = (1 + s) / 2;
    return (fw_place){edge / 3, l[1], l[2]};
}
