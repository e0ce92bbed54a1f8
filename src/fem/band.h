/* Far enough above the surface the field on the top edge has only low frequencies, and needs a
 * fraction of the unknowns that the elements give it. A band is a basis for that part. */
#ifndef FW_BAND_H
#define FW_BAND_H

#include "fem/dtn.h"

typedef struct fw_band {
    size_t fine;   /* the functions of a period's top, without its two ends */
    size_t size;   /* what replaces them */
    double *basis; /* fine by size; NULL where nothing would be gained, and then size = fine */
} fw_band;

/* With the two ends, the basis holds the element projection of exp(i xi x): to `accuracy` for
 * |xi| <= k, and less well as xi nears `limit`. */
fw_status fw_band_new(fw_pool *pool, const fw_trace *trace, double k, double limit, double accuracy,
                      fw_band *band);

/* Replace the columns from `first` on of a real matrix, stored without gaps, by their combinations
 * in the basis. `out` is not `in`. */
void fw_band_columns(const fw_band *band, const fw_dense *dense, size_t rows, size_t columns,
                     size_t first, const double *in, double *out);

/* The transpose of that: from the band's columns to the elements'. `columns` counts the latter. */
void fw_band_expand(const fw_band *band, const fw_dense *dense, size_t rows, size_t columns,
                    size_t first, const double *in, double *out);

#endif
