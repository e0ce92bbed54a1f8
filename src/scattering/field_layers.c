/* The field in flat layers beyond the mesh. Its Rayleigh coefficients on each level line that holds
 * points are interpolated in alpha like those on a face, since they can vary where those do not. */
#include "scattering/field.h"

#include "base/elementary.h"
#include "base/sort.h"

#define MOST_LINES 16 /* that are interpolated together */
#define MANY_POINTS 8 /* on a line, from which on its waves are summed as on a grid */

typedef struct lines {
    const fw_solution *solution;
    fw_way way;
    const fw_open_edge *edge;
    fw_quantity quantity;
    size_t count;
    double distances[MOST_LINES];
    size_t starts[MOST_LINES + 1]; /* of each line's points in the next two */
    double *x;
    fw_complex *values;
    fw_complex *modes;    /* workspace for each thread */
    fw_dtn_order *orders; /* likewise */
} lines;

static fw_complex quantity_of(const lines *job, size_t line, double xi, fw_cauchy_data data)
{
    if (!job->quantity.flux)
        return data.value;
    const fw_half_space *half = job->edge->beyond;
    const fw_complex along = fw_cmul(fw_layer_at(half, job->distances[line])->a, data.value);
    return fw_caxpy(fw_cscale(half->up * job->quantity.normal.z, data.flux),
                    xi * job->quantity.normal.x, fw_ctimes_i(along));
}

static void read_lines(const void *data, const fw_node_state *node, size_t thread, fw_complex *out)
{
    const lines *job = data;
    const fw_open_edge *edge = job->edge;
    fw_complex *modes = job->modes + thread * edge->modes;
    fw_edge_modes(&job->solution->discrete->floquet, job->way, node->table, node->mirrored,
                  node->vector, modes);
    for (size_t i = 0; i < edge->modes; i++) {
        const double order = fw_mode_order(edge, i);
        const double xi = (node->mirrored ? -1 : 1) * fw_momentum_xi(node->alpha, order);
        fw_cauchy_data profile[MOST_LINES];
        fw_half_space_profile(edge->beyond, node->alpha, order, modes[i],
                              node->load[edge->first_mode + i], job->count, job->distances,
                              job->orders + thread * edge->beyond->layer_count, profile);
        for (size_t line = 0; line < job->count; line++)
            out[line * edge->modes + i] = quantity_of(job, line, xi, profile[line]);
    }
}

static fw_status add_to_line(const lines *job, size_t line, const fw_waves *waves)
{
    const size_t first = job->starts[line];
    const size_t count = job->starts[line + 1] - first;
    const double z = 0;
    fw_point points[MANY_POINTS];
    if (count >= MANY_POINTS)
        return fw_waves_add_grid(waves, count, job->x + first, 1, &z, job->values + first);
    for (size_t i = 0; i < count; i++)
        points[i] = (fw_point){job->x[first + i], z};
    return fw_waves_add(waves, count, points, job->values + first);
}

static fw_status add_bloch_wave(fw_pool *scratch, const lines *job)
{
    const fw_solution *solution = job->solution;
    const fw_open_edge *edge = job->edge;
    const fw_node_state node = {.alpha = solution->alpha,
                                .table = solution->factors.table,
                                .load = solution->load,
                                .vector = solution->bloch_wave};
    fw_waves waves = {.pool = scratch, .origin = {solution->discrete->floquet.middle, 0}};
    fw_complex *modes = NULL;
    FW_NEW_RAW(scratch, modes, job->count * edge->modes);
    read_lines(job, &node, 0, modes);
    for (size_t line = 0; line < job->count; line++) {
        waves.count = 0;
        for (size_t i = 0; i < edge->modes; i++) {
            const double xi = fw_momentum_xi(solution->alpha, fw_mode_order(edge, i));
            FW_TRY(fw_waves_append(&waves, (fw_wave){xi, {0, 0}, modes[line * edge->modes + i]}));
        }
        FW_TRY(add_to_line(job, line, &waves));
    }
    return FURROW_OK;
}

static fw_status add_response(fw_pool *scratch, const lines *job, const fw_load *load)
{
    fw_discretisation *discrete = job->solution->discrete;
    const fw_readout readout = {
        .width = job->count * job->edge->modes, .read = read_lines, .data = job};
    fw_waves waves = {.pool = scratch, .origin = {discrete->floquet.middle + load->centre, 0}};
    fw_spectrum spectrum;
    FW_TRY(fw_spectrum_new(scratch, &discrete->rule, load, &readout, &spectrum));
    for (size_t line = 0; line < job->count; line++) {
        fw_synthesis next = {.edge = job->edge, .first = line * job->edge->modes, .level = true};
        for (size_t i = job->starts[line]; i < job->starts[line + 1]; i++)
            next.x = fw_max(next.x, fabs(job->x[i] - waves.origin.x));
        while (next.leaf < spectrum.count) {
            FW_TRY(fw_spectrum_waves(&spectrum, &next, &waves));
            FW_TRY(add_to_line(job, line, &waves));
        }
    }
    return FURROW_OK;
}

static fw_status add_lines(const lines *job)
{
    const fw_solution *solution = job->solution;
    fw_pool scratch = {solution->pool.context, NULL};
    if (solution->bloch_wave)
        FW_TRY(fw_pool_end(&scratch, add_bloch_wave(&scratch, job)));
    for (size_t i = 0; i < solution->spectrum_count; i++)
        FW_TRY(fw_pool_end(&scratch, add_response(&scratch, job, &solution->spectra[i].load)));
    return FURROW_OK;
}

static fw_status evaluate(fw_pool *scratch, lines *job, size_t count, const fw_point *points,
                          fw_complex *values)
{
    const fw_half_space *half = job->edge->beyond;
    const size_t threads = fw_thread_count(scratch->context);
    fw_keyed *order = NULL;
    FW_NEW_RAW(scratch, order, count);
    FW_NEW_RAW(scratch, job->x, count);
    FW_NEW(scratch, job->values, count);
    FW_NEW_RAW(scratch, job->modes, threads * job->edge->modes);
    FW_NEW_RAW(scratch, job->orders, threads * half->layer_count);
    for (size_t i = 0; i < count; i++)
        order[i] = (fw_keyed){half->up * (points[i].z - half->edge), i};
    fw_sort(order, count);
    for (size_t i = 0; i < count;) {
        for (job->count = 0; job->count < MOST_LINES && i < count; job->count++) {
            job->distances[job->count] = order[i].key;
            for (job->starts[job->count] = i;
                 i < count && order[i].key == job->distances[job->count]; i++)
                job->x[i] = points[order[i].index].x;
        }
        job->starts[job->count] = i;
        FW_TRY(add_lines(job));
    }
    for (size_t i = 0; i < count; i++)
        values[order[i].index] = job->values[i];
    return FURROW_OK;
}

fw_status fw_field_in_layers(const fw_solution *solution, fw_way way, fw_quantity quantity,
                             size_t count, const fw_point *points, fw_complex *values)
{
    lines job = {.solution = solution,
                 .way = way,
                 .edge = solution->discrete->floquet.edges + way,
                 .quantity = quantity};
    fw_pool scratch = {solution->pool.context, NULL};
    return fw_pool_end(&scratch, evaluate(&scratch, &job, count, points, values));
}
