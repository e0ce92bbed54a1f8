#include "curve/curve.h"

#include "base/elementary.h"
#include "curve/chebyshev.h"

#include <string.h>

size_t fw_curve_find(const fw_curve *curve, double x)
{
    size_t low = 0, high = curve->count;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (x < curve->breaks[middle])
            high = middle;
        else
            low = middle;
    }
    return low;
}

double fw_curve_piece(const fw_curve *curve, size_t piece, double t, double *slope)
{
    const size_t first = curve->first[piece];
    const double value =
        fw_chebyshev(curve->coefficients + first, curve->first[piece + 1] - first, t, slope);
    if (slope)
        *slope *= 2 / (curve->breaks[piece + 1] - curve->breaks[piece]);
    return value;
}

double fw_curve_value(const fw_curve *curve, double x, double *slope)
{
    const size_t piece = fw_curve_find(curve, x);
    const double from = curve->breaks[piece], to = curve->breaks[piece + 1];
    return fw_curve_piece(curve, piece, ((x - from) - (to - x)) / (to - from), slope);
}

static void include(double value, double *low, double *high)
{
    *low = fw_min(*low, value);
    *high = fw_max(*high, value);
}

/* The value where the slope changes sign between t = a and t = b. */
static double turning_value(const double *c, size_t count, double a, double b, bool rises_at_a)
{
    double value = 0, slope = 0;
    while (b - a > 1e-9) {
        const double middle = (a + b) / 2;
        value = fw_chebyshev(c, count, middle, &slope);
        if ((slope > 0) == rises_at_a)
            a = middle;
        else
            b = middle;
    }
    return value;
}

static void include_turns(const double *c, size_t count, double *low, double *high)
{
    double reach = 0, bending = 0;
    for (size_t n = 2; n < count; n++) {
        reach += fabs(c[n]);
        bending += (double)(n * n) * fabs(c[n]);
    }
    if (count < 3 || bending < fabs(c[1]))
        return; /* monotone */
    reach += fabs(c[1]);
    if (c[0] - reach >= *low && c[0] + reach <= *high)
        return;
    const size_t steps = 2 * count;
    double before = -1, slope_before = 0;
    fw_chebyshev(c, count, before, &slope_before);
    for (size_t i = 1; i <= steps; i++) {
        const double s = 2 * (double)i / (double)steps - 1, t = s * (3 - s * s) / 2;
        double slope = 0;
        include(fw_chebyshev(c, count, t, &slope), low, high);
        if ((slope > 0) != (slope_before > 0))
            include(turning_value(c, count, before, t, slope_before > 0), low, high);
        before = t;
        slope_before = slope;
    }
}

void fw_curve_range(const fw_curve *curve, double *low, double *high)
{
    *low = HUGE_VAL;
    *high = -HUGE_VAL;
    for (size_t i = 0; i < curve->count; i++) {
        include(fw_curve_piece(curve, i, -1, NULL), low, high);
        include(fw_curve_piece(curve, i, 1, NULL), low, high);
    }
    for (size_t i = 0; i < curve->count; i++)
        include_turns(curve->coefficients + curve->first[i], curve->first[i + 1] - curve->first[i],
                      low, high);
}

fw_status fw_curve_copy(fw_pool *pool, const fw_curve *curve, fw_curve *copy)
{
    fw_curve made = {0};
    if (curve->count) {
        made = *curve;
        FW_DETACH(pool, made.coefficients, made.first[made.count]);
        FW_DETACH(pool, made.breaks, made.count + 1);
        FW_DETACH(pool, made.first, made.count + 1);
    }
    *copy = made;
    return FURROW_OK;
}

bool fw_curve_equal(const fw_curve *a, const fw_curve *b)
{
    if (a->count != b->count || a->count == 0)
        return a->count == b->count;
    const size_t ends = a->count + 1;
    return !memcmp(a->breaks, b->breaks, ends * sizeof *a->breaks) &&
           !memcmp(a->first, b->first, ends * sizeof *a->first) &&
           !memcmp(a->coefficients, b->coefficients, a->first[a->count] * sizeof *a->coefficients);
}
