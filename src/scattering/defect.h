/* The defect's Lippmann-Schwinger equation: the arrow system with its Bloch unknowns eliminated.
 * Its vector z holds x, the grating's vectors in the defect's cells and one more, and then y, the
 * unknowns that only the defect's cells have. With D = (the defect's condensed cells) - (the
 * grating's), T the grating's response, u the field without the defect and f any load inside the
 * defect's cells,
 *
 *     x + T (D z - f)_x = u        (D z - f)_y = 0.
 *
 * D also holds the identity on the entries of x that the defect's cells lack, which keeps them
 * apart. So the system is singular only if the physical problem is. */
#ifndef FW_DEFECT_H
#define FW_DEFECT_H

#include "scattering/row_factors.h"
#include "scattering/toeplitz.h"

typedef struct fw_defect {
    const fw_floquet *floquet;
    size_t cells;
    size_t grating_size, size; /* of x, and of z */
    fw_toeplitz response;
    fw_dense_block *grating, *own;      /* of each cell: the grating's, and the defect's */
    fw_dense_block *absorbing[FW_WAYS]; /* and one that closes each of its open edges */
    bool *in_defect;                    /* for each entry of x */
    fw_row_factors alone;
} fw_defect;

/* All but the response, which depends on the grating alone and stays as it is. */
fw_status fw_defect_new(fw_pool *pool, const fw_floquet *floquet, size_t count,
                        const fw_schur *schurs, fw_defect *defect);

/* About what that and a solve take, for vectors of `size` and cells of `widest` unknowns. */
fw_bytes fw_defect_bytes(size_t size, size_t widest, size_t count);

/* From u in `field` and f in `load`, to z in `field` and in `load` the load (f - D z)_x by which
 * the defect acts on the grating. Both are as long as z. Not to converge is no failure here. */
fw_status fw_defect_solve(fw_context *context, const fw_defect *defect, double tolerance,
                          fw_complex *field, fw_complex *load, furrow_iteration *iteration);

#endif
