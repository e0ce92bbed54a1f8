/* Points of the plane: x runs along the surface and z points up. */
#ifndef FW_POINT_H
#define FW_POINT_H

typedef struct fw_point {
    double x, z;
} fw_point;

/* The two level edges of a cell, and the half spaces beyond them. */
typedef enum fw_way {
    FW_UP,
    FW_DOWN,
    FW_WAYS
} fw_way;

/* Twice the area of a triangle, negative if it runs clockwise. */
static inline double fw_turn(fw_point a, fw_point b, fw_point c)
{
    return (b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x);
}

static inline fw_point fw_between(fw_point a, fw_point b, double share)
{
    return (fw_point){a.x + share * (b.x - a.x), a.z + share * (b.z - a.z)};
}

double fw_distance(fw_point a, fw_point b);

/* From a point to the segment between two others. */
double fw_segment_distance(fw_point point, fw_point a, fw_point b);

#endif
