/* The periodic surface and its defect, with all lengths in periods. */
#ifndef FW_SURFACE_H
#define FW_SURFACE_H

#include "curve/curve.h"

typedef struct fw_surface {
    fw_curve period; /* spans one unit, starting anywhere; ends of unequal height make a wall */
    fw_curve defect; /* the heights that replace the surface on its span; count 0 for none */
} fw_surface;

/* The height at x, and the slope unless `slope` is NULL. At a wall, the lower of the two. */
double fw_surface_height(const fw_surface *surface, bool with_defect, double x, double *slope);

/* Whether (x, z) lies under the surface by more than rounding. A point on it does not. */
bool fw_surface_buries(const fw_surface *surface, bool with_defect, double x, double z);

/* Whether (x, z) lies above the surface by more than rounding. A point on it does not. */
bool fw_surface_clears(const fw_surface *surface, bool with_defect, double x, double z);

/* The height just left (side -1) or just right (side 1) of x, and the slope unless NULL. */
double fw_surface_beside(const fw_surface *surface, bool with_defect, double x, int side,
                         double *slope);

/* How close two x near this one must be to count as the same. */
double fw_surface_snap(double x);

/* The least and greatest height. */
void fw_surface_range(const fw_surface *surface, bool with_defect, double *low, double *high);

/* The surface from x = from to x = to as one curve. */
fw_status fw_surface_cut(fw_pool *pool, const fw_surface *surface, bool with_defect, double from,
                         double to, fw_curve *curve);

#endif
