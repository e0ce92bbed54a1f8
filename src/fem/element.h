/* Hierarchical triangles of any degree. Functions 0 to 2 belong to the corners and are the linear
 * element. Then come degree - 1 for each side in turn, and last the interior ones. */
#ifndef FW_ELEMENT_H
#define FW_ELEMENT_H

#include "linalg/dense/dense.h"
#include "mesh/mapping.h"

/* Tables on the reference triangle. Threads may share one. */
typedef struct fw_element {
    size_t degree, size;
    size_t points; /* of the quadrature rule */
    double *xi, *eta, *weight;
    double *table;      /* 3 points by size: the d/dxi of each function, then d/deta, then values */
    double *scale;      /* gives each interior function unit energy */
    double *recurrence; /* of their Jacobi polynomials */
    double *straight;   /* four matrices of which that of a straight triangle is a combination */
} fw_element;

fw_status fw_element_new(fw_pool *pool, size_t degree, fw_element *element);
double fw_element_bytes(const fw_element *element);

/* The form  A grad u . grad v + drift (du/dx) v + mass u v  at a point, with A symmetric. */
typedef struct fw_form {
    double xx, xz, zz, drift, mass;
} fw_form;

typedef fw_form (*fw_form_at)(const void *data, fw_point point);

/* The doubles of workspace that the next three need. */
size_t fw_element_workspace(const fw_element *element);

/* matrix[l + m size] = the form's integral over a triangle with u = function m, v = function l. */
void fw_element_matrix(const fw_element *element, const fw_dense *dense, const fw_mesh *mesh,
                       size_t triangle, fw_form_at form, const void *data, double *workspace,
                       double *matrix);

/* The same for stiffness grad u . grad v + mass u v. */
void fw_element_helmholtz(const fw_element *element, const fw_dense *dense, const fw_mesh *mesh,
                          size_t triangle, double stiffness, double mass, double *workspace,
                          double *matrix);

/* out += that matrix times `in`, which has no interior functions, without forming it. */
void fw_element_helmholtz_add(const fw_element *element, const fw_dense *dense, const fw_mesh *mesh,
                              size_t triangle, double stiffness, double mass, double *workspace,
                              const fw_complex *in, fw_complex *out);

/* The integrals along a half-edge of the products of the degree + 1 functions that live on it. */
typedef struct fw_side_mass {
    size_t function[FW_MAX_DEGREE + 1];
    double value[FW_MAX_DEGREE + 1][FW_MAX_DEGREE + 1];
} fw_side_mass;

void fw_element_side_mass(const fw_element *element, const fw_mesh *mesh, size_t edge,
                          fw_side_mass *mass);

/* The derivative by s of the point at fw_edge_place(edge, s), from the map there. */
fw_point fw_side_tangent(size_t edge, const fw_mapped *map);

/* All functions at the point with barycentric coordinates (1 - xi - eta, xi, eta). */
void fw_element_values(const fw_element *element, double xi, double eta, double *values);

/* The derivatives of all functions along a vector, at a place. `values` holds 3 size. */
void fw_element_slopes(const fw_element *element, const fw_mesh *mesh, fw_place place,
                       fw_point vector, double *values);

#endif
