#include "plane/series.h"

#include "base/elementary.h"

#include <float.h>

fw_series fw_series_of(const double *terms, size_t count, double origin, double scale)
{
    fw_series series = {count, {(terms[0] - origin) * scale}};
    for (size_t n = 1; n < count; n++)
        series.c[n] = terms[n] * scale;
    return series;
}

fw_series fw_series_derivative(const fw_series *series)
{
    fw_series slope = {fw_larger(series->count, 2) - 1, {0}};
    for (size_t n = series->count; n-- > 1;)
        slope.c[n - 1] = (n + 1 < slope.count ? slope.c[n + 1] : 0) + 2 * (double)n * series->c[n];
    slope.c[0] /= 2;
    return slope;
}

void fw_series_add(fw_series *sum, double factor, const fw_series *term)
{
    sum->count = fw_larger(sum->count, term->count);
    for (size_t n = 0; n < term->count; n++)
        sum->c[n] += factor * term->c[n];
}

void fw_series_add_product(fw_series *sum, const fw_series *one, const fw_series *other)
{
    sum->count = fw_larger(sum->count, one->count + other->count - 1);
    for (size_t m = 0; m < one->count; m++)
        for (size_t n = 0; n < other->count; n++) {
            const double half = one->c[m] * other->c[n] / 2;
            sum->c[m + n] += half;
            sum->c[m > n ? m - n : n - m] += half;
        }
}

double fw_series_integral(const fw_series *series, double from, double to)
{
    double primitive[FW_SERIES_TERMS + 1] = {0};
    for (size_t n = 1; n <= series->count; n++) {
        const double next = n + 1 < series->count ? series->c[n + 1] : 0;
        primitive[n] = ((n == 1 ? 2 : 1) * series->c[n - 1] - next) / (2 * (double)n);
    }
    return fw_chebyshev(primitive, series->count + 1, to, NULL) -
           fw_chebyshev(primitive, series->count + 1, from, NULL);
}

static double value_at(const fw_series *series, double t)
{
    return fw_chebyshev(series->c, series->count, t, NULL);
}

static double size_of(const fw_series *series)
{
    double size = 0;
    for (size_t n = 0; n < series->count; n++)
        size += fabs(series->c[n]);
    return size;
}

/* Newton's method from the secant's root, with bisection whenever it leaves the bracket. */
static double refine(const fw_series *series, double low, double at_low, double high,
                     double at_high)
{
    const double noise = DBL_EPSILON * size_of(series);
    double t = at_low == at_high ? low : low + (high - low) * (at_low / (at_low - at_high));
    t = fw_min(high, fw_max(low, t));
    for (int step = 0; step < 100 && high - low > DBL_EPSILON; step++) {
        double slope = 0;
        const double value = fw_chebyshev(series->c, series->count, t, &slope);
        if (fabs(value) <= noise)
            break;
        if ((value < 0) == (at_low < 0))
            low = t;
        else
            high = t;
        const double next = slope != 0 ? t - value / slope : low;
        if (slope != 0 && fabs(next - t) <= DBL_EPSILON)
            break;
        t = next > low && next < high ? next : (low + high) / 2;
    }
    return t;
}

double fw_series_root(const fw_series *series, double low, double high)
{
    return refine(series, low, value_at(series, low), high, value_at(series, high));
}

size_t fw_series_turns(const fw_series *series, double low, double high, double *turns)
{
    fw_series slope = fw_series_derivative(series);
    const double negligible = DBL_EPSILON * size_of(&slope);
    while (slope.count > 1 && fabs(slope.c[slope.count - 1]) <= negligible)
        slope.c[--slope.count] = 0;
    return fw_series_roots(&slope, low, high, turns);
}

/* By Rolle's theorem there is at most one root between two turns, so none is missed. */
size_t fw_series_roots(const fw_series *series, double low, double high, double *roots)
{
    if (series->count < 2 || 2 * fabs(series->c[0]) >= size_of(series))
        return 0;
    const size_t turns = fw_series_turns(series, low, high, roots);
    size_t count = 0;
    double from = low, before = value_at(series, low);
    for (size_t i = 0; i <= turns; i++) {
        const double to = i < turns ? roots[i] : high, after = value_at(series, to);
        if ((before < 0) != (after < 0))
            roots[count++] = refine(series, from, before, to, after);
        from = to;
        before = after;
    }
    return count;
}
