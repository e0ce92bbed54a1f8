/* Complex dual numbers: a value with its rate, the derivative by the parameter. */
#ifndef FW_DUAL_H
#define FW_DUAL_H

#include "base/complex.h"

#include <stdbool.h>

typedef struct fw_dual {
    fw_complex value, rate;
} fw_dual;

static inline fw_dual fw_dreal(double value, double rate)
{
    return (fw_dual){{value, 0}, {rate, 0}};
}

static inline fw_dual fw_dadd(fw_dual a, fw_dual b)
{
    return (fw_dual){fw_cadd(a.value, b.value), fw_cadd(a.rate, b.rate)};
}

static inline fw_dual fw_dsub(fw_dual a, fw_dual b)
{
    return (fw_dual){fw_csub(a.value, b.value), fw_csub(a.rate, b.rate)};
}

static inline fw_dual fw_dscale(double s, fw_dual a)
{
    return (fw_dual){fw_cscale(s, a.value), fw_cscale(s, a.rate)};
}

static inline fw_dual fw_dmul(fw_dual a, fw_dual b)
{
    return (fw_dual){fw_cmul(a.value, b.value),
                     fw_cmadd(fw_cmul(a.rate, b.value), a.value, b.rate)};
}

/* sum + a b */
static inline fw_dual fw_dmadd(fw_dual sum, fw_dual a, fw_dual b)
{
    return fw_dadd(sum, fw_dmul(a, b));
}

static inline fw_dual fw_ddiv(fw_dual a, fw_dual b)
{
    const fw_complex value = fw_cdiv(a.value, b.value);
    return (fw_dual){value, fw_cdiv(fw_csub(a.rate, fw_cmul(value, b.rate)), b.value)};
}

static inline fw_dual fw_dconj(fw_dual a)
{
    return (fw_dual){fw_conj(a.value), fw_conj(a.rate)};
}

static inline fw_dual fw_dtimes_i(fw_dual a)
{
    return (fw_dual){fw_ctimes_i(a.value), fw_ctimes_i(a.rate)};
}

static inline bool fw_is_zero(fw_complex a)
{
    return a.re == 0 && a.im == 0;
}

#endif
