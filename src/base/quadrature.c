#include "base/quadrature.h"

#include "base/elementary.h"

#define MOST_STEPS 8

/* P_(n+1)(x) from P_n and P_(n-1), for n >= 1. */
static inline double next_legendre(size_t n, double x, double current, double previous)
{
    const double product = x * current;
    return product + (double)n / (double)(n + 1) * (product - previous);
}

void fw_legendre(double x, size_t count, double *p)
{
    if (count > 0)
        p[0] = 1;
    if (count > 1)
        p[1] = x;
    for (size_t n = 2; n < count; n++)
        p[n] = next_legendre(n - 1, x, p[n - 1], p[n - 2]);
}

/* Move two guesses to roots of P_degree by Halley's method. Two at a time keep the processor busy
 * during the recurrence. Each weight is carried along the last step to first order. */
static void polish(size_t degree, double x[2], double weight[2])
{
    const double n = (double)degree;
    for (int steps = 0, settled = 0; steps < MOST_STEPS && settled < 2; steps++) {
        double p[2] = {x[0], x[1]}, previous[2] = {1, 1};
        for (size_t m = 1; m < degree; m++) {
            const double first = next_legendre(m, x[0], p[0], previous[0]);
            const double second = next_legendre(m, x[1], p[1], previous[1]);
            previous[0] = p[0];
            previous[1] = p[1];
            p[0] = first;
            p[1] = second;
        }
        settled = 0;
        for (size_t i = 0; i < 2; i++) {
            const double gap = (1 - x[i]) * (1 + x[i]);
            const double slope = n * (previous[i] - x[i] * p[i]) / gap, newton = p[i] / slope;
            const double bend = (x[i] - 0.5 * n * (n + 1) * newton) / gap; /* P'' / 2P' */
            const double step = newton / (1 - newton * bend);
            weight[i] = 2 / (slope * slope * (gap - 2 * x[i] * step));
            x[i] -= step;
            settled += n * n * step * step < 1e-16 * gap || fabs(step) < DBL_EPSILON;
        }
    }
}

/* Tricomi's estimate of the root of P_degree that has `index` larger ones. */
static double guess_root(size_t degree, size_t index)
{
    if (2 * index + 1 == degree)
        return 0;
    const double n = (double)degree;
    return (1 - (n - 1) / (8 * n * n * n)) * fw_cos(FW_PI * ((double)index + 0.75) / (n + 0.5));
}

void fw_gauss(size_t count, double *nodes, double *weights)
{
    const size_t half = (count + 1) / 2;
    for (size_t first = 0; first < half; first += 2) {
        const size_t index[2] = {first, fw_smaller(first + 1, half - 1)};
        double x[2] = {guess_root(count, index[0]), guess_root(count, index[1])}, weight[2];
        polish(count, x, weight);
        for (size_t i = 0; i < 2; i++) {
            nodes[index[i]] = -x[i];
            nodes[count - 1 - index[i]] = x[i];
            weights[index[i]] = weights[count - 1 - index[i]] = weight[i];
        }
    }
}
