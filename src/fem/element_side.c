/* Integrals along a side of a triangle. */
#include "fem/element.h"

#include "base/elementary.h"
#include "base/quadrature.h"

#define EXTRA_NODES 4 /* beyond the degree, for the length of a curved side */

fw_point fw_side_tangent(size_t edge, const fw_mapped *map)
{
    static const double d_xi[3] = {0.5, -0.5, 0};
    static const double d_eta[3] = {0, 0.5, -0.5};
    const size_t side = edge % 3;
    return (fw_point){d_xi[side] * map->d_xi.x + d_eta[side] * map->d_eta.x,
                      d_xi[side] * map->d_xi.z + d_eta[side] * map->d_eta.z};
}

void fw_element_side_mass(const fw_element *element, const fw_mesh *mesh, size_t edge,
                          fw_side_mass *mass)
{
    const size_t degree = element->degree;
    const size_t side = edge % 3;
    double nodes[FW_MAX_DEGREE + EXTRA_NODES];
    double weights[FW_MAX_DEGREE + EXTRA_NODES];
    fw_gauss(degree + EXTRA_NODES, nodes, weights);
    *mass = (fw_side_mass){{0}, {{0}}};
    for (size_t i = 0; i <= degree; i++)
        mass->function[i] = i < 2 ? (side + i) % 3 : 3 + side * (degree - 1) + i - 2;
    for (size_t q = 0; q < degree + EXTRA_NODES; q++) {
        const fw_place place = fw_edge_place(edge, nodes[q]);
        const fw_mapped map = fw_map(mesh, place.triangle, place.xi, place.eta);
        const double weight =
            weights[q] * fw_distance(fw_side_tangent(edge, &map), (fw_point){0, 0});
        double values[FW_MAX_DEGREE + 1] = {(1 - nodes[q]) / 2, (1 + nodes[q]) / 2};
        fw_edge_shapes shapes;
        fw_edge_shapes_at(degree, side, place.xi, place.eta, &shapes);
        for (size_t i = 2; i <= degree; i++)
            values[i] = shapes.value[i - 2];
        for (size_t i = 0; i <= degree; i++)
            for (size_t j = 0; j <= degree; j++)
                mass->value[i][j] += weight * (values[i] * values[j]);
    }
}
