/* Far enough from the relief the field on a level edge has only low frequencies, and needs a
 * fraction of the unknowns that the elements give it. A reduced trace basis spans that part. */
#ifndef FW_TRACE_BASIS_H
#define FW_TRACE_BASIS_H

#include "fem/dtn.h"

typedef struct fw_trace_basis {
    size_t fine;     /* the element functions of one period of the edge, without its two ends */
    size_t size;     /* what replaces them */
    double *vectors; /* fine by size; NULL where nothing would be gained, and then size = fine */
} fw_trace_basis;

/* With the two ends, the basis holds the element projection of exp(i xi x): to `accuracy` for
 * |xi| <= k, and less well as xi nears `limit`. */
fw_status fw_trace_basis_new(fw_pool *pool, const fw_trace *trace, double k, double limit,
                             double accuracy, fw_trace_basis *basis);

/* From the `fine` columns of a real matrix, stored without gaps, to their `size` combinations in
 * the basis; or with `expand` the transpose of that. `out` is not `in`. */
void fw_trace_basis_apply(const fw_trace_basis *basis, const fw_dense *dense, bool expand,
                          size_t rows, const double *in, double *out);

#endif
