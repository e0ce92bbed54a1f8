/* A stand-in is one exact number, reached without a wall of repeated x, well outside the range of
 * all other heights. So is the floor of a drawn groove, and therefore one more sign is needed. */
#include "data/scan/lost.h"

#include "base/elementary.h"

#define ABSURD 1e20       /* as a height in any unit */
#define FEWEST_SAMPLES 8  /* fewer are the corners of a drawing */
#define FEW_SAMPLES 3     /* on the floor of a groove, which they hardly resolve */
#define FAR_RANGES 3      /* of the other heights: the least distance of any stand-in from them */
#define DEEPEST_GROOVE 10 /* periods; twice that if all other heights are equal, as if drawn */
#define NOISY_RANGES 100  /* the distance at which a floor without the scan's noise is not real */
#define STEEPEST_FLANK 20 /* height over step, that a stylus or a tip could follow */

/* The limits of number types, and numbers of nines such as -999, 9999.9 and -999.25. */
static bool is_reserved(double height)
{
    const double size = fabs(height);
    if (!(size > 9.99))
        return false;
    for (int bits = 15; bits <= 32; bits += bits % 16 == 0 ? 15 : 1)
        if (size == ldexp(1, bits) || size == ldexp(1, bits) - 1)
            return true;
    for (uint64_t nines = 9999; nines < 1000000000000U; nines = 10 * nines + 9)
        for (uint64_t divisor = 1; divisor < nines; divisor *= 10)
            if (size == (double)nines / (double)divisor)
                return true;
    return size == 999 || size == 999.25 || size >= ABSURD;
}

/* The heights other than a suspect one, and how that lies among them. */
typedef struct survey {
    double low, high;
    size_t others, suspects;
    size_t turns; /* from rising to falling or back, among the others */
    double step;  /* the longest from a suspect to another height */
    bool walled;
} survey;

/* Heights beyond `reach` from `middle` are left out: they may be another stand-in. */
static survey look_around(fw_samples line, double suspect, double middle, double reach)
{
    survey s = {.low = HUGE_VAL, .high = -HUGE_VAL};
    for (size_t i = 0; i < line.count; i++) {
        const double *point = line.xz + 2 * i, z = point[1];
        if (i > 0 && (z == suspect) != (point[-1] == suspect)) {
            s.walled = s.walled || point[0] == point[-2];
            s.step = fw_max(s.step, point[0] - point[-2]);
        }
        if (z == suspect) {
            s.suspects++;

        } else if (fabs(z - middle) <= reach || (z - middle) * (suspect - middle) > 0) {
            s.others++;
            s.low = fw_min(s.low, z);
            s.high = fw_max(s.high, z);
            s.turns += i > 1 && (z - point[-1]) * (point[-1] - point[-3]) < 0;
        }
    }
    return s;
}

static void mark(fw_samples line, double height, fw_stand_ins *seen)
{
    for (size_t i = 0; i < line.count; i++)
        if (line.xz[2 * i + 1] == height)
            line.xz[2 * i + 1] = NAN;
    seen->found = height;
}

/* A reserved number need only lie well outside the other heights, unless the shape is drawn. A line
 * with nothing else is lost if it is far below zero. */
static void mark_reserved(fw_samples line, fw_stand_ins *seen)
{
    double low = HUGE_VAL, high = -HUGE_VAL;
    bool drawn = line.count < FEWEST_SAMPLES;
    for (const double *point = line.xz; point < line.xz + 2 * line.count; point += 2) {
        if (is_reserved(point[1])) {
            drawn = drawn || (point > line.xz && point[0] == point[-2]);
        } else {
            low = fw_min(point[1], low);
            high = fw_max(point[1], high);
        }
    }
    for (size_t i = 0; i < line.count; i++) {
        double *z = line.xz + 2 * i + 1;
        const double distance = fw_max(low - *z, *z - high);
        const bool absurd = fabs(*z) >= ABSURD && (low > high || distance > 1e6 * fabs(high));
        const bool apart =
            low > high ? *z <= -9999 : high > low && distance > FAR_RANGES * (high - low);
        if (absurd || (apart && !drawn && is_reserved(*z))) {
            seen->found = *z;
            *z = NAN;
        }
    }
}

/* A height of the scan proper: the middle of the range without its two extremes. */
static double find_middle(fw_samples line, double low, double high)
{
    double least = HUGE_VAL, most = -HUGE_VAL;
    size_t lows = 0, highs = 0;
    for (size_t i = 0; i < line.count; i++) {
        const double z = line.xz[2 * i + 1];
        lows += z == low;
        highs += z == high;
        least = z > low && z < high ? fw_min(least, z) : least;
        most = z > low && z < high ? fw_max(most, z) : most;
    }
    return least <= most ? (least + most) / 2 : lows > highs ? low : high;
}

/* Mark the lowest or the highest height, if it is a stand-in. */
static bool mark_extreme(fw_samples line, double period, double aspect, fw_stand_ins *seen)
{
    double extremes[2] = {HUGE_VAL, -HUGE_VAL};
    for (size_t i = 0; i < line.count; i++) {
        extremes[0] = fw_min(line.xz[2 * i + 1], extremes[0]);
        extremes[1] = fw_max(line.xz[2 * i + 1], extremes[1]);
    }
    const double middle = find_middle(line, extremes[0], extremes[1]);
    for (size_t i = 0; i < 2; i++) {
        const survey s = look_around(line, extremes[i], middle, DEEPEST_GROOVE * period);
        const double range = s.high - s.low,
                     distance = i ? extremes[1] - s.high : s.low - extremes[0];
        if (s.walled || s.others < FEWEST_SAMPLES || !(distance > FAR_RANGES * range))
            continue;
        const bool too_deep =
            range > 0 ? distance > DEEPEST_GROOVE * period
                      : distance > 2 * DEEPEST_GROOVE * period && 4 * s.suspects < s.others;
        const bool unreal = range > 0 && distance > NOISY_RANGES * range &&
                            distance > STEEPEST_FLANK * s.step * aspect;
        if (too_deep || (unreal && s.suspects > 1 && 8 * s.turns > s.others)) {
            mark(line, extremes[i], seen);
            return true;
        }
        if ((unreal && s.suspects == 1) ||
            (range > 0 && s.suspects <= FEW_SAMPLES && distance > DEEPEST_GROOVE * period / 2)) {
            seen->doubted = extremes[i];
        }
    }
    return false;
}

void fw_mark_stand_ins(fw_samples line, double period, double aspect, fw_stand_ins *seen)
{
    mark_reserved(line, seen);
    for (int pass = 0; pass < 4 && mark_extreme(line, period, aspect, seen); pass++)
        continue;
}

void fw_bridge(fw_samples line)
{
    const double *left = NULL;
    for (size_t i = 0, first_lost = 0; i < line.count; i++) {
        const double *right = line.xz + 2 * i;
        if (isnan(right[1]))
            continue;
        for (double *point = line.xz + 2 * first_lost; left && point < right; point += 2)
            point[1] =
                right[0] > left[0]
                    ? left[1] + (right[1] - left[1]) * ((point[0] - left[0]) / (right[0] - left[0]))
                    : left[1];
        left = right;
        first_lost = i + 1;
    }
}
