/* An element's functions at its quadrature points, and the workspace to use them on one thread. */
#ifndef FW_TANGENT_SHAPES_H
#define FW_TANGENT_SHAPES_H

#include "fem/element.h"

#define FW_SHAPE_BATCH ((size_t)32) /* fields that are treated together */

typedef struct fw_shapes {
    const fw_element *element;
    double *table; /* 3 points by size: the derivatives by xi, those by eta, and the values */
    /* 4 size by size: the integrals of u_xi v_xi, of u_xi v_eta + u_eta v_xi, of u_eta v_eta and of
     * u v, of which a straight triangle's matrix is a combination. */
    double *straight;
    fw_edge_shapes *sides; /* of the mesh's curved edges: three for each point */
    fw_dense *dense;
    double *planes,
        *images; /* the real and imaginary parts of a batch, and either table times them */
} fw_shapes;

fw_status fw_shapes_new(fw_pool *pool, const fw_element *element, size_t edge_degree,
                        fw_shapes *shapes);

/* images = a table with so many rows times a batch of fields. */
void fw_shapes_apply(const fw_shapes *shapes, const double *table, size_t rows, size_t count,
                     const fw_complex *fields);

/* fields = the transpose of `table` times the images. */
void fw_shapes_integrate(const fw_shapes *shapes, size_t count, fw_complex *fields);

#endif
