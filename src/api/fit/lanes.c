#include "api/fit/lanes.h"

#include "base/elementary.h"

#include <string.h>

#define MOST_KEPT 32        /* solvers that wait for their series */
#define THREADS_A_SERIES 4  /* with more, the threads are better spent inside each solve */
#define FLOPS_OF_SERIES 1e8 /* at least; enough to wake a thread for each */

/* A context serves one thread at a time, so a lane that runs beside others has its own. That draws
 * its memory from the fit's, whose limit therefore holds for all. */
typedef struct lane {
    fw_lanes *all;
    fw_pool memory;
    fw_context *context;
    furrow_solver *solver;
    size_t thread;
    fw_status status; /* the worst so far, of the first `experiment` that had it */
    size_t experiment;
    char message[FW_MESSAGE_SIZE];
} lane;

struct fw_lanes {
    fw_pool pool;
    size_t count;
    lane *each;
    bool side_by_side, keeps_scenes;
    const fw_pass *pass;
    size_t done; /* experiments of the pass; this and the next are under the context's lock */
    bool cancelled;
};

static void *lend(void *user, size_t bytes)
{
    return fw_alloc_raw(&((lane *)user)->memory, bytes, 1);
}

static void take_back(void *user, void *block, size_t bytes)
{
    (void)user;
    (void)bytes;
    fw_free(block);
}

/* Only the caller's thread may report, and the others learn of a cancellation from it. */
static int relay(void *user, const char *stage, double fraction)
{
    const lane *own = user;
    fw_lanes *lanes = own->all;
    fw_context *context = lanes->pool.context;
    const furrow_options *options = &context->options;
    (void)stage;
    fw_lock(context);
    context->fraction = fraction = (double)lanes->done / (double)lanes->pass->campaign->count;
    if (own->thread == 0 && options->progress &&
        options->progress(options->user, "solving", fraction))
        lanes->cancelled = true;
    const bool cancelled = lanes->cancelled;
    fw_unlock(context);
    return cancelled;
}

static void close_lanes(fw_lanes *lanes)
{
    for (size_t i = 0; i < lanes->count; i++) {
        furrow_solver_free(lanes->each[i].solver);
        if (lanes->side_by_side)
            furrow_context_free(lanes->each[i].context);
    }
    lanes->count = 0;
    fw_pool_clear(&lanes->pool);
}

static fw_status open_lanes(fw_lanes *lanes, size_t count)
{
    fw_context *context = lanes->pool.context;
    FW_NEW(&lanes->pool, lanes->each, count);
    lanes->count = count;
    for (lane *own = lanes->each; own < lanes->each + count; own++) {
        const furrow_options options = {.size = sizeof options,
                                        .allocate = lend,
                                        .release = take_back,
                                        .progress = relay,
                                        .user = own,
                                        .threads = 1,
                                        .kernel = furrow_kernel(context)};
        own->all = lanes;
        own->memory.context = own->context = context;
        if (lanes->side_by_side)
            FW_TRY(furrow_context_new(&options, &own->context));
        FW_TRY(furrow_solver_new(own->context, &own->solver));
    }
    return FURROW_OK;
}

fw_status fw_lanes_new(fw_context *context, const fw_campaign *campaign, bool keeps_scenes,
                       bool one_thread, fw_lanes **lanes)
{
    const size_t threads = fw_thread_count(context), series = campaign->series_count;
    FW_GOT(*lanes = fw_object_new(context, sizeof **lanes));
    (*lanes)->side_by_side =
        !one_thread && threads > 1 && series > 1 && THREADS_A_SERIES * series >= threads;
    (*lanes)->keeps_scenes = keeps_scenes && series <= MOST_KEPT;
    return open_lanes(*lanes, (*lanes)->keeps_scenes   ? series
                              : (*lanes)->side_by_side ? threads
                                                       : 1);
}

void fw_lanes_free(fw_lanes *lanes)
{
    if (lanes)
        close_lanes(lanes);
    fw_object_free(lanes);
}

static bool is_worse(fw_status status, size_t experiment, const lane *other)
{
    if (status == FURROW_OK || status == other->status)
        return status != FURROW_OK && experiment < other->experiment;
    return other->status != FURROW_BAD_INPUT;
}

static fw_status run_series(void *data, size_t series, size_t thread)
{
    fw_lanes *lanes = data;
    const fw_campaign *campaign = lanes->pass->campaign;
    lane *own = lanes->each + (lanes->keeps_scenes ? series : thread);
    own->thread = thread;
    for (size_t i = campaign->starts[series]; i < campaign->starts[series + 1]; i++) {
        const size_t e = campaign->sequence[i].index;
        if (campaign->experiments[e].wavelength < lanes->pass->shortest ||
            !is_worse(FURROW_BAD_INPUT, e, own))
            continue;
        const fw_status status = fw_predict(lanes->pass, e, own->context, own->solver);
        if (status == FURROW_NO_MEMORY || status == FURROW_CANCELLED)
            return status;
        if (is_worse(status, e, own)) {
            own->status = status;
            own->experiment = e;
            memcpy(own->message, own->context->message, sizeof own->message);
        }
        fw_lock(lanes->pool.context);
        lanes->done++;
        fw_unlock(lanes->pool.context);
    }
    return FURROW_OK;
}

static fw_status run_all(fw_lanes *lanes)
{
    fw_context *context = lanes->pool.context;
    const size_t series = lanes->pass->campaign->series_count;
    const lane *worst = lanes->each;
    lanes->done = 0;
    for (size_t i = 0; i < lanes->count; i++)
        lanes->each[i].status = FURROW_OK;
    FW_TRY(fw_progress(context, "solving", 0));
    if (lanes->side_by_side)
        FW_TRY(fw_parallel(context, series, FLOPS_OF_SERIES * (double)series, run_series, lanes));
    for (size_t s = 0; !lanes->side_by_side && s < series; s++)
        FW_TRY(run_series(lanes, s, 0));
    for (const lane *own = lanes->each; own < lanes->each + lanes->count; own++)
        worst = is_worse(own->status, own->experiment, worst) ? own : worst;
    return worst->status ? fw_fail(context, worst->status, "%s", worst->message) : FURROW_OK;
}

fw_status fw_lanes_run(fw_lanes *lanes, const fw_pass *pass)
{
    lanes->pass = pass;
    const fw_status status = run_all(lanes);
    if (status == FURROW_CANCELLED)
        return fw_fail(lanes->pool.context, status, "cancelled by the progress callback");
    if (status != FURROW_NO_MEMORY || lanes->count == 1)
        return status;
    close_lanes(lanes);
    lanes->side_by_side = lanes->keeps_scenes = false;
    FW_TRY(open_lanes(lanes, 1));
    return run_all(lanes);
}
