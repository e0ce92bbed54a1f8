/* A cell's Schur complement: the small dense matrix S by which the rest of the solver knows a cell.
 * Its unknowns are the cell's outer ones, and then any that a resonance of the interior
 * has kept. */
#ifndef FW_SCHUR_H
#define FW_SCHUR_H

#include "fem/cell.h"

typedef struct fw_schur {
    fw_cell cell;
    size_t traces; /* as in the space */
    size_t kept;   /* as in the cell */
    const size_t *outer;
    size_t size;
    size_t parts; /* of an entry: 1 if real, 2 if complex */
    double *matrix;
    fw_complex *sampled; /* the columns of any samples, first on S and then on themselves */
} fw_schur;

fw_status fw_schur_new(fw_pool *pool, const fw_space *space, size_t index, fw_schur *schur);

/* What that would take, and about the size of S. */
fw_bytes fw_schur_bytes(const fw_context *context, const fw_space *space, size_t index,
                        size_t *size);

/* load[index[i]] += the load on unknown i, from the skeleton after fw_condensed_forward. */
fw_status fw_schur_add_load(fw_context *context, const fw_schur *schur, const fw_complex *skeleton,
                            const size_t *index, fw_complex *load);

/* Put values[index[i]] into the skeleton, and solve for the rest as far as `wanted`. This makes the
 * cell's factors if they were not kept. */
fw_status fw_schur_extend(fw_context *context, const fw_schur *schur, const fw_complex *values,
                          const size_t *index, const bool *wanted, fw_complex *skeleton);

/* The power -Im (x^H S x) that the cell absorbs if x[i] is on unknown i and it holds no load. */
double fw_schur_absorption(const fw_schur *schur, const fw_complex *x);

/* Add that to *power for values[index[i]] on unknown i. */
fw_status fw_schur_add_absorption(fw_pool *scratch, const fw_schur *schur, const fw_complex *values,
                                  const size_t *index, double *power);

/* The load of excitation.h on one cell. */
typedef struct fw_excitation {
    const fw_schur *schur;
    double load;    /* its squared size */
    double *masses; /* of each unknown of the skeleton, in a cell without samples */
    fw_complex *skeleton;
} fw_excitation;

/* Also adds it to `load`, as fw_schur_add_load does. */
fw_status fw_excite(fw_pool *pool, const fw_schur *schur, const size_t *index, fw_complex *load,
                    fw_excitation *excitation);

/* Add the squared size of the response that has values[index[i]] on unknown i. Once only. */
fw_status fw_add_response(fw_context *context, const fw_excitation *excitation,
                          const fw_complex *values, const size_t *index, double *sum);

#endif
