#include "bloch/standing.h"

#include "base/elementary.h"

#define ROUNDING 1e-13

fw_standing fw_standing_wave(const fw_surface *surface, double k, double *x0)
{
    const fw_curve *curve = &surface->period;
    fw_standing kind = FW_FLAT;
    for (size_t piece = 0; piece < curve->count; piece++) {
        for (size_t i = curve->first[piece] + 1; i < curve->first[piece + 1]; i++)
            if (fabs(curve->coefficients[i]) > ROUNDING)
                return FW_NO_STANDING_WAVE;
        const double before = fw_curve_piece(curve, (piece ? piece : curve->count) - 1, 1, NULL);
        if (fabs(fw_curve_piece(curve, piece, -1, NULL) - before) <= ROUNDING)
            continue;
        if (kind == FW_FLAT)
            *x0 = curve->breaks[piece];
        kind = FW_ONE_STANDING_WAVE;
        if (fabs(fw_sin(k * (curve->breaks[piece] - *x0))) > ROUNDING * k)
            return FW_NO_STANDING_WAVE;
    }
    return kind;
}
