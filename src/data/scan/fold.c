#include "data/scan/fold.h"

#include "base/elementary.h"
#include "base/sort.h"

#define SAME_PHASE 1e-9   /* periods */
#define MOST_CORNERS 64   /* that a fold keeps exactly, however few the scan has in a period */
#define TRIAL_POINTS 1024 /* at which a trial period is judged */
#define TRIALS 16         /* on each side of the best period so far */

static double mean_between(fw_samples scan, double from, double to)
{
    double area = 0, x = from, z = fw_height_between(scan, from);
    for (size_t i = fw_find_sample(scan, from); i < scan.count && scan.xz[2 * i] < to; i++) {
        area += (scan.xz[2 * i] - x) * (scan.xz[2 * i + 1] + z);
        x = scan.xz[2 * i];
        z = scan.xz[2 * i + 1];
    }
    return (area + (to - x) * (fw_height_between(scan, to) + z)) / (2 * (to - from));
}

static double slope_after(const double *point)
{
    return point[2] > point[0] ? (point[3] - point[1]) / (point[2] - point[0]) : 0;
}

/* One period must close. Across a gap it goes on as at its ends, or as the gentler if
 * they differ. */
static double closing_tilt(fw_samples scan, double period)
{
    const double *last = scan.xz + 2 * scan.count - 2, gap = period - fw_span_of_samples(scan);
    const double a = slope_after(scan.xz), b = slope_after(last - 2);
    const bool smooth = fabs(a - b) * gap < fw_height_of_samples(scan, NULL) / 4;
    return (last[1] +
            gap * (smooth              ? (a + b) / 2
                   : fabs(a) < fabs(b) ? a
                                       : b) -
            scan.xz[1]) /
           period;
}

/* Compare the scan's first third or so with the same phases at its end, which leaves the least
 * noise in the slope. */
double fw_periodic_tilt(fw_samples scan, double period)
{
    const double span = fw_span_of_samples(scan), start = scan.xz[0];
    const double lag = period * fw_max(1, floor(2 * span / (3 * period)));
    if (!(span - lag > 1e-6 * period))
        return closing_tilt(scan, period);
    return (mean_between(scan, start + lag, start + span) -
            mean_between(scan, start, start + span - lag)) /
           lag;
}

/* The samples' own phases if they fall together or are few, and otherwise as many even ones as
 * there are samples in a period. */
static size_t choose_phases(fw_samples scan, double period, fw_keyed *phases)
{
    const double in_period = (double)(scan.count - 1) * period / fw_span_of_samples(scan);
    for (size_t i = 0; i < scan.count; i++) {
        const double turns = (scan.xz[2 * i] - scan.xz[0]) / period;
        phases[i] = (fw_keyed){fw_max(0, turns - floor(turns + SAME_PHASE)), i};
    }
    fw_sort(phases, scan.count);
    size_t count = 1;
    for (size_t i = 1; i < scan.count; i++)
        if (phases[i].key > phases[count - 1].key + SAME_PHASE)
            phases[count++] = phases[i];
    if (count <= MOST_CORNERS || (double)count <= 1.5 * in_period)
        return count;
    count = fw_larger(MOST_CORNERS / 2, (size_t)(in_period + 0.5));
    for (size_t i = 0; i < count; i++)
        phases[i].key = (double)i / (double)count;
    return count;
}

/* Append the mean over the periods at one x of the first: two points if there is a wall. */
static void add_mean(fw_samples scan, double period, double x, fw_samples *folded)
{
    const double near = 2 * SAME_PHASE * period, end = scan.xz[2 * scan.count - 2];
    double sums[3] = {0, 0, 0}, counts[3] = {0, 0, 0}; /* from the left, the right, and anywhere */
    bool wall = false;
    for (size_t turn = 0; turn == 0 || x + (double)turn * period <= end + near; turn++) {
        const double at = x + (double)turn * period;
        const size_t first = fw_find_sample(scan, at - near),
                     past = fw_find_sample(scan, at + near);
        const double left = first < past ? scan.xz[2 * first + 1] : fw_height_between(scan, at);
        const double right = first < past ? scan.xz[2 * past - 1] : left;
        const bool has[3] = {first > 0 || left != right, past < scan.count || left != right, true};
        wall = wall || left != right;
        for (size_t i = 0; i < 3; i++) {
            sums[i] += has[i] ? (i == 0 ? left : right) : 0;
            counts[i] += has[i];
        }
    }
    for (size_t i = wall ? 0 : 2; i < (wall ? 2 : 3); i++) {
        folded->xz[2 * folded->count] = x;
        folded->xz[2 * folded->count++ + 1] = sums[i] / counts[i];
    }
}

