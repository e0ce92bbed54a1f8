/* The largest scenes that a case may describe. docs/limits.md lists them. */
#ifndef FW_BOUNDS_H
#define FW_BOUNDS_H

#define FW_LEAST_WAVELENGTHS 1e-4 /* in a period */
#define FW_MOST_WAVELENGTHS 2000
#define FW_MOST_PAPER_WAVELENGTHS 300
#define FW_MOST_HEIGHT_WAVELENGTHS 300 /* in the relief's range of height */
#define FW_MOST_DENSE_WAVELENGTHS 3000 /* in a period, of any medium in which waves travel */
#define FW_LEAST_DEFECT_PERIODS 1e-8
#define FW_MOST_DEFECT_PERIODS 400
#define FW_MOST_HEIGHT_PERIODS 200
#define FW_FARTHEST_PERIODS 1e5 /* of anything from the origin */
#define FW_FARTHEST_PROBE_WAVELENGTHS 1e6
#define FW_FARTHEST_SOURCE 1e4 /* periods and wavelengths, from the defect and the surface */
#define FW_MOST_WAIST_PERIODS 1e4
#define FW_LEAST_BODY_PERIODS 1e-8
#define FW_LONGEST_DETECTOR 1e4 /* periods and wavelengths */
#define FW_LARGEST_INDEX 1e8    /* and 1 over the smallest; also of a density, speed or impedance */

#define FW_MOST_PROBES 100000
#define FW_MOST_ANGLES 100000
#define FW_MOST_ITEMS 1000          /* materials, layers, bodies, bodies of the defect, detectors */
#define FW_MOST_CORNERS 10000       /* of one polygon */
#define FW_MOST_ALL_CORNERS 100000  /* of all polygons */
#define FW_MOST_FACE_PIECES 4000000 /* of all faces of layers */
#define FW_MOST_FILES 100

#include <stdbool.h>

/* A value that is at its limit but for rounding does not pass it; NaN does. */
static inline bool fw_passes(double value, double limit)
{
    return !(value <= limit * (1 + 1e-12));
}

#endif
