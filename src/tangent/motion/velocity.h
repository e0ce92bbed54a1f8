/* The mesh moves with its interfaces, and keeps its triangles. Its top and bottom rise or fall as a
 * whole, and its sides move alike and only up or down, so cells still fit together and meet the
 * half spaces as before. */
#ifndef FW_VELOCITY_H
#define FW_VELOCITY_H

#include "mesh/mapping.h"
#include "tangent/motion/variation.h"

typedef struct fw_velocity {
    const fw_mesh *mesh;
    fw_point *vertices; /* NULL if the mesh is still */
    double **offsets;   /* the rate of each half-edge's offset, or NULL */
    bool torn;          /* an edge's curve has no counterpart */
} fw_velocity;

fw_status fw_velocity_new(fw_pool *pool, const fw_variation *variation, bool with_defect,
                          const fw_mesh *mesh, fw_velocity *velocity);

/* Whether a triangle changes its shape, and whether it has or gets a curved side. */
bool fw_is_deformed(const fw_velocity *velocity, size_t triangle);
bool fw_is_curving(const fw_velocity *velocity, size_t triangle);

typedef struct fw_moving_triangle {
    fw_point origin;
    fw_triangle shape, rate; /* the shape's corners are measured from the origin */
    bool fades[3];           /* as fw_offset_fades */
} fw_moving_triangle;

fw_moving_triangle fw_moving_triangle_of(const fw_velocity *velocity, size_t triangle);

/* Its map at a point, and the rate of that. `sides` are the shapes there, or NULL. */
void fw_moving_map(const fw_moving_triangle *moving, double xi, double eta,
                   const fw_edge_shapes sides[3], fw_mapped *map, fw_mapped *rate);

/* The mesh after a step of the parameter. It shares all but its vertices and edges. */
fw_status fw_moved_mesh(fw_pool *pool, const fw_velocity *velocity, double step, fw_mesh *moved);

#endif
