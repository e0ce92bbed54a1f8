#include "tangent/tangent.h"

#include <string.h>

static fw_context *context_of(const fw_tangent *tangent)
{
    return tangent->setting.solution->pool.context;
}

/* A state, and then the modes of FW_ACROSS. */
static size_t state_entries(const fw_floquet *floquet)
{
    return 2 * floquet->width - floquet->size;
}

static void read_state(const void *data, const fw_moving_state *state, size_t thread, fw_dual *out)
{
    (void)thread;
    const fw_setting *setting = data;
    const fw_floquet *floquet = &setting->discrete->floquet;
    for (size_t i = 0; i < floquet->width; i++)
        out[i] = (fw_dual){state->value[i], state->rate[i]};
    out += floquet->width;
    for (size_t way = 0; way < floquet->edge_count; way++) {
        const fw_open_edge *edge = floquet->edges + way;
        for (size_t i = 0; i < edge->modes; i++) {
            const fw_dual beta =
                fw_moving_beta(setting->halves + way, state->alpha, fw_mode_order(edge, i));
            *out++ = (fw_dual){{0, 0},
                               fw_ctimes_i(fw_cmul(beta.rate, state->value[edge->first_mode + i]))};
        }
    }
}

/* The Bloch wave's vectors in cells 0 and 1, and then their rates if those are known. */
static fw_status bloch_vectors(fw_pool *pool, const fw_moving_state *bloch, fw_complex **vectors)
{
    const size_t n = bloch->setting->discrete->floquet.size;
    const fw_dual alpha = fw_moving_xi(bloch->alpha, 0);
    const fw_complex phase = fw_cis(alpha.value.re);
    const fw_dual turn = {phase, fw_cscale(alpha.rate.re, fw_ctimes_i(phase))};
    FW_NEW_RAW(pool, *vectors, 4 * n);
    for (size_t i = 0; i < n; i++) {
        const fw_dual next = fw_dmul(turn, (fw_dual){bloch->value[i], bloch->rate[i]});
        (*vectors)[i] = bloch->value[i];
        (*vectors)[n + i] = next.value;
        (*vectors)[2 * n + i] = bloch->rate[i];
        (*vectors)[3 * n + i] = next.rate;
    }
    return FURROW_OK;
}

static fw_cell_tangent bloch_cell(fw_setting *setting)
{
    return (fw_cell_tangent){.schur = setting->discrete->floquet.schur,
                             .form = setting->forms,
                             .kept = setting->memo->cells};
}

/* Without S' as a matrix, its product with the one vector comes from the cell. */
static fw_status load_bloch_cell(fw_pool *pool, fw_tangent *tangent)
{
    const fw_floquet *floquet = &tangent->setting.discrete->floquet;
    const fw_moving_state *bloch = &tangent->bloch;
    const size_t n = floquet->size;
    const fw_complex back = fw_cis(-fw_momentum_xi(bloch->alpha.value, 0));
    fw_complex *vectors = NULL, *loads = NULL;
    FW_TRY(bloch_vectors(pool, bloch, &vectors));
    FW_NEW(pool, loads, 2 * n);
    FW_TRY(fw_add_cell_load(&tangent->setting, bloch_cell(&tangent->setting), vectors,
                            floquet->place, loads));
    for (size_t i = 0; i < n; i++)
        bloch->load_rate[i] = fw_cmadd(loads[i], back, loads[n + i]);
    return FURROW_OK;
}

