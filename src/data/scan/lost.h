/* Points that an instrument has lost. */
#ifndef FW_LOST_H
#define FW_LOST_H

#include "data/scan/samples.h"

typedef struct fw_stand_ins {
    double found;   /* the last number that was taken for a lost point, or NaN */
    double doubted; /* a height that is far from all others but stays, or NaN */
} fw_stand_ins;

/* Replace by NaN the heights that are a number written for a lost point. `period` is a typical
 * length of the scene, in the unit of the heights, and `aspect` turns x into that unit. */
void fw_mark_stand_ins(fw_samples line, double period, double aspect, fw_stand_ins *seen);

/* Replace each NaN between two heights by the straight line through them. */
void fw_bridge(fw_samples line);

#endif
