/* What the rest of the interface needs from a case. */
#ifndef FW_API_CASE_H
#define FW_API_CASE_H

#include "problem/problem.h"

fw_context *fw_case_context(const furrow_case *description);

/* Check the case and give its problem, which is valid until the case changes. */
fw_status fw_case_problem(furrow_case *description, const fw_problem **problem);

/* For derivatives. `name` is a parameter, or a key that holds one number; `wavelength` and
 * `wavenumber` always do. Of a material or an impedance it stands for the real part, of the index
 * or the permittivity as typed. Any other name is FURROW_BAD_INPUT. Both check the case, and leave
 * it and its problem as they are. The varied problem lies wholly in `pool`, and keeps the period if
 * nothing repeats. */
fw_status fw_case_number(furrow_case *description, const char *name, double *value);
fw_status fw_case_vary(furrow_case *description, const char *name, double value, fw_pool *pool,
                       fw_problem *problem);

/* Give such a name another value in the case itself, which is not checked. */
fw_status fw_case_set_number(furrow_case *description, const char *name, double value);

/* The case as it was typed; see io/text/settings.h. */
struct fw_settings *fw_case_settings(furrow_case *description);

/* An emptied pool for what a call returns, which lasts until the next such call. */
fw_pool *fw_case_answer_pool(furrow_case *description);

/* The points of the surface's or the defect's profile file before they are levelled or folded, in
 * the user's unit; none without such a file. The case must have been checked. */
void fw_case_scan(const furrow_case *description, bool defect, size_t *count, const double **xz);

/* Put the file, line and name of `key` before the context's message, and return `status`. */
fw_status fw_case_blame(furrow_case *description, const char *key, fw_status status);

#endif
