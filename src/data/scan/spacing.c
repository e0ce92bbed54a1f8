#include "data/scan/spacing.h"

#include "base/elementary.h"

#define FEWEST_SAMPLES 32
#define REACH 0.52 /* in last digits; a little over a half, since x may have been rounded twice */

/* x may be printed with a fixed number of decimals, or of significant digits. */
static double rounding_at(const fw_table *table, double x)
{
    const double leading = floor(fw_log10(fw_max(fabs(x), 1e-300)));
    return fw_pow(10, fw_max(table->last_digit, leading + 1 - table->digits));
}

double fw_coarsest_rounding(const fw_table *table)
{
    if (table->digits == 0)
        return 0;
    return rounding_at(table, fw_max(fabs(table->x[0]), fabs(table->x[table->count - 1])));
}

/* Whether the steps of x often go up and down by a last digit that matters, and are not those of a
 * staircase drawn with walls. */
static bool looks_rounded(size_t count, const double *xz, double rounding, size_t *repeats)
{
    const double mean = (xz[2 * count - 2] - xz[0]) / (double)(count - 1);
    size_t longer = 0, shorter = 0, ramps = 0;
    *repeats = 0;
    for (const double *point = xz + 2; point < xz + 2 * count; point += 2) {
        const double step = point[0] - point[-2];
        longer += step > mean + rounding / 100;
        shorter += step < mean - rounding / 100;
        ramps += step > 0 && point[1] != point[-1];
        *repeats += step == 0;
    }
    return count >= FEWEST_SAMPLES && rounding > mean / 100 && longer >= 4 && shorter >= 4 &&
           ramps > 0;
}

/* The starts from which one step comes within reach of every x. There are none if low > high. */
typedef struct starts {
    double low, high;
    bool step_is_short; /* a longer step would allow more */
} starts;

static starts find_starts(size_t count, const double *xz, const double *reach, double step)
{
    starts found = {-HUGE_VAL, HUGE_VAL, false};
    for (size_t i = 0; i < count; i++) {
        const double start = xz[2 * i] - step * (double)i;
        if (start + reach[i] < found.high) {
            found.high = start + reach[i];
            found.step_is_short = false;
        }
        if (start - reach[i] > found.low) {
            found.low = start - reach[i];
            found.step_is_short = true;
        }
    }
    return found;
}

/* The first x is often exact, and the step then follows from the period or from the last x. Failing
 * that, bisect for the step that allows the most starts. */
static bool find_grid(size_t count, const double *xz, const double *reach, double period,
                      double *start, double *step)
{
    const double last = (double)(count - 1);
    const double likely[3] = {period / last, period / (last + 1),
                              (xz[2 * count - 2] - xz[0]) / last};
    starts found;
    *start = xz[0];
    for (size_t i = 0; i < 3; i++) {
        *step = likely[i];
        found = find_starts(count, xz, reach, *step);
        if (found.low <= *start && *start <= found.high && *step > 0)
            return true;
    }
    double change = (reach[0] + reach[count - 1]) / last;
    for (int i = 0; i < 32; i++) {
        change /= 2;
        *step += found.step_is_short ? change : -change;
        found = find_starts(count, xz, reach, *step);
    }
    *start = (found.low + found.high) / 2;
    return found.low <= found.high && *step > 0;
}

fw_status fw_restore_spacing(fw_pool *pool, const fw_table *table, const char *path, double period,
                             double *xz, double *step)
{
    const size_t count = table->count;
    const double rounding = fw_coarsest_rounding(table);
    double *reach = NULL, start = 0;
    size_t repeats = 0;
    *step = 0;
    if (rounding == 0 || !looks_rounded(count, xz, rounding, &repeats))
        return FURROW_OK;
    FW_NEW_RAW(pool, reach, count);
    for (size_t i = 0; i < count; i++)
        reach[i] = REACH * fw_max(rounding_at(table, xz[2 * i]), rounding / 100);
    const bool even = find_grid(count, xz, reach, period, &start, step);
    fw_free(reach);
    for (size_t i = 0; even && i < count; i++)
        xz[2 * i] = start + *step * (double)i;
    *step = even ? *step : 0;
    if (even || repeats < fw_larger(FEWEST_SAMPLES / 2, count / 16))
        return FURROW_OK;
    return fw_fail(
        pool->context, FURROW_BAD_INPUT,
        "%s: x is rounded to %g and repeats %zu times, and no even spacing fits it; save "
        "x with more digits, or if these are walls, give them as points in the case",
        path, rounding, repeats);
}
