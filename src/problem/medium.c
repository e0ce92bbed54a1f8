#include "problem/medium.h"

fw_complex fw_refractive_index(fw_medium medium)
{
    if (fw_is_solid(medium))
        return fw_c(0, 0);
    const fw_complex root = fw_csqrt(fw_cdiv(medium.b, medium.a));
    return root.im < 0 ? fw_cscale(-1, root) : root;
}
