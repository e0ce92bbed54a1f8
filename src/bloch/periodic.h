/* The periodic cell at one quasi-momentum: A(alpha) = Q^H S Q - the DtN map, where S is the
 * condensed cell and Q copies the left side to the right with the phase exp(i alpha).
 *
 * A vector has the cell's ports, and after them any unknowns that a resonance of the interior has
 * kept. Mode i is order i - reach. What is computed at alpha serves -alpha too, called `mirrored`;
 * there mode i has the opposite xi. */
#ifndef FW_PERIODIC_H
#define FW_PERIODIC_H

#include "bloch/standing.h"
#include "bloch/zone.h"
#include "fem/tile.h"

typedef struct fw_periodic {
    const fw_tile *tile;
    const fw_kernel *kernel;
    fw_trace trace;
    double k, top;
    double middle; /* of cell 0; modes and loads measure x from here, and so vary slowly in alpha */
    size_t size;
    size_t top_first, top_size;
    size_t reach, modes;
    /* For single solves; see standing.h. On a flat surface, which couples no orders, no |beta| is
     * taken below `least_beta`. */
    fw_standing standing;
    double standing_x, least_beta, depth;
    /* Where each unknown of the tile lies in the vectors of this cell and the next. */
    size_t *place;
} fw_periodic;

/* Keep the modes up to |xi| = xi_max. */
fw_status fw_periodic_new(fw_pool *pool, const fw_tile *tile, double xi_max, fw_periodic *periodic);

static inline double fw_mode_order(const fw_periodic *periodic, size_t mode)
{
    return (double)mode - (double)periodic->reach;
}

/* exp(i xi x + i up beta z) of a propagating order, at the middle of the top. */
fw_complex fw_mode_phase(const fw_periodic *periodic, fw_momentum alpha, double order, double up);

/* The Fourier rows, `modes` by `top_size`; and the workspace of fw_periodic_matrix. */
size_t fw_periodic_rows(const fw_periodic *periodic);
size_t fw_periodic_workspace(const fw_periodic *periodic);

/* A trace's Fourier rows in the top's own unknowns and the vertex after them, for `modes` values of
 * xi. They come first in `work`, which is as for fw_periodic_matrix. */
void fw_periodic_fourier(const fw_periodic *periodic, const fw_dense *dense, const fw_trace *trace,
                         double first_xi, double step, fw_complex *work);

/* Fill A and the rows. */
void fw_periodic_matrix(const fw_periodic *periodic, const fw_dense *dense, fw_momentum alpha,
                        fw_complex *work, fw_complex *rows, fw_complex *a);

/* Add to a load vector the load sum of density[i] exp(i xi_i x) on the top. */
void fw_periodic_load(const fw_periodic *periodic, const fw_complex *rows, bool mirrored,
                      const fw_complex *density, fw_complex *load);

/* Fill in the Fourier coefficients of a vector's top, which follow the vector in `state`. */
void fw_periodic_modes(const fw_periodic *periodic, const fw_complex *rows, bool mirrored,
                       fw_complex *state);

/* A(alpha), factorised for single solves. */
typedef struct fw_factorised {
    fw_dense *dense;
    fw_complex *lu, *rows, *work;
    size_t *pivots;
} fw_factorised;

/* Start from a zeroed struct, which may be factorised again. */
fw_status fw_periodic_factorise(fw_pool *pool, const fw_periodic *periodic, fw_momentum alpha,
                                fw_factorised *factors);

/* What takes the place of a propagating mode's beta, as a factor of a single solve's load or of
 * its result. It is beta unless that was raised, and then undoes the raising exactly. */
fw_complex fw_periodic_gain(const fw_periodic *periodic, double beta);

/* From a load vector in `state` to the solution and its modes. */
void fw_periodic_solve(const fw_periodic *periodic, const fw_factorised *factors,
                       fw_complex *state);

/* The failure for a matrix with no inverse. */
fw_status fw_singular(fw_context *context);

#endif
