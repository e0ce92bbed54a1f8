#include "base/point.h"

#include "base/elementary.h"

double fw_distance(fw_point a, fw_point b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.z - b.z) * (a.z - b.z));
}

double fw_segment_distance(fw_point point, fw_point a, fw_point b)
{
    const fw_point d = {b.x - a.x, b.z - a.z};
    const fw_point p = {point.x - a.x, point.z - a.z};
    const double along = p.x * d.x + p.z * d.z;
    const double share = along <= 0 ? 0 : fw_min(along / (d.x * d.x + d.z * d.z), 1);
    const fw_point gap = {p.x - share * d.x, p.z - share * d.z};
    return sqrt(gap.x * gap.x + gap.z * gap.z);
}
