/* The tangent of a spectrum, for a constant load on the traces or a changing incident field.
 *
 * The sectors of the zone move with their branch points. So at a fixed s the tangent is as smooth
 * there as the spectrum, though alpha and d alpha / d s have rates. Poles move too, which makes the
 * tangent a smooth numerator over the square of the denominator. */
#ifndef FW_TANGENT_DRIFT_H
#define FW_TANGENT_DRIFT_H

#include "tangent/state.h"

/* The rates of a sector's branch point and span. */
typedef struct fw_sector_rate {
    double branch, span;
} fw_sector_rate;

/* False where two branch points coincide and move apart. */
bool fw_sector_rates(const fw_setting *setting, fw_sector_rate rates[FW_MOST_SECTORS]);

fw_moving_momentum fw_moving_sector(const fw_sector *sector, fw_sector_rate rate, double s);

/* `count` numbers that are linear in the state. */
typedef struct fw_drift_reader {
    size_t count;
    void (*read)(const void *data, const fw_moving_state *state, size_t thread, fw_dual *out);
    const void *data;
} fw_drift_reader;

/* The integral of v exp(i alpha x) has the rate of the first `count` entries' integral, plus x
 * times that of as many more. Those are left out unless the setting's waves change. */
fw_status fw_drift_new(fw_pool *pool, const fw_setting *setting, const fw_spectrum *base,
                       const fw_drift_reader *reader, fw_spectrum *drift);

/* A spectrum that shares another's entries from `first` on. */
fw_status fw_spectrum_view(fw_pool *pool, const fw_spectrum *spectrum, size_t first,
                           fw_spectrum *view);

#endif
