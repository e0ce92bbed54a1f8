/* A curved edge: a chord, and a polynomial offset at right angles to it. */
#ifndef FW_EDGE_H
#define FW_EDGE_H

#include "plane/boxes.h"

#define FW_MAX_DEGREE 20 /* of an element, and of a curved edge */

/* The edge lies to the left of its chord by the chord's length times the sum of offset[n - 2]
 * N_n(s) over 2 <= n <= degree, where s runs from -1 to 1. The N_n are the integrated Legendre
 * polynomials whose derivatives are orthonormal. */
typedef struct fw_edge {
    fw_point start, end;
    const double *offset; /* NULL if it is straight */
    size_t degree;
} fw_edge;

/* Constants of degree n >= 2 for the recurrences, where a root or a quotient would take most of the
 * time. The norm, sqrt(n - 1/2), is N_n' over the Legendre polynomial of degree n - 1. */
typedef struct fw_edge_term {
    double norm, inverse; /* 1 / n */
    double of_difference; /* N_n over P_n - P_(n - 2) */
    double of_kernel;     /* N_n over (1 - s^2) P'_(n - 1) / 4 */
} fw_edge_term;

extern const fw_edge_term fw_edge_terms[FW_MAX_DEGREE + 1];

static inline double fw_edge_norm(size_t n)
{
    return fw_edge_terms[n].norm;
}

/* That sum over (1 - s^2) / 4, and the derivative of this quotient by s. */
double fw_offset_kernel(const double *offset, size_t degree, double s, double *slope);

/* The sum itself, and its derivative by s. */
double fw_offset_at(const double *offset, size_t degree, double s, double *slope);

/* Whether the edge's slope against its chord stays within a bound. */
bool fw_offset_is_within(const double *offset, size_t degree, double steepest);

/* The offset of the same edge, walked the other way. */
void fw_offset_reverse(const double *offset, size_t degree, double *reversed);

/* The point at s, and its derivative by s unless `tangent` is NULL. */
fw_point fw_edge_point(const fw_edge *edge, double s, fw_point *tangent);

/* The s of the edge's point that is nearest to another, and the distance between them. */
double fw_edge_foot(const fw_edge *edge, fw_point point, double *distance);

/* A bound on its distance from the chord. */
double fw_edge_sagitta(const fw_edge *edge);

fw_box fw_edge_box(const fw_edge *edge);

/* A node of a quadrature rule along a curve: the point, and the tangent times the weight. */
typedef struct fw_curve_node {
    fw_point point, step;
} fw_curve_node;

/* The offset whose slope is nearest to that of a curve between the edge's ends. What is left is
 * orthogonal to the polynomials of degree - 2. The nodes are rewritten in the chord's frame: x
 * becomes s, and z the distance to the left in chord lengths. */
void fw_edge_project(fw_point start, fw_point end, size_t degree, size_t count,
                     fw_curve_node *nodes, double *offset);

#endif
