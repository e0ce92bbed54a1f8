/* Hierarchical triangles of any degree. Functions 0 to 2 belong to the corners and are the linear
 * element. Then come degree - 1 for each side in turn, and last the interior ones.
 *
 * With xi = (1 - eta) (1 + s) / 2, which collapses a square onto the triangle, every function is a
 * product f(s) g(eta), as in the basis of Karniadakis and Sherwin. Those with one f are a family:
 * 0 and 1 have (1 -+ s) / 2, n from 2 to the degree has N_n(s), and the last has 1. */
#ifndef FW_ELEMENT_H
#define FW_ELEMENT_H

#include "linalg/dense/dense.h"
#include "mesh/mapping.h"

#define FW_MOST_FAMILIES (FW_MAX_DEGREE + 2)
#define FW_MOST_ORDER (FW_MAX_DEGREE + 2)
#define FW_MOST_FUNCTIONS ((FW_MAX_DEGREE + 1) * (FW_MAX_DEGREE + 2) / 2)

/* Tables on the reference triangle. Threads may share one. */
typedef struct fw_element {
    size_t degree, size, families;
    size_t order;  /* of the Gauss rule in s and in eta */
    size_t rows;   /* that, rounded up to an even number, of a table over eta */
    size_t points; /* order^2, with s running fastest */
    double *xi, *eta, *weight;
    double *nodes;                      /* in s */
    double *scale;                      /* gives each interior function unit energy */
    double *recurrence;                 /* of their Jacobi polynomials */
    size_t *family;                     /* of each function */
    size_t first[FW_MOST_FAMILIES + 1]; /* of each family, in the next three */
    size_t *function;
    double *heights;   /* 2 rows by size: g, and then g' */
    double *by_height; /* its transpose */
    double *products;  /* 3 order by families^2: f_i' f_j', then f_i f_j, then f_i' f_j */
    unsigned *entries; /* size by size: where a lower triangle holds each such pair */
    double *straight;  /* four packed lower triangles, of which a straight triangle takes a
                          combination */
} fw_element;

fw_status fw_element_new(fw_pool *pool, size_t degree, fw_element *element);
double fw_element_bytes(const fw_element *element);

static inline size_t fw_lower_size(const fw_element *element)
{
    return element->size * (element->size + 1) / 2;
}

/* For fw_element_new: fill `entries` and `straight` from the other tables. */
fw_status fw_element_integrate_straight(fw_pool *scratch, fw_element *element);

/* The row of a function where the interior comes first, as it is eliminated. */
static inline size_t fw_element_row(const fw_element *element, size_t function)
{
    const size_t skeleton = 3 * element->degree;
    return function < skeleton ? function + element->size - skeleton : function - skeleton;
}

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

/* The lower triangle, in the order of fw_element_row, of the matrix of stiffness grad u . grad v +
 * mass u v. With one part, only the real parts of the two factors count. */
void fw_element_helmholtz(const fw_element *element, const fw_dense *dense, const fw_mesh *mesh,
                          size_t triangle, size_t parts, fw_complex stiffness, fw_complex mass,
                          double *workspace, double *matrix);

/* out += such a real matrix times `in`, which has no interior functions. */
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

/* A polynomial in xi and eta at a point. */
typedef struct fw_jet {
    double value, d_xi, d_eta;
} fw_jet;

/* Every function is (1 - eta)^d f(s), a polynomial of the degree d of f, times one in eta alone.
 * These give the former for each family, and the latter and its slope for each function. */
void fw_element_across(const fw_element *element, double xi, double eta, fw_jet *families);
void fw_element_upward(const fw_element *element, double eta, double *values, double *slopes);

/* All functions at the point with barycentric coordinates (1 - xi - eta, xi, eta). */
void fw_element_values(const fw_element *element, double xi, double eta, double *values);

/* The derivatives of all functions along a vector, at a place. `values` holds 2 size. */
void fw_element_slopes(const fw_element *element, const fw_mesh *mesh, fw_place place,
                       fw_point vector, double *values);

#endif
