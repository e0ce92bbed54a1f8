/* The right-hand sides F_j: the Bloch transform of the data on the surface, averaged over interval
 * j. All their other rows are zero. */
#ifndef FW_PAPER_LOAD_H
#define FW_PAPER_LOAD_H

#include "paper/grid.h"

/* load[j (columns + 1) + i] is for the surface node of line i. */
fw_status fw_paper_load(fw_context *context, const fw_paper_scene *scene, const fw_paper_grid *grid,
                        fw_complex *load);

#endif
