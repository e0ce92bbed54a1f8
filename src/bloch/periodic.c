#include "bloch/periodic.h"

#include "base/elementary.h"

#include <string.h>

fw_status fw_periodic_new(fw_pool *pool, const fw_tile *tile, double xi_max, fw_periodic *periodic)
{
    const fw_space *space = tile->cell.space;
    const fw_point corner = fw_edge_end(space->mesh, space->mesh->top[0]);
    periodic->tile = tile;
    periodic->kernel = pool->context->kernel;
    periodic->trace = (fw_trace){-0.5, 1, space->mesh->top_count, space->element->degree};
    periodic->k = space->k;
    periodic->top = corner.z;
    periodic->middle = corner.x + 0.5;
    periodic->size = tile->ports + tile->size - tile->kept;
    periodic->top_first = space->side;
    periodic->top_size = tile->ports - space->side;
    periodic->reach = (size_t)(xi_max / (2 * FW_PI) + 0.5);
    periodic->modes = 2 * periodic->reach + 1;
    FW_NEW(pool, periodic->place, tile->size);
    for (size_t i = 0; i < tile->size; i++)
        periodic->place[i] = i < tile->ports  ? i
                             : i < tile->kept ? periodic->size + i - tile->ports
                                              : tile->ports + i - tile->kept;
    return FURROW_OK;
}

fw_complex fw_mode_phase(const fw_periodic *periodic, fw_momentum alpha, double order, double up)
{
    const double beta = fw_momentum_beta(alpha, order, periodic->k).re;
    return fw_cmul(fw_cis(fw_momentum_xi(alpha, order) * periodic->middle),
                   fw_cis(up * beta * periodic->top));
}

size_t fw_periodic_rows(const fw_periodic *periodic)
{
    return periodic->modes * periodic->top_size;
}

size_t fw_periodic_workspace(const fw_periodic *periodic)
{
    return periodic->modes * (periodic->top_size + periodic->tile->band->fine + 3);
}

void fw_periodic_fourier(const fw_periodic *periodic, const fw_dense *dense, const fw_trace *trace,
                         double first_xi, double step, fw_complex *work)
{
    const size_t modes = periodic->modes;
    const fw_band *band = periodic->tile->band;
    fw_complex *fine = work + modes * (periodic->top_size + 1);
    for (size_t i = 0; i < modes; i++)
        fw_dtn_row(trace, first_xi + step * (double)i, fine + i, modes);
    fw_band_columns(band, dense, 2 * modes, band->fine + 2, 1, &fine->re, &work->re);
}

/* Q^H S Q. S has the ports, then the right side, then the resonant unknowns. */
static void fold(const fw_periodic *periodic, fw_complex phase, fw_complex *a)
{
    const size_t n = periodic->size;
    const size_t full = periodic->tile->size;
    const size_t ports = periodic->tile->ports;
    const size_t right = periodic->tile->kept - ports;
    const double *s = periodic->tile->matrix;
    for (size_t j = 0; j < n; j++) {
        const double *column = s + full * (j < ports ? j : j + right);
        fw_complex *out = a + n * j;
        for (size_t i = 0; i < n; i++)
            out[i] = fw_c(column[i < ports ? i : i + right], 0);
        for (size_t i = 0; i < right; i++)
            out[i] = fw_caxpy(out[i], column[ports + i], fw_conj(phase));
        if (j >= right)
            continue;
        column = s + full * (ports + j);
        for (size_t i = 0; i < n; i++)
            out[i] = fw_caxpy(out[i], column[i < ports ? i : i + right], phase);
        for (size_t i = 0; i < right; i++)
            out[i].re += column[ports + i];
    }
}

void fw_periodic_matrix(const fw_periodic *periodic, const fw_dense *dense, fw_momentum alpha,
                        fw_complex *work, fw_complex *rows, fw_complex *a)
{
    const size_t modes = periodic->modes;
    const size_t entries = fw_periodic_rows(periodic);
    const fw_complex phase = fw_cis(fw_momentum_xi(alpha, 0));
    fw_complex *symbol = work + entries + modes;
    fw_periodic_fourier(periodic, dense, &periodic->trace,
                        fw_momentum_xi(alpha, fw_mode_order(periodic, 0)), 2 * FW_PI, work);
    for (size_t i = 0; i < modes; i++) {
        const double order = fw_mode_order(periodic, i);
        symbol[i] = fw_ctimes_i(fw_momentum_beta(alpha, order, periodic->k));
        work[i] = fw_cmadd(work[i], phase, work[entries + i]);
    }
    memcpy(rows, work, entries * sizeof *rows);
    fold(periodic, phase, a);
    fw_dtn_subtract(dense, modes, periodic->top_size, rows, symbol, work,
                    a + periodic->top_first * (periodic->size + 1), periodic->size);
}

