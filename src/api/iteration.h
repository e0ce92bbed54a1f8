/* The checks of a caller's furrow_iteration and vectors. */
#ifndef FW_API_ITERATION_H
#define FW_API_ITERATION_H

#include "base/complex.h"
#include "base/context.h"

/* `function` and `name` go into the message. */
fw_status fw_check_iteration(fw_context *context, const char *function,
                             const furrow_iteration *iteration);

/* Not NULL, and finite throughout. */
fw_status fw_check_vector(fw_context *context, const char *function, const char *name, size_t count,
                          const fw_complex *vector);

/* The first is such a vector, and the second is not NULL and does not overlap it. */
fw_status fw_check_in_and_out(fw_context *context, const char *function, size_t count,
                              const fw_complex *in, const fw_complex *out);

#endif
