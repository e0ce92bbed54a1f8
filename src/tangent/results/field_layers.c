/* The tangent in flat layers beyond the mesh, from its Rayleigh coefficients on level lines. */
#include "tangent/results/field.h"

#include "base/sort.h"

#define MOST_LINES 16 /* that are interpolated together */

/* Entries go line by line: the modes of the value, and then those of the flux if it is wanted. */
typedef struct lines {
    const fw_tangent *tangent;
    const fw_moving_half *moving;
    const fw_open_edge *edge;
    const fw_point_set *set;
    size_t count, kinds;
    double distances[MOST_LINES];
    size_t starts[MOST_LINES + 1]; /* of each line's points in `order` */
    fw_keyed *order;
    fw_point *points; /* in that order, on z = 0 */
    fw_complex *sums;
    fw_moving_order *work; /* for each thread */
} lines;

static void read_lines(const void *data, const fw_moving_state *state, size_t thread, fw_dual *out)
{
    const lines *job = data;
    const fw_half_space *half = job->moving->half;
    const size_t modes = job->edge->modes;
    for (size_t i = 0, at = job->edge->first_mode; i < modes; i++, at++) {
        const double order = fw_mode_order(job->edge, i);
        const fw_dual xi = fw_dscale(state->mirrored ? -1 : 1, fw_moving_xi(state->alpha, order));
        fw_moving_data profile[MOST_LINES];
        fw_moving_profile(job->moving, state->alpha, order, state->edge_modes[at],
                          state->face_loads[at], job->count, job->distances,
                          job->work + thread * half->layer_count, profile);
        for (size_t line = 0; line < job->count; line++) {
            out[job->kinds * line * modes + i] = profile[line].value;
            if (!job->set->normal)
                continue;
            const fw_dual a =
                job->moving->layers[fw_layer_at(half, job->distances[line]) - half->layers].a;
            out[(2 * line + 1) * modes + i] = fw_dmadd(
                fw_dscale(half->up * job->set->normal->z, profile[line].flux),
                fw_dscale(job->set->normal->x, fw_dtimes_i(xi)), fw_dmul(a, profile[line].value));
        }
    }
}

/* Add waves to one row of the entries, for `along` times the distance from the middle of cell 0. */
static fw_status add_waves(const lines *job, const fw_waves *waves, size_t row, bool along)
{
    const size_t first = job->starts[row / job->kinds],
                 count = job->starts[row / job->kinds + 1] - first;
    for (size_t i = 0; i < count; i++)
        job->sums[i] = fw_c(0, 0);
    FW_TRY(fw_waves_add(waves, count, job->points + first, job->sums));
    for (size_t i = 0; i < count; i++) {
        fw_moving_point *moving = job->set->moving + job->order[first + i].index;
        fw_complex *entry = row % job->kinds ? &moving->flux : &moving->value;
        const double x = job->points[first + i].x - job->tangent->setting.discrete->floquet.middle;
        *entry = fw_caxpy(*entry, along ? x : 1, job->sums[i]);
    }
    return FURROW_OK;
}

static fw_status add_bloch_wave(fw_pool *scratch, const lines *job)
{
    const fw_moving_state *bloch = &job->tangent->bloch;
    const size_t rows = job->count * job->kinds, modes = job->edge->modes;
    fw_waves waves = {.pool = scratch,
                      .origin = {job->tangent->setting.discrete->floquet.middle, 0}};
    fw_dual *entries = NULL;
    FW_NEW_RAW(scratch, entries, rows * modes);
    read_lines(job, bloch, 0, entries);
    for (size_t row = 0; row < 2 * rows; row++) {
        waves.count = 0;
        for (size_t i = 0; i < modes; i++) {
            const fw_dual xi = fw_moving_xi(bloch->alpha, fw_mode_order(job->edge, i));
            const fw_dual own = entries[(row < rows ? row : row - rows) * modes + i];
            const fw_complex amplitude =
                row < rows ? own.rate : fw_ctimes_i(fw_cmul(xi.rate, own.value));
            FW_TRY(fw_waves_append(&waves, (fw_wave){xi.value.re, {0, 0}, amplitude}));
        }
        FW_TRY(add_waves(job, &waves, row < rows ? row : row - rows, row >= rows));
    }
    return FURROW_OK;
}

