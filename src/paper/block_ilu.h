/* The paper's preconditioner: ILU(0) of each A_j, with the dense block of T_j in the pattern, and
 * the identity for U. */
#ifndef FW_PAPER_BLOCK_ILU_H
#define FW_PAPER_BLOCK_ILU_H

#include "paper/arrow.h"

typedef struct fw_paper_ilu {
    fw_pool pool;
    const fw_paper_arrow *arrow;
    fw_csr pattern;
    size_t kept;         /* blocks */
    fw_complex *factors; /* of those, and then room for one in each thread if there are more */
} fw_paper_ilu;

/* Free it with fw_object_free, also after a failure. */
fw_status fw_paper_ilu_new(const fw_paper_arrow *arrow, fw_paper_ilu **result);

fw_status fw_paper_ilu_apply(const fw_paper_ilu *ilu, const fw_complex *in, fw_complex *out);

#endif
