/* Faults of a draft, and the changes to its boundary that cure them in the next one. */
#ifndef FW_REPAIR_H
#define FW_REPAIR_H

#include "mesh/interior/draft.h"

void fw_draft_fault(fw_draft *draft, fw_point place);

/* A curved arc distorts its triangle. */
fw_status fw_draft_blame(fw_draft *draft, size_t index);

/* A half-edge cannot be cut. That is a fault if there are curved arcs near it to blame. */
void fw_draft_blame_near(fw_draft *draft, size_t edge);

/* The chords of two arcs cross or lie in the wrong order, or one runs through a vertex. */
fw_status fw_draft_crossing(fw_draft *draft, size_t one, size_t other);

#endif
