#include "inverse/cholesky.h"

#include "base/elementary.h"

/* Well above the rounding of a sum over the largest matrix. */
#define RIDGE 1e-12

double fw_dot(size_t n, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

static double over(double value, double pivot)
{
    return pivot > 0 ? value / pivot : 0;
}

void fw_cholesky(size_t n, double *matrix)
{
    for (size_t i = 0; i < n; i++) {
        double *row = matrix + i * n;
        for (size_t j = 0; j < i; j++)
            row[j] = over(row[j] - fw_dot(j, row, matrix + j * n), matrix[j * n + j]);
        row[i] = sqrt(fw_max(row[i] - fw_dot(i, row, row), 0) + RIDGE * row[i]);
    }
}

void fw_cholesky_solve(size_t n, const double *factor, double *b)
{
    for (size_t i = 0; i < n; i++)
        b[i] = over(b[i] - fw_dot(i, factor + i * n, b), factor[i * n + i]);
    for (size_t i = n; i-- > 0;) {
        b[i] = over(b[i], factor[i * n + i]);
        for (size_t j = 0; j < i; j++)
            b[j] -= factor[i * n + j] * b[i];
    }
}

void fw_cholesky_invert(size_t n, const double *factor, double *inverse)
{
    for (size_t i = 0; i < n; i++) {
        double *row = inverse + i * n;
        for (size_t j = 0; j < n; j++)
            row[j] = i == j;
        fw_cholesky_solve(n, factor, row);
        for (size_t j = 0; j < i; j++)
            row[j] = inverse[j * n + i];
        if (!(factor[i * n + i] > 0))
            row[i] = HUGE_VAL;
    }
}

double fw_cholesky_log_determinant(size_t n, const double *factor)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += factor[i * n + i] > 0 ? 2 * fw_log(factor[i * n + i]) : 0;
    return sum;
}
