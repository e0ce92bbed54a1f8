/* Incomplete LU factorisation without fill, ILU(0), of a complex sparse matrix. */
#ifndef FW_ILU_H
#define FW_ILU_H

#include "base/complex.h"
#include "linalg/sparse/csr.h"

/* Replace `value`, the entries on the pattern, by L below the diagonal, U above it and 1 / U on it.
 * The product L U equals the matrix on the pattern, which must hold the diagonal; its own values
 * are not read. False if a pivot is zero or not finite. */
bool fw_ilu_factor(const fw_csr *pattern, fw_complex *value);

/* x = (L U)^-1 x */
void fw_ilu_solve(const fw_csr *pattern, const fw_complex *value, fw_complex *x);

#endif
