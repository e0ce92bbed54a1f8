#include "inverse/squares.h"

#include "base/elementary.h"
#include "inverse/cholesky.h"

#include <string.h>

fw_status fw_squares_allocate(fw_pool *pool, fw_squares *problem)
{
    FW_NEW(pool, problem->unknowns, problem->count);
    FW_NEW(pool, problem->matrix, problem->count * problem->count);
    FW_NEW(pool, problem->vectors, 3 * problem->count);
    return FURROW_OK;
}

fw_status fw_iterate_new(fw_pool *pool, const fw_squares *problem, fw_iterate *point)
{
    *point = (fw_iterate){0};
    FW_NEW(pool, point->x, problem->count);
    FW_NEW(pool, point->residuals, problem->rows);
    FW_NEW(pool, point->errors, problem->rows);
    FW_NEW(pool, point->jacobian, fw_product(problem->rows, problem->count));
    FW_NEW(pool, point->normal, problem->count * problem->count);
    FW_NEW(pool, point->gradient, problem->count);
    return FURROW_OK;
}

/* Past a kink, as where a layer has shrunk to nothing, the old slope shows the way back. */
static void drop_vanished(const fw_squares *problem, const fw_iterate *earlier, fw_iterate *point)
{
    const size_t n = problem->count;
    for (size_t j = 0; j < n; j++) {
        bool vanished = earlier->normal[j * n + j] > 0;
        for (size_t i = 0; vanished && i < problem->rows; i++)
            vanished = point->jacobian[i * n + j] == 0;
        for (size_t i = 0; vanished && i < problem->rows; i++)
            point->jacobian[i * n + j] = (double)NAN;
    }
}

void fw_summarise(const fw_squares *problem, const fw_iterate *earlier, fw_iterate *point)
{
    const size_t n = problem->count;
    double crossed = 0;
    memset(point->normal, 0, n * n * sizeof *point->normal);
    memset(point->gradient, 0, n * sizeof *point->gradient);
    point->missing = 0;
    drop_vanished(problem, earlier, point);
    for (size_t i = 0; i < problem->rows; i++) {
        double *row = point->jacobian + i * n;
        const double product = point->residuals[i] * point->errors[i];
        crossed += product * product;
        for (size_t j = 0; j < n; j++) {
            if (!isfinite(row[j])) {
                row[j] = earlier->jacobian[i * n + j];
                point->missing++;
            }
            point->gradient[j] += row[j] * point->residuals[i];
            for (size_t k = 0; k <= j; k++)
                point->normal[j * n + k] += row[j] * row[k];
        }
    }
    for (size_t j = 0; j < n; j++)
        for (size_t k = 0; k < j; k++)
            point->normal[k * n + j] = point->normal[j * n + k];
    point->squares = fw_dot(problem->rows, point->residuals, point->residuals);
    point->error_squares = fw_dot(problem->rows, point->errors, point->errors);
    point->doubt = 2 * sqrt(crossed) + point->error_squares;
}

double fw_cost(const fw_squares *problem, const fw_iterate *point)
{
    double cost = point->squares;
    for (size_t j = 0; j < problem->count; j++)
        cost += problem->unknowns[j].penalty * point->x[j] * point->x[j];
    return cost;
}

void fw_factor_normal(const fw_squares *problem, const fw_iterate *point)
{
    const size_t n = problem->count;
    memcpy(problem->matrix, point->normal, n * n * sizeof *problem->matrix);
    for (size_t j = 0; j < n; j++)
        problem->matrix[j * n + j] += problem->unknowns[j].penalty;
    fw_cholesky(n, problem->matrix);
}
