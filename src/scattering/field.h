/* A solution's field at points: in the mesh, in flat layers, or beyond their faces. */
#ifndef FW_FIELD_H
#define FW_FIELD_H

#include "scattering/solution.h"

/* What is wanted at each point. */
typedef struct fw_quantity {
    bool without_source; /* leave out a point source's own field, close to it */
    bool flux;           /* a times the derivative along `normal`, instead of the value */
    fw_point normal;
} fw_quantity;

/* Where a point can lie. To either of the last two, the fw_way is added. */
typedef enum fw_part {
    FW_IN_MESH,
    FW_SHIELDED, /* behind a solid stratum */
    FW_IN_LAYERS,
    FW_OUTSIDE = FW_IN_LAYERS + FW_WAYS,
    FW_PARTS = FW_OUTSIDE + FW_WAYS
} fw_part;

fw_part fw_part_at(const fw_discretisation *discrete, fw_point point);

/* The cell of a point in the mesh, and its place in that cell's mesh. */
fw_place fw_locate_in_cells(const fw_discretisation *discrete, fw_point point, double *cell);

/* No point may lie in a solid. */
fw_status fw_solution_field(const fw_solution *solution, fw_quantity quantity, size_t count,
                            const fw_point *points, fw_complex *values);

/* The total field on a grid that lies beyond one of the faces, values[j nx + i]. */
fw_status fw_solution_grid(const fw_solution *solution, size_t nx, const double *x, size_t nz,
                           const double *z, fw_complex *values);

/* fw_solution_field for points that all lie in one part. */
fw_status fw_field_in_mesh(const fw_solution *solution, fw_quantity quantity, size_t count,
                           const fw_point *points, fw_complex *values);
fw_status fw_field_in_layers(const fw_solution *solution, fw_way way, fw_quantity quantity,
                             size_t count, const fw_point *points, fw_complex *values);
fw_status fw_field_outside(const fw_solution *solution, fw_way way, fw_quantity quantity,
                           size_t count, const fw_point *points, fw_complex *values);

#endif
