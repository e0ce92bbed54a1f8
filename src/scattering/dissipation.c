/* The power that one period absorbs of a quasi-periodic field, in its cell and beyond its edges. */
#include "scattering/power.h"

#include "base/elementary.h"

static double outflow(fw_cauchy_data data)
{
    return fw_cmul(fw_conj(data.value), data.flux).im;
}

fw_status fw_dissipation_new(fw_pool *pool, fw_dissipation *room)
{
    FW_TRY(fw_dense_new(pool, &room->dense));
    FW_NEW_RAW(pool, room->work,
               fw_larger(fw_floquet_workspace(room->floquet), room->floquet->schur->size));
    FW_NEW_RAW(pool, room->table, room->floquet->table_size);
    return FURROW_OK;
}

static bool needs_table(const fw_floquet *floquet)
{
    bool needed = false;
    for (size_t way = 0; way < floquet->edge_count; way++)
        needed |= floquet->edges[way].beyond->lossy && floquet->edges[way].beyond->layer_count;
    return needed;
}

/* What flows out through the edge and not on through the face into a lossless medium. */
static double beyond_edge(const fw_dissipation *room, fw_way way, fw_momentum alpha, bool mirrored,
                          const fw_complex *load, fw_complex *state)
{
    const fw_open_edge *edge = room->floquet->edges + way;
    const fw_half_space *half = edge->beyond;
    double power = 0;
    if (half->layer_count)
        fw_edge_modes(room->floquet, way, room->table, mirrored, state, room->work);
    for (size_t i = 0; i < edge->modes; i++) {
        const fw_complex f = load[edge->first_mode + i];
        const fw_complex u = state[edge->first_mode + i];
        const fw_complex beta = fw_outer_beta(edge, alpha, fw_mode_order(edge, i));
        const fw_cauchy_data on_face = {u,
                                        fw_cmadd(f, fw_ctimes_i(fw_cmul(half->outer.a, beta)), u)};
        if (!half->layer_count) {
            power += outflow(on_face);
            continue;
        }
        const fw_dtn_order order = fw_table_order(edge, room->table, i);
        const fw_complex c = room->work[i];
        power +=
            outflow((fw_cauchy_data){c, fw_cmadd(fw_cmul(order.symbol, c), order.transfer, f)});
        power -= half->transparent ? outflow(on_face) : 0;
    }
    return power;
}

double fw_dissipation_of(const fw_dissipation *room, fw_momentum alpha, bool mirrored,
                         const fw_complex *load, fw_complex *state)
{
    const fw_floquet *floquet = room->floquet;
    const size_t n = floquet->size;
    const fw_complex phase = fw_cis((mirrored ? -1 : 1) * fw_momentum_xi(alpha, 0));
    if (!mirrored && needs_table(floquet))
        fw_floquet_table(floquet, room->dense, alpha, room->work, room->table);
    for (size_t i = 0; i < floquet->schur->size; i++) {
        const size_t place = floquet->place[i];
        room->work[i] = place < n ? state[place] : fw_cmul(phase, state[place - n]);
    }
    double power = fw_schur_absorption(floquet->schur, room->work);
    for (size_t way = 0; way < floquet->edge_count; way++)
        if (floquet->edges[way].beyond->lossy)
            power += beyond_edge(room, (fw_way)way, alpha, mirrored, load, state);
    return power;
}

/* Add what each layer keeps of the flow through it, and what lies behind them if that absorbs. */
static fw_status add_layers(fw_pool *scratch, const fw_solution *solution, fw_way way,
                            double *powers)
{
    const fw_scene *scene = solution->discrete->scene;
    const fw_floquet *floquet = &solution->discrete->floquet;
    const fw_open_edge *edge = floquet->edges + way;
    const fw_half_space *half = edge->beyond;
    const size_t count = half->layer_count;
    fw_complex *modes = NULL;
    double *distances = NULL;
    fw_dtn_order *work = NULL;
    fw_cauchy_data *profile = NULL;
    FW_NEW_RAW(scratch, modes, edge->modes);
    FW_NEW(scratch, distances, count + 1);
    FW_NEW_RAW(scratch, work, count);
    FW_NEW_RAW(scratch, profile, count + 1);
    for (size_t j = 0; j < count; j++)
        distances[j + 1] = distances[j] + half->layers[j].thickness;
    fw_edge_modes(floquet, way, solution->factors.table, false, solution->bloch_wave, modes);
    for (size_t i = 0; i < edge->modes; i++) {
        const fw_complex symbol = fw_table_order(edge, solution->factors.table, i).symbol;
        profile[0] = (fw_cauchy_data){modes[i], fw_cmul(symbol, modes[i])};
        fw_half_space_profile(half, solution->alpha, fw_mode_order(edge, i), modes[i],
                              solution->load[edge->first_mode + i], count + 1, distances, work,
                              profile);
        for (size_t j = 0; j < count; j++)
            if (fw_is_lossy(scene->media[half->layers[j].region]))
                powers[half->layers[j].region] += outflow(profile[j]) - outflow(profile[j + 1]);
        if (half->closed && half->wall.im != 0)
            powers[fw_region_count(scene)] += outflow(profile[count]);
        if (fw_is_lossy(scene->media[half->outer.region]))
            powers[half->outer.region] += outflow(profile[count]);
    }
    return FURROW_OK;
}

static fw_status absorb(fw_pool *scratch, const fw_solution *solution, double *powers)
{
    const fw_floquet *floquet = &solution->discrete->floquet;
    const fw_schur *schur = floquet->schur;
    const size_t n = floquet->size;
    for (size_t way = 0; way < floquet->edge_count; way++)
        if (floquet->edges[way].beyond->lossy)
            FW_TRY(add_layers(scratch, solution, (fw_way)way, powers));
    if (schur->parts == 1)
        return FURROW_OK;
    fw_complex *vectors = NULL;
    fw_complex *skeleton = NULL;
    FW_NEW_RAW(scratch, vectors, 2 * n);
    const fw_complex phase = fw_cis(fw_momentum_xi(solution->alpha, 0));
    for (size_t i = 0; i < n; i++) {
        vectors[i] = solution->bloch_wave[i];
        vectors[n + i] = fw_cmul(phase, vectors[i]);
    }
    const size_t sole = fw_sole_absorber(schur->cell.space, schur->cell.index);
    if (sole != FW_NONE)
        return fw_schur_add_absorption(scratch, schur, vectors, floquet->place, powers + sole);
    FW_NEW(scratch, skeleton, schur->cell.size);
    FW_TRY(fw_schur_extend(scratch->context, schur, vectors, floquet->place, NULL, skeleton));
    fw_cell_absorption(&schur->cell, skeleton, powers);
    return FURROW_OK;
}

fw_status fw_absorbed_shares(const fw_solution *solution, double *shares)
{
    const fw_open_edge *top = solution->discrete->floquet.edges + FW_UP;
    const size_t count = fw_region_count(solution->discrete->scene) + 1;
    const double falling =
        top->beyond->outer.a.re * fw_outer_beta(top, solution->alpha, solution->order).re;
    fw_pool scratch = {solution->pool.context, NULL};
    for (size_t i = 0; i < count; i++)
        shares[i] = 0;
    FW_TRY(fw_pool_end(&scratch, absorb(&scratch, solution, shares)));
    for (size_t i = 0; i < count; i++)
        shares[i] /= falling;
    return FURROW_OK;
}
