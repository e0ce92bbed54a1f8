/* Rows of samples, divided into the curves or scan lines that they belong to. */
#ifndef FW_CURVES_H
#define FW_CURVES_H

#include "data/scan/samples.h"

/* What stands between a row and the one before it. */
typedef enum fw_after {
    FW_AFTER_ROW,
    FW_AFTER_GAP,
    FW_AFTER_HEADING, /* text or a comment */
    FW_AFTER_CURVE    /* the row is known to start a curve */
} fw_after;

typedef struct fw_scan_point {
    double x, y, z; /* y and z may be NaN */
    uint32_t line;
    fw_after after;
} fw_scan_point;

typedef struct fw_scan_points {
    size_t count;
    fw_scan_point *at;
} fw_scan_points;

/* If the points lie on a grid of x and y, put those of each y together as a curve. */
fw_status fw_sort_map(fw_pool *pool, fw_scan_points *points, bool *is_map);

/* Fill the table with the curve that is asked for, or with all of them for their mean. */
fw_status fw_take_curves(fw_pool *pool, fw_scan_points points, const fw_profile_request *request,
                         fw_table *table);

#endif
