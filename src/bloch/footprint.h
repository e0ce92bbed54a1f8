/* How much memory a level will take, known once it is meshed. */
#ifndef FW_FOOTPRINT_H
#define FW_FOOTPRINT_H

#include "bloch/level.h"

/* The bytes at the peak of a frugal solve on the level lie between this and a quarter of it. */
double fw_footprint(const fw_level *level, const fw_problem *problem);

#define FW_FOOTPRINT_SLACK 4

/* A guess from the area alone, for when there is not even room to mesh. */
double fw_rough_footprint(const fw_problem *problem, const fw_layout *layout);

#endif
