/* The arrow system with its Bloch unknowns eliminated. Its vector z holds x, the grating's vectors
 * in the defect's cells and one more, and then y, the unknowns that only the defect's cells have.
 * With D = (the defect's condensed cells) - (the grating's), T the grating's response, u the field
 * without the defect and f any load inside the defect's cells,
 *
 *     x + T (D z - f)_x = u        (D z - f)_y = 0.
 *
 * D also holds the identity on the entries of x that the defect's cells lack, which keeps them
 * apart. So the system is singular only if the physical problem is. */
#ifndef FW_COUPLING_H
#define FW_COUPLING_H

#include "bloch/chain.h"
#include "bloch/toeplitz.h"

typedef struct fw_coupling {
    const fw_periodic *periodic;
    size_t cells;
    size_t grating_size, size; /* of x, and of z */
    fw_toeplitz response;
    /* For each cell, in this order: the grating's, an absorbing top, and the defect's. */
    fw_patch *grating, *absorbing, *defect;
    bool *in_defect; /* for each entry of x */
    fw_chain chain;
} fw_coupling;

/* All but the response's blocks, which fw_rule_new fills. */
fw_status fw_coupling_new(fw_pool *pool, const fw_periodic *periodic, size_t count,
                          const fw_tile *tiles, fw_coupling *coupling);

/* From u in `field` and f in `load`, to z in `field` and in `load` the load (f - D z)_x by which
 * the defect acts on the grating. Both are as long as z. Not to converge is no failure here. */
fw_status fw_coupling_solve(fw_context *context, const fw_coupling *coupling, fw_complex *field,
                            fw_complex *load, furrow_iteration *iteration);

#endif
