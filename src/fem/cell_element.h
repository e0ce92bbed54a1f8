/* Static condensation of one triangle: its matrix a K - k^2 b M with the interior eliminated. */
#ifndef FW_CELL_ELEMENT_H
#define FW_CELL_ELEMENT_H

#include "fem/space.h"

typedef struct fw_condensed_element {
    size_t parts; /* of an entry of the factor: 2 in a lossy medium, and else 1 */
    size_t eliminated;
    size_t *functions; /* in the order of elimination, the skeleton's last */
    double *factor;    /* as fw_eliminate left it, in the triangle's own signs */
    double *loss;      /* -Im of what remains, as a packed lower triangle; NULL without loss */
} fw_condensed_element;

/* The doubles of one thread's workspace, and those of an element's factor. */
size_t fw_condense_element_workspace(const fw_element *element, size_t parts);
size_t fw_element_factor_size(const fw_element *element, size_t parts);

/* The parts of an entry of a triangle's matrix, with its walls or without. */
size_t fw_triangle_parts(const fw_space *space, size_t triangle, bool with_walls);

/* Whether a shifted copy of the triangle in its medium has the same matrix. */
bool fw_is_plain_triangle(const fw_space *space, size_t triangle);

/* Fill an element whose `parts` and `functions` are set, and its `factor` and `loss` unless the
 * former is NULL. *remains gets the matrix on the functions that are left, in the signs of the
 * space and with entries of `parts` doubles. It has room for the skeleton's, and is replaced by a
 * block of `scratch` if more are left. */
fw_status fw_condense_element(fw_pool *pool, fw_pool *scratch, const fw_space *space,
                              size_t triangle, const fw_dense *dense, double *work, size_t parts,
                              fw_condensed_element *condensed, double **remains);

/* The factors from the signs of the space to the triangle's, for the `rest` functions that are
 * left. */
void fw_remaining_signs(const fw_space *space, size_t triangle, size_t rest, double *signs);

/* What a side on an impedance wall adds to the matrix is this times its mass matrix. */
fw_complex fw_wall_factor(const fw_space *space, size_t edge);

/* The power that such a side absorbs, from the values of its triangle's first 3
 * degree functions. */
double fw_wall_absorption(const fw_space *space, size_t edge, const fw_complex *skeleton);

#endif