static fw_status give_bloch_terms(fw_pool *pool, fw_tangent *tangent)
{
    const fw_floquet *floquet = &tangent->setting.discrete->floquet;
    const size_t width = floquet->width;
    const double turning = fw_momentum_xi(tangent->bloch.alpha.rate, 0);
    fw_dual *entries = NULL;
    fw_complex *states = NULL;
    FW_NEW_RAW(pool, entries, state_entries(floquet));
    FW_NEW(pool, states, 2 * width);
    read_state(&tangent->setting, &tangent->bloch, 0, entries);
    for (size_t i = 0; i < width; i++)
        states[i] = fw_cscale(turning, fw_ctimes_i(entries[i].value));
    for (size_t i = floquet->size; i < width; i++)
        states[width + i] = entries[width + i - floquet->size].rate;
    tangent->terms[FW_DRIFT].bloch_wave = tangent->bloch.rate;
    tangent->terms[FW_ALONG].bloch_wave = states;
    tangent->terms[FW_ACROSS].bloch_wave = states + width;
    return FURROW_OK;
}

static fw_status solve_plane(fw_pool *pool, fw_tangent *tangent)
{
    const fw_setting *setting = &tangent->setting;
    const fw_solution *solution = setting->solution;
    const fw_floquet *floquet = &setting->discrete->floquet;
    const fw_moving_half *top = setting->halves + FW_UP;
    fw_moving_state *bloch = &tangent->bloch;
    double order = 0;
    const fw_moving_momentum alpha = fw_moving_direction(
        top->outer.k, solution->problem->incident.angle, setting->variation->angle, &order);
    if (fw_is_on_anomaly(setting, alpha, order)) {
        tangent->obstacle = FW_WOOD;
        return FURROW_OK;
    }
    FW_TRY(fw_moving_state_new(pool, setting, setting->memo->shapes.dense, bloch));
    fw_moving_state_at(bloch, alpha, solution->factors.table);
    memcpy(bloch->load, solution->load, floquet->width * sizeof *bloch->load);
    memcpy(bloch->value, solution->bloch_wave, floquet->width * sizeof *bloch->value);
    if (!setting->schur_rate && setting->grating_changes)
        FW_TRY(load_bloch_cell(pool, tangent));
    const fw_dual flux = fw_dmul(top->outer.a, fw_moving_beta(top, alpha, order));
    bloch->load_rate[fw_mode_entry(floquet->edges + FW_UP, order)] =
        fw_cmul(fw_c(0, -2), fw_dmul(flux, fw_moving_phase(setting, FW_UP, alpha, order, -1)).rate);
    fw_moving_state_solve(bloch, &solution->factors, FW_UP, order);
    return give_bloch_terms(pool, tangent);
}

static fw_status add_drift(fw_pool *pool, fw_tangent *tangent, const fw_spectrum *base)
{
    const fw_setting *setting = &tangent->setting;
    const fw_floquet *floquet = &setting->discrete->floquet;
    const fw_drift_reader reader = {state_entries(floquet), read_state, setting};
    const size_t index = tangent->terms[FW_DRIFT].spectrum_count++;
    fw_spectrum *drift = tangent->terms[FW_DRIFT].spectra + index;
    tangent->drifting[index] = base;
    FW_TRY(fw_drift_new(pool, setting, base, &reader, drift));
    tangent->error += drift->error;
    for (size_t term = FW_ALONG; setting->waves_change && term < FW_TERMS; term++) {
        fw_solution *own = tangent->terms + term;
        FW_TRY(fw_spectrum_view(pool, drift,
                                term == FW_ALONG ? reader.count : floquet->width - floquet->size,
                                own->spectra + own->spectrum_count++));
    }
    return FURROW_OK;
}

static fw_status add_response(fw_pool *pool, fw_tangent *tangent, const fw_spectrum *base,
                              const fw_complex *traces)
{
    fw_solution *response = tangent->terms + FW_RESPONSE;
    fw_spectrum *own = response->spectra + response->spectrum_count++;
    fw_load load = base->load;
    load.traces = traces;
    FW_TRY(fw_spectrum_new(pool, base->rule, &load, NULL, own));
    tangent->error += own->error;
    return FURROW_OK;
}

