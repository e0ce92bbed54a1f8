/* What is asked of the mesher. Lengths are in periods. */
#ifndef FW_RESOLUTION_H
#define FW_RESOLUTION_H

#include "base/complex.h"
#include "base/point.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

/* Where the meshes lie. Interfaces on or beyond the two edges are strata, and are left out. */
typedef struct fw_strip {
    double top, bottom;
    bool open_below; /* there is a bottom edge; else `bottom` lies in a solid */
    double left;     /* of cell 0 */
    size_t periods;  /* the defect's cells are 0 to periods - 1 */
} fw_strip;

/* How fine the meshes must be. */
typedef struct fw_resolution {
    size_t degree;         /* of the elements */
    size_t columns;        /* of the coarsest lattice in one period; the top has as many parts */
    size_t bottom_columns; /* the equal parts of the bottom edge in one period */
    double phase;          /* the most radians of a medium's wave in one spacing of the lattice */
    double accuracy;       /* the relative error that a corner, or the skin of a metal, may cause */
    double roughness[2];   /* the most that an arc may have, in the grating and in the defect */
    /* A higher degree follows a curve with longer arcs, and two meshes could then agree by chance.
     * So no arc is longer than with `first_degree`, unless that is 0, and `first_slack` times the
     * roughness. */
    size_t first_degree;
    double first_slack;
    double length;          /* over which the field changes by its own size */
    double deviation;       /* by a watched point: an arc's distance from its curve, over that */
    size_t details;         /* the most cuts in one period for those two, on a sampled curve */
    const fw_point *source; /* no arc is longer than its distance from it; or NULL */
    size_t watched_count;
    const fw_point *watched; /* where values are wanted, in any cell, */
    double watched_size;     /* and the spacing there, as a share of the medium's */
} fw_resolution;

/* Whether a wave of wavenumber k dies out within a few radians. Its medium then needs thin layers
 * under its interfaces, and no finer lattice. */
static inline bool fw_has_skin(fw_complex k)
{
    return k.im > 0.3 * fabs(k.re);
}

#endif
