#include "tangent/state.h"

#include <string.h>

#define STEP 2e-5 /* in alpha, over which the Fourier integrals change by as much */

static const fw_floquet *floquet_of(const fw_moving_state *state)
{
    return &state->setting->discrete->floquet;
}

fw_status fw_moving_state_new(fw_pool *pool, const fw_setting *setting, const fw_dense *dense,
                              fw_moving_state *state)
{
    const fw_floquet *floquet = &setting->discrete->floquet;
    const size_t width = floquet->width;
    *state = (fw_moving_state){.setting = setting, .dense = dense};
    FW_NEW_RAW(pool, state->beside, 2 * floquet->table_size);
    FW_NEW_RAW(pool, state->orders, width);
    FW_NEW_RAW(pool, state->edge_modes, 2 * width);
    FW_NEW(pool, state->load, 4 * width);
    FW_NEW_RAW(pool, state->work,
               fw_floquet_workspace(floquet) + 4 * fw_larger(floquet->schur->size, width));
    state->face_loads = state->edge_modes + width;
    state->load_rate = state->load + width;
    state->value = state->load + 2 * width;
    state->rate = state->load + 3 * width;
    return FURROW_OK;
}

/* Of the quasi-momentum at hand, which is the opposite if it is mirrored. */
static double alpha_rate(const fw_moving_state *state)
{
    return (state->mirrored ? -1 : 1) * fw_momentum_xi(state->alpha.rate, 0);
}

void fw_moving_state_at(fw_moving_state *state, fw_moving_momentum alpha, const fw_complex *table)
{
    const fw_floquet *floquet = floquet_of(state);
    state->alpha = alpha;
    state->table = table;
    state->mirrored = false;
    for (size_t way = 0; way < floquet->edge_count; way++) {
        const fw_open_edge *edge = floquet->edges + way;
        for (size_t i = 0; i < edge->modes; i++)
            state->orders[edge->first_mode + i] = fw_moving_half_order(
                state->setting->halves + way, alpha, fw_mode_order(edge, i), NULL);
    }
    for (size_t i = 0; alpha_rate(state) != 0 && i < 2; i++)
        fw_floquet_table(floquet, state->dense,
                         (fw_momentum){fw_momentum_xi(alpha.value, 0), i ? -STEP : STEP},
                         state->work, state->beside + i * floquet->table_size);
}

void fw_add_load_rate(fw_moving_state *state, const fw_load *load, fw_complex factor)
{
    const fw_floquet *floquet = floquet_of(state);
    const double sign = state->mirrored ? -1 : 1, rate = alpha_rate(state);
    const double alpha = sign * fw_momentum_xi(state->alpha.value, 0);
    for (size_t m = 0; rate != 0 && m < load->cells; m++) {
        const double cell = load->first + (double)m;
        const fw_complex phase =
            fw_cmul(fw_cmul(factor, fw_c(0, -rate * cell)), fw_cis(-alpha * (cell - load->centre)));
        for (size_t i = 0; i < floquet->size; i++)
            state->load_rate[i] =
                fw_cmadd(state->load_rate[i], phase, load->traces[i + floquet->size * m]);
    }
    if (!load->incident)
        return;
    const fw_open_edge *edge = floquet->edges + load->lit;
    const fw_moving_half *moving = state->setting->halves + load->lit;
    const fw_dual uncentred = {{2 * FW_PI, 0}, {0, -2 * FW_PI * rate * load->centre}};
    const fw_dual scale = fw_dmul(moving->outer.a, uncentred);
    for (size_t i = 0; i < edge->modes; i++) {
        const double order = fw_mode_order(edge, i);
        const fw_dual own =
            fw_moving_incident_load(state->setting, floquet->middle + load->centre,
                                    fw_dscale(sign, fw_moving_xi(state->alpha, order)),
                                    fw_moving_beta(moving, state->alpha, order));
        fw_complex *entry = state->load_rate + edge->first_mode + i;
        *entry = fw_cmadd(*entry, factor, fw_dmul(scale, own).rate);
    }
}

/* images = S times two vectors. */
static void apply_schur(const fw_moving_state *state, const fw_complex *in, fw_complex *images)
{
    const fw_schur *schur = floquet_of(state)->schur;
    const size_t n = schur->size;
    for (size_t j = 0; j < 2; j++)
        if (schur->parts == 1)
            fw_gemm(state->dense, FW_SET, FW_PLAIN, FW_PLAIN, 2, n, n, &in[n * j].re, 2,
                    schur->matrix, n, &images[n * j].re, 2);
        else
            fw_cgemv(state->dense->kernel, FW_SET, FW_PLAIN, n, n,
                     (const fw_complex *)(const void *)schur->matrix, n, in + n * j,
                     images + n * j);
}

