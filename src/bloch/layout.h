/* The choices that all discretisations of one problem share: the lattice, the height of the
 * artificial boundary, and where the cells lie. */
#ifndef FW_LAYOUT_H
#define FW_LAYOUT_H

#include "problem/problem.h"

#define FW_MOST_WATCHED 64

typedef struct fw_layout {
    double lowest, highest; /* of the surface with its defect */
    size_t columns;         /* of the coarsest lattice */
    double top;
    double clearance; /* the least distance from the top to a crest or a source */
    /* What the mesh must take heed of: a source close to the surface, and probes under the top. */
    bool source_is_close;
    fw_point source;
    size_t watched_count;
    fw_point watched[FW_MOST_WATCHED];
    /* From fw_layout_cells. */
    double left;    /* of cell 0 */
    size_t periods; /* the defect's cells are 0 to periods - 1 */
    double defect_area;
} fw_layout;

/* All that is cheap to choose. Problems with the same surface, wavenumber, boundary and tolerance
 * share their discretisations if they agree in this. */
void fw_layout_heights(const fw_problem *problem, fw_layout *layout);
bool fw_layout_agrees(const fw_layout *a, const fw_layout *b);

/* Put the cells' sides where the surface is calm, and the defect in few of them. */
fw_status fw_layout_cells(fw_context *context, const fw_surface *surface, fw_layout *layout);

#endif
