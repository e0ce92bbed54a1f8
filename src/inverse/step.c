/* (J'J + penalty + damping / reach^2) step = -(J'r + penalty x), for the unknowns that no bound
 * holds. */
#include "inverse/step.h"

#include "base/elementary.h"
#include "inverse/cholesky.h"

/* Of the diagonal, so that errors of the derivatives do not drive a step along a flat valley. */
#define LEAST_DAMPING 1e-9
/* From the strongest that can be needed to the weakest that is tried. */
#define DAMPING_RANGE 1e-24
#define BISECTIONS 12

static double slope_of(const fw_squares *problem, const fw_iterate *point, size_t j)
{
    return point->gradient[j] + problem->unknowns[j].penalty * point->x[j];
}

/* `held` has the moves of the unknowns that stay on a bound, and NaN for the others. */
static void solve_rest(const fw_squares *problem, const fw_iterate *point, double damping,
                       const double *held, double *step)
{
    const size_t n = problem->count;
    for (size_t j = 0; j < n; j++) {
        const fw_unknown *unknown = problem->unknowns + j;
        const double *normal = point->normal + j * n;
        double *row = problem->matrix + j * n;
        step[j] = -slope_of(problem, point, j);
        for (size_t k = 0; k < n; k++) {
            row[k] = isnan(held[j]) && isnan(held[k]) ? normal[k] : 0;
            step[j] -= isnan(held[k]) ? 0 : normal[k] * held[k];
        }
        if (isnan(held[j]))
            row[j] += LEAST_DAMPING * row[j] + unknown->penalty +
                      damping / unknown->reach / unknown->reach;
    }
    fw_cholesky(n, problem->matrix);
    fw_cholesky_solve(n, problem->matrix, step);
}

/* Hold the first unknown that the step takes past a bound. Returns false if there is none. */
static bool hold_first(const fw_squares *problem, const fw_iterate *point, const double *step,
                       double *held, double *x)
{
    size_t first = FW_NONE;
    double soonest = HUGE_VAL;
    for (size_t j = 0; j < problem->count; j++) {
        const fw_unknown *unknown = problem->unknowns + j;
        const double end = point->x[j] + step[j];
        if (!isnan(held[j]))
            continue;
        x[j] = fw_min(fw_max(end, unknown->low), unknown->high);
        if (x[j] != end && (x[j] - point->x[j]) / step[j] < soonest) {
            soonest = (x[j] - point->x[j]) / step[j];
            first = j;
        }
    }
    if (first != FW_NONE)
        held[first] = x[first] - point->x[first];
    return first != FW_NONE;
}

static fw_stride try_damping(const fw_squares *problem, const fw_iterate *point, double damping,
                             double *x)
{
    const size_t n = problem->count;
    double *step = problem->vectors, *held = step + n;
    fw_stride stride = {0, 0};
    for (size_t j = 0; j < n; j++) {
        const fw_unknown *unknown = problem->unknowns + j;
        x[j] = point->x[j];
        const bool pressed =
            slope_of(problem, point, j) > 0 ? x[j] <= unknown->low : x[j] >= unknown->high;
        held[j] = pressed ? 0 : (double)NAN;
    }
    do
        solve_rest(problem, point, damping, held, step);
    while (hold_first(problem, point, step, held, x));
    for (size_t j = 0; j < n; j++)
        step[j] = x[j] - point->x[j];
    for (size_t j = 0; j < n; j++) {
        const fw_unknown *unknown = problem->unknowns + j;
        const double bend = fw_dot(n, point->normal + j * n, step) + unknown->penalty * step[j];
        stride.length = fw_hypot(stride.length, step[j] / unknown->reach);
        stride.gain -= step[j] * (2 * slope_of(problem, point, j) + bend);
    }
    return stride;
}

fw_stride fw_damped_step(const fw_squares *problem, const fw_iterate *point, double radius,
                         double *x)
{
    const fw_stride undamped = try_damping(problem, point, 0, x);
    if (undamped.length <= radius && undamped.gain >= 0)
        return undamped;
    double strong = 0;
    for (size_t j = 0; j < problem->count; j++)
        strong =
            fw_hypot(strong, slope_of(problem, point, j) * problem->unknowns[j].reach / radius);
    double weak = DAMPING_RANGE * strong;
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = sqrt(weak) * sqrt(strong);
        const fw_stride stride = try_damping(problem, point, middle, x);
        *(stride.length <= radius && stride.gain >= 0 ? &strong : &weak) = middle;
    }
    return try_damping(problem, point, strong, x);
}