/* At a wall, a sample is compared with the nearer of its two heights. */
static double scatter_about(fw_samples scan, double period, fw_samples folded)
{
    const double start = scan.xz[0];
    double sum = 0;
    for (size_t i = 0; i < scan.count; i++) {
        const double *point = scan.xz + 2 * i,
                     x = point[0] - period * floor((point[0] - start) / period);
        const double near = 4 * SAME_PHASE * period;
        const double before =
            fw_height_between(folded, x - near < start ? x - near + period : x - near);
        const double after =
            fw_height_between(folded, x + near > start + period ? x + near - period : x + near);
        const double miss = fw_min(fabs(point[1] - before), fabs(point[1] - after));
        sum += miss * miss;
    }
    return sqrt(sum / (double)scan.count);
}

fw_status fw_fold(fw_pool *pool, fw_samples scan, double period, fw_samples *folded,
                  double *scatter)
{
    fw_keyed *phases = NULL;
    FW_NEW_RAW(pool, phases, scan.count);
    const size_t count = choose_phases(scan, period, phases);
    folded->count = 0;
    FW_NEW_RAW(pool, folded->xz, 4 * count + 2);
    for (size_t i = 0; i < count; i++)
        add_mean(scan, period, scan.xz[0] + period * phases[i].key, folded);
    fw_free(phases);
    folded->xz[2 * folded->count] = scan.xz[0] + period;
    folded->xz[2 * folded->count++ + 1] = folded->xz[1];
    *scatter = scatter_about(scan, period, *folded);
    return FURROW_OK;
}

/* The variance of z(x + lag) - z(x), to which a tilt adds nothing. The points follow the golden
 * ratio, so that they cannot fall in step with the period. */
static double mismatch(fw_samples scan, double lag, double longest_lag)
{
    const double room = fw_span_of_samples(scan) - longest_lag;
    double mean = 0, squares = 0;
    for (int i = 1; i <= TRIAL_POINTS; i++) {
        const double turns = i * 0.6180339887498949, x = scan.xz[0] + room * (turns - floor(turns));
        const double change = fw_height_between(scan, x + lag) - fw_height_between(scan, x) - mean;
        mean += change / i;
        squares += change * change * (i - 1) / i;
    }
    return squares;
}

/* Search a quarter of a period to each side at a lag of one period, and then ever more finely at
 * lags of ever more periods. */
double fw_best_period(fw_samples scan, double period)
{
    const double periods = fw_span_of_samples(scan) / period, most = floor(periods / 2);
    double best = period, reach = period / 4, turns = 1, least = 0;
    if (most < 1)
        return period;
    while (reach > 1e-4 * period / most) {
        const double centre = best, longest = turns * (centre + reach);
        least = mismatch(scan, turns * centre, longest);
        for (int i = -TRIALS; i <= TRIALS; i++) {
            const double trial = centre + reach * i / TRIALS,
                         miss = mismatch(scan, turns * trial, longest);
            best = miss < least ? trial : best;
            least = fw_min(miss, least);
        }
        reach /= 4;
        turns = fw_min(4 * turns, most);
    }
    const double longest = fw_max(best, period);
    for (size_t i = 0; i < 2; i++) { /* a long lag may be off by whole periods */
        turns = i ? most : 1;
        if (2 * mismatch(scan, turns * best, turns * longest) <
            mismatch(scan, turns * period, turns * longest))
            return best;
    }
    return period;
}
