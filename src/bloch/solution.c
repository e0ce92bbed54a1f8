#include "bloch/solution.h"

#include "base/elementary.h"

#include <string.h>

#define SOURCE_RADIUS 1.0717 /* in lattice spacings; irregular, so that no edge lies just on it */

static fw_status solve_plane(fw_solution *solution)
{
    const fw_level *level = solution->level;
    const fw_periodic *periodic = &level->periodic;
    double order = 0;
    solution->alpha = fw_momentum_of_angle(periodic->k, solution->problem->incident.angle, &order);
    solution->mode = (size_t)(order + (double)periodic->reach);
    FW_TRY(fw_periodic_factorise(&solution->pool, periodic, solution->alpha, &solution->factors));
    FW_NEW(&solution->pool, solution->periodic, periodic->size + periodic->modes);
    const double beta = fw_momentum_beta(solution->alpha, order, periodic->k).re;
    fw_complex *density = solution->periodic + periodic->size;
    density[solution->mode] = fw_cmul(fw_cmul(fw_c(0, -2), fw_periodic_gain(periodic, beta)),
                                      fw_mode_phase(periodic, solution->alpha, order, -1));
    fw_periodic_load(periodic, solution->factors.rows, false, density, solution->periodic);
    fw_periodic_solve(periodic, &solution->factors, solution->periodic);
    return FURROW_OK;
}

/* Turn a source under the top into loads on the grating's ports and on the defect's cells. */
static fw_status spread_source(fw_solution *solution, fw_load *load, fw_complex *inside)
{
    const fw_level *level = solution->level;
    const fw_point point = solution->problem->incident.origin;
    const double radius = SOURCE_RADIUS / (double)level->layout->columns;
    const size_t n = level->periodic.size;
    fw_complex *ports = NULL;
    solution->source_first = load->centre - 1;
    solution->source_count = 3;
    FW_NEW(&solution->pool, solution->sources, 3);
    FW_NEW(&solution->pool, ports, 4 * n);
    *load = (fw_load){NULL, solution->source_first, 0, ports, load->centre};
    for (size_t i = 0; i < 3; i++) {
        const double m = solution->source_first + (double)i;
        fw_cell_source *source = solution->sources + i;
        const bool in_defect = fw_is_defect_cell(level, m);
        const fw_tile *tile = fw_level_tile(level, m);
        FW_TRY(fw_cell_source_new(&solution->pool, &tile->cell,
                                  (fw_point){point.x - (in_defect ? 0 : m), point.z}, radius,
                                  source));
        if (!source->count)
            continue;
        FW_TRY(fw_tile_add_load(solution->pool.context, tile, source->skeleton,
                                fw_level_index(level, m), in_defect ? inside : ports + i * n));
        load->cells = in_defect ? load->cells : i + 2;
    }
    return FURROW_OK;
}

static fw_status add_spectrum(fw_level *level, const fw_load *load, fw_solution *solution)
{
    return fw_spectrum_new(&solution->pool, &level->rule, load,
                           solution->spectra + solution->spectrum_count++);
}

static fw_status solve_grating(fw_level *level, fw_complex *inside, fw_solution *solution)
{
    const fw_incident *incident = &solution->problem->incident;
    if (incident->kind == FURROW_PLANE)
        return solve_plane(solution);
    double x = incident->kind == FURROW_HERGLOTZ ? 0 : incident->origin.x;
    if (incident->kind == FURROW_BEAM && fabs(incident->angle) < 80)
        x += (incident->origin.z - level->layout->top) * fw_tan(incident->angle * (FW_PI / 180));
    fw_load load = {incident, 0, 0, NULL, floor(x - level->layout->left)};
    if (incident->kind == FURROW_POINT && incident->origin.z < level->layout->top)
        FW_TRY(spread_source(solution, &load, inside));
    return load.incident || load.cells ? add_spectrum(level, &load, solution) : FURROW_OK;
}

void fw_solution_cells(const fw_solution *solution, double first, size_t count, fw_complex *vectors)
{
    const size_t n = solution->level->periodic.size;
    memset(vectors, 0, count * n * sizeof *vectors);
    for (size_t m = 0; solution->periodic && m < count; m++) {
        const fw_complex phase = fw_cis(fw_momentum_xi(solution->alpha, 0) * (first + (double)m));
        for (size_t i = 0; i < n; i++)
            vectors[m * n + i] = fw_cmul(phase, solution->periodic[i]);
    }
    for (size_t i = 0; i < solution->spectrum_count; i++)
        fw_spectrum_add_cells(solution->spectra + i, first, count, vectors);
}

static fw_status solve(fw_level *level, fw_solution *solution)
{
    const size_t periods = level->layout->periods;
    if (periods || solution->problem->incident.kind != FURROW_PLANE)
        FW_TRY(fw_level_transform(level));
    fw_complex *inside = NULL;
    FW_NEW(&solution->pool, inside, level->coupling.size);
    FW_TRY(solve_grating(level, inside, solution));
    if (!periods)
        return FURROW_OK;
    FW_NEW(&solution->pool, solution->coupled, level->coupling.size);
    fw_solution_cells(solution, 0, periods + 1, solution->coupled);
    const double tolerance = fw_max(0.05 * level->accuracy, 1e-14);
    solution->iteration =
        (furrow_iteration){sizeof solution->iteration, tolerance, 120, 1200, 0, 0};
    FW_TRY(fw_coupling_solve(level->pool.context, &level->coupling, solution->coupled, inside,
                             &solution->iteration));
    const fw_load load = {NULL, 0, periods + 1, inside, floor((double)periods / 2)};
    return add_spectrum(level, &load, solution);
}

fw_status fw_solution_new(fw_level *level, const fw_problem *problem, fw_solution **solution)
{
    FW_GOT(*solution = fw_object_new(level->pool.context, sizeof **solution));
    (*solution)->level = level;
    (*solution)->problem = problem;
    return solve(level, *solution);
}
