#include "paper/map.h"

#include "base/elementary.h"

#define BISECTIONS 54

/* The cell above one x. */
typedef struct section {
    double depth, lift;             /* H - zeta and zeta_p - zeta */
    double depth_slope, lift_slope; /* their derivatives */
} section;

static section section_at(const fw_paper_grid *grid, double x)
{
    const double columns = (double)grid->columns;
    const size_t i = (size_t)fw_min(fw_max((x + 0.5) * columns, 0), columns - 1);
    const double depth_slope = (grid->bottom[i] - grid->bottom[i + 1]) * columns;
    const double lift_slope = (grid->lift[i + 1] - grid->lift[i]) * columns;
    return (section){grid->top - grid->bottom[i] + depth_slope * (x - grid->x[i]),
                     grid->lift[i] + lift_slope * (x - grid->x[i]), depth_slope, lift_slope};
}

fw_point fw_paper_map(const fw_paper_grid *grid, fw_point point)
{
    const section s = section_at(grid, point.x);
    const double t = (grid->top - point.z) / s.depth;
    return (fw_point){point.x, point.z + t * t * t * s.lift};
}

fw_point fw_paper_map_inverse(const fw_paper_grid *grid, fw_point point)
{
    const section s = section_at(grid, point.x);
    double t = 0.5;
    double step = 0.25;
    for (int i = 0; i < BISECTIONS; i++) {
        t += t * (s.depth - t * t * s.lift) < grid->top - point.z ? step : -step;
        step /= 2;
    }
    return (fw_point){point.x, grid->top - t * s.depth};
}

fw_form fw_paper_coefficients(const fw_paper_grid *grid, fw_point point)
{
    const section s = section_at(grid, point.x);
    const double t = (grid->top - point.z) / s.depth;
    const double stretch = 1 - 3 * t * t * s.lift / s.depth; /* the derivatives of the height */
    const double shear = t * t * t * (s.lift_slope - 3 * s.lift * s.depth_slope / s.depth);
    return (fw_form){stretch, -shear, (1 + shear * shear) / stretch, 0, stretch};
}
