#include "floquet/operator.h"

#include "base/elementary.h"

#include <string.h>

#define ORDER_ENTRIES 3 /* of an fw_dtn_order in a table, each in a column of its own */

size_t fw_mode_count(double limit)
{
    return 2 * (size_t)(limit / (2 * FW_PI) + 0.5) + 1;
}

size_t fw_table_entries(fw_fourier shape)
{
    return fw_fourier_entries(shape) + ORDER_ENTRIES * shape.modes;
}

fw_status fw_floquet_new(fw_pool *pool, const fw_schur *schur, const fw_half_space halves[FW_WAYS],
                         const double limits[FW_WAYS], fw_floquet *floquet)
{
    const fw_space *space = schur->cell.space;

    *floquet = (fw_floquet){.schur = schur, .kernel = pool->context->kernel};
    floquet->middle = fw_edge_end(space->mesh, space->mesh->top[0]).x + 0.5;
    floquet->width = floquet->size = schur->traces + schur->size - schur->kept;
    floquet->edge_count = space->level[FW_DOWN] ? 2 : 1;
    for (size_t way = 0, first = space->side; way < floquet->edge_count; way++) {
        fw_open_edge *edge = floquet->edges + way;
        *edge = (fw_open_edge){.beyond = halves + way,
                               .basis = space->bases + way,
                               .first = first,
                               .size = space->level[way],
                               .modes = fw_mode_count(limits[way]),
                               .first_mode = floquet->width,
                               .first_entry = floquet->table_size};
        edge->reach = edge->modes / 2;
        first += edge->size;
        floquet->width += edge->modes;
        floquet->table_size += fw_table_entries(fw_edge_fourier(edge));
    }
    FW_NEW(pool, floquet->place, schur->size);
    for (size_t i = 0; i < schur->size; i++)
        floquet->place[i] = i < schur->traces ? i
                            : i < schur->kept ? floquet->size + schur->outer[i] - schur->traces
                                              : schur->traces + i - schur->kept;
    return FURROW_OK;
}

bool fw_floquet_is_lossy(const fw_floquet *floquet)
{
    bool lossy = floquet->schur->parts == 2;
    for (size_t way = 0; way < floquet->edge_count; way++)
        lossy = lossy || floquet->edges[way].beyond->lossy;
    return lossy;
}

void fw_floquet_zone(const fw_floquet *floquet, fw_zone *zone)
{
    fw_complex k[FW_WAYS];
    size_t count = 0;
    for (size_t way = 0; way < floquet->edge_count; way++)
        if (!floquet->edges[way].beyond->closed)
            k[count++] = floquet->edges[way].beyond->outer.k;
    fw_zone_fill(count, k, fw_floquet_is_lossy(floquet), zone);
}

size_t fw_mode_entry(const fw_open_edge *edge, double order)
{
    const double reach = (double)edge->reach;
    return fabs(order) <= reach ? edge->first_mode + (size_t)(order + reach) : FW_NONE;
}

fw_complex fw_mode_phase(const fw_floquet *floquet, fw_way way, fw_momentum alpha, double order,
                         double outward)
{
    const fw_half_space *half = floquet->edges[way].beyond;
    const double beta = fw_momentum_beta(alpha, order, half->outer.k).re;
    return fw_cmul(fw_cis(fw_momentum_xi(alpha, order) * floquet->middle),
                   fw_cis(outward * beta * half->up * half->face));
}

size_t fw_floquet_workspace(const fw_floquet *floquet)
{
    size_t most = floquet->width;
    for (const fw_open_edge *edge = floquet->edges; edge < floquet->edges + floquet->edge_count;
         edge++)
        most = fw_larger(most, fw_fourier_workspace(fw_edge_fourier(edge)));
    return most;
}

/* Where the symbols of an edge start in a table. */
static size_t first_symbol(const fw_open_edge *edge)
{
    return edge->first_entry + fw_fourier_entries(fw_edge_fourier(edge));
}

void fw_floquet_table(const fw_floquet *floquet, const fw_dense *dense, fw_momentum alpha,
                      fw_complex *work, fw_complex *table)
{
    for (const fw_open_edge *edge = floquet->edges; edge < floquet->edges + floquet->edge_count;
         edge++) {
        const size_t modes = edge->modes;
        fw_complex *orders = table + first_symbol(edge);
        fw_fourier_fill(fw_edge_fourier(edge), dense, fw_momentum_xi(alpha, fw_mode_order(edge, 0)),
                        work, table + edge->first_entry);
        for (size_t i = 0; i < modes; i++) {
            const fw_dtn_order order =
                fw_half_space_order(edge->beyond, alpha, fw_mode_order(edge, i), 0);
            orders[i] = order.symbol;
            orders[modes + i] = order.transfer;
            orders[2 * modes + i] = order.echo;
        }
    }
}

