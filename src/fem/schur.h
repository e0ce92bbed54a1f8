/* A cell's Schur complement with its level edges in their trace bases: the small dense matrix S by
 * which the rest of the solver knows a cell. Its unknowns are numbered as in fw_space, but with
 * fewer `traces` in a period. */
#ifndef FW_SCHUR_H
#define FW_SCHUR_H

#include "fem/cell.h"
#include "fem/trace_basis.h"

typedef struct fw_schur {
    fw_cell cell;
    const fw_trace_basis *bases; /* of the top and the bottom */
    size_t traces;
    size_t kept;                 /* trace unknowns and shared ones: */
    size_t *outer;               /* these, ascending */
    size_t size;                 /* with those that a resonance of the interior has kept */
    size_t basis_first[FW_WAYS]; /* where each basis applies, in the condensed cell */
    size_t parts;                /* of an entry: 1 if real, 2 if complex */
    double *matrix;
} fw_schur;

/* The trace unknowns of one period. */
size_t fw_reduced_traces(const fw_space *space, const fw_trace_basis bases[FW_WAYS]);

fw_status fw_schur_new(fw_pool *pool, const fw_space *space, const fw_trace_basis bases[FW_WAYS],
                       size_t index, fw_schur *schur);

/* What that would take, and about the size of S. */
fw_bytes fw_schur_bytes(const fw_context *context, const fw_space *space,
                        const fw_trace_basis bases[FW_WAYS], size_t index, size_t *size);

/* load[index[i]] += the load on unknown i, from the skeleton after fw_condensed_forward. */
fw_status fw_schur_add_load(fw_context *context, const fw_schur *schur, const fw_complex *skeleton,
                            const size_t *index, fw_complex *load);

/* Put values[index[i]] into the skeleton, and solve for the rest as far as `wanted`. */
fw_status fw_schur_extend(fw_context *context, const fw_schur *schur, const fw_complex *values,
                          const size_t *index, const bool *wanted, fw_complex *skeleton);

/* The power -Im (x^H S x) that the cell absorbs if x[i] is on unknown i and it holds no load. */
double fw_schur_absorption(const fw_schur *schur, const fw_complex *x);

#endif
