/* The arithmetic behind numbers that the program writes, the same to the last bit on every machine.
 * Products are volatile so that no compiler fuses them with a sum. */
#ifndef CLI_FORMATS_ARITHMETIC_H
#define CLI_FORMATS_ARITHMETIC_H

#include "furrow.h"

#include <math.h>

static inline double magnitude(furrow_complex value)
{
    const volatile double re2 = value.re * value.re, im2 = value.im * value.im;
    return sqrt(re2 + im2);
}

/* Point `index` of `count` in equal steps, with both ends exact. */
static inline double even_step(double from, double to, size_t index, size_t count)
{
    if (index == 0 || index + 1 == count)
        return index == 0 ? from : to;
    const volatile double near = from * (double)(count - 1 - index), far = to * (double)index;
    return (near + far) / (double)(count - 1);
}

static inline void fill_evenly(double from, double to, size_t count, double *points)
{
    for (size_t i = 0; i < count; i++)
        points[i] = even_step(from, to, i, count);
}

#endif
