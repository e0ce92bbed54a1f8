#include "inverse/statistics.h"

#include "base/elementary.h"
#include "inverse/cholesky.h"

#define BEYOND_CHANCE 3.09 /* a normal variable passes it once in a thousand times */

/* With more inflation, a column of J is a combination of the others to within the errors of the
 * derivatives, some 1e-4. */
#define SINGULAR 1e8

/* The cube root of chi-squared over its degrees of freedom is nearly normal (Wilson
 * and Hilferty). */
static bool is_excessive(double squares, double freedom)
{
    const double spread = 2 / (9 * freedom);
    return fw_pow(squares / freedom, 1. / 3) > 1 - spread + BEYOND_CHANCE * sqrt(spread);
}

fw_status fw_assess(fw_pool *pool, const fw_squares *problem, const fw_iterate *point,
                    fw_statistics *statistics)
{
    const size_t n = problem->count;
    const double rows = (double)problem->used_rows;
    FW_NEW(pool, statistics->inverse, n * n);
    fw_factor_normal(problem, point);
    fw_cholesky_invert(n, problem->matrix, statistics->inverse);
    statistics->freedom = rows - (double)n;
    for (size_t j = 0; j < n; j++)
        if (problem->unknowns[j].penalty > 0)
            statistics->freedom += problem->unknowns[j].penalty * statistics->inverse[j * n + j];
    const double freedom = fw_max(statistics->freedom, 1);
    statistics->excessive = problem->knows_noise && is_excessive(point->squares, freedom);
    if (problem->knows_noise)
        statistics->variance = statistics->excessive ? point->squares / freedom : 1;
    else if (statistics->freedom >= 1)
        statistics->variance = fw_max(point->squares / freedom, point->error_squares / rows);
    else
        statistics->variance = (double)NAN;
    return FURROW_OK;
}

double fw_inflation(const fw_squares *problem, const fw_iterate *point,
                    const fw_statistics *statistics, size_t j)
{
    const size_t place = j * problem->count + j;
    return point->normal[place] > 0 ? point->normal[place] * statistics->inverse[place] : 1;
}

double fw_deviation(const fw_squares *problem, const fw_iterate *point,
                    const fw_statistics *statistics, size_t j)
{
    const double inverse = statistics->inverse[j * problem->count + j];
    return isinf(inverse) || fw_inflation(problem, point, statistics, j) > SINGULAR
               ? HUGE_VAL
               : sqrt(statistics->variance * inverse);
}

double fw_correlation(const fw_squares *problem, const fw_statistics *statistics, size_t j,
                      size_t k)
{
    const size_t n = problem->count;
    const double *inverse = statistics->inverse;
    if (j == k)
        return 1;
    const double ratio = inverse[j * n + k] / (sqrt(inverse[j * n + j]) * sqrt(inverse[k * n + k]));
    return fw_min(fw_max(ratio, -1), 1);
}
