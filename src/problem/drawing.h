/* A scene painted out: the interfaces that show, as parametric curves that meet only at their ends.
 * The default method knows the geometry through this file alone. */
#ifndef FW_DRAWING_H
#define FW_DRAWING_H

#include "plane/segment.h"
#include "problem/scene.h"

/* Segments end to end, with the same two regions beside them all the way. There may be corners
 * where they join. None has zero length. */
typedef struct fw_interface {
    size_t count;
    const fw_segment *segments;
    size_t left, right; /* the regions, for someone who walks along it */
    size_t start, end;  /* junctions; the same one for a closed curve */
} fw_interface;

/* The scene between two upright lines, with the regions that fw_first_alike gives. An interface
 * ends where it meets another or one of the two lines, and the junction's x is then exactly that
 * line's. Segments may miss a junction, or each other, by FW_CONTACT, or by up to 100 times that
 * where a sliver was closed.
 *
 * Lines that are whole periods apart and clear of the defect are met at the same heights: exactly
 * in one drawing, and to rounding in two. That needs interfaces to cross them, since a wall along a
 * line is left out, and a curve that only touches a line is on one side of it. */
typedef struct fw_drawing {
    double from, to;
    size_t count;
    fw_interface *interfaces;
    size_t junction_count;
    fw_point *junctions;
} fw_drawing;

fw_status fw_draw(fw_pool *pool, const fw_scene *scene, bool with_defect, double from, double to,
                  fw_drawing *drawing);

/* The same from a flat figure of that strip. */
struct fw_figure;
fw_status fw_drawing_of(fw_pool *pool, const struct fw_figure *figure, double from, double to,
                        fw_drawing *drawing);

#endif