static fw_status add_drift(fw_pool *scratch, const lines *job, const fw_spectrum *base)
{
    const fw_setting *setting = &job->tangent->setting;
    const size_t rows = job->count * job->kinds, modes = job->edge->modes;
    const fw_drift_reader reader = {rows * modes, read_lines, job};
    fw_waves waves = {.pool = scratch,
                      .origin = {setting->discrete->floquet.middle + base->load.centre, 0}};
    fw_spectrum drift;
    FW_TRY(fw_drift_new(scratch, setting, base, &reader, &drift));
    for (size_t row = 0; row < (setting->waves_change ? 2 : 1) * rows; row++) {
        const size_t line = row % rows / job->kinds;
        fw_synthesis next = {.edge = job->edge, .first = row * modes, .level = true};
        for (size_t i = job->starts[line]; i < job->starts[line + 1]; i++)
            next.x = fw_max(next.x, fabs(job->points[i].x - waves.origin.x));
        while (next.leaf < drift.count) {
            FW_TRY(fw_spectrum_waves(&drift, &next, &waves));
            FW_TRY(add_waves(job, &waves, row % rows, row >= rows));
        }
    }
    return FURROW_OK;
}

static fw_status add_lines(const lines *job)
{
    const fw_tangent *tangent = job->tangent;
    fw_pool scratch = {tangent->setting.solution->pool.context, NULL};
    if (tangent->setting.solution->bloch_wave)
        FW_TRY(fw_pool_end(&scratch, add_bloch_wave(&scratch, job)));
    for (size_t i = 0; i < tangent->terms[FW_DRIFT].spectrum_count; i++)
        FW_TRY(fw_pool_end(&scratch, add_drift(&scratch, job, tangent->drifting[i])));
    return FURROW_OK;
}

/* The velocities, and FW_RESPONSE. */
static fw_status start(const lines *job, fw_way way)
{
    const fw_point_set *set = job->set;
    const fw_half_space *half = job->moving->half;
    for (size_t kind = 0; kind < job->kinds; kind++) {
        const fw_quantity quantity = {.flux = kind,
                                      .normal = kind ? *set->normal : (fw_point){0, 0}};
        FW_TRY(fw_field_in_layers(job->tangent->terms + FW_RESPONSE, way, quantity, set->count,
                                  set->points, job->sums));
        for (size_t i = 0; i < set->count; i++)
            *(kind ? &set->moving[i].flux : &set->moving[i].value) = job->sums[i];
    }
    for (size_t i = 0; i < set->count; i++) {
        job->order[i] = (fw_keyed){half->up * (set->points[i].z - half->edge), i};
        set->moving[i].velocity.z =
            fw_half_velocity(job->moving, job->order[i].key, &set->moving[i].by_z.z);
    }
    return FURROW_OK;
}

fw_status fw_tangent_in_layers(fw_pool *scratch, const fw_tangent *tangent, fw_way way,
                               const fw_point_set *set)
{
    lines job = {.tangent = tangent,
                 .moving = tangent->setting.halves + way,
                 .edge = tangent->setting.discrete->floquet.edges + way,
                 .set = set,
                 .kinds = set->normal ? 2 : 1};
    FW_NEW_RAW(scratch, job.order, set->count);
    FW_NEW_RAW(scratch, job.points, set->count);
    FW_NEW_RAW(scratch, job.sums, set->count);
    FW_NEW_RAW(scratch, job.work,
               fw_thread_count(scratch->context) * job.moving->half->layer_count);
    FW_TRY(start(&job, way));
    fw_sort(job.order, set->count);
    for (size_t i = 0; i < set->count;) {
        for (job.count = 0; job.count < MOST_LINES && i < set->count; job.count++) {
            job.distances[job.count] = job.order[i].key;
            for (job.starts[job.count] = i;
                 i < set->count && job.order[i].key == job.distances[job.count]; i++)
                job.points[i] = (fw_point){set->points[job.order[i].index].x, 0};
        }
        job.starts[job.count] = i;
        FW_TRY(add_lines(&job));
    }
    return FURROW_OK;
}
