/* One incident field solved on one discretisation. */
#ifndef FW_SOLUTION_H
#define FW_SOLUTION_H

#include "scattering/discretisation.h"
#include "scattering/source.h"
#include "scattering/spectrum.h"

#define FW_SOURCE_CELLS 3 /* that a point source can reach */

typedef struct fw_solution {
    fw_pool pool;
    fw_discretisation *discrete;
    const fw_problem *problem;
    fw_way lit; /* the face that the incident field falls on; FW_WAYS for a source in the mesh */
    /* A plane wave on the grating: its momentum and order, its load, and the state of cell 0. */
    fw_momentum alpha;
    double order;
    fw_floquet_factors factors;
    fw_complex *load, *bloch_wave;
    /* The grating's response to any other incident field, and to the defect. */
    size_t spectrum_count;
    fw_spectrum spectra[2];
    fw_complex *defect; /* z of the defect's equation */
    furrow_iteration iteration;
    /* A point source in the mesh, in the cells from `source_first` on. */
    double source_first;
    fw_cell_source sources[FW_SOURCE_CELLS];
} fw_solution;

/* Sets *solution, to be freed with fw_object_free, even when it fails. GMRES aims so much lower as
 * `dimness` says: the share of the field at the defect that the faintest results have. */
fw_status fw_solution_new(fw_discretisation *discrete, const fw_problem *problem, double dimness,
                          fw_solution **solution);

/* The last terms of a solution's spectra, as a solution that borrows from it. Its field tells how a
 * point responds to the error of the rule in alpha, unless that lies in flat layers. */
fw_status fw_solution_tail(fw_pool *pool, const fw_solution *solution, fw_solution **tail);

/* The vectors of `count` of the grating's cells from `first` on, as far as they are known. */
void fw_solution_cells(const fw_solution *solution, double first, size_t count,
                       fw_complex *vectors);

/* What the source does in a cell, or NULL if nothing. */
const fw_cell_source *fw_source_in(const fw_solution *solution, double cell);

/* The values on a cell's skeleton, which starts as zeros, as far as `wanted` unless that
 * is NULL. */
fw_status fw_solution_skeleton(const fw_solution *solution, double cell, const bool *wanted,
                               fw_complex *skeleton);

/* The sum of the spectra at a factorised alpha, solved for and not interpolated. */
fw_status fw_response_at(const fw_solution *solution, const fw_floquet_factors *factors,
                         fw_momentum alpha, fw_complex *state);

/* The top or the bottom if waves leave through it, and else NULL. */
const fw_open_edge *fw_radiating_edge(const fw_solution *solution, fw_way way);

/* The flux of a unit plane wave in the cover through a unit length of its front. */
static inline double fw_unit_flux(const fw_scene *scene)
{
    return scene->media[0].a.re * fw_wavenumber(scene, 0).re;
}

#endif
