/* The choices that all levels of one problem share: the coarsest lattice, the heights of the two
 * artificial boundaries, and the points that the mesh must heed. */
#ifndef FW_LAYOUT_H
#define FW_LAYOUT_H

#include "mesh/strip.h"
#include "problem/problem.h"

#define FW_MOST_WATCHED 96
#define FW_PHASE_PER_COLUMN 4.0 /* radians, at most */

/* The top or the bottom, and the gap between it and all that scatters. */
typedef struct fw_margin {
    double z;
    bool open; /* else it lies in a solid */
    size_t columns;
    double clearance; /* the least distance to the relief or a source */
    double k;         /* the highest wavenumber in the gap */
    double outer_k;   /* that of the half space, if waves travel in it */
} fw_margin;

typedef struct fw_layout {
    double tolerance;
    /* The whole decades in fw_faintness. What the grating's mesh misses under a defect scatters
     * too, so it needs them; and like defects share that mesh. */
    double faint_digits;
    size_t regrouped; /* as in the problem, but at least 1 */
    double k;         /* the highest wavenumber of all media */
    fw_margin margins[FW_WAYS];
    bool source_is_close; /* to an interface */
    fw_point source;
    size_t watched_count;
    fw_point watched[FW_MOST_WATCHED];
} fw_layout;

/* It is cheap to choose. Its padding is zeroed, so that two compare by their bytes. */
fw_status fw_layout_fill(fw_context *context, const fw_problem *problem, fw_layout *layout);

/* How many of the problem's periods are best taken as one. */
size_t fw_periods_per_cell(const fw_problem *problem);

/* A field changes over no less than this. */
double fw_field_length(const fw_layout *layout);

/* About the share of the field that the defect scatters, to which the tolerance may be relative. */
double fw_faintness(const fw_layout *layout, const fw_survey *survey);

#endif
