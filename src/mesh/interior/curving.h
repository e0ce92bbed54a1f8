/* Free edges that follow the arcs beside them, where straight ones would distort a triangle. */
#ifndef FW_CURVING_H
#define FW_CURVING_H

#include "mesh/interior/draft.h"

/* Cut a half-edge at a share of its chord, or an arc at `cut` unless that is NULL, and join the new
 * vertex to the two opposite corners. It is FW_NONE, and nothing changes, if a triangle would fold
 * or a part of an arc be too steep to follow its curve.
 */
fw_status fw_draft_split(fw_draft *draft, size_t edge, double share, const fw_cut *cut,
                         size_t *vertex);

#endif
