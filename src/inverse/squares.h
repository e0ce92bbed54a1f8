/* A problem of least squares: minimise |r(x)|^2 + sum of penalty_j x_j^2 within bounds. */
#ifndef FW_SQUARES_H
#define FW_SQUARES_H

#include "base/pool.h"

typedef struct fw_unknown {
    double low, high;
    double reach; /* how far one step may move it */
    double penalty;
} fw_unknown;

/* The model and its tangent at one point. Rows that are not in use stay zero. */
typedef struct fw_iterate {
    double *x;
    double *residuals; /* model minus datum, over the datum's deviation */
    double *errors;    /* the model's own, on the same scale */
    double *jacobian;  /* J, a row for each residual; NaN where there is no derivative */
    /* fw_summarise makes the rest. */
    double *normal, *gradient; /* J'J and J'r */
    double squares, error_squares;
    double doubt;   /* how far the model's errors may have moved `squares` */
    size_t missing; /* derivatives that were NaN */
} fw_iterate;

typedef struct fw_squares {
    size_t rows, used_rows;
    size_t count;     /* of unknowns */
    size_t terms;     /* the last so many are the terms of a series, and only they are penalised */
    bool knows_noise; /* the deviations were given, and are not merely all 1 */
    fw_unknown *unknowns;
    double *matrix, *vectors; /* workspace: count by count, and count by 3 */
} fw_squares;

/* Both take their sizes from the problem, and return zeroed arrays. */
fw_status fw_squares_allocate(fw_pool *pool, fw_squares *problem);
fw_status fw_iterate_new(fw_pool *pool, const fw_squares *problem, fw_iterate *point);

/* A derivative that is missing, or a column that has turned to zeros, is taken from `earlier`. */
void fw_summarise(const fw_squares *problem, const fw_iterate *earlier, fw_iterate *point);

double fw_cost(const fw_squares *problem, const fw_iterate *point);

/* Put the Cholesky factor of J'J + penalty into the problem's matrix. */
void fw_factor_normal(const fw_squares *problem, const fw_iterate *point);

#endif
