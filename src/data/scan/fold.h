/* What the periods of a scan have in common: their tilt, their mean, and their length. */
#ifndef FW_FOLD_H
#define FW_FOLD_H

#include "data/scan/samples.h"

/* The slope without which the scan repeats. It spans about a period or more. A line of least
 * squares would not do: it finds a slope in every level sawtooth. */
double fw_periodic_tilt(fw_samples scan, double period);

/* The mean of the periods, starting at the scan's first x. The scan spans more than one.
 * `scatter` is the root mean square of its distance from that mean. */
fw_status fw_fold(fw_pool *pool, fw_samples scan, double period, fw_samples *folded,
                  double *scatter);

/* The length near `period` after which the scan repeats clearly better, or else `period`. */
double fw_best_period(fw_samples scan, double period);

#endif
