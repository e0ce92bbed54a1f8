/* Rates of a problem's inputs, from their values at the parameter and at two values beside it. */
#ifndef FW_STEPS_H
#define FW_STEPS_H

#include "base/point.h"
#include "tangent/motion/dual.h"

typedef struct fw_steps {
    double step[2]; /* h and -h, or at the end of the parameter's range h and 2 h */
    /* Of all inputs that were watched, each against its own scale: the largest change in one step,
     * and the largest disagreement of the two steps about it. */
    double change, bend;
} fw_steps;

/* To second order. It is 0 if the values differ only by rounding. */
double fw_rate(const fw_steps *steps, double value, double first, double second);
fw_complex fw_complex_rate(const fw_steps *steps, fw_complex value, fw_complex first,
                           fw_complex second);
fw_point fw_point_rate(const fw_steps *steps, fw_point value, fw_point first, fw_point second);

/* The same, and note the input in `change` and `bend`. */
double fw_watch(fw_steps *steps, double scale, double value, double first, double second);
fw_complex fw_watch_complex(fw_steps *steps, double scale, fw_complex value, fw_complex first,
                            fw_complex second);
fw_point fw_watch_point(fw_steps *steps, double scale, fw_point value, fw_point first,
                        fw_point second);

/* How fast the fastest input changes, against its scale. */
double fw_speed(const fw_steps *steps);

#endif
