#include "cli/formats/ticks.h"

#include <math.h>
#include <stdio.h>

#define SLACK 1e-9

double round_step(double least)
{
    double power = 1;
    while (power * 10 <= least && power < 1e300)
        power *= 10;
    while (power > least && power > 1e-300)
        power /= 10;
    const double ratio = least / power * (1 - SLACK);
    return power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

/* Label a multiple of `step` as 0.25 or, if `scientific`, as 2.5e-7. */
static void add_tick(ticks *marks, double value, double step, int scientific)
{
    if (marks->count == MOST_TICKS)
        return;
    tick *mark = &marks->at[marks->count++];
    const int last_place = (int)floor(log10(step) + SLACK);
    mark->value = value;
    if (value == 0) {
        snprintf(mark->label, sizeof mark->label, "0");
    } else if (!scientific) {
        snprintf(mark->label, sizeof mark->label, "%.*f", last_place < 0 ? -last_place : 0, value);
    } else {
        const int exponent = (int)floor(log10(fabs(value)) + SLACK);
        snprintf(mark->label, sizeof mark->label, "%.15ge%d",
                 round(value / pow(10, last_place)) / pow(10, exponent - last_place), exponent);
    }
}

void linear_ticks(ticks *marks, double low, double high, double step)
{
    const double largest = fmax(fabs(low), fabs(high)), first = ceil(low / step - SLACK);
    marks->count = 0;
    if (!(step > 0 && isfinite(first)))
        return;
    for (int i = 0; i < MOST_TICKS && (first + i) * step <= high + SLACK * step; i++)
        add_tick(marks, (first + i) * step, step, largest < 1e-3 || largest >= 1e6);
}

void log_ticks(ticks *marks, double low, double high)
{
    static const double factors[] = {1, 2, 5};
    const double decades = log10(high) - log10(low);
    const int stride = (int)(decades / 9) + 1, scientific = low < 1e-3 || high > 1e5;
    marks->count = 0;
    for (int exponent = (int)floor(log10(low)); exponent <= log10(high) + SLACK; exponent++) {
        const double power = pow(10, exponent);
        for (size_t i = 0; exponent % stride == 0 && i < (decades < 2.6 ? 3 : 1); i++)
            if (factors[i] * power >= low * (1 - SLACK) && factors[i] * power <= high * (1 + SLACK))
                add_tick(marks, factors[i] * power, power, scientific);
    }
    if (marks->count < 3)
        linear_ticks(marks, low, high, round_step((high - low) / 5));
}
