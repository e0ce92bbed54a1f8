#include "curve/surface.h"

#include "base/elementary.h"
#include "curve/piece.h"

#include <float.h>

double fw_surface_snap(double x)
{
    return 2e-12 + 8 * DBL_EPSILON * fabs(x);
}

double fw_surface_beside(const fw_surface *surface, bool with_defect, double x, int side,
                         double *slope)
{
    const fw_curve *curve = &surface->defect;
    double inside = x + side * fw_surface_snap(x);
    if (!with_defect || !curve->count || inside < curve->breaks[0] ||
        inside > curve->breaks[curve->count]) {
        curve = &surface->period;
        const double shift = floor(inside - curve->breaks[0]);
        inside -= shift;
        x -= shift;
    }
    const size_t piece = fw_curve_find(curve, inside);
    const double from = curve->breaks[piece], to = curve->breaks[piece + 1];
    const double t = ((x - from) - (to - x)) / (to - from);
    return fw_curve_piece(curve, piece, fw_min(1, fw_max(-1, t)), slope);
}

double fw_surface_height(const fw_surface *surface, bool with_defect, double x, double *slope)
{
    double left_slope = 0, right_slope = 0;
    const double left = fw_surface_beside(surface, with_defect, x, -1, &left_slope);
    const double right = fw_surface_beside(surface, with_defect, x, 1, &right_slope);
    const bool use_left = left < right - FW_SEAM;
    if (slope)
        *slope = use_left ? left_slope : right_slope;
    return use_left ? left : right;
}

/* 1 above the surface on one side of x, -1 below it, 0 on it to rounding. */
static int compare(const fw_surface *surface, bool with_defect, double x, double z, int side)
{
    double slope = 0;
    const double height = fw_surface_beside(surface, with_defect, x, side, &slope);
    const double margin = FW_SEAM + fw_surface_snap(height) + fabs(slope) * fw_surface_snap(x);
    return (z > height + margin) - (z < height - margin);
}

bool fw_surface_buries(const fw_surface *surface, bool with_defect, double x, double z)
{
    return compare(surface, with_defect, x, z, -1) < 0 &&
           compare(surface, with_defect, x, z, 1) < 0;
}

bool fw_surface_clears(const fw_surface *surface, bool with_defect, double x, double z)
{
    return compare(surface, with_defect, x, z, -1) > 0 &&
           compare(surface, with_defect, x, z, 1) > 0;
}

void fw_surface_range(const fw_surface *surface, bool with_defect, double *low, double *high)
{
    fw_curve_range(&surface->period, low, high);
    if (with_defect && surface->defect.count) {
        double defect_low = 0, defect_high = 0;
        fw_curve_range(&surface->defect, &defect_low, &defect_high);
        *low = fw_min(*low, defect_low);
        *high = fw_max(*high, defect_high);
    }
}

/* Add `curve`, moved right by `shift`, from *x to `to` or to its own end, and advance *x. A break
 * within rounding of either end moves onto it, so that its piece keeps its end value. */
static fw_status append_span(fw_curve_builder *builder, const fw_curve *curve, double shift,
                             double *x, double to)
{
    const double snap = fw_surface_snap(fw_max(fabs(*x), fabs(to)));
    const size_t joint = builder->curve.count;
    for (size_t i = fw_curve_find(curve, *x - shift + snap); i < curve->count && *x < to; i++) {
        fw_piece piece = fw_piece_of(curve, i);
        const double start = piece.from + shift, end = piece.to + shift;
        const double stop = end < to - snap ? end : to;
        if (stop < to && stop <= *x + snap)
            continue;
        fw_piece_move_ends(&piece, start < *x - snap ? *x - shift : piece.from,
                           end > to + snap ? to - shift : piece.to);
        piece.from = *x;
        piece.to = *x = stop;
        FW_TRY(fw_curve_append(builder, &piece));
    }
    if (joint && joint < builder->curve.count)
        fw_curve_weld(&builder->curve, joint - 1, joint, 0, 0);
    return FURROW_OK;
}

static fw_status append_periods(fw_curve_builder *builder, const fw_curve *period, double *x,
                                double to)
{
    for (long shift = (long)floor(*x + fw_surface_snap(*x) - period->breaks[0]); *x < to; shift++)
        FW_TRY(append_span(builder, period, (double)shift, x, to));
    return FURROW_OK;
}

fw_status fw_surface_cut(fw_pool *pool, const fw_surface *surface, bool with_defect, double from,
                         double to, fw_curve *curve)
{
    fw_curve_builder builder = {.pool = pool};
    const fw_curve *defect = &surface->defect;
    const double snap = fw_surface_snap(fw_max(fabs(from), fabs(to)));
    double x = from;
    if (with_defect && defect->count && defect->breaks[0] < to - snap &&
        defect->breaks[defect->count] > from + snap) {
        if (defect->breaks[0] > from + snap)
            FW_TRY(append_periods(&builder, &surface->period, &x, defect->breaks[0]));
        FW_TRY(append_span(&builder, defect, 0, &x, to));
    }
    FW_TRY(append_periods(&builder, &surface->period, &x, to));
    *curve = builder.curve;
    return FURROW_OK;
}