/* A source in the grating's cells loads their traces, whatever the field there. */
static fw_status move_source(fw_pool *pool, fw_tangent *tangent, const fw_spectrum *base)
{
    fw_setting *setting = &tangent->setting;
    const fw_floquet *floquet = &setting->discrete->floquet;
    const size_t n = floquet->size;
    fw_complex *traces = NULL, *zeros = NULL;
    FW_NEW(pool, traces, base->load.cells * n);
    FW_NEW(pool, zeros, 2 * n);
    for (size_t i = 0; i + 1 < base->load.cells; i++) {
        const double cell = base->load.first + (double)i;
        if (fw_source_in(setting->solution, cell) && !fw_is_defect_cell(setting->discrete, cell))
            FW_TRY(fw_add_cell_load(setting, fw_cell_tangent_of(setting, cell), zeros,
                                    floquet->place, traces + i * n));
    }
    return add_response(pool, tangent, base, traces);
}

/* Add S' z of the grating's cells that the defect replaces. */
static fw_status add_replaced(fw_pool *pool, const fw_setting *setting, fw_complex *load)
{
    const fw_defect *defect = &setting->discrete->defect;
    const size_t size = defect->grating->size;
    fw_complex *values = NULL;
    FW_NEW_RAW(pool, values, 2 * size);
    for (size_t m = 0; m < defect->cells; m++) {
        const size_t *index = defect->grating[m].index;
        for (size_t i = 0; i < size; i++)
            values[i] = setting->solution->defect[index[i]];
        fw_cgemv(defect->floquet->kernel, FW_SET, FW_PLAIN, size, size, setting->schur_rate, size,
                 values, values + size);
        for (size_t i = 0; i < size; i++)
            load[index[i]] = fw_cadd(load[index[i]], values[size + i]);
    }
    return FURROW_OK;
}

/* With g = f - D z, the equation x = u + T g has the tangent x' = (u' + T' g) + T (f' - D' z - D
 * z'). The first bracket is all that has been found so far. */
static fw_status solve_defect(fw_pool *pool, fw_tangent *tangent)
{
    fw_setting *setting = &tangent->setting;
    const fw_solution *solution = setting->solution;
    const fw_discretisation *discrete = setting->discrete;
    const fw_defect *defect = &discrete->defect;
    fw_complex *load = NULL;
    furrow_iteration iteration;
    FW_NEW(pool, tangent->defect, defect->size);
    FW_NEW(pool, load, defect->size);
    FW_TRY(fw_tangent_cells(tangent, 0, defect->cells + 1, tangent->defect));
    for (size_t m = 0; m < defect->cells; m++)
        FW_TRY(fw_add_cell_load(setting, fw_cell_tangent_of(setting, (double)m), solution->defect,
                                defect->own[m].index, load));
    if (setting->schur_rate)
        FW_TRY(add_replaced(pool, setting, load));
    FW_TRY(fw_defect_solve(pool->context, defect, solution->iteration.tolerance, tangent->defect,
                           load, &iteration));
    tangent->error += iteration.residual;
    return add_response(pool, tangent, solution->spectra + solution->spectrum_count - 1, load);
}

static fw_status solve(fw_pool *pool, fw_tangent *tangent)
{
    fw_setting *setting = &tangent->setting;
    const fw_solution *solution = setting->solution;
    if (setting->grating_changes && solution->spectrum_count)
        FW_TRY(fw_schur_rate(pool, setting->discrete->floquet.schur, setting->forms,
                             &setting->schur_rate));
    if (solution->bloch_wave)
        FW_TRY(solve_plane(pool, tangent));
    for (size_t i = 0; i < solution->spectrum_count && !tangent->obstacle; i++) {
        const fw_spectrum *base = solution->spectra + i;
        if (setting->grating_changes ||
            (base->load.incident && setting->variation->incident_changes))
            FW_TRY(add_drift(pool, tangent, base));
        if (solution->defect && i + 1 == solution->spectrum_count)
            FW_TRY(solve_defect(pool, tangent));
        else if (base->load.cells)
            FW_TRY(move_source(pool, tangent, base));
    }
    return FURROW_OK;
}

