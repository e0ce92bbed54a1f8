#include "scattering/solution.h"

#include "base/elementary.h"
#include "problem/incident.h"

#include <string.h>

static fw_status solve_plane(fw_solution *solution)
{
    const fw_floquet *floquet = &solution->discrete->floquet;
    const fw_open_edge *top = floquet->edges + FW_UP;
    const fw_flat_layer *cover = &top->beyond->outer;
    const fw_momentum alpha = solution->alpha =
        fw_momentum_of_angle(cover->k.re, solution->problem->incident.angle, &solution->order);
    solution->factors =
        (fw_floquet_factors){.floquet = floquet, .grazing = &solution->discrete->grazing};
    FW_TRY(
        fw_floquet_factorise(&solution->pool, alpha, FW_UP, solution->order, &solution->factors));
    FW_NEW(&solution->pool, solution->load, floquet->width);
    FW_NEW(&solution->pool, solution->bloch_wave, floquet->width);
    const double beta = fw_outer_beta(top, alpha, solution->order).re;
    solution->load[fw_mode_entry(top, solution->order)] =
        fw_cmul(fw_c(0, -2 * cover->a.re * beta),
                fw_mode_phase(floquet, FW_UP, alpha, solution->order, -1));
    fw_floquet_solve(&solution->factors, solution->load, solution->bloch_wave);
    return FURROW_OK;
}

/* Turn a source in the mesh into loads on the grating's traces and on the defect's cells. */
static fw_status spread_source(fw_solution *solution, fw_load *load, fw_complex *inside)
{
    const fw_discretisation *discrete = solution->discrete;
    const fw_point point = solution->problem->incident.origin;
    const size_t region = fw_incident_region(solution->problem);
    const size_t n = discrete->floquet.size;
    fw_complex *traces = NULL;
    solution->source_first = load->centre - 1;
    FW_NEW(&solution->pool, traces, (FW_SOURCE_CELLS + 1) * n);
    *load = (fw_load){.first = solution->source_first, .traces = traces, .centre = load->centre};
    for (size_t i = 0; i < FW_SOURCE_CELLS; i++) {
        const double m = solution->source_first + (double)i;
        const bool in_defect = fw_is_defect_cell(discrete, m);
        const fw_schur *schur = fw_cell_schur(discrete, m);
        fw_cell_source *source = solution->sources + i;
        *source = (fw_cell_source){.cell = &schur->cell,
                                   .point = {point.x - (in_defect ? 0 : m), point.z},
                                   .region = region,
                                   .radius = discrete->plan.source_radius};
        FW_TRY(fw_cell_source_fill(&solution->pool, source));
        if (!source->count)
            continue;
        FW_TRY(fw_schur_add_load(solution->pool.context, schur, source->skeleton,
                                 fw_cell_index(discrete, m), in_defect ? inside : traces + i * n));
        load->cells = in_defect ? load->cells : i + 2;
    }
    return FURROW_OK;
}

static fw_status add_spectrum(fw_solution *solution, const fw_load *load)
{
    return fw_spectrum_new(&solution->pool, &solution->discrete->rule, load, NULL,
                           solution->spectra + solution->spectrum_count++);
}

static fw_way lit_face(const fw_discretisation *discrete, const fw_incident *incident)
{
    if (incident->kind != FURROW_POINT || incident->origin.z > discrete->halves[FW_UP].face)
        return FW_UP;
    return discrete->plan.strip.open_below && incident->origin.z < discrete->halves[FW_DOWN].face
               ? FW_DOWN
               : FW_WAYS;
}

static fw_status solve_grating(fw_solution *solution, fw_complex *inside)
{
    const fw_discretisation *discrete = solution->discrete;
    const fw_incident *incident = &solution->problem->incident;
    solution->lit = lit_face(discrete, incident);
    if (incident->kind == FURROW_PLANE)
        return solve_plane(solution);
    double x = incident->kind == FURROW_HERGLOTZ ? 0 : incident->origin.x;
    if (incident->kind == FURROW_BEAM && fabs(incident->angle) < 80)
        x += (incident->origin.z - discrete->halves[FW_UP].face) *
             fw_tan(incident->angle * (FW_PI / 180));
    fw_load load = {
        .incident = incident, .lit = solution->lit, .centre = floor(x - discrete->plan.strip.left)};
    if (solution->lit == FW_WAYS)
        FW_TRY(spread_source(solution, &load, inside));
    return load.incident || load.cells ? add_spectrum(solution, &load) : FURROW_OK;
}

void fw_solution_cells(const fw_solution *solution, double first, size_t count, fw_complex *vectors)
{
    const size_t n = solution->discrete->floquet.size;
    memset(vectors, 0, count * n * sizeof *vectors);
    for (size_t m = 0; solution->bloch_wave && m < count; m++) {
        const fw_complex phase = fw_cis(fw_momentum_xi(solution->alpha, 0) * (first + (double)m));
        for (size_t i = 0; i < n; i++)
            vectors[m * n + i] = fw_cmul(phase, solution->bloch_wave[i]);
    }
    for (size_t i = 0; i < solution->spectrum_count; i++)
        fw_spectrum_add_cells(solution->spectra + i, first, count, vectors);
}