fw_dtn_order fw_table_order(const fw_open_edge *edge, const fw_complex *table, size_t mode)
{
    const fw_complex *entry = table + first_symbol(edge) + mode;
    return (fw_dtn_order){entry[0], entry[edge->modes], entry[2 * edge->modes]};
}

static void set_entries(size_t parts, size_t count, const double *from, fw_complex *to)
{
    if (parts == 2)
        memcpy(to, from, count * sizeof *to);
    for (size_t i = 0; parts == 1 && i < count; i++)
        to[i] = fw_c(from[i], 0);
}

static inline void add_entries(size_t parts, size_t count, fw_complex factor, const double *from,
                               fw_complex *to)
{
    if (parts == 2) {
        for (size_t i = 0; i < count; i++)
            to[i] = fw_cmadd(to[i], factor, fw_c(from[2 * i], from[2 * i + 1]));
    } else {
        for (size_t i = 0; i < count; i++)
            to[i] = fw_caxpy(to[i], from[i], factor);
    }
}

/* Q^H S Q. S has the trace unknowns; then the right side and the ends of the level edges, which are
 * the next cell's; and then the rest. */
static void fold(const fw_floquet *floquet, fw_complex phase, fw_complex *a)
{
    const fw_schur *schur = floquet->schur;
    const size_t n = floquet->size, parts = schur->parts, traces = schur->traces,
                 kept = schur->kept;
    const size_t side = floquet->edges[FW_UP].first, rest = n - traces;
    for (size_t j = 0; j < schur->size; j++) {
        const bool right = floquet->place[j] >= n;
        const fw_complex back = right ? fw_c(1, 0) : fw_conj(phase);
        const double *column = schur->matrix + parts * schur->size * j;
        fw_complex *out = a + n * (floquet->place[j] - (right ? n : 0));
        if (right) {
            add_entries(parts, traces, phase, column, out);
            add_entries(parts, rest, phase, column + parts * kept, out + traces);
        } else {
            set_entries(parts, traces, column, out);
            set_entries(parts, rest, column + parts * kept, out + traces);
        }
        add_entries(parts, side, back, column + parts * traces, out);
        for (size_t i = traces + side; i < kept; i++)
            add_entries(parts, 1, back, column + parts * i, out + floquet->place[i] - n);
    }
}

void fw_floquet_matrix(const fw_floquet *floquet, const fw_dense *dense, fw_momentum alpha,
                       fw_complex *work, fw_complex *table, fw_complex *a)
{
    const size_t n = floquet->size;
    const fw_complex phase = fw_cis(fw_momentum_xi(alpha, 0));
    fw_floquet_table(floquet, dense, alpha, work, table);
    fold(floquet, phase, a);
    for (const fw_open_edge *edge = floquet->edges; edge < floquet->edges + floquet->edge_count;
         edge++)
        fw_fourier_subtract(fw_edge_fourier(edge), dense, table + edge->first_entry,
                            table + first_symbol(edge), phase, work, a + edge->first * (n + 1), n);
}

void fw_floquet_load(const fw_floquet *floquet, const fw_complex *table, bool mirrored,
                     fw_complex *work, fw_complex *load)
{
    for (const fw_open_edge *edge = floquet->edges; edge < floquet->edges + floquet->edge_count;
         edge++) {
        bool any = false;
        for (size_t i = 0; i < edge->modes; i++) {
            work[i] = fw_cmul(fw_table_order(edge, table, i).transfer, load[edge->first_mode + i]);
            any = any || work[i].re != 0 || work[i].im != 0;
        }
        if (any)
            fw_fourier_add_transposed(
                fw_edge_fourier(edge), floquet->kernel, table + edge->first_entry,
                mirrored ? FW_TRANSPOSE : FW_ADJOINT, work, load + edge->first);
    }
}

void fw_edge_modes(const fw_floquet *floquet, fw_way way, const fw_complex *table, bool mirrored,
                   const fw_complex *vector, fw_complex *modes)
{
    const fw_open_edge *edge = floquet->edges + way;
    fw_fourier_apply(fw_edge_fourier(edge), floquet->kernel, table + edge->first_entry, mirrored,
                     vector + edge->first, modes);
}

void fw_floquet_modes(const fw_floquet *floquet, const fw_complex *table, bool mirrored,
                      const fw_complex *load, fw_complex *state)
{
    for (size_t way = 0; way < floquet->edge_count; way++) {
        const fw_open_edge *edge = floquet->edges + way;
        fw_complex *modes = state + edge->first_mode;
        fw_edge_modes(floquet, (fw_way)way, table, mirrored, state, modes);
        for (size_t i = 0; edge->beyond->layer_count && i < edge->modes; i++) {
            const fw_dtn_order order = fw_table_order(edge, table, i);
            modes[i] =
                fw_cmadd(fw_cmul(order.transfer, modes[i]), order.echo, load[edge->first_mode + i]);
        }
    }
}

fw_status fw_singular(fw_context *context)
{
    return fw_fail(context, FURROW_BAD_INPUT,
                   "the discrete problem is singular at this wavelength; change it slightly");
}
