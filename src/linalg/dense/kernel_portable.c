/* The kernel in plain C. It defines the bits that the vector kernels must give. */
#include "base/elementary.h"
#include "linalg/dense/entry.h"

enum {
    ROWS = 4
};

/* Two columns of S from row i and column j. Past an edge the last row or column is repeated. */
static void sum_tile(const fw_multiplication *job, size_t i, size_t j, double sums[2][ROWS])
{
    const size_t last = job->m - 1 - i;
    const size_t i1 = fw_smaller(1, last), i2 = fw_smaller(2, last), i3 = fw_smaller(3, last);
    const size_t odd = j + 1 < job->n ? job->b_odd : 0;
    double p0 = 0, p1 = 0, p2 = 0, p3 = 0, q0 = 0, q1 = 0, q2 = 0, q3 = 0;
    for (size_t p = 0; p < job->k; p++) {
        const double *a = job->a + i + p * job->lda;
        const double *b = job->b + p * job->b_row + j / 2 * job->b_pair;
        p0 += a[0] * b[0];
        p1 += a[i1] * b[0];
        p2 += a[i2] * b[0];
        p3 += a[i3] * b[0];
        q0 += a[0] * b[odd];
        q1 += a[i1] * b[odd];
        q2 += a[i2] * b[odd];
        q3 += a[i3] * b[odd];
    }
    const double all[2][ROWS] = {{p0, p1, p2, p3}, {q0, q1, q2, q3}};
    for (size_t r = 0; r < ROWS; r++) {
        sums[0][r] = all[0][r];
        sums[1][r] = all[1][r];
    }
}

static void put(const fw_multiplication *job, size_t i, size_t j, double value)
{
    double *c = job->c + i + j * job->ldc;
    *c = job->adds ? *c + value : value;
}

static void multiply_tile(const fw_multiplication *job, size_t i, size_t j)
{
    const double *signs = job->signs;
    double sums[2][ROWS];
    sum_tile(job, i, j, sums);
    for (size_t r = 0; r < ROWS && i + r < job->m; r++) {
        if (job->is_complex) {
            put(job, i + r, j / 2, signs[r % 2] * sums[0][r] + signs[2 + r % 2] * sums[1][r ^ 1]);
        } else {
            put(job, i + r, j, signs[0] * sums[0][r]);
            if (j + 1 < job->n)
                put(job, i + r, j + 1, signs[0] * sums[1][r]);
        }
    }
}

static void multiply(const fw_multiplication *job)
{
    for (size_t j = 0; j < job->n; j += 2)
        for (size_t i = 0; i < job->m; i += ROWS)
            multiply_tile(job, i, j);
}

static inline double substitute_rows(const fw_substitution *job, size_t parts, bool stores)
{
    double most = 0;
    for (size_t i = 0; i < job->m; i += parts) {
        fw_complex y[FW_LEAF];
        for (size_t j = 0; j < job->n; j++) {
            double *x = job->x + i + (ptrdiff_t)j * job->ldx;
            y[j] = fw_entry(parts, x);
            for (size_t p = 0; p < j; p++)
                y[j] = fw_entry_less(parts, y[j], job->l[j][p], y[p]);
            const fw_complex result = fw_entry_times(parts, job->scales[j], y[j]);
            if (stores)
                fw_entry_store(parts, x, result);
            else
                most = fw_max(fabs(result.re), fw_max(fabs(result.im), most));
        }
    }
    return most;
}

static void substitute(const fw_substitution *job)
{
    (void)(job->is_complex ? substitute_rows(job, 2, true) : substitute_rows(job, 1, true));
}

static double largest_result(const fw_substitution *job)
{
    return job->is_complex ? substitute_rows(job, 2, false) : substitute_rows(job, 1, false);
}

static void rank_one(size_t m, size_t n, size_t pivot, const fw_complex *factors, double *a,
                     size_t lda)
{
    for (size_t i = 0; i < m; i += 2) {
        const fw_complex source = fw_c(a[i + pivot * lda], a[i + 1 + pivot * lda]);
        for (size_t j = 0; j < n; j++) {
            const fw_complex term = fw_cmul(factors[j], source);
            double *entry = a + i + j * lda;
            entry[0] = j == pivot ? term.re : entry[0] + term.re;
            entry[1] = j == pivot ? term.im : entry[1] + term.im;
        }
    }
}

static void dots(size_t m, size_t n, const double *a, size_t lda, const double *x, double *sums)
{
    for (size_t j = 0; j < n; j++) {
        double same[FW_DOT_LANES] = {0}, crossed[FW_DOT_LANES] = {0};
        for (size_t i = 0; i < m; i++) {
            same[i % FW_DOT_LANES] += a[i + j * lda] * x[i];
            crossed[i % FW_DOT_LANES] += a[i + j * lda] * x[i ^ 1];
        }
        for (size_t r = 0; r < 2; r++) {
            sums[4 * j + r] = (same[r] + same[r + 4]) + (same[r + 2] + same[r + 6]);
            sums[4 * j + 2 + r] = (crossed[r] + crossed[r + 4]) + (crossed[r + 2] + crossed[r + 6]);
        }
    }
}

static void scale(size_t m, size_t n, bool is_complex, const double *factors, size_t step,
                  const double *from, size_t ld_from, double *to, size_t ld_to)
{
    for (size_t j = 0; j < n; j++) {
        const fw_complex factor = fw_entry(is_complex ? 2 : 1, factors + j * step);
        const double *in = from + j * ld_from;
        double *out = to + j * ld_to;
        if (is_complex) {
            for (size_t i = 0; i < m; i += 2)
                fw_entry_store(2, out + i, fw_cmul(factor, fw_entry(2, in + i)));
        } else {
            for (size_t i = 0; i < m; i++)
                out[i] = factor.re * in[i];
        }
    }
}

static void transpose(size_t m, size_t n, bool is_complex, const double *from, size_t ld_from,
                      double *to, size_t ld_to)
{
    for (size_t i = 0; i < m; i++) {
        const double *in = is_complex ? from + i % 2 + i / 2 * ld_from : from + i * ld_from;
        for (size_t j = 0; j < n; j++)
            to[i + j * ld_to] = in[is_complex ? 2 * j : j];
    }
}

static double largest(size_t count, const double *x)
{
    double most = 0;
    for (size_t i = 0; i < count; i++)
        most = fw_max(fabs(x[i]), most);
    return most;
}

static bool runs_here(void)
{
    return true;
}

const fw_kernel fw_kernel_portable = FW_KERNEL("portable", FW_TILE_ROWS);
