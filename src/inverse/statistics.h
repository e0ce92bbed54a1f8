/* What the residuals and the tangent at a minimum say of the noise and of the unknowns. */
#ifndef FW_STATISTICS_H
#define FW_STATISTICS_H

#include "inverse/squares.h"

typedef struct fw_statistics {
    double freedom; /* the rows, less the unknowns that the data determine */
    /* Of one residual. It is 1 if the deviations are known and borne out, and is otherwise
     * estimated; NaN if there are no rows to spare for that. */
    double variance;
    bool excessive;  /* the residuals are too large for their known deviations, beyond chance */
    double *inverse; /* of J'J + penalty: the covariance of the unknowns, over `variance` */
} fw_statistics;

fw_status fw_assess(fw_pool *pool, const fw_squares *problem, const fw_iterate *point,
                    fw_statistics *statistics);

/* By how many times the other unknowns raise the variance of one. */
double fw_inflation(const fw_squares *problem, const fw_iterate *point,
                    const fw_statistics *statistics, size_t j);

/* The deviation of one unknown, which is infinite if the data leave it open. */
double fw_deviation(const fw_squares *problem, const fw_iterate *point,
                    const fw_statistics *statistics, size_t j);

double fw_correlation(const fw_squares *problem, const fw_statistics *statistics, size_t j,
                      size_t k);

#endif
