/* VTK's XML unstructured grids. Furrow's (x, z) becomes (x, z, 0), which viewers show upright. */
#ifndef CLI_FORMATS_VTU_H
#define CLI_FORMATS_VTU_H

#include "cli/formats/grid.h"

/* Every point, and the quadrilaterals whose four corners all have a value. */
void write_grid_vtu(FILE *file, const field_grid *grid);

/* The arrays are those of furrow_mesh. */
void write_mesh_vtu(FILE *file, size_t vertex_count, const double *vertices, size_t triangle_count,
                    const size_t *triangles);

#endif