fw_status fw_tangent_new(fw_pool *pool, const fw_variation *variation, const fw_tangent_memo *memo,
                         fw_tangent *tangent)
{
    fw_setting *setting = &tangent->setting;
    const fw_solution *solution = memo->solution;
    fw_sector_rate rates[FW_MOST_SECTORS];
    memset(tangent, 0, sizeof *tangent);
    FW_TRY(fw_setting_new(pool, variation, memo, setting));
    for (size_t term = 0; term < FW_TERMS; term++) {
        fw_solution *own = tangent->terms + term;
        own->pool.context = pool->context;
        own->discrete = solution->discrete;
        own->problem = solution->problem;
        own->lit = FW_WAYS;
        own->alpha = solution->alpha;
    }
    if (setting->velocities[0].torn || setting->velocities[1].torn)
        tangent->obstacle = FW_TOPOLOGY;
    else if (solution->spectrum_count && !fw_sector_rates(setting, rates))
        tangent->obstacle = FW_ZONE_WOOD;
    return tangent->obstacle ? FURROW_OK : solve(pool, tangent);
}

fw_status fw_tangent_cells(const fw_tangent *tangent, double first, size_t count,
                           fw_complex *vectors)
{
    const size_t n = tangent->setting.discrete->floquet.size;
    fw_pool scratch = {context_of(tangent), NULL};
    fw_complex *own = NULL;
    FW_NEW_RAW(&scratch, own, count * n);
    memset(vectors, 0, count * n * sizeof *vectors);
    for (size_t term = 0; term < FW_ACROSS; term++) {
        fw_solution_cells(tangent->terms + term, first, count, own);
        for (size_t m = 0; m < count; m++)
            for (size_t i = m * n; i < (m + 1) * n; i++)
                vectors[i] = fw_caxpy(vectors[i], term == FW_ALONG ? first + (double)m : 1, own[i]);
    }
    return fw_pool_end(&scratch, FURROW_OK);
}

static fw_status fill_cell(fw_pool *pool, const fw_setting *setting, const fw_complex *values,
                           const fw_complex *rates, const size_t *index, fw_cell_tangent *own)
{
    FW_TRY(fw_cell_tangent_load(pool, setting, values, index, own));
    return fw_schur_extend(pool->context, own->schur, rates, index, NULL, own->skeleton);
}

fw_status fw_tangent_in_cell(fw_pool *pool, fw_tangent *tangent, double cell, fw_cell_tangent *own)
{
    fw_setting *setting = &tangent->setting;
    const size_t n = setting->discrete->floquet.size;
    fw_complex *values = setting->solution->defect, *rates = tangent->defect;
    if (!fw_is_defect_cell(setting->discrete, cell)) {
        FW_NEW_RAW(pool, values, 4 * n);
        rates = values + 2 * n;
        fw_solution_cells(setting->solution, cell, 2, values);
        FW_TRY(fw_tangent_cells(tangent, cell, 2, rates));
    }
    *own = fw_cell_tangent_of(setting, cell);
    return fill_cell(pool, setting, values, rates, fw_cell_index(setting->discrete, cell), own);
}

fw_status fw_bloch_in_cell(fw_pool *pool, fw_tangent *tangent, fw_cell_tangent *own)
{
    const fw_floquet *floquet = &tangent->setting.discrete->floquet;
    fw_complex *vectors = NULL;
    FW_TRY(bloch_vectors(pool, &tangent->bloch, &vectors));
    *own = bloch_cell(&tangent->setting);
    return fill_cell(pool, &tangent->setting, vectors, vectors + 2 * floquet->size, floquet->place,
                     own);
}

double fw_no_rate(fw_tangent *tangent, fw_obstacle cause)
{
    tangent->gap = cause;
    return (double)NAN;
}