static fw_status solve(fw_solution *solution, double dimness)
{
    fw_discretisation *discrete = solution->discrete;
    const size_t periods = fw_defect_cells(discrete);
    if (periods || solution->problem->incident.kind != FURROW_PLANE)
        FW_TRY(fw_discretisation_transform(discrete));
    fw_complex *inside = NULL;
    FW_NEW(&solution->pool, inside, discrete->defect.size);
    FW_TRY(solve_grating(solution, inside));
    if (!periods)
        return FURROW_OK;
    FW_NEW(&solution->pool, solution->defect, discrete->defect.size);
    fw_solution_cells(solution, 0, periods + 1, solution->defect);
    FW_TRY(fw_defect_solve(solution->pool.context, &discrete->defect,
                           fw_max(0.05 * dimness * discrete->plan.accuracy, 1e-14),
                           solution->defect, inside, &solution->iteration));
    const fw_load load = {
        .cells = periods + 1, .traces = inside, .centre = floor((double)periods / 2)};
    return add_spectrum(solution, &load);
}

fw_status fw_solution_new(fw_discretisation *discrete, const fw_problem *problem, double dimness,
                          fw_solution **solution)
{
    FW_GOT(*solution = fw_object_new(discrete->pool.context, sizeof **solution));
    (*solution)->discrete = discrete;
    (*solution)->problem = problem;
    return solve(*solution, dimness);
}

fw_status fw_solution_tail(fw_pool *pool, const fw_solution *solution, fw_solution **tail)
{
    FW_NEW(pool, *tail, 1);
    fw_solution *own = *tail;
    own->pool.context = pool->context;
    own->discrete = solution->discrete;
    own->problem = solution->problem;
    own->lit = FW_WAYS;
    own->spectrum_count = solution->spectrum_count;
    for (size_t i = 0; i < own->spectrum_count; i++) {
        own->spectra[i] = solution->spectra[i];
        own->spectra[i].skipped = own->discrete->rule.basis.count - FW_TAIL;
    }
    FW_NEW(pool, own->defect, own->discrete->defect.size);
    return FURROW_OK;
}

const fw_cell_source *fw_source_in(const fw_solution *solution, double cell)
{
    const double index = cell - solution->source_first;
    return index >= 0 && index < FW_SOURCE_CELLS && solution->sources[(size_t)index].count
               ? solution->sources + (size_t)index
               : NULL;
}

fw_status fw_solution_skeleton(const fw_solution *solution, double cell, const bool *wanted,
                               fw_complex *skeleton)
{
    const fw_discretisation *discrete = solution->discrete;
    const fw_schur *schur = fw_cell_schur(discrete, cell);
    const fw_cell_source *source = fw_source_in(solution, cell);
    fw_pool scratch = {solution->pool.context, NULL};
    fw_complex *known = solution->defect;
    if (!fw_is_defect_cell(discrete, cell)) {
        FW_NEW_RAW(&scratch, known, 2 * discrete->floquet.size);
        fw_solution_cells(solution, cell, 2, known);
    }
    if (source)
        memcpy(skeleton, source->skeleton, schur->cell.size * sizeof *skeleton);
    return fw_pool_end(&scratch, fw_schur_extend(scratch.context, schur, known,
                                                 fw_cell_index(discrete, cell), wanted, skeleton));
}

fw_status fw_response_at(const fw_solution *solution, const fw_floquet_factors *factors,
                         fw_momentum alpha, fw_complex *state)
{
    const fw_floquet *floquet = factors->floquet;
    const size_t width = floquet->width;
    fw_pool scratch = {solution->pool.context, NULL};
    fw_complex *sum = NULL;
    FW_NEW(&scratch, sum, width + fw_defect_cells(solution->discrete) + FW_SOURCE_CELLS + 1);
    for (size_t s = 0; s < solution->spectrum_count; s++) {
        const fw_load *load = &solution->spectra[s].load;
        const fw_complex phase = fw_cis(-fw_momentum_xi(alpha, 0) * load->centre);
        fw_load_at(load, floquet, alpha, false, sum + width, state);
        for (size_t i = 0; i < width; i++)
            sum[i] = fw_cmadd(sum[i], phase, state[i]);
    }
    fw_floquet_solve(factors, sum, state);
    return fw_pool_end(&scratch, FURROW_OK);
}

const fw_open_edge *fw_radiating_edge(const fw_solution *solution, fw_way way)
{
    const fw_floquet *floquet = &solution->discrete->floquet;
    return (size_t)way < floquet->edge_count && floquet->edges[way].beyond->transparent
               ? floquet->edges + way
               : NULL;
}
