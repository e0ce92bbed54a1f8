#include "tangent/motion/steps.h"

#include "base/elementary.h"

#define ROUNDING 1e-15

double fw_rate(const fw_steps *steps, double value, double first, double second)
{
    const double *h = steps->step;
    if (fabs(first - value) + fabs(second - value) <= ROUNDING * fabs(value))
        return 0;
    return ((first - value) / h[0] * h[1] - (second - value) / h[1] * h[0]) / (h[1] - h[0]);
}

fw_complex fw_complex_rate(const fw_steps *steps, fw_complex value, fw_complex first,
                           fw_complex second)
{
    return fw_c(fw_rate(steps, value.re, first.re, second.re),
                fw_rate(steps, value.im, first.im, second.im));
}

fw_point fw_point_rate(const fw_steps *steps, fw_point value, fw_point first, fw_point second)
{
    return (fw_point){fw_rate(steps, value.x, first.x, second.x),
                      fw_rate(steps, value.z, first.z, second.z)};
}

double fw_watch(fw_steps *steps, double scale, double value, double first, double second)
{
    if (first == value && second == value)
        return 0;
    const double one = (first - value) / scale;
    const double other = (second - value) / scale * (steps->step[0] / steps->step[1]);
    steps->change = fw_max(steps->change, fw_max(fabs(one), fabs(other)));
    steps->bend = fw_max(steps->bend, fabs(one - other));
    return fw_rate(steps, value, first, second);
}

fw_complex fw_watch_complex(fw_steps *steps, double scale, fw_complex value, fw_complex first,
                            fw_complex second)
{
    const double re = fw_watch(steps, scale, value.re, first.re, second.re);
    return fw_c(re, fw_watch(steps, scale, value.im, first.im, second.im));
}

fw_point fw_watch_point(fw_steps *steps, double scale, fw_point value, fw_point first,
                        fw_point second)
{
    const double x = fw_watch(steps, scale, value.x, first.x, second.x);
    return (fw_point){x, fw_watch(steps, scale, value.z, first.z, second.z)};
}

double fw_speed(const fw_steps *steps)
{
    return steps->change / fabs(steps->step[0]);
}