/* Take the rate of Q^H S Q, times x, from the load's. */
static void subtract_cell(const fw_moving_state *state)
{
    const fw_floquet *floquet = floquet_of(state);
    const size_t n = floquet->size, size = floquet->schur->size;
    const fw_complex turning = {0, alpha_rate(state)};
    const fw_complex phase =
        fw_cis((state->mirrored ? -1 : 1) * fw_momentum_xi(state->alpha.value, 0));
    fw_complex *values = state->work, *rates = values + size, *images = rates + size;
    for (size_t i = 0; i < size; i++) {
        const size_t place = floquet->place[i];
        values[i] = place < n ? state->value[place] : fw_cmul(phase, state->value[place - n]);
        rates[i] = place < n ? fw_c(0, 0) : fw_cmul(turning, values[i]);
    }
    memset(images, 0, 2 * size * sizeof *images);
    if (turning.im != 0)
        apply_schur(state, values, images);
    if (state->setting->schur_rate)
        fw_cgemv(floquet->kernel, FW_ADD, FW_PLAIN, size, size, state->setting->schur_rate, size,
                 values, images + size);
    for (size_t i = 0; i < size; i++) {
        const size_t place = floquet->place[i];
        const fw_complex image =
            place < n
                ? images[size + i]
                : fw_cmul(fw_conj(phase), fw_csub(images[size + i], fw_cmul(turning, images[i])));
        state->load_rate[place % n] = fw_csub(state->load_rate[place % n], image);
    }
}

/* vector += F^H fluxes, with the F of a table. */
static void add_fluxes(const fw_moving_state *state, const fw_open_edge *edge,
                       const fw_complex *table, const fw_complex *fluxes, fw_complex *vector)
{
    fw_fourier_add_transposed(
        fw_edge_fourier(edge), state->dense->kernel, table + edge->first_entry,
        state->mirrored ? FW_TRANSPOSE : FW_ADJOINT, fluxes, vector + edge->first);
}

/* Add the rate of F^H (symbol F x + transfer f) at fixed x and f. */
static void add_edge(const fw_moving_state *state, fw_way way)
{
    const fw_floquet *floquet = floquet_of(state);
    const fw_open_edge *edge = floquet->edges + way;
    const double slope = fw_momentum_xi(state->alpha.rate, 0) / (2 * STEP);
    fw_complex *values = state->work, *rates = values + edge->modes, *own = rates + edge->modes;
    fw_edge_modes(floquet, way, state->table, state->mirrored, state->value, values);
    memset(rates, 0, edge->modes * sizeof *rates);
    for (size_t side = 0; slope != 0 && side < 2; side++) {
        fw_edge_modes(floquet, way, state->beside + side * floquet->table_size, state->mirrored,
                      state->value, own);
        for (size_t i = 0; i < edge->modes; i++)
            rates[i] = fw_caxpy(rates[i], side ? -slope : slope, own[i]);
    }
    for (size_t i = 0, at = edge->first_mode; i < edge->modes; i++, at++) {
        const fw_moving_order *order = state->orders + at;
        const fw_dual c = state->edge_modes[at] = (fw_dual){values[i], rates[i]};
        const fw_dual flux = fw_dmadd(fw_dmul(order->symbol, c), order->transfer,
                                      (fw_dual){state->load[at], {0, 0}});
        state->face_loads[at] = (fw_dual){state->load[at], state->load_rate[at]};
        values[i] = flux.value;
        rates[i] = flux.rate;
    }
    add_fluxes(state, edge, state->table, rates, state->load_rate);
    for (size_t side = 0; slope != 0 && side < 2; side++) {
        for (size_t i = 0; i < edge->modes; i++)
            own[i] = fw_cscale(side ? -slope : slope, values[i]);
        add_fluxes(state, edge, state->beside + side * floquet->table_size, own, state->load_rate);
    }
}

static void begin(const fw_moving_state *state)
{
    subtract_cell(state);
    for (size_t way = 0; way < floquet_of(state)->edge_count; way++)
        add_edge(state, (fw_way)way);
}

/* From the vector of `rate` to the modes on the edges and faces. */
static void finish(const fw_moving_state *state)
{
    const fw_floquet *floquet = floquet_of(state);
    for (size_t way = 0; way < floquet->edge_count; way++) {
        const fw_open_edge *edge = floquet->edges + way;
        fw_edge_modes(floquet, (fw_way)way, state->table, state->mirrored, state->rate,
                      state->work);
        for (size_t i = 0, at = edge->first_mode; i < edge->modes; i++, at++) {
            fw_dual *c = state->edge_modes + at;
            c->rate = fw_cadd(c->rate, state->work[i]);
            const fw_dual face = fw_dmadd(fw_dmul(state->orders[at].transfer, *c),
                                          state->orders[at].echo, state->face_loads[at]);
            state->value[at] = face.value;
            state->rate[at] = face.rate;
        }
    }
}

