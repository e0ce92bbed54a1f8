/* The tangent of A(alpha) x = f at one quasi-momentum, which may move: A x' = f' - A' x. With
 * A = Q^H S Q - F^H symbol F, each of Q, S, F and the symbols has a rate. */
#ifndef FW_TANGENT_STATE_H
#define FW_TANGENT_STATE_H

#include "tangent/setting.h"

/* Workspace for one thread, and the state at hand. */
typedef struct fw_moving_state {
    const fw_setting *setting;
    const fw_dense *dense;
    fw_moving_momentum alpha;
    bool mirrored;
    const fw_complex *table;
    fw_complex *beside;      /* the tables a step to either side, for the rate of F */
    fw_moving_order *orders; /* these three are indexed as a state's modes */
    fw_dual *edge_modes, *face_loads;
    fw_complex *load, *load_rate, *value, *rate; /* states */
    fw_complex *work;
} fw_moving_state;

fw_status fw_moving_state_new(fw_pool *pool, const fw_setting *setting, const fw_dense *dense,
                              fw_moving_state *state);

/* Go to a quasi-momentum with this table. That serves its mirror image too. */
void fw_moving_state_at(fw_moving_state *state, fw_moving_momentum alpha, const fw_complex *table);

/* Add `factor` times the rate of a load's transform. Both have the centre's phase left out, as in
 * fw_load_at, but the rate is that of the whole. Loads on traces count as constant. */
void fw_add_load_rate(fw_moving_state *state, const fw_load *load, fw_complex factor);

/* Fill in `rate` and the modes, from `load`, `load_rate`, the vector of `value` and A^-1. */
void fw_moving_state_invert(fw_moving_state *state, const fw_inverse *inverse);

/* The same from factors that want this order. The second finds `value` too. Either needs
 * a new fw_moving_state_at before it. */
void fw_moving_state_solve(fw_moving_state *state, const fw_floquet_factors *factors, fw_way way,
                           double order);
void fw_moving_state_respond(fw_moving_state *state, const fw_floquet_factors *factors, fw_way way,
                             double order);

/* Whether a grazing order leaves the state at this quasi-momentum without a derivative. */
bool fw_is_on_anomaly(const fw_setting *setting, fw_moving_momentum alpha, double order);

#endif
