#include "linalg/sparse/ilu.h"

#include "linalg/sparse/groups.h"

#include <math.h>

static size_t diagonal_of(const fw_csr *pattern, size_t row)
{
    const size_t start = pattern->start[row];
    return start +
           fw_list_find(pattern->column + start, pattern->start[row + 1] - start, (uint32_t)row);
}

/* Turn entry `at` of a row that ends at `end` into its multiplier, and update the rest of it. */
static void eliminate_entry(const fw_csr *pattern, fw_complex *value, size_t at, size_t end)
{
    const uint32_t *column = pattern->column;
    const size_t pivot = diagonal_of(pattern, column[at]);
    const size_t pivot_end = pattern->start[column[at] + 1];
    const fw_complex multiplier = value[at] = fw_cmul(value[at], value[pivot]);
    for (size_t own = at + 1, other = pivot + 1; own < end && other < pivot_end;) {
        const uint32_t a = column[own];
        const uint32_t b = column[other];
        if (a == b)
            value[own] = fw_csub(value[own], fw_cmul(multiplier, value[other]));
        own += a <= b;
        other += b <= a;
    }
}

bool fw_ilu_factor(const fw_csr *pattern, fw_complex *value)
{
    for (size_t row = 0; row < pattern->size; row++) {
        size_t at = pattern->start[row];
        for (; pattern->column[at] < row; at++)
            eliminate_entry(pattern, value, at, pattern->start[row + 1]);
        const double size = fw_cnorm(value[at]);
        if (!(size > 0 && size < HUGE_VAL))
            return false;
        value[at] = fw_cdiv(fw_c(1, 0), value[at]);
    }
    return true;
}

void fw_ilu_solve(const fw_csr *pattern, const fw_complex *value, fw_complex *x)
{
    const uint32_t *column = pattern->column;
    for (size_t row = 0; row < pattern->size; row++) {
        fw_complex sum = x[row];
        for (size_t at = pattern->start[row]; column[at] < row; at++)
            sum = fw_csub(sum, fw_cmul(value[at], x[column[at]]));
        x[row] = sum;
    }
    for (size_t row = pattern->size; row-- > 0;) {
        fw_complex sum = x[row];
        size_t at = pattern->start[row + 1] - 1;
        for (; column[at] > row; at--)
            sum = fw_csub(sum, fw_cmul(value[at], x[column[at]]));
        x[row] = fw_cmul(sum, value[at]);
    }
}
