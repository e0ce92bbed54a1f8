/* The unknowns of a mesh of whole periods, apart from the interior functions of its triangles.
 *
 * Each period has `ports` unknowns through which it meets the rest of the world: its left side from
 * the surface up, then its top from the left without the last vertex. Port i of period m is unknown
 * m ports + i, and the right side of the mesh is the left side of one more period. Then come the
 * unknowns that two cells share inside the mesh, and then all others. */
#ifndef FW_SPACE_H
#define FW_SPACE_H

#include "fem/element.h"

typedef struct fw_space {
    const fw_mesh *mesh;
    const fw_element *element;
    double k;
    bool neumann;
    size_t periods;
    size_t side;  /* the ports below the top; the whole left side has one more */
    size_t ports; /* of one period */
    size_t outer; /* ports and shared unknowns */
    size_t size;
    size_t *of_vertex; /* FW_NONE on a Dirichlet surface */
    size_t *of_edge;   /* the first of degree - 1 for each half-edge, or FW_NONE likewise */
    /* A cell is the triangles that touch the top inside one period, or else have their centres
     * in it. */
    size_t *cell_of, *member_of; /* for each triangle: its cell, and its number there */
    size_t *cell_start;          /* periods + 1 offsets into `triangles` */
    size_t *triangles;
} fw_space;

/* Fill in all after `periods`. */
fw_status fw_space_number(fw_pool *pool, fw_space *space);

/* +1 or -1: the factor between a triangle's function and the one of its unknown, whose edge runs
 * to the right or upward. */
double fw_space_sign(const fw_space *space, size_t triangle, size_t function);

#endif
