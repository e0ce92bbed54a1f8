#include "mesh/boundary/path.h"

static double cross(fw_point a, fw_point b)
{
    return a.x * b.z - a.z * b.x;
}

static double dot(fw_point a, fw_point b)
{
    return a.x * b.x + a.z * b.z;
}

fw_status fw_path_new(fw_pool *pool, const fw_interface *interface, size_t details, fw_path *path)
{
    *path = (fw_path){.interface = interface};
    FW_NEW(pool, path->turn, interface->count + 1);
    fw_box box = fw_box_around(fw_path_point(path, (double)interface->count, NULL), 0);
    size_t kinks = 0;
    fw_point before = {0, 0};
    for (size_t i = 0; i < interface->count; i++) {
        fw_point after;
        box = fw_box_with(box, fw_segment_point(interface->segments + i, 0, &after));
        path->turn[i] = i ? fw_atan2(cross(before, after), dot(before, after)) : 0;
        kinks += fabs(path->turn[i]) > 1e-6;
        fw_segment_point(interface->segments + i, 1, &before);
    }
    path->width = box.high.x - box.low.x;
    details *= (size_t)fw_max(ceil(path->width - 0.01), 1);
    path->sampled = 3 * kinks > 2 * details; /* else there are cuts to spare for all of them */
    path->details = path->sampled ? details : FW_NONE;
    return FURROW_OK;
}

fw_point fw_path_point(const fw_path *path, double position, fw_point *tangent)
{
    const size_t segment = fw_smaller((size_t)position, path->interface->count - 1);
    return fw_segment_point(path->interface->segments + segment, position - (double)segment,
                            tangent);
}

double fw_path_turn(const fw_path *path, double position)
{
    return position == floor(position) ? path->turn[(size_t)position] : 0;
}

fw_point fw_path_leave(const fw_path *path, double joint, bool forward, double negligible,
                       double *curvature)
{
    const double step = 1e-4;
    const fw_segment *first = path->interface->segments;
    const fw_segment *last = forward ? first + path->interface->count - 1 : first;
    const fw_segment *segment = first + (size_t)joint - !forward;
    while (segment != last && fw_distance(fw_segment_point(segment, 0, NULL),
                                          fw_segment_point(segment, 1, NULL)) < negligible)
        segment += forward ? 1 : -1;
    fw_point tangent;
    fw_point inside;
    fw_segment_point(segment, forward ? 0 : 1, &tangent);
    fw_segment_point(segment, forward ? step : 1 - step, &inside);
    const double speed = sqrt(dot(tangent, tangent));
    *curvature = cross(tangent, inside) / (step * speed * speed * speed);
    return forward ? tangent : (fw_point){-tangent.x, -tangent.z};
}

/* Gauss-Newton steps, for as long as they come nearer. None goes further than just past a joint,
 * where the speed may change. */
double fw_path_foot(const fw_path *path, fw_point point, double guess, double from, double to)
{
    double best = guess;
    double nearest = HUGE_VAL;
    for (size_t i = 0; i < 12; i++) {
        fw_point tangent;
        const fw_point foot = fw_path_point(path, guess, &tangent);
        const fw_point gap = {point.x - foot.x, point.z - foot.z};
        if (!(dot(gap, gap) < nearest))
            break;
        nearest = dot(gap, gap);
        best = guess;
        const double low = fw_max(floor(guess) - 1e-9, from);
        const double high = fw_min(floor(guess) + 1, to);
        guess = fw_min(fw_max(guess + dot(gap, tangent) / dot(tangent, tangent), low), high);
    }
    return best;
}
