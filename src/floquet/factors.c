#include "floquet/factors.h"

#include "base/elementary.h"

#include <string.h>

/* Of beta to k: above this an order costs the solve less than two digits, and is left alone. */
#define LEAST_SLOPE 0.03

fw_status fw_grazing_new(fw_pool *pool, const fw_scene *scene, const fw_survey *survey,
                         const fw_floquet *floquet, fw_grazing *grazing)
{
    *grazing = (fw_grazing){.flat = survey->flat};
    for (size_t way = 0; survey->flat && way < floquet->edge_count; way++)
        FW_TRY(fw_half_space_new(pool, scene, survey, floquet->edges[way].beyond->edge,
                                 way == FW_UP ? FW_DOWN : FW_UP, grazing->across + way));
    return survey->flat ? FURROW_OK : fw_null_mode_find(pool->context, scene, &grazing->null_mode);
}

/* An order of a flat grating obeys -(this) c = its load on the edge. */
static fw_complex both_symbols(const fw_floquet *floquet, const fw_grazing *grazing, fw_way way,
                               fw_momentum alpha, double order)
{
    return fw_cadd(fw_half_space_order(floquet->edges[way].beyond, alpha, order, 0).symbol,
                   fw_half_space_order(grazing->across + way, alpha, order, 0).symbol);
}

static double least_symbol(const fw_half_space *half)
{
    return LEAST_SLOPE * half->outer.k.re * half->outer.a.re;
}

bool fw_is_near_null(const fw_floquet *floquet, const fw_grazing *grazing, fw_way way,
                     fw_momentum alpha, double order)
{
    const fw_half_space *half = floquet->edges[way].beyond;
    return grazing->flat && half->transparent &&
           fw_cabs(fw_momentum_beta(alpha, order, half->outer.k)) <
               LEAST_SLOPE * half->outer.k.re &&
           fw_cabs(both_symbols(floquet, grazing, way, alpha, order)) < least_symbol(half);
}

fw_complex fw_damping(const fw_open_edge *edge)
{
    return fw_c(0, least_symbol(edge->beyond));
}

/* Add a symbol for the Fourier row that starts the workspace. */
static void damp(const fw_floquet_factors *factors, const fw_open_edge *edge, fw_complex symbol)
{
    const size_t n = factors->floquet->size;
    fw_dtn_subtract(factors->dense, 1, edge->size, factors->work, &symbol,
                    factors->work + edge->size, factors->lu + edge->first * (n + 1), n);
}

static void damp_flat(fw_floquet_factors *factors, fw_way way, fw_momentum alpha, fw_way wanted_way,
                      double wanted_order)
{
    const fw_floquet *floquet = factors->floquet;
    const fw_open_edge *edge = floquet->edges + way;
    const fw_complex symbol = fw_damping(edge);
    for (size_t mode = 0; mode < edge->modes; mode++) {
        const double order = fw_mode_order(edge, mode);
        if ((order == wanted_order && way != wanted_way) ||
            !fw_is_near_null(floquet, factors->grazing, way, alpha, order))
            continue;
        for (size_t i = 0; i < edge->size; i++)
            factors->work[i] = fw_fourier_entry(fw_edge_fourier(edge),
                                                factors->table + edge->first_entry, mode, i);
        damp(factors, edge, symbol);
        if (order == wanted_order) {
            const fw_complex sum = both_symbols(floquet, factors->grazing, way, alpha, order);
            factors->gain = fw_cdiv(fw_cadd(sum, symbol), sum);
        }
    }
}

static void damp_null_mode(const fw_floquet_factors *factors, fw_momentum alpha)
{
    const fw_open_edge *top = factors->floquet->edges + FW_UP;
    const double x0 = factors->grazing->null_mode.x0 - factors->floquet->middle;
    size_t grazing = 0;
    memset(factors->work, 0, top->size * sizeof *factors->work);
    for (size_t mode = 0; mode < top->modes; mode++) {
        const double order = fw_mode_order(top, mode);
        if (fw_outer_beta(top, alpha, order).re != FW_GRAZING)
            continue;
        const fw_complex phase = fw_cis(fw_momentum_xi(alpha, order) * x0);
        for (size_t i = 0; i < top->size; i++)
            factors->work[i] =
                fw_cmadd(factors->work[i], phase,
                         fw_fourier_entry(fw_edge_fourier(top), factors->table, mode, i));
        grazing++;
    }
    if (grazing == 2)
        damp(factors, top, fw_ctimes_i(fw_cmul(top->beyond->outer.a, top->beyond->outer.k)));
}

fw_status fw_floquet_factorise(fw_pool *pool, fw_momentum alpha, fw_way way, double order,
                               fw_floquet_factors *factors)
{
    const fw_floquet *floquet = factors->floquet;
    const size_t n = floquet->size;
    if (!factors->pivots) {
        FW_TRY(fw_dense_new(pool, &factors->dense));
        FW_NEW_RAW(pool, factors->lu, n * n);
        FW_NEW_RAW(pool, factors->table, floquet->table_size);
        FW_NEW_RAW(pool, factors->work, fw_larger(fw_floquet_workspace(floquet), 2 * n));
        FW_NEW_RAW(pool, factors->pivots, n);
    }
    fw_floquet_matrix(floquet, factors->dense, alpha, factors->work, factors->table, factors->lu);
    factors->gain = fw_c(1, 0);
    for (size_t edge = 0; edge < floquet->edge_count; edge++)
        damp_flat(factors, (fw_way)edge, alpha, way, order);
    if (factors->grazing->null_mode.exists)
        damp_null_mode(factors, alpha);
    bool regular = false;
    FW_TRY(
        fw_clu_shared(pool->context, factors->dense, n, factors->lu, n, factors->pivots, &regular));
    return regular ? FURROW_OK : fw_singular(pool->context);
}

void fw_floquet_solve(const fw_floquet_factors *factors, fw_complex *load, fw_complex *state)
{
    const size_t n = factors->floquet->size;
    fw_floquet_load(factors->floquet, factors->table, false, factors->work, load);
    for (size_t i = 0; i < n; i++)
        state[i] = fw_cmul(factors->gain, load[i]);
    fw_clu_solve(factors->dense, FW_PLAIN, n, factors->lu, n, factors->pivots, 1, state, n);
    fw_floquet_modes(factors->floquet, factors->table, false, load, state);
}