void fw_periodic_load(const fw_periodic *periodic, const fw_complex *rows, bool mirrored,
                      const fw_complex *density, fw_complex *load)
{
    fw_cgemv(periodic->kernel, FW_ADD, mirrored ? FW_TRANSPOSE : FW_ADJOINT, periodic->modes,
             periodic->top_size, rows, periodic->modes, density, load + periodic->top_first);
}

static void conjugate(size_t count, fw_complex *values)
{
    for (size_t i = 0; i < count; i++)
        values[i].im = -values[i].im;
}

void fw_periodic_modes(const fw_periodic *periodic, const fw_complex *rows, bool mirrored,
                       fw_complex *state)
{
    fw_complex *top = state + periodic->top_first;
    fw_complex *modes = state + periodic->size;
    conjugate(mirrored ? periodic->top_size : 0, top);
    fw_cgemv(periodic->kernel, FW_SET, FW_PLAIN, periodic->modes, periodic->top_size, rows,
             periodic->modes, top, modes);
    conjugate(mirrored ? periodic->top_size : 0, top);
    conjugate(mirrored ? periodic->modes : 0, modes);
}

/* Over a flat hard floor at a depth d, a mode's equation reads -(beta tan(beta d) + i beta) c = f.
 */
fw_complex fw_periodic_gain(const fw_periodic *periodic, double beta)
{
    if (beta >= periodic->least_beta)
        return fw_c(beta, 0);
    const fw_complex turn = fw_cis(beta * periodic->depth);
    return fw_cmul(fw_c(beta * turn.im, periodic->least_beta * turn.re), fw_c(turn.im, -turn.re));
}

static void damp(const fw_periodic *periodic, const fw_factorised *factors, fw_complex beta)
{
    const fw_complex symbol = fw_ctimes_i(beta);
    fw_dtn_subtract(factors->dense, 1, periodic->top_size, factors->work, &symbol,
                    factors->work + periodic->top_size,
                    factors->lu + periodic->top_first * (periodic->size + 1), periodic->size);
}

static void damp_standing_waves(const fw_periodic *periodic, fw_momentum alpha,
                                const fw_factorised *factors)
{
    fw_complex *row = factors->work;
    size_t grazing = 0;
    for (size_t mode = 0; mode < periodic->modes; mode++) {
        const double order = fw_mode_order(periodic, mode);
        const fw_complex beta = fw_momentum_beta(alpha, order, periodic->k);
        const bool flat = periodic->standing == FW_FLAT;
        if (flat ? beta.re + beta.im >= periodic->least_beta : beta.re + beta.im > 0)
            continue;
        const fw_complex phase =
            fw_cis(fw_momentum_xi(alpha, order) * (periodic->standing_x - periodic->middle));
        for (size_t i = 0; i < periodic->top_size; i++)
            row[i] = fw_cmadd(flat || !grazing ? fw_c(0, 0) : row[i], phase,
                              factors->rows[mode + periodic->modes * i]);
        grazing++;
        if (flat)
            damp(periodic, factors, fw_csub(fw_c(periodic->least_beta, 0), beta));
    }
    if (periodic->standing == FW_ONE_STANDING_WAVE && grazing == 2)
        damp(periodic, factors, fw_c(periodic->k, 0));
}

fw_status fw_periodic_factorise(fw_pool *pool, const fw_periodic *periodic, fw_momentum alpha,
                                fw_factorised *factors)
{
    const size_t n = periodic->size;
    if (!factors->pivots) {
        FW_TRY(fw_dense_new(pool, &factors->dense));
        FW_NEW_RAW(pool, factors->lu, n * n);
        FW_NEW_RAW(pool, factors->rows, fw_periodic_rows(periodic));
        FW_NEW_RAW(pool, factors->work, fw_periodic_workspace(periodic));
        FW_NEW_RAW(pool, factors->pivots, n);
    }
    fw_periodic_matrix(periodic, factors->dense, alpha, factors->work, factors->rows, factors->lu);
    damp_standing_waves(periodic, alpha, factors);
    return fw_clu(factors->dense, n, factors->lu, n, factors->pivots) ? FURROW_OK
                                                                      : fw_singular(pool->context);
}

void fw_periodic_solve(const fw_periodic *periodic, const fw_factorised *factors, fw_complex *state)
{
    const size_t n = periodic->size;
    fw_clu_solve(factors->dense, FW_PLAIN, n, factors->lu, n, factors->pivots, 1, state, n);
    fw_periodic_modes(periodic, factors->rows, false, state);
}

fw_status fw_singular(fw_context *context)
{
    return fw_fail(context, FURROW_BAD_INPUT,
                   "the discrete problem is singular at this wavelength; change it slightly");
}
