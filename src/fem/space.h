/* The unknowns of a mesh of whole periods, apart from the interior functions of its triangles.
 *
 * Each period has `traces` unknowns through which it meets the rest of the world: its left side
 * without the two ends, then its top and then its bottom, each from the left without the last
 * vertex. Trace unknown i of period m is unknown m traces + i, and the right side of the mesh is
 * the left side of one more period. Then come the unknowns that two cells share inside the mesh,
 * and then all others. */
#ifndef FW_SPACE_H
#define FW_SPACE_H

#include "fem/element.h"
#include "problem/scene.h"

typedef struct fw_space {
    const fw_mesh *mesh;
    const fw_element *element;
    const fw_scene *scene;
    /* Each triangle is given the effect of this many times its roughness; see cell_element.c. */
    double roughness_weight;
    size_t periods;
    size_t side;           /* the unknowns of a side */
    size_t level[FW_WAYS]; /* those of one period of the top, and of the bottom or 0 */
    size_t traces;
    size_t outer; /* trace unknowns and shared ones */
    size_t size;
    size_t *of_vertex; /* FW_NONE on a Dirichlet wall */
    size_t *of_edge;   /* the first of degree - 1 for each half-edge, or FW_NONE likewise */
    /* A cell is the triangles that touch the top or the bottom inside one period, or else have
     * their centres in it. */
    size_t *cell_of, *place_of; /* for each triangle: its cell, and its number there */
    size_t *cell_start;         /* periods + 1 offsets into `triangles` */
    size_t *triangles;
} fw_space;

/* Fill in all after `periods`. */
fw_status fw_space_number(fw_pool *pool, fw_space *space);

/* +1 or -1: the factor between a triangle's function and the one of its unknown, whose edge runs
 * to the right or upward. */
double fw_space_sign(const fw_space *space, size_t triangle, size_t function);

static inline size_t fw_region_of(const fw_space *space, size_t triangle)
{
    return space->mesh->region ? space->mesh->region[triangle] : 0;
}

static inline fw_medium fw_medium_of(const fw_space *space, size_t triangle)
{
    return space->scene->media[fw_region_of(space, triangle)];
}

#endif
