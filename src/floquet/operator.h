/* The quasi-periodic operator A(alpha) = Q^H S Q - the DtN maps, where S is the cell's Schur
 * complement and Q copies the left side to the right with the Floquet phase exp(i alpha).
 *
 * A vector has the cell's trace unknowns, and after them any that a resonance of the interior has
 * kept. A state is a vector and then the Rayleigh coefficients on the face of each half space; in a
 * load, the loads on the faces stand there. Mode i of an edge is order i - reach. What is computed
 * at alpha serves -alpha too, called `mirrored`; there mode i has the opposite xi. */
#ifndef FW_FLOQUET_OPERATOR_H
#define FW_FLOQUET_OPERATOR_H

#include "fem/fourier.h"
#include "fem/schur.h"
#include "floquet/half_space.h"

/* The top or the bottom. */
typedef struct fw_open_edge {
    const fw_half_space *beyond;
    const fw_trace_basis *basis;
    size_t first, size; /* in a vector */
    size_t reach, modes;
    size_t first_mode;  /* in a state */
    size_t first_entry; /* in a table */
} fw_open_edge;

typedef struct fw_floquet {
    const fw_schur *schur;
    const fw_kernel *kernel;
    double middle; /* of cell 0; modes and loads measure x from here, and so vary slowly in alpha */
    size_t size, width; /* of a vector, and of a state */
    size_t edge_count;
    fw_open_edge edges[FW_WAYS];
    /* A table holds what depends on alpha at each edge: the Fourier integrals of its functions as
     * fourier.h stores them, and then an fw_dtn_order for each mode. */
    size_t table_size;
    /* Where each unknown of S lies in the vectors of this cell and the next. */
    size_t *place;
} fw_floquet;

/* Keep the modes up to |xi| = limits[way]. */
fw_status fw_floquet_new(fw_pool *pool, const fw_schur *schur, const fw_half_space halves[FW_WAYS],
                         const double limits[FW_WAYS], fw_floquet *floquet);

/* The modes of an edge with a limit, and its entries in a table. */
size_t fw_mode_count(double limit);
size_t fw_table_entries(fw_fourier shape);

static inline fw_fourier fw_edge_fourier(const fw_open_edge *edge)
{
    return (fw_fourier){edge->basis, edge->modes};
}

/* Whether the grating absorbs, and its zone. */
bool fw_floquet_is_lossy(const fw_floquet *floquet);
void fw_floquet_zone(const fw_floquet *floquet, fw_zone *zone);

static inline double fw_mode_order(const fw_open_edge *edge, size_t mode)
{
    return (double)mode - (double)edge->reach;
}

/* Where an order lies in a state, or FW_NONE if it is past the limit. */
size_t fw_mode_entry(const fw_open_edge *edge, double order);

static inline fw_complex fw_outer_beta(const fw_open_edge *edge, fw_momentum alpha, double order)
{
    return fw_momentum_beta(alpha, order, edge->beyond->outer.k);
}

/* The unit plane wave of a propagating order at the middle of a face: the one that leaves for
 * outward = 1, and the one that comes in for -1. */
fw_complex fw_mode_phase(const fw_floquet *floquet, fw_way way, fw_momentum alpha, double order,
                         double outward);

/* The length of `work` in the next two. */
size_t fw_floquet_workspace(const fw_floquet *floquet);

void fw_floquet_table(const fw_floquet *floquet, const fw_dense *dense, fw_momentum alpha,
                      fw_complex *work, fw_complex *table);

/* Fill the table and A. */
void fw_floquet_matrix(const fw_floquet *floquet, const fw_dense *dense, fw_momentum alpha,
                       fw_complex *work, fw_complex *table, fw_complex *a);

fw_dtn_order fw_table_order(const fw_open_edge *edge, const fw_complex *table, size_t mode);

/* Add to a load's vector what its loads on the faces amount to. `work` is as long as a state. */
void fw_floquet_load(const fw_floquet *floquet, const fw_complex *table, bool mirrored,
                     fw_complex *work, fw_complex *load);

/* The Fourier coefficients of a vector on an edge. */
void fw_edge_modes(const fw_floquet *floquet, fw_way way, const fw_complex *table, bool mirrored,
                   const fw_complex *vector, fw_complex *modes);

/* Complete a state from its vector and the load that made it. */
void fw_floquet_modes(const fw_floquet *floquet, const fw_complex *table, bool mirrored,
                      const fw_complex *load, fw_complex *state);

/* The failure for a matrix with no inverse. */
fw_status fw_singular(fw_context *context);

#endif
