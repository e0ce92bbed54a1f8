/* A point source in the mesh. In the triangles of its region within `radius` of it the unknown is
 * the field minus G - G_h, where G is the source's own field and G_h interpolates G on the rim of
 * those triangles. That turns the source into loads on the rim. */
#ifndef FW_SOURCE_H
#define FW_SOURCE_H

#include "fem/cell.h"

/* What a source does in one cell. */
typedef struct fw_cell_source {
    const fw_cell *cell;
    fw_point point; /* in the cell's coordinates */
    size_t region;
    double radius;
    size_t count; /* of the elements that it loads; if 0, the arrays are NULL */
    size_t *slot; /* of each element in the next two, or FW_NONE */
    fw_complex *loads, *interpolants;
    fw_complex *skeleton; /* the load after fw_condensed_forward */
} fw_cell_source;

/* Fill in all after `radius`, which must be zeros. */
fw_status fw_cell_source_fill(fw_pool *pool, fw_cell_source *source);

/* What its loads depend on, once its triangles are chosen. */
typedef struct fw_source_setting {
    const fw_mesh *mesh;
    fw_point point;
    double k, a; /* of its medium */
} fw_source_setting;

/* Add the elements' loads, before fw_cell_spread, and G_h to arrays of zeros. */
fw_status fw_source_loads(fw_context *context, const fw_cell_source *source, fw_source_setting at,
                          fw_complex *loads, fw_complex *interpolants);

#endif
