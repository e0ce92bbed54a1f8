/* Closed polygons as users type them. */
#ifndef FW_POLYGON_H
#define FW_POLYGON_H

#include "base/context.h"
#include "base/point.h"

/* Drop repeated corners and make the rest run counterclockwise. A polygon that crosses or touches
 * itself, or has no area, is FURROW_BAD_INPUT. Lengths are in periods. */
fw_status fw_tidy_polygon(fw_context *context, double period, fw_point *corners, size_t *count);

#endif
