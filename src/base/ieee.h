/* The same bits everywhere need each operation on doubles to be rounded once, as written. This
 * header turns off what a pragma can and refuses the rest. It must precede all arithmetic. */
#ifndef FW_IEEE_H
#define FW_IEEE_H

#include <float.h>

#if FLT_RADIX != 2 || DBL_MANT_DIG != 53 || DBL_MAX_EXP != 1024
#error "Furrow needs IEEE 754 doubles."
#endif

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) ||     \
    defined(__NO_SIGNED_ZEROS__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "Furrow cannot be built with -ffast-math, -Ofast or their parts: they change its results."
#endif

#if defined(FLT_EVAL_METHOD) && (FLT_EVAL_METHOD == 2 || FLT_EVAL_METHOD < 0)
#error "Furrow needs doubles without excess precision. On 32-bit x86, add -msse2 -mfpmath=sse."
#endif

#if defined(__clang__) || !defined(__GNUC__)
#pragma STDC FP_CONTRACT OFF
#elif defined(__FP_FAST_FMA) || !defined(__STRICT_ANSI__)
/* gcc ignores the standard pragma, and its vectoriser fuses complex products whatever it
 * is told. */
#pragma GCC optimize("fp-contract=off", "no-tree-loop-vectorize", "no-tree-slp-vectorize")
#endif

#endif