void fw_moving_state_invert(fw_moving_state *state, const fw_inverse *inverse)
{
    const fw_floquet *floquet = floquet_of(state);
    begin(state);
    fw_floquet_load(floquet, state->table, state->mirrored, state->work, state->load_rate);
    fw_inverse_apply(inverse, state->mirrored, state->load_rate, state->rate);
    finish(state);
}

/* Damped factors give the wanted order its true value on the edge, but scale all that a load in the
 * cell causes by the same gain. So add to the damped solution what a load on the edge causes. */
static void solve_undamped(const fw_moving_state *state, const fw_floquet_factors *factors,
                           fw_way way, double order, fw_complex *load, fw_complex *vector)
{
    const fw_floquet *floquet = floquet_of(state);
    const fw_open_edge *edge = floquet->edges + way;
    fw_floquet_solve(factors, load, vector);
    if (factors->gain.re == 1 && factors->gain.im == 0)
        return;
    const size_t mode = fw_mode_entry(edge, order) - edge->first_mode;
    fw_complex *unit = state->work, *response = unit + floquet->width,
               *modes = response + floquet->width;
    memset(unit, 0, 3 * floquet->width * sizeof *unit);
    modes[mode].re = 1;
    add_fluxes(state, edge, state->table, modes, unit);
    fw_floquet_solve(factors, unit, response);
    fw_edge_modes(floquet, way, state->table, false, response, modes);
    const fw_complex own = modes[mode], loss = fw_cdiv(fw_c(1, 0), factors->gain);
    fw_edge_modes(floquet, way, state->table, false, vector, modes);
    const fw_complex share = fw_cmul(fw_cdiv(modes[mode], own), fw_csub(fw_c(1, 0), loss));
    for (size_t i = 0; i < floquet->size; i++)
        vector[i] = fw_cmadd(fw_cmul(loss, vector[i]), share, response[i]);
}

/* The other orders stay damped. So their damping belongs to A, and has a rate through F. */
static void damp_others(const fw_moving_state *state, const fw_grazing *grazing, double wanted)
{
    const fw_floquet *floquet = floquet_of(state);
    for (size_t way = 0; way < floquet->edge_count; way++) {
        const fw_open_edge *edge = floquet->edges + way;
        for (size_t i = 0; i < edge->modes; i++) {
            const double order = fw_mode_order(edge, i);
            fw_complex *symbol = &state->orders[edge->first_mode + i].symbol.value;
            if (order != wanted &&
                fw_is_near_null(floquet, grazing, (fw_way)way, state->alpha.value, order))
                *symbol = fw_cadd(*symbol, fw_damping(edge));
        }
    }
}

void fw_moving_state_solve(fw_moving_state *state, const fw_floquet_factors *factors, fw_way way,
                           double order)
{
    damp_others(state, factors->grazing, order);
    begin(state);
    solve_undamped(state, factors, way, order, state->load_rate, state->rate);
    finish(state);
}

void fw_moving_state_respond(fw_moving_state *state, const fw_floquet_factors *factors, fw_way way,
                             double order)
{
    solve_undamped(state, factors, way, order, state->load, state->value);
    fw_moving_state_solve(state, factors, way, order);
}

/* The orders of a grating that stays flat are independent, so only the wanted one counts. */
bool fw_is_on_anomaly(const fw_setting *setting, fw_moving_momentum alpha, double order)
{
    const fw_discretisation *discrete = setting->discrete;
    const fw_floquet *floquet = &discrete->floquet;
    const fw_variation *variation = setting->variation;
    const bool flat = variation->base->survey.flat && variation->varied[0].survey.flat &&
                      variation->varied[1].survey.flat;
    for (size_t side = 0; side < floquet->edge_count; side++) {
        const fw_open_edge *edge = floquet->edges + side;
        for (size_t i = 0; i < edge->modes; i++) {
            const double own = fw_mode_order(edge, i);
            if (flat && own != order)
                continue;
            if (fw_crosses_anomaly(setting->halves + side, alpha, own, fw_speed(&variation->steps)))
                return true;
            const bool damped =
                discrete->grazing.null_mode.exists
                    ? fw_outer_beta(edge, alpha.value, own).re == FW_GRAZING
                    : own != order && fw_is_near_null(floquet, &discrete->grazing, (fw_way)side,
                                                      alpha.value, own);
            if (damped && setting->grating_changes)
                return true;
        }
    }
    return false;
}
