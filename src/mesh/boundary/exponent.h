/* The exponent v of the field r^v at a point where sectors of several media meet. */
#ifndef FW_EXPONENT_H
#define FW_EXPONENT_H

#include "base/complex.h"

#include <stdbool.h>
#include <stddef.h>

#define FW_MOST_WINDING 10 /* the largest Im v that is looked for */

typedef struct fw_sector {
    double angle;
    fw_complex a;
} fw_sector;

typedef enum fw_fan {
    FW_FULL_TURN,
    FW_BETWEEN_SOFT_WALLS,
    FW_BETWEEN_HARD_WALLS
} fw_fan;

/* The exponent with the least real part that is no whole number, or 3 if there is none below that.
 * Its real part is 0 where the contrast is critical and nothing absorbs. */
fw_complex fw_corner_exponent(size_t count, const fw_sector *sectors, fw_fan fan);

#endif
