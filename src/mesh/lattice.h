/* The structure of a mesh: a square lattice of columns and rows that hangs from the top edge, and
 * whose spacing is halved again and again around short arcs and watched points. */
#ifndef FW_LATTICE_H
#define FW_LATTICE_H

#include "mesh/border.h"

/* Points with the spacing at which each enters the lattice, the coarsest first. A point
 * may be listed more than once. */
typedef struct fw_lattice {
    size_t count, capacity;
    fw_spot *nodes;
} fw_lattice;

/* The nodes over a border, its two sides included, that keep clear of the surface and the top. */
fw_status fw_lattice_new(fw_pool *pool, const fw_border *border, fw_lattice *lattice);

/* Whether a node would make a poor triangle with an edge of the boundary. */
bool fw_lattice_crowds(fw_spot node, fw_point start, fw_point end);

#endif
