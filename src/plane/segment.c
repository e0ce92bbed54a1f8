#include "plane/segment.h"

#include "plane/series.h"

fw_point fw_segment_at(const fw_segment *segment, double t, fw_point *tangent)
{
    return (fw_point){fw_chebyshev(segment->x, segment->x_terms, t, tangent ? &tangent->x : NULL),
                      fw_chebyshev(segment->z, segment->z_terms, t, tangent ? &tangent->z : NULL)};
}

fw_point fw_segment_point(const fw_segment *segment, double share, fw_point *tangent)
{
    const double span = segment->to - segment->from;
    const double t = share <= 0.5 ? segment->from + share * span : segment->to - (1 - share) * span;
    const fw_point point = fw_segment_at(segment, t, tangent);
    if (tangent)
        *tangent = (fw_point){tangent->x * span, tangent->z * span};
    return point;
}

static double low_end(const fw_segment *segment)
{
    return fw_min(segment->from, segment->to);
}

static double high_end(const fw_segment *segment)
{
    return fw_max(segment->from, segment->to);
}

static double clamped(const fw_segment *segment, double t)
{
    return fw_min(high_end(segment), fw_max(low_end(segment), t));
}

double fw_segment_at_x(const fw_segment *segment, double x)
{
    if (segment->x_terms == 2 && segment->x[1] != 0)
        return clamped(segment, (x - segment->x[0]) / segment->x[1]);
    const fw_series gap = fw_series_of(segment->x, segment->x_terms, x, 1);
    const double first = fw_chebyshev(gap.c, gap.count, segment->from, NULL);
    const double last = fw_chebyshev(gap.c, gap.count, segment->to, NULL);
    if ((first < 0) == (last < 0))
        return fabs(first) <= fabs(last) ? segment->from : segment->to;
    return fw_series_root(&gap, low_end(segment), high_end(segment));
}

double fw_segment_nearest(const fw_segment *segment, fw_point point)
{
    if (fw_is_straight(segment)) {
        fw_point along;
        const fw_point middle = fw_segment_at(segment, 0, &along);
        return clamped(segment, ((point.x - middle.x) * along.x + (point.z - middle.z) * along.z) /
                                    (along.x * along.x + along.z * along.z));
    }
    const fw_series x = fw_series_of(segment->x, segment->x_terms, point.x, 1);
    const fw_series z = fw_series_of(segment->z, segment->z_terms, point.z, 1);
    fw_series square = {0};
    fw_series_add_product(&square, &x, &x);
    fw_series_add_product(&square, &z, &z);
    double t[FW_SERIES_TERMS + 2] = {segment->from, segment->to};
    const size_t count = 2 + fw_series_turns(&square, low_end(segment), high_end(segment), t + 2);
    double best = t[0], least = HUGE_VAL;
    for (size_t i = 0; i < count; i++) {
        const double distance = fw_distance(fw_segment_at(segment, t[i], NULL), point);
        if (distance < least) {
            least = distance;
            best = t[i];
        }
    }
    return best;
}

fw_box fw_segment_box(const fw_segment *segment)
{
    double t[FW_SERIES_TERMS + 2] = {segment->from, segment->to};
    size_t count = 2;
    if (segment->z_terms > 2) {
        const fw_series z = fw_series_of(segment->z, segment->z_terms, 0, 1);
        count += fw_series_turns(&z, low_end(segment), high_end(segment), t + 2);
    }
    fw_box box = fw_no_box();
    for (size_t i = 0; i < count; i++)
        box = fw_box_with(box, fw_segment_at(segment, t[i], NULL));
    return box;
}

double fw_segment_area(const fw_segment *segment, double level)
{
    const fw_series x = fw_series_of(segment->x, segment->x_terms, 0, 1);
    const fw_series z = fw_series_of(segment->z, segment->z_terms, level, 1);
    const fw_series dx = fw_series_derivative(&x);
    fw_series product = {0};
    fw_series_add_product(&product, &z, &dx);
    return fw_series_integral(&product, segment->from, segment->to);
}
