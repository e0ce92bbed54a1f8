#include "paper/weights.h"

#include "base/elementary.h"

double fw_paper_delta(size_t intervals)
{
    return 2 * FW_PI / (double)intervals;
}

double fw_paper_alpha(size_t intervals, size_t j)
{
    return ((double)(2 * j + 1) - (double)intervals) * (FW_PI / (double)intervals);
}

double fw_paper_taper(size_t intervals, double x)
{
    const double half = fw_paper_delta(intervals) * x / 2;
    return half == 0 ? 1 : fw_sin(half) / half;
}

fw_complex fw_paper_weight(size_t intervals, size_t j, double x)
{
    return fw_cscale(fw_paper_taper(intervals, x), fw_cis(-fw_paper_alpha(intervals, j) * x));
}

/* Each weight is the one before times exp(-i delta x): Horner's rule. */
fw_complex fw_paper_inverse_transform(size_t intervals, double x, const fw_complex *w,
                                      size_t stride)
{
    const fw_complex ratio = fw_cis(-fw_paper_delta(intervals) * x);
    fw_complex sum = {0, 0};
    for (size_t j = intervals; j-- > 0;)
        sum = fw_cmadd(w[j * stride], ratio, sum);
    return fw_cscale(1 / (double)intervals, fw_cmul(fw_paper_weight(intervals, 0, x), sum));
}
