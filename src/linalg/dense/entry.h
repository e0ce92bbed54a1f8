/* Arithmetic on single entries of either kind. A real one is an fw_complex whose imaginary part is
 * zero and takes no part in any sum. */
#ifndef FW_ENTRY_H
#define FW_ENTRY_H

#include "linalg/dense/pivot.h"

static inline fw_complex fw_entry(size_t parts, const double *from)
{
    return fw_c(from[0], parts == 2 ? from[1] : 0);
}

static inline void fw_entry_store(size_t parts, double *to, fw_complex value)
{
    to[0] = value.re;
    if (parts == 2)
        to[1] = value.im;
}

static inline fw_complex fw_entry_times(size_t parts, fw_complex a, fw_complex b)
{
    return parts == 2 ? fw_cmul(a, b) : fw_c(a.re * b.re, 0);
}

/* sum - a b */
static inline fw_complex fw_entry_less(size_t parts, fw_complex sum, fw_complex a, fw_complex b)
{
    return parts == 2 ? fw_csub(sum, fw_cmul(a, b)) : fw_c(sum.re - a.re * b.re, 0);
}

/* As fw_invert_pivot. */
static inline bool fw_entry_invert(size_t parts, fw_complex pivot, fw_complex *inverse)
{
    if (parts == 2)
        return fw_invert_pivot(pivot, inverse);
    *inverse = fw_c(1 / pivot.re, 0);
    return fabs(pivot.re) >= DBL_MIN && fabs(pivot.re) <= DBL_MAX;
}

#endif
