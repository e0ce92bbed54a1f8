/* What fills a region. The field solves div(a grad u) + k^2 b u = 0, with u and a du/dn continuous
 * across interfaces. */
#ifndef FW_MEDIUM_H
#define FW_MEDIUM_H

#include "base/complex.h"

#include <stdbool.h>

/* An index n is a = 1, b = n^2 in TE and a = 1 / n^2, b = 1 in TM. A solid has a = b = 0. */
typedef struct fw_medium {
    fw_complex a, b;
} fw_medium;

/* The condition on every solid: u = 0, or else du/dn + i k admittance u = 0, with n pointing into
 * the wave and the cover's k. The admittance is 1 / Z, and 0 on a hard wall. */
typedef struct fw_wall {
    bool neumann;
    fw_complex admittance;
} fw_wall;

static inline bool fw_is_solid(fw_medium medium)
{
    return medium.a.re == 0 && medium.a.im == 0;
}

static inline bool fw_is_lossy(fw_medium medium)
{
    return medium.a.im != 0 || medium.b.im != 0;
}

/* Whether waves travel in it undamped. A metal without loss is neither lossy nor transparent. */
static inline bool fw_is_transparent(fw_medium medium)
{
    return !fw_is_lossy(medium) && medium.a.re > 0 && medium.b.re > 0;
}

static inline bool fw_same_medium(fw_medium one, fw_medium other)
{
    return one.a.re == other.a.re && one.a.im == other.a.im && one.b.re == other.b.re &&
           one.b.im == other.b.im;
}

/* sqrt(b / a), with no negative imaginary part; 0 for a solid. */
fw_complex fw_refractive_index(fw_medium medium);

#endif
