/* Round numbers along an axis, for plots and pictures. */
#ifndef CLI_FORMATS_TICKS_H
#define CLI_FORMATS_TICKS_H

#include <stddef.h>

#define MOST_TICKS 24

typedef struct tick {
    double value;
    char label[32];
} tick;

typedef struct ticks {
    size_t count;
    tick at[MOST_TICKS];
} ticks;

/* The least of 1, 2 or 5 times a power of ten that is not below `least`. It uses no function of
 * libm, so it is the same on every machine. */
double round_step(double least);

/* The multiples of `step` from low to high. */
void linear_ticks(ticks *marks, double low, double high, double step);

/* Powers of ten, and 2 and 5 times them on a short axis. 0 < low < high. */
void log_ticks(ticks *marks, double low, double high);

#endif
