/* A sound-hard surface of level steps, whose walls all stand at crests and troughs of
 * cos(k (x - x0)), carries that wave undisturbed. At a Wood anomaly A(alpha) is then singular,
 * though the field has a limit: the one without that wave on the top. Round inputs meet this, as
 * does a lamellar grating with equal ridges and grooves at a wavelength of one period. */
#ifndef FW_STANDING_H
#define FW_STANDING_H

#include "curve/surface.h"

typedef enum fw_standing {
    FW_NO_STANDING_WAVE,
    FW_ONE_STANDING_WAVE,
    FW_FLAT /* there are no walls, and any x0 will do */
} fw_standing;

fw_standing fw_standing_wave(const fw_surface *surface, double k, double *x0);

#endif
