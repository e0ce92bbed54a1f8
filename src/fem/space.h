/* The unknowns of a mesh of whole periods, apart from the interior functions of its triangles.
 *
 * Each period has `traces` unknowns through which it meets the rest of the world: its left side
 * without the two ends, then its top and then its bottom, each in its trace basis and without the
 * last vertex. Trace unknown i of period m is unknown m traces + i, and the right side of the mesh
 * is the left side of one more period. Then come the unknowns that two cells share inside the mesh,
 * and then those of each cell in turn. */
#ifndef FW_SPACE_H
#define FW_SPACE_H

#include "fem/element.h"
#include "fem/side_basis.h"
#include "problem/scene.h"

#include <stdint.h>

/* Where a piece of a reduced trace basis lies. */
typedef struct fw_placed_piece {
    const fw_trace_basis *basis;
    size_t start, end; /* vertices */
    size_t inside;     /* the first of the unknowns between them */
} fw_placed_piece;

/* Of a half-edge, or a vertex that is no end: 1 + its piece, or 0 for none; and its first row in
 * the basis's vectors. */
typedef struct fw_on_piece {
    uint32_t piece, row;
} fw_on_piece;

typedef struct fw_space {
    const fw_mesh *mesh;
    const fw_element *element;
    const fw_scene *scene;
    const fw_trace_basis *bases; /* of the top and the bottom */
    fw_side_bases side_bases;
    /* Each triangle is given the effect of this many times its roughness; see cell_element.c. */
    double roughness_weight;
    bool needs_inside; /* the field in the cells is sure to be asked for */
    size_t periods;
    size_t side;           /* the unknowns of a side */
    size_t level[FW_WAYS]; /* those of one period of the top, and of the bottom or 0 */
    size_t traces;
    size_t outer; /* trace unknowns and shared ones */
    size_t size;
    size_t *of_vertex; /* FW_NONE on a Dirichlet wall */
    size_t *of_edge;   /* the first of degree - 1 for each half-edge, or FW_NONE likewise */
    /* On a piece of a reduced basis, those two hold its `inside`. These are NULL if there
     * is none. */
    fw_placed_piece *pieces;
    fw_on_piece *vertex_on, *edge_on;
    /* A cell is the triangles that touch the top or the bottom inside one period, or else have
     * their centres in it. */
    size_t *cell_of, *place_of; /* for each triangle: its cell, and its number there */
    size_t *cell_start;         /* periods + 1 offsets into `triangles` */
    size_t *triangles;
    size_t *inner_start; /* periods + 1: the first unknown that only a cell has */
} fw_space;

/* Fill in all after `periods`. */
fw_status fw_space_number(fw_pool *pool, fw_space *space);

/* About what a mesh and its space hold. */
double fw_space_bytes_per_triangle(void);

/* +1 or -1: the factor between a triangle's function and the one of its unknown, whose edge runs
 * to the right or upward. */
double fw_space_sign(const fw_space *space, size_t triangle, size_t function);

/* The functions of a triangle that are no unknowns but combinations of a reduced trace basis. */
typedef struct fw_link {
    const fw_placed_piece *piece;
    size_t count;
    size_t function[FW_MAX_DEGREE + 1];
    size_t row[FW_MAX_DEGREE + 1]; /* in the basis's vectors */
} fw_link;

#define FW_MOST_LINKS 3

/* Returns their number. */
size_t fw_space_links(const fw_space *space, size_t triangle, fw_link links[FW_MOST_LINKS]);

static inline size_t fw_region_of(const fw_space *space, size_t triangle)
{
    return space->mesh->region ? space->mesh->region[triangle] : 0;
}

static inline fw_medium fw_medium_of(const fw_space *space, size_t triangle)
{
    return space->scene->media[fw_region_of(space, triangle)];
}

#endif
