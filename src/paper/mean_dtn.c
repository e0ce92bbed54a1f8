#include "paper/mean_dtn.h"

#include "base/elementary.h"
#include "fem/dtn.h"
#include "paper/weights.h"

/* Twice the integral of beta from 0 to xi. */
static fw_complex integral_of_beta(double k, double xi)
{
    const fw_complex beta = fw_beta(k - xi, k + xi);
    const double decaying = beta.im > 0 ? fw_log((fabs(xi) + beta.im) / k) : 0;
    return fw_c(xi * beta.re + k * k * fw_atan2(xi, beta.re),
                xi * beta.im - k * k * (xi < 0 ? -decaying : decaying));
}

fw_complex fw_paper_mean_beta(double k, double from, double to)
{
    return fw_cscale(0.5 / (to - from),
                     fw_csub(integral_of_beta(k, to), integral_of_beta(k, from)));
}

typedef struct averaging {
    double k;
    size_t intervals, columns;
    double *power;      /* |f_n|^2 of any node, for n = 0 to columns */
    fw_complex *roots;  /* of unity */
    fw_complex *folded; /* for each thread: the symbol, summed over modes equal modulo columns */
    fw_complex *stencil;
} averaging;

static fw_status average_step(void *data, size_t j, size_t thread)
{
    const averaging *job = data;
    const size_t columns = job->columns;
    const double half = fw_paper_delta(job->intervals) / 2;
    fw_complex *folded = job->folded + thread * columns;
    for (size_t n = 0; n < columns; n++)
        folded[n] = fw_c(0, 0);
    for (size_t i = 0, r = 0; i <= 2 * columns; i++, r = r + 1 < columns ? r + 1 : 0) {
        const double n = (double)i - (double)columns;
        const double xi = 2 * FW_PI * n - fw_paper_alpha(job->intervals, j);
        const fw_complex symbol = fw_ctimes_i(fw_paper_mean_beta(job->k, xi - half, xi + half));
        folded[r] = fw_caxpy(folded[r], job->power[(size_t)fabs(n)], symbol);
    }
    for (size_t d = 0; d < columns; d++) {
        fw_complex sum = {0, 0};
        for (size_t n = 0, turn = 0; n < columns; n++) {
            sum = fw_cmadd(sum, folded[n], job->roots[turn]);
            turn += turn + d < columns ? d : d - columns;
        }
        job->stencil[j * columns + d] = sum;
    }
    return FURROW_OK;
}

static fw_status average(fw_pool *scratch, averaging *job)
{
    const size_t columns = job->columns;
    const fw_trace two_parts = {0, 2 / (double)columns, 2, 1};
    FW_NEW_RAW(scratch, job->power, columns + 1);
    FW_NEW_RAW(scratch, job->roots, columns);
    FW_NEW_RAW(scratch, job->folded, columns * fw_thread_count(scratch->context));
    for (size_t n = 0; n <= columns; n++) {
        fw_complex row[3];
        fw_dtn_row(&two_parts, 2 * FW_PI * (double)n, row, 1);
        job->power[n] = fw_cnorm(row[1]);
    }
    for (size_t n = 0; n < columns; n++)
        job->roots[n] = fw_cis(2 * FW_PI * (double)n / (double)columns);
    const double flops = 50 * (double)job->intervals * (double)(columns * (columns + 100));
    return fw_parallel(scratch->context, job->intervals, flops, average_step, job);
}

fw_status fw_paper_mean_dtn(fw_context *context, double k, size_t intervals, size_t columns,
                            fw_complex *stencil)
{
    fw_pool scratch = {context, NULL};
    averaging job = {k, intervals, columns, NULL, NULL, NULL, stencil};
    return fw_pool_end(&scratch, average(&scratch, &job));
}
