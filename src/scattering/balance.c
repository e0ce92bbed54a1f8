/* The energy balance: what comes in against what is radiated, guided and absorbed. */
#include "scattering/power.h"

#include "base/elementary.h"
#include "problem/incident.h"
#include "scattering/field.h"

/* Add what a cell truly absorbs, less what the grating's would of the same spectra. */
static fw_status correct_cell(fw_pool *scratch, const fw_solution *solution, double m,
                              double *absorbed)
{
    const fw_discretisation *discrete = solution->discrete;
    const fw_floquet *floquet = &discrete->floquet;
    const fw_schur *own = fw_cell_schur(discrete, m);
    if (!fw_source_in(solution, m)) { /* so it is one of the defect's */
        FW_TRY(fw_schur_add_absorption(scratch, own, solution->defect, fw_cell_index(discrete, m),
                                       absorbed));
    } else if (own->parts == 2) {
        const size_t count = fw_region_count(discrete->scene) + 1;
        fw_complex *skeleton = NULL;
        double *powers = NULL;
        FW_NEW(scratch, skeleton, own->cell.size);
        FW_NEW(scratch, powers, count);
        FW_TRY(fw_solution_skeleton(solution, m, NULL, skeleton));
        fw_cell_absorption(&own->cell, skeleton, powers);
        for (size_t i = 0; i < count; i++)
            *absorbed += powers[i];
    }
    if (floquet->schur->parts == 2) {
        fw_complex *vectors = NULL;
        double replaced = 0;
        FW_NEW_RAW(scratch, vectors, 2 * floquet->size);
        fw_solution_cells(solution, m, 2, vectors);
        FW_TRY(
            fw_schur_add_absorption(scratch, floquet->schur, vectors, floquet->place, &replaced));
        *absorbed -= replaced;
    }
    return FURROW_OK;
}

static fw_status correct_cells(const fw_solution *solution, double *absorbed)
{
    const size_t periods = fw_defect_cells(solution->discrete);
    fw_pool scratch = {solution->pool.context, NULL};
    for (size_t i = 0; i < periods + FW_SOURCE_CELLS; i++) {
        const double m = i < periods ? (double)i : solution->source_first + (double)(i - periods);
        if (i < periods || (fw_source_in(solution, m) && !fw_is_defect_cell(solution->discrete, m)))
            FW_TRY(fw_pool_end(&scratch, correct_cell(&scratch, solution, m, absorbed)));
    }
    return FURROW_OK;
}

/* The power that a response at the plane wave's alpha adds to the orders on one side. */
static double interference(const fw_solution *solution, fw_way way, const fw_complex *response)
{
    const fw_floquet *floquet = &solution->discrete->floquet;
    const fw_open_edge *edge = fw_radiating_edge(solution, way);
    double power = 0;
    for (size_t i = 0; edge && i < edge->modes; i++) {
        const double order = fw_mode_order(edge, i);
        const double beta = fw_outer_beta(edge, solution->alpha, order).re;
        fw_complex outgoing = solution->bloch_wave[edge->first_mode + i];
        if (way == FW_UP && order == solution->order)
            outgoing = fw_csub(outgoing, fw_mode_phase(floquet, way, solution->alpha, order, -1));
        if (beta > FW_GRAZING)
            power += 2 * edge->beyond->outer.a.re * beta *
                     fw_cmul(fw_conj(outgoing), response[edge->first_mode + i]).re;
    }
    return power;
}

/* The same for what the grating absorbs: the cross term of its quadratic form. */
static fw_status add_cross_loss(fw_pool *scratch, const fw_solution *solution,
                                const fw_complex *response, double *power)
{
    fw_dissipation room = {.floquet = &solution->discrete->floquet};
    fw_complex *state = NULL;
    FW_TRY(fw_dissipation_new(scratch, &room));
    FW_NEW_RAW(scratch, state, room.floquet->width);
    for (int sign = -1; sign <= 1; sign += 2) {
        for (size_t i = 0; i < room.floquet->width; i++)
            state[i] = fw_caxpy(solution->bloch_wave[i], sign, response[i]);
        *power +=
            sign * fw_dissipation_of(&room, solution->alpha, false, solution->load, state) / 2;
    }
    return FURROW_OK;
}

/* The optical theorem: what the defect scatters or absorbs is taken from the plane wave's orders
 * and from the grating's absorption, by interference. Adds the negative of that to *power. */
static fw_status add_interference(fw_pool *scratch, const fw_solution *solution, double *power)
{
    const fw_floquet *floquet = &solution->discrete->floquet;
    fw_complex *response = NULL;
    FW_NEW_RAW(scratch, response, floquet->width);
    FW_TRY(fw_response_at(solution, &solution->factors, solution->alpha, response));
    *power += interference(solution, FW_UP, response);
    if (fw_floquet_is_lossy(floquet))
        FW_TRY(add_cross_loss(scratch, solution, response, power));
    if (fw_radiating_edge(solution, FW_DOWN) &&
        fw_is_near_null(floquet, solution->factors.grazing, FW_UP, solution->alpha,
                        solution->order)) {
        fw_floquet_factors below = {.floquet = floquet, .grazing = solution->factors.grazing};
        FW_TRY(fw_floquet_factorise(scratch, solution->alpha, FW_DOWN, solution->order, &below));
        FW_TRY(fw_response_at(solution, &below, solution->alpha, response));
    }
    *power += interference(solution, FW_DOWN, response);
    return FURROW_OK;
}

static fw_status balance_plane(const fw_solution *solution, double scattered, double absorbed,
                               double *balance)
{
    const fw_open_edge *top = solution->discrete->floquet.edges + FW_UP;
    const double falling = top->beyond->outer.a.re *
                           fw_outer_beta(top, solution->alpha, solution->order).re *
                           (double)fw_defect_cells(solution->discrete);
    double excess = scattered + absorbed;
    fw_pool scratch = {solution->pool.context, NULL};
    FW_TRY(fw_pool_end(&scratch, add_interference(&scratch, solution, &excess)));
    *balance = fw_max(*balance, fabs(excess) / (scattered + fabs(absorbed) + falling));
    return FURROW_OK;
}

fw_status fw_energy_balance(const fw_solution *solution, double accounted, double *balance,
                            double *guided_share)
{
    const fw_problem *problem = solution->problem;
    fw_powers powers;
    FW_TRY(fw_spectral_powers(solution, true, &powers));
    FW_TRY(correct_cells(solution, &powers.absorbed));
    const double outgoing = powers.radiated[FW_UP] + powers.radiated[FW_DOWN] + powers.guided;
    *guided_share = outgoing > 0 ? powers.guided / outgoing : 0;
    if (problem->incident.kind == FURROW_PLANE) {
        *balance = fabs(accounted - 1);
        return solution->defect ? balance_plane(solution, outgoing, powers.absorbed, balance)
                                : FURROW_OK;
    }
    double scale = powers.incoming;
    if (problem->incident.kind == FURROW_POINT) {
        /* A source at y emits a Im u(y). One that is shut in is measured by a free one. */
        const double a = problem->scene.media[fw_incident_region(problem)].a.re;
        const fw_quantity rest = {.without_source = true};
        fw_complex echo;
        FW_TRY(fw_solution_field(solution, rest, 1, &problem->incident.origin, &echo));
        powers.incoming = a * (0.25 + echo.im);
        scale = fw_max(powers.incoming, a * 0.25);
    }
    *balance = scale > 0 ? fabs(outgoing + powers.absorbed - powers.incoming) / scale : 0;
    return FURROW_OK;
}
