/* The map from the reference triangle onto a mesh triangle with curved edges. */
#ifndef FW_MAPPING_H
#define FW_MAPPING_H

#include "mesh/mesh.h"

/* The integrated Legendre polynomials N_n, whose derivatives are orthonormal on [-1, 1], carried
 * into a triangle: value[n - 2] = t^n N_n(s / t) for 2 <= n <= degree. On the side from corner a to
 * corner b, s = l_b - l_a and t = l_a + l_b in barycentric coordinates. */
typedef struct fw_edge_shapes {
    double value[FW_MAX_DEGREE], d_xi[FW_MAX_DEGREE], d_eta[FW_MAX_DEGREE];
} fw_edge_shapes;

void fw_edge_shapes_at(size_t degree, size_t side, double xi, double eta, fw_edge_shapes *shapes);

typedef struct fw_mapped {
    fw_point point, d_xi, d_eta;
    double determinant;
} fw_mapped;

/* A triangle apart from any mesh. Side i runs from corner i to the next, as an fw_edge. */
typedef struct fw_triangle {
    fw_point corner[3];
    const double *offset[3];
    size_t degree;
} fw_triangle;

fw_triangle fw_triangle_of(const fw_mesh *mesh, size_t triangle);

fw_edge fw_triangle_side(const fw_triangle *triangle, size_t side);

/* The corner that faces the shortest side. */
size_t fw_triangle_apex(const fw_triangle *triangle);

/* Whether a side's offset enters the map by its fw_edge_shapes, as it does except in a needle. */
bool fw_offset_fades(const fw_triangle *triangle, size_t side);

/* Corner 1 is the image of xi = 1, and corner 2 of eta = 1. */
fw_mapped fw_triangle_map(const fw_triangle *triangle, double xi, double eta);
void fw_triangle_maps(const fw_triangle *triangle, size_t count, const double *xi,
                      const double *eta, fw_mapped *maps);

fw_mapped fw_map(const fw_mesh *mesh, size_t triangle, double xi, double eta);

bool fw_is_curved(const fw_mesh *mesh, size_t triangle);

/* Whether a triangle is straight, with a level and an upright side. */
bool fw_is_on_lattice(const fw_mesh *mesh, size_t triangle);

/* A point in reference coordinates. */
typedef struct fw_place {
    size_t triangle;
    double xi, eta;
} fw_place;

/* In the triangle that holds a point, or else in the nearest, with coordinates just outside it. */
fw_place fw_locate(const fw_mesh *mesh, fw_point point);

/* The place at s in [-1, 1] along a half-edge. */
fw_place fw_edge_place(size_t edge, double s);

#endif
