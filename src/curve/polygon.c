#include "curve/polygon.h"

#include "base/elementary.h"
#include "curve/piece.h"
#include "curve/surface.h"

static double rounding_at(fw_point point)
{
    return FW_SEAM + fw_surface_snap(fw_max(fabs(point.x), fabs(point.z)));
}

static bool coincide(fw_point a, fw_point b)
{
    return fw_distance(a, b) <= rounding_at(a);
}

static bool lies_on(fw_point point, fw_point a, fw_point b)
{
    return fw_segment_distance(point, a, b) <= rounding_at(point);
}

static bool separates(fw_point a, fw_point b, fw_point c, fw_point d)
{
    const double first = fw_turn(a, b, c), second = fw_turn(a, b, d);
    const double rounding = rounding_at(a) * fw_distance(a, b);
    return fw_min(first, second) < -rounding && fw_max(first, second) > rounding;
}

static bool are_apart(double a, double b, double c, double d, double margin)
{
    return fw_max(a, b) + margin < fw_min(c, d) || fw_max(c, d) + margin < fw_min(a, b);
}

/* Every corner ends one edge, so testing the ends of both edges finds every touch. */
static fw_status check_edges(fw_context *context, double period, const fw_point *corners,
                             size_t count)
{
    for (size_t i = 0; i + 1 < count; i++) {
        const fw_point a = corners[i], b = corners[i + 1];
        const double margin = 2 * rounding_at(a);
        for (size_t j = i + 1; j < count; j++) {
            const fw_point c = corners[j], d = corners[j + 1 < count ? j + 1 : 0];
            if (are_apart(a.x, b.x, c.x, d.x, margin) || are_apart(a.z, b.z, c.z, d.z, margin))
                continue;
            const bool crosses = separates(a, b, c, d) && separates(c, d, a, b);
            if (crosses || (j > i + 1 && lies_on(b, c, d)) ||
                ((i > 0 || j + 1 < count) && lies_on(d, a, b)))
                return fw_fail(
                    context, FURROW_BAD_INPUT,
                    "the polygon %s itself: the edge from (%g, %g) to (%g, %g) meets the "
                    "one from (%g, %g) to (%g, %g); list the corners in their order "
                    "around it",
                    crosses ? "crosses" : "touches", a.x * period, a.z * period, b.x * period,
                    b.z * period, c.x * period, c.z * period, d.x * period, d.z * period);
        }
    }
    return FURROW_OK;
}

fw_status fw_tidy_polygon(fw_context *context, double period, fw_point *corners, size_t *count)
{
    size_t kept = 1;
    for (size_t i = 1; i < *count; i++)
        if (!coincide(corners[i], corners[kept - 1]))
            corners[kept++] = corners[i];
    while (kept > 1 && coincide(corners[kept - 1], corners[0]))
        kept--;
    *count = kept;
    double area = 0;
    bool straight = true;
    for (size_t i = 2; i < kept; i++) {
        const double turn = fw_turn(corners[0], corners[i - 1], corners[i]);
        straight =
            straight && fabs(turn) <= rounding_at(corners[0]) * fw_distance(corners[0], corners[i]);
        area += turn;
    }
    if (straight)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "the polygon has no area, since its corners lie on one line");
    FW_TRY(check_edges(context, period, corners, kept));
    for (size_t i = 0; area < 0 && i < kept / 2; i++) {
        const fw_point first = corners[i];
        corners[i] = corners[kept - 1 - i];
        corners[kept - 1 - i] = first;
    }
    return FURROW_OK;
}
