/* One incident field solved on one level. */
#ifndef FW_SOLUTION_H
#define FW_SOLUTION_H

#include "bloch/level.h"
#include "bloch/source.h"
#include "bloch/spectrum.h"
#include "problem/result.h"

typedef struct fw_solution {
    fw_pool pool;
    const fw_level *level;
    const fw_problem *problem;
    /* A plane wave's periodic solution: the vector of cell 0, and its modes. */
    fw_momentum alpha;
    size_t mode;
    fw_factorised factors;
    fw_complex *periodic;
    /* The grating's response to any other incident field, and to the defect. */
    size_t spectrum_count;
    fw_spectrum spectra[2];
    fw_complex *coupled; /* z of the coupled system */
    furrow_iteration iteration;
    /* A point source under the top, in the cells from `source_first` on. */
    double source_first;
    size_t source_count;
    fw_cell_source *sources;
} fw_solution;

/* Free with fw_object_free. */
fw_status fw_solution_new(fw_level *level, const fw_problem *problem, fw_solution **solution);

/* Whether the incident field falls on the top from above. */
static inline bool fw_falls_on_top(const fw_solution *solution)
{
    return solution->source_count == 0;
}

/* The vectors of `count` of the grating's cells from `first` on, as far as they are known. */
void fw_solution_cells(const fw_solution *solution, double first, size_t count,
                       fw_complex *vectors);

/* The total field at points, or without `direct` only what is not a point source's own field. */
fw_status fw_solution_field(const fw_solution *solution, bool direct, size_t count,
                            const fw_point *points, fw_complex *values);

/* The same for those of the points that lie under the top. */
fw_status fw_field_below(const fw_solution *solution, bool direct, size_t count,
                         const fw_point *points, fw_complex *values);

/* The total field on a grid above the top. */
fw_status fw_solution_grid(const fw_solution *solution, size_t nx, const double *x, size_t nz,
                           const double *z, fw_complex *values);

fw_status fw_solution_far_field(const fw_solution *solution, size_t count, const double *angles,
                                fw_complex *values);

/* beta times the outgoing amplitude at the top, for each unit of xi, that the incident field has
 * beside the extension of the top's values: its mirror image, and a source's own field. */
fw_complex fw_direct_amplitude(const fw_solution *solution, double xi, double beta);

/* The sum of the spectra at a factorised alpha, with its modes, solved for and not
 * interpolated. */
fw_status fw_response_at(const fw_solution *solution, const fw_factorised *factors,
                         fw_momentum alpha, fw_complex *state);

/* A plane wave's propagating orders. */
fw_status fw_solution_orders(fw_pool *pool, const fw_solution *solution, size_t *count,
                             fw_order **orders);

/* Fill in the energy balance and the guided share. */
fw_status fw_solution_balance(const fw_solution *solution, fw_result *result);

#endif
